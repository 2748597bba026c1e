"""Pension = points × service value × reduction, plus the child bonus."""

from collections.abc import Mapping

import numpy as np

from perenne.core.arrays import Dates, Floats, Mask, Texts, cents, ratio
from perenne.core.pensions.claim import Claim
from perenne.core.pensions.points import reductions
from perenne.core.pensions.regime import Pension
from perenne.core.rules.reader import LawReader
from perenne.regimes.agirc_arrco import alone, children, temporary, time_off
from perenne.regimes.agirc_arrco.points import as_stated, earn
from perenne.regimes.agirc_arrco.workings import Workings


def compute(retirement: Claim, awarded: Mapping[str, Pension]) -> Pension:
    claim, is_alone = alone.claim_of(retirement)
    law, on = claim.law, claim.on
    value = law.number("agirc_arrco.service_value", on)
    points, for_time_off = earn(claim), np.zeros(len(on))
    if granted := time_off.granted(claim, points):
        points += granted
    merged, conversion, agirc_value = agirc_terms(on, value, points.agirc.sum(axis=1) > 0, law)
    if granted:
        for_time_off = granted.arrco.sum(axis=1) + granted.agirc.sum(axis=1) * conversion
    points = as_stated(points, claim, conversion)
    arrco, agirc = points.arrco.sum(axis=1), points.agirc.sum(axis=1)
    total = cents(arrco + agirc * conversion)
    whole = np.where(merged, total * value, arrco * value + agirc * agirc_value)

    by_age, coefficient = _reductions(claim, is_alone)
    tranche_c = points.tranche_c.sum(axis=1) * agirc_value
    reduced = (whole - tranche_c) * coefficient + tranche_c * by_age
    # Before the merger, Agirc worked its bonus out on reduced points.
    kept, kept_on_c = (np.where(merged, 1, share) for share in (coefficient, by_age))
    agirc_values = agirc_value * kept, agirc_value * kept_on_c
    raised = children.for_raised(claim, points, value, agirc_values, merged)
    bonus = children.bonus(claim, raised, whole)
    amount = cents(reduced + bonus)

    payment, lump_sum = _payment(claim, amount, value)
    passing, months = temporary.coefficient(claim, (payment == "lump-sum") | is_alone)
    # A pension taken earlier has followed the point since.
    rise = law.number("agirc_arrco.service_value", retirement.on) / value
    workings = Workings(
        points=total,
        arrco_points=arrco,
        agirc_points=agirc,
        for_time_off=for_time_off,
        conversion=conversion,
        service_value=value,
        whole=whole,
        coefficient=ratio(reduced, whole),
        reduced=reduced,
        raised_bonus=raised,
        child_bonus=bonus,
        amount=amount,
        is_alone=is_alone,
        at_retirement=cents(amount * rise),
        payment=payment,
        temporary=passing,
        temporary_months=months,
    )
    figures = {
        "points": total,
        "reduction_coefficient": coefficient,
        "temporary_coefficient": passing,
        "temporary_months": months,
        "complementary_payment": payment,
        "complementary_lump_sum": lump_sum,
    }
    if "complementary_start" in claim.workforce.facts:
        figures["early_complementary_pension"] = np.where(is_alone, amount, np.nan)
    return Pension(workings.at_retirement, figures, workings.steps(), bonus * rise, workings)


def _reductions(claim: Claim, is_alone: Mask) -> tuple[Floats, Floats]:
    """By age, and the one that applies. Without a final base pension, only age counts."""
    by_age, coefficient = reductions("agirc_arrco", claim)
    coefficient = np.where(is_alone, by_age, coefficient)
    if (phasing := claim.record.is_for("phased") & ~claim.standing.has_full_rate).any():
        given = claim.workforce.numbers("phased_coefficient")
        claim.law.warn(
            "Agirc-Arrco's own table for a phased retirement without the full rate is not known: "
            "its table by age stands in, which may give less. Give phased_coefficient.",
            claim.workforce.ids[phasing & np.isnan(given)],
        )
        coefficient = np.where(phasing, np.where(np.isnan(given), by_age, given), coefficient)
    return by_age, coefficient


def agirc_terms(
    on: Dates, value: Floats, holders: Mask, law: LawReader
) -> tuple[Mask, Floats, Floats]:
    """Whether the schemes have merged, and what an Agirc point is worth in points and in euros."""
    merged = law.applies("agirc.conversion", on)
    conversion, agirc_value = np.zeros((2, len(on)))
    after, before = holders & merged, holders & ~merged
    conversion[after] = law.number("agirc.conversion", on[after])
    agirc_value[after] = (conversion * value)[after]
    agirc_value[before] = law.number("agirc.service_value", on[before])
    # For the count of points alone, a pension from before the merger is converted as it later was.
    later = law.source.rule("agirc.conversion").timeline.starts[:1]
    conversion[before] = (
        law.number("agirc.conversion", later) if len(later) else (agirc_value / value)[before]
    )
    return merged, conversion, agirc_value


def _payment(claim: Claim, amount: Floats, value: Floats) -> tuple[Texts, Floats]:
    """How the pension is paid, and the single payment that replaces a very small one."""
    law, on = claim.law, claim.on
    size = cents(amount / value)
    is_small = (amount > 0) & (size <= law.number("agirc_arrco.small_pension.lump_sum", on))
    is_small &= ~claim.record.is_for("phased") & ~claim.record.is_for("death")
    is_yearly = size < law.number("agirc_arrco.small_pension.yearly", on)
    payment = np.select([amount == 0, is_small, is_yearly], ["", "lump-sum", "yearly"], "monthly")
    lump_sum = np.full(len(amount), np.nan)
    age = claim.workforce.age_in_months(on)[is_small] // 12
    factor = law.number("agirc_arrco.small_pension.factor", on[is_small], age, otherwise=np.nan)
    lump_sum[is_small] = cents(amount[is_small] * factor)
    law.warn(
        "A very small Agirc-Arrco pension is paid as one lump sum, whose factor is not known "
        "for that age and date: only the yearly equivalent is given.",
        claim.workforce.ids[is_small & np.isnan(lump_sum)],
    )
    return payment, lump_sum

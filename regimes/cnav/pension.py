"""Pension = average salary × rate × proration; then maximum, surcote, minimum and child bonus."""

from collections.abc import Collection, Mapping

import numpy as np

from perenne.core.arrays import Floats, Ints, Mask, cents, round_up
from perenne.core.pensions.claim import Claim
from perenne.core.pensions.quarters import Quarters
from perenne.core.pensions.regime import Pension
from perenne.core.rules.reader import LawReader
from perenne.regimes.cnav import health, minimum, opening, phased, work
from perenne.regimes.cnav.salary import reference_salary
from perenne.regimes.cnav.workings import Workings


def compute(
    claim: Claim,
    own: Quarters,
    statuses: Collection[str],
    grants_children: Mask,
    awarded: Mapping[str, Pension],
) -> Pension:
    law, on, born = claim.law, claim.on, claim.workforce.birth_date
    standing = claim.standing
    legal_age = law.age("cnav.age.legal", on, born)
    required = law.integer("cnav.quarters.required", on, born)
    proration = law.integer("cnav.quarters.proration", on, born)
    counted = own.validated.before(claim.start) + claim.child_quarters * grants_children
    scheme_quarters = _with_late_start(claim, counted, proration)
    salary, years = reference_salary(claim, own, statuses)

    to_age = opening.quarters_to_no_decote(claim)
    short = np.where(standing.has_full_rate, 0, np.minimum(standing.missing_quarters, to_age))
    full_rate = law.number("cnav.full_rate", on)
    rate = law.figures("cnav.rate", on, on.shape, claim, short)
    earned = salary * rate * np.minimum(scheme_quarters / proration, 1)
    maximum = law.number("cnav.maximum", on) * law.number("social_security.pass", on)
    principal = np.minimum(earned, maximum)
    # A disability makes up for a short career, up to the pension of a whole one.
    disability = principal * health.disability_increase(
        claim, own, scheme_quarters, legal_age, required
    )
    disability = np.minimum(disability, np.minimum(salary * full_rate, maximum) - principal)
    disability = np.maximum(disability, 0)

    (extra, increase), (parental_extra, parental_increase) = (
        law.figures(name, on, on.shape, claim, legal_age, required, count=2)
        for name in ("cnav.surcote", "cnav.early_surcote")
    )
    extra, parental_extra = extra.astype(np.int64), parental_extra.astype(np.int64)
    surcote_amount, increase = principal * increase, increase + parental_increase
    # The minimum is compared with the pension before surcote, which then comes on top.
    floor = law.figures("cnav.minimum", on, on.shape, claim, own, scheme_quarters, proration)
    before_minimum = principal * (1 + increase) + disability
    bonus_rate = law.number("cnav.children.bonus", on, claim.children)
    # Its cap leaves out any scheme's surcote, but only that earned past the legal age (R173-7).
    besides = sum((other.amount - other.surcote for other in awarded.values()), -surcote_amount)
    top_up = minimum.top_up(claim, floor - principal, before_minimum, besides, bonus_rate)
    before_bonus = before_minimum + top_up
    bonus = before_bonus * bonus_rate
    provisional = phased.least_final_pension(claim, "cnav")
    amount = np.maximum(cents(before_bonus + bonus), provisional)
    in_work = work.figures(claim, amount, awarded)

    workings = Workings(
        standing=standing,
        legal_age=legal_age,
        required=required,
        proration=proration,
        scheme_quarters=scheme_quarters,
        late_quarters=scheme_quarters - counted,
        salary=salary,
        best_years=years,
        full_rate=full_rate,
        to_age=to_age,
        decote_quarters=short,
        rate=rate,
        earned=earned,
        maximum=maximum,
        principal=principal,
        disability=disability,
        surcote_quarters=extra,
        parental_quarters=parental_extra,
        surcote=increase,
        floor=floor,
        top_up=top_up,
        child_bonus=bonus,
        provisional=provisional,
        amount=amount,
        second_pension=np.nan_to_num(in_work.get("second_pension", np.zeros(len(on)))),
    )
    elsewhere = (counted == 0) & (claim.quarters > 0)  # wholly in other schemes
    figures = {
        "reference_salary": cents(salary),
        "rate": np.where(elsewhere, np.nan, np.round(rate * (1 + increase), 10)),
        "decote_quarters": short * ~elsewhere,
        "surcote_quarters": (extra + parental_extra) * ~elsewhere,
        "minimum_top_up": cents(top_up),
        "base_lump_sum": _lump_sum(claim, amount),
        **health.attendance_figures(claim, amount),
        **in_work,
    }
    return Pension(amount, figures, workings.steps(claim), bonus, workings, surcote=surcote_amount)


def rate_after_decote(claim: Claim, quarters: Ints, law: LawReader) -> Floats:
    """`quarters` are those that each person is short of the full rate."""
    on, people = claim.on, claim.workforce
    health.warn_of_ended_invalidity(claim, quarters > 0)
    if (parents := (quarters > 0) & (claim.children > 0) & ~claim.holds("carer")).any():
        # Asked aside: for all but a few cohorts, this rule decides nothing.
        least = law.aside().number(
            "cnav.children.for_carer_age", on, people.birth_date, otherwise=np.inf
        )
        if (parents := parents & (claim.children >= least)).any():
            law.number("cnav.children.for_carer_age", on[parents], people.birth_date[parents])
            law.warn(
                "Some parents of these cohorts, who stopped work for a child, have the full rate "
                "earlier: write yes under carer if they did.",
                people.ids[parents],
            )
    most, phasing = np.ones(len(on)), claim.record.is_for("phased")
    most[phasing] = law.number("cnav.phased.most_decote", on[phasing])
    decote = np.minimum(quarters * law.number("cnav.decote", on, people.birth_date), most)
    return np.asarray(law.number("cnav.full_rate", on) * (1 - decote))


def _with_late_start(claim: Claim, quarters: Ints, proration: Ints) -> Ints:
    """A short career grows with each quarter waited past the full-rate age (CSS R351-7)."""
    law = claim.law
    waited = (claim.start - claim.record.month_at_age(opening.late_start_age(claim))) // 3
    room = np.maximum(proration - claim.quarters, 0)
    if not ((waited > 0) & (room > 0)).any():
        return quarters
    gain = round_up(
        quarters * np.maximum(waited, 0) * law.number("cnav.quarters.late_start", claim.on)
    )
    return np.asarray(quarters + np.minimum(gain, room).astype(np.int64))


def _lump_sum(claim: Claim, amount: Floats) -> Floats:
    """The single payment that replaces a very small pension, for those who still may have it."""
    law = claim.law
    first = claim.workforce.dates("first_pension_date")
    first = np.where(np.isnat(first), claim.on, first)
    years = law.number("cnav.lump_sum.years", first, otherwise=0)
    lump_sum = np.full(len(amount), np.nan)
    if (who := (years > 0) & (amount > 0)).any():
        # Asked aside first, so that a large pension does not cite a threshold it is far from.
        who &= amount < law.aside().number("cnav.lump_sum.threshold", claim.on)
        law.number("cnav.lump_sum.threshold", claim.on[who])
        lump_sum[who] = cents(amount * years)[who]
    return lump_sum

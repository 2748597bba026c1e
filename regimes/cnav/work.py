"""Work after retirement (cumul emploi-retraite, CSS L161-22), for those with a `retired_pay`."""

from collections.abc import Mapping

import numpy as np

from perenne.core.arrays import Dates, Floats, Mask, cents, ratio
from perenne.core.dates import Months, first_day, next_first
from perenne.core.pensions.claim import Claim
from perenne.core.pensions.regime import Pension
from perenne.core.pensions.series import first_known
from perenne.core.rules.reader import LawReader


def figures(claim: Claim, base: Floats, others: Mapping[str, Pension]) -> dict[str, Floats]:
    """What that pay takes off a year's pensions at the start, and the pension that it earns."""
    law, people = claim.law, claim.workforce
    if "retired_pay" not in people.facts:
        return {}
    who = (people.numbers("retired_pay") > 0) & (base > 0)
    who &= ~(claim.record.is_for("phased") | claim.record.is_for("death"))
    covered = np.datetime64(first_known("cnav.work.smic_multiple", law))
    fault = f"is not covered for a start before {covered},"
    people.refuse(who & (claim.on < covered), "retired_pay", fault, "Remove it")
    on = np.maximum(claim.on, covered)
    pay = _as_for_csg(people.numbers("retired_pay", otherwise=0), on, claim) * who
    total = sum((pension.amount for pension in others.values()), base)
    free_from, most, withheld = law.figures(
        "cnav.work_limit", first_pension(claim), on.shape, claim, on, pay, base, total, count=3
    )
    is_limited = who & (free_from > claim.start)
    law.warn(
        "Work after retirement is taken to begin with the pension, for a new employer. Past the "
        "earnings_limit, Agirc-Arrco may also suspend its pension, which is not worked out.",
        people.ids[is_limited & (most > 0)],
    )
    return {
        "earnings_limit": np.where(is_limited & (most > 0), cents(most), np.nan),
        "pension_withheld": np.where(who, cents(withheld * is_limited), np.nan),
        "second_pension": _second_pension(claim, who, free_from.astype(np.int64)),
    }


def first_pension(claim: Claim) -> Dates:
    """The day of each person's first pension in any scheme, which decides the law of their work."""
    return np.fmin(claim.workforce.dates("first_pension_date"), claim.on)


def limit(
    claim: Claim, on: Dates, pay: Floats, base: Floats, total: Floats, law: LawReader
) -> Floats:
    """Work is free from the legal age with every quarter, and else from the full-rate age."""
    born = claim.workforce.birth_date
    ages = (law.age(f"cnav.age.{name}", on, born) for name in ("legal", "full_rate"))
    age = np.where(claim.standing.missing_quarters == 0, *ages)
    free_from, most = (
        np.maximum(claim.record.month_at_age(age), claim.start),
        _limit_on_income(claim, on),
    )
    return np.array([free_from, most, np.clip(total + pay - most, 0, base)])


def _as_for_csg(pay: Floats, on: Dates, claim: Claim) -> Floats:
    """Pay counts as it does for the CSG (D161-2-7, D161-2-10)."""
    ceiling = claim.law.number("social_security.pass", on)
    return pay - claim.law.marginal("payroll.csg.allowance", on, pay, unit=ceiling)


def _limit_on_income(claim: Claim, on: Dates) -> Floats:
    """On pay and pensions together: the last full-time pay, or a multiple of the SMIC."""
    law, careers = claim.law, claim.record.careers
    work = careers.work.scaled(careers.share_before(claim.start))
    yearly = 12 * ratio(work.pay, work.months * careers.working_time(claim.workforce))
    last = yearly.shape[1] - 1 - np.argmax(yearly[:, ::-1] > 0, axis=1)
    smic = law.number("social_security.smic", on.astype("datetime64[Y]"))
    least = smic * law.number("cnav.work.smic_multiple", on) * law.number("cnav.work.hours", on)
    return np.maximum(_as_for_csg(yearly[np.arange(careers.size), last], on, claim), least)


def _second_pension(claim: Claim, who: Mask, free_from: Months) -> Floats:
    """On `retired_until`, for the work done once nothing limits it."""
    law, people = claim.law, claim.workforce
    until, amount = people.dates("retired_until"), np.full(len(who), np.nan)
    law.warn(
        "Work after retirement may earn a second pension: give retired_until, the day it ends.",
        people.ids[who & np.isnat(until)],
    )
    if not (who := who & ~np.isnat(until)).any():
        return amount
    on = first_day(next_first(np.where(who, until, until[who][0])))
    amount[who] = law.figures("cnav.second_pension", on, who.shape, claim, who, free_from)[who]
    law.warn(
        "second_pension is that of the general scheme alone: Agirc-Arrco's is not worked out.",
        people.ids[amount > 0],
    )
    return amount


def no_new_rights(claim: Claim, who: Mask, free_from: Months, law: LawReader) -> Floats:
    return np.zeros(len(who))

"""What the reform changed in the shape of the general scheme. Its rules date each change."""

from collections.abc import Callable

import numpy as np

from perenne.core.arrays import Dates, Floats, Ints, Mask, cents, ratio, round_down, round_half_up
from perenne.core.dates import Months, first_day, month_of, new_year, next_first
from perenne.core.pensions.claim import Claim
from perenne.core.pensions.maternity import days_by_birth
from perenne.core.pensions.points import in_paid_years
from perenne.core.pensions.quarters import Quarters
from perenne.core.rules.formulas import Formula
from perenne.core.rules.reader import LawReader
from perenne.regimes.cnav.account import concerned
from perenne.regimes.cnav.minimum import smic_rise
from perenne.regimes.cnav.quarters import earned_by
from perenne.regimes.cnav.salary import coefficients
from perenne.regimes.cnav.work import first_pension

Replaced = Callable[..., Floats]
_DAYS_A_YEAR = 365


def parental_surcote(
    claim: Claim, legal_age: Ints, required: Ints, law: LawReader, replaced: Replaced
) -> Floats:
    """The year before the legal age earns one too, for holders of child quarters."""
    before, quarters = (
        np.asarray(replaced(claim, legal_age, required, law)),
        claim.record.all_quarters,
    )
    if not claim.child_quarters.any():
        return before
    least_age = law.number("cnav.surcote.parental.legal_age", claim.on, otherwise=np.inf)
    most = law.number("cnav.surcote.parental.quarters", claim.on, otherwise=0).astype(np.int64)
    legal_month = claim.record.month_at_age(legal_age)
    end = np.minimum(legal_month, claim.start)
    worked = quarters.contributed.before(end) - quarters.contributed.before(legal_month - 3 * most)
    surplus = quarters.validated.before(end) + claim.child_quarters - required
    entitled = (claim.child_quarters > 0) & (legal_age >= np.rint(least_age * 12))
    count = np.clip(np.minimum(worked, surplus), 0, most) * entitled
    increase = count * law.number("cnav.surcote.parental.rate", claim.on, otherwise=0)
    return np.asarray(before + np.array([count, increase]))


def with_carers(claim: Claim, quarters: Quarters, law: LawReader, replaced: Replaced) -> Floats:
    """Some quarters of a home parent or carer count as contributed."""
    counted = replaced(claim, quarters, law)
    if "carer" not in quarters.credited:
        return counted
    caring = quarters.contributed.plus(quarters.credited["carer"]).before(claim.start)
    most = law.number("cnav.minimum.carer_quarters", claim.on, otherwise=0)
    return np.asarray(counted + np.minimum(caring - quarters.contributed.before(claim.start), most))


def rise_as_smic(since: Dates, until: Dates, law: LawReader, replaced: Replaced) -> Floats:
    """From one 1 January to another."""
    rise = smic_rise(since.astype("datetime64[Y]"), until.astype("datetime64[Y]"), law)
    if (as_before := law.number("cnav.minimum.follows_smic", until, otherwise=0) == 0).any():
        rise[as_before] = replaced(since[as_before], until[as_before], law)
    return rise


def flat_maternity_pay(
    claim: Claim, born: Floats, is_due: Mask, law: LawReader, replaced: Replaced
) -> Floats:
    """A flat share of the year before's median pay."""
    careers = claim.record.careers
    days = days_by_birth("cnav.maternity.flat_days", born, claim.on[:, None], law, is_due)
    median = in_paid_years("cnav.maternity.median_pay", days, new_year(careers.years - 1), law)
    law.warn(
        "An old maternity leave adds a flat sum to the average salary, whatever its benefit. It "
        "is taken as one birth, ranked among those shown: give births in the year of each.",
        concerned(claim, (days > 0) & (careers.facts.get("births", 0) == 0)),
    )
    return replaced(claim, born, is_due, law) + round_half_up(days / _DAYS_A_YEAR * median)


def second_pension(claim: Claim, who: Mask, free_from: Months, law: LawReader) -> Floats:
    """On `retired_until`, for the work done once nothing limits it."""
    people, amount = claim.workforce, np.zeros(len(who))
    on = first_day(next_first(people.dates("retired_until")[who]))
    begins, end = free_from[who], month_of(on) // 3 * 3
    earns = np.zeros(len(on), dtype=bool)
    for since, when in law.periods("cnav.work.new_rights_since", on, strict=False):
        begins, earns = np.where(when, np.maximum(begins, month_of(since)), begins), earns | when
    years = np.arange(begins.min() // 12, max(end.max(), begins.max()) // 12 + 1)
    months = np.clip(end[:, None] - years * 12, 0, 12) - np.clip(
        begins[:, None] - years * 12, 0, 12
    )
    months = np.maximum(months, 0) * earns[:, None]
    ceiling = in_paid_years("social_security.pass", months, new_year(years), law)
    pay = np.minimum(people.numbers("retired_pay")[who, None], ceiling) * months / 12
    quarters = np.minimum(round_down(earned_by(pay, years, law)), np.ceil(months / 3))
    revalued = (pay * coefficients(years, on, law) * (quarters > 0)).sum(axis=1)
    salary = 12 * ratio(revalued, (months * (quarters > 0)).sum(axis=1))
    share = quarters.sum(axis=1) / law.number("cnav.quarters.proration", on, people.birth_date[who])
    cap = law.number("cnav.work.second_pension_cap", on, otherwise=np.inf)
    # It has no cap for those whose work is limited by age alone.
    by_age = law.applies("cnav.work.share_withheld", first_pension(claim)[who])
    cap = np.where(by_age, np.inf, cap * law.number("social_security.pass", on))
    amount[who] = cents(np.minimum(salary * law.number("cnav.full_rate", on) * share, cap))
    return amount


FORMULAS = (
    Formula("cnav.early_surcote", "cnav.surcote.parental.rate", "CSS L351-1-2-1", parental_surcote),
    Formula("cnav.minimum_quarters", "cnav.minimum.carer_quarters", "CSS D351-2-2", with_carers),
    Formula("cnav.minimum_rise", "cnav.minimum.follows_smic", "CSS L351-10", rise_as_smic),
    Formula(
        "cnav.old_maternity_pay", "cnav.maternity.flat_days", "CSS R351-29", flat_maternity_pay
    ),
    Formula("cnav.second_pension", "cnav.work.new_rights_since", "CSS L161-22-1-1", second_pension),
)

"""Index pay, which alone earns the pension, and bonuses, which earn RAFP points."""

import numpy as np
from attrs import evolve

from perenne.core.arrays import Dates, Floats, Mask, ratio
from perenne.core.dates import first_day, new_year
from perenne.core.model.workforce import Workforce
from perenne.core.pensions.careers import OUTSIDE_SCALE, Careers
from perenne.core.pensions.claim import Claim
from perenne.core.pensions.regime import Paid
from perenne.core.pensions.series import at_rate, risen
from perenne.core.rules.reader import LawReader
from perenne.regimes.civil_service import service
from perenne.regimes.civil_service.service import FULL_TIME_MONTHS, STATUSES

_POINT = "civil_service.index_point"


def split(people: Workforce, careers: Careers, law: LawReader) -> Careers:
    """The careers with each year's bonuses and full-time months.

    A year's own `bonuses` and `working_time` stand; the person's apply to the other years.
    """
    work, served = careers.under(STATUSES), service.has_served(careers)
    listed = careers.facts.get("bonuses", careers.blank()) * (work.pay > 0)
    share = people.numbers("bonus_share")
    unknown = served & np.isnan(share) & ~(listed.any(axis=1) & np.isnan(people.salary))
    remedy = "Give bonuses as a share of gross pay, such as 0.2; write 0 if there are none"
    people.refuse(unknown, "bonus_share", "is missing", remedy)
    people.refuse(served & ((share < 0) | (share >= 1)), "bonus_share", "is not a share", remedy)
    unreal = np.asarray(((listed < 0) | ((listed > 0) & (listed >= work.pay))).any(axis=1))
    people.refuse(unreal, "bonuses", "is not a part of that year's salary", "Include them in it")
    bonuses = np.where(listed > 0, listed, work.pay * np.nan_to_num(share)[:, None])

    paid, limit = bonuses.any(axis=0), np.zeros(len(careers.years))
    limit[paid] = law.number("rafp.bonus_limit", new_year(careers.years[paid]), otherwise=0)
    facts = {
        OUTSIDE_SCALE: bonuses,
        FULL_TIME_MONTHS: work.months * careers.working_time(people),
        "capped_bonuses": np.minimum(bonuses, limit * (work.pay - bonuses)),
    }
    return evolve(careers, facts={**careers.facts, **facts})


def reference(claim: Claim, holders: Mask) -> Floats:
    """Full-time index pay, as held for the last months of service, revalued since leaving."""
    law, careers, people = claim.law, claim.record.careers, claim.workforce
    work, rows = careers.under(STATUSES), np.flatnonzero(holders)
    left = service.leaving_month(work.months * careers.share_before(claim.start), careers)[rows]
    yearly = 12 * ratio(work.pay - careers.facts[OUTSIDE_SCALE], careers.facts[FULL_TIME_MONTHS])
    since = left - law.integer("civil_service.reference_months", claim.on[rows])
    held, last = (
        yearly[rows, np.maximum(month // 12 - careers.years[0], 0)] for month in (since, left - 1)
    )
    pay = np.where(held > 0, held, last)
    index, last_month = people.numbers("indice_majore"), first_day(left - 1)
    # The index is that of the year before, but the value of its point is the last one.
    if (rose := pay < last).any():
        now, then = (law.number(_POINT, day[rose]) for day in (last_month, first_day(since)))
        pay[rose] = np.minimum(pay[rose] * now / then, last[rose])
    people.refuse(holders & (index <= 0), "indice_majore", "is not positive", "See the payslip")
    given = ~np.isnan(index[rows])
    pay[given] = index[rows][given] * law.number(_POINT, last_month[given])
    result = np.zeros(len(holders))
    if (early := left < claim.start[rows]).any():
        pay[early] *= revaluation(first_day(left[early]), claim.on[rows][early], law)
    result[rows] = pay
    return result


def revaluation(since: Dates, until: Dates, law: LawReader) -> Floats:
    """Pensions followed the index point, then rises of their own, and now the general scheme's."""
    own = "civil_service.revaluation"
    factor = risen(own, since, until, law) * risen("cnav.revaluation", since, until, law)
    for value in law.source.rule(own).values[:1]:
        eve = np.datetime64(value.start) - np.timedelta64(1, "D")
        if (old := since < eve).any():
            factor[old] *= law.number(_POINT, eve) / law.number(_POINT, since[old])
    return factor


def contributions(claim: Claim) -> Paid:
    law, careers = claim.law, claim.record.careers
    pay, years = careers.under(STATUSES).pay, careers.years
    counted = (1 - ratio(careers.facts[OUTSIDE_SCALE], pay)) * careers.share_before(claim.start)
    state, local = (
        at_rate(f"civil_service.contributions.{fund}", careers.under(who).pay * counted, years, law)
        for fund, who in (("sre", service.STATE), ("cnracl", service.LOCAL))
    )
    law.warn(
        "The State's employer rate is set to balance an account: it says little of what a civil "
        "pension returns.",
        claim.workforce.ids[state.any(axis=1)],
    )
    employee = at_rate("civil_service.contributions.employee", pay * counted, years, law)
    return Paid(employee, state + local)

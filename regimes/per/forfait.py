"""The forfait social: the employer's levy on exempt payments (CSS L137-15, L137-16)."""

import numpy as np

from perenne.core.arrays import Dates, Floats, Ints, round_down
from perenne.core.dates import as_days
from perenne.core.model import plan_law
from perenne.core.model.contributions import Payroll
from perenne.core.model.plan import Plan
from perenne.core.model.workforce import Workforce
from perenne.core.rules.reader import LawReader
from perenne.regimes.per.grids import meets_pme_quota


def forfait_rate(
    plan: Plan, payroll: Payroll, source: str, paid_in: bool, law: LawReader
) -> Floats:
    """Only what is `paid_in` to the plan can have the reduced rate."""
    on = payroll.dates
    reduced = meets_pme_quota(plan, on, law) & paid_in
    if source == "ppv":
        reduced &= law.switch("per.forfait_social.reduced_on_ppv", on)
    rate = law.number("per.forfait_social.rate", on)
    if reduced.any():
        lower = law.number("per.forfait_social.reduced_rate", on)
        if (reduced & (lower > rate)).any():
            law.warn(
                "The reduced rate of the forfait social is above the ordinary one, which is used "
                "in its place: check per.forfait_social.reduced_rate."
            )
        rate = np.where(reduced, np.minimum(lower, rate), rate)
    if source == "abondement":
        threshold = law.number("per.forfait_social.abondement_headcount", on)
    else:
        threshold = law.number("per.forfait_social.headcount", on, source)
    return np.asarray(rate * (counted_headcount(payroll, law) >= threshold))


def rate_by_headcount(
    plan: Plan, source: str, headcount: Ints | int, on: Dates, law: LawReader
) -> Floats:
    """The same with no payroll at hand: for an employee paid the ceiling."""
    sizes, days = np.broadcast_arrays(headcount, as_days(on))
    rates, someone = np.empty(days.shape), Workforce([""], [days.min()], ["F"], ["cadre"], [1])
    for size in np.unique(sizes).tolist():
        dates = days[sizes == size]
        pay = law.number("social_security.pass", dates)[None]
        payroll = Payroll(someone, size, dates, pay, 0 * pay, np.ones(len(dates)))
        rates[sizes == size] = plan_law.forfait_rate(plan, payroll, source, law)[0]
    return rates


def counted_headcount(payroll: Payroll, law: LawReader) -> Ints:
    """In each plan year. A rise counts once it has lasted; a fall counts at once (CSS L130-1)."""
    earlier = payroll.employer.earlier_headcounts
    if not earlier and not payroll.headcount_growth:
        return np.full(len(payroll.dates), payroll.headcount)
    needed = law.integer("per.forfait_social.crossing_years", payroll.dates).tolist()
    coming = round_down(
        payroll.headcount * (1 + payroll.headcount_growth) ** np.arange(len(needed))
    )
    return np.array(
        [min([*coming[year::-1], *earlier][: max(n, 1)]) for year, n in enumerate(needed)], np.int64
    )

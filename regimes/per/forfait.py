"""The forfait social: the employer's levy on exempt payments (CSS L137-15, L137-16)."""

import numpy as np

from perenne.core.arrays import Dates, Floats, Ints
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
    headcount = plan_law.counted_headcount(payroll, law)
    if source in ("abondement", "participation"):  # spared where participation is not compulsory
        headcount = np.maximum(headcount, payroll.employer.ues_headcount or 0)
    return np.asarray(rate * (headcount >= threshold))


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

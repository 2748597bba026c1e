"""The forfait social: the employer's levy on exempt payments (CSS L137-15, L137-16)."""

import numpy as np

from perenne.core.arrays import Dates, Floats, Ints, round_down
from perenne.core.model.contributions import Payroll
from perenne.core.model.plan import Plan
from perenne.core.rules.reader import LawReader
from perenne.regimes.per.grids import meets_pme_quota


def forfait_rate(
    plan: Plan, source: str, headcount: Ints | int, on: Dates, law: LawReader, paid_in: bool = True
) -> Floats:
    """Only what is `paid_in` to the plan can have the reduced rate."""
    reduced = meets_pme_quota(plan, on, law) & paid_in
    if source == "ppv":
        reduced &= law.switch("per.forfait_social.reduced_on_ppv", on)
    rate = law.number("per.forfait_social.rate", on)
    if reduced.any():
        rate = np.where(reduced, law.number("per.forfait_social.reduced_rate", on), rate)
    if source == "abondement":
        threshold = law.number("per.forfait_social.abondement_headcount", on)
    else:
        threshold = law.number("per.forfait_social.headcount", on, source)
    return np.asarray(rate * (headcount >= threshold))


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

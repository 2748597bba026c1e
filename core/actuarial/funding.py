"""Contributions, as rates of payroll, that let a fund meet a run of benefits."""

import numpy as np
from attrs import frozen

from perenne.core.arrays import Floats, ratio
from perenne.core.model.liabilities import Funding

# How much of a year's return its contributions and benefits earn.
_YEARS_INVESTED = {"start": 1.0, "middle": 0.5, "end": 0.0}


@frozen(eq=False)
class FundingPlan:
    first_year_rate: float
    level_rate: float | None  # None if there is no second year
    contributions: Floats  # before the loading
    fund: Floats  # at the end of each year


def funding_plan(
    terms: Funding, payroll: Floats, benefits: Floats, first_target: float, last_target: float
) -> FundingPlan:
    """One rate brings the fund to `first_target` in a year; another then leads to `last_target`.

    A fund that would pass its target unaided takes no contribution.
    """
    growth = 1 + terms.return_rate
    flow_growth = growth ** _YEARS_INVESTED[terms.timing]
    net_payroll = payroll * (1 - terms.loading)

    def rate_for(years: slice, opening: float, target: float) -> float:
        count = len(payroll[years])
        carried = flow_growth * growth ** np.arange(count - 1, -1, -1.0)
        lacking = target - opening * growth**count + benefits[years] @ carried
        return max(float(ratio(lacking, net_payroll[years] @ carried)), 0.0)

    def closing(year: int, opening: float, rate: float) -> float:
        return float(opening * growth + (rate * net_payroll[year] - benefits[year]) * flow_growth)

    first = rate_for(slice(1), terms.fund, first_target)
    fund = [closing(0, terms.fund, first)]
    level = rate_for(slice(1, None), fund[0], last_target)
    for year in range(1, len(payroll)):
        fund.append(closing(year, fund[-1], level))
    rates = np.where(np.arange(len(payroll)) == 0, first, level)
    return FundingPlan(first, level if len(payroll) > 1 else None, rates * payroll, np.array(fund))

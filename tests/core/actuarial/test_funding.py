import numpy as np
import pytest

from perenne.core.actuarial.funding import funding_plan
from perenne.core.model.liabilities import Funding

PAYROLL, BENEFITS = np.array([1000.0, 1100, 900, 800]), np.array([5.0, 40, 0, 90])
# Moeglin's recurrences, from a fund and a year's net flow.
YEAR = {
    "end": lambda fund, flow: fund * 1.04 + flow,
    "start": lambda fund, flow: (fund + flow) * 1.04,
    "middle": lambda fund, flow: fund * 1.04 + flow * 1.04**0.5,
}


@pytest.mark.parametrize("timing", YEAR)
def test_the_two_rates_reach_their_targets(timing):
    plan = funding_plan(Funding(0.04, 20, 0.03, timing), PAYROLL, BENEFITS, 60, 75)
    funds = [20]
    for year, rate in enumerate([plan.first_year_rate, *[plan.level_rate] * 3]):
        funds.append(YEAR[timing](funds[-1], rate * PAYROLL[year] * 0.97 - BENEFITS[year]))
    assert [funds[1], funds[-1]] == pytest.approx([60, 75])
    assert plan.fund == pytest.approx(funds[1:])


def test_a_rich_fund_takes_nothing():
    plan = funding_plan(Funding(0.04, 1000), PAYROLL, BENEFITS, 60, 75)
    assert (plan.first_year_rate, plan.level_rate, plan.fund[0]) == (0, 0, 1035)


def test_a_single_year_has_no_level_rate():
    plan = funding_plan(Funding(0.04), PAYROLL[:1], BENEFITS[:1], 0, 0)
    assert (plan.first_year_rate, plan.level_rate) == (0.005, None)

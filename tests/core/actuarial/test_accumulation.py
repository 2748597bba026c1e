import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from perenne.core.actuarial import accumulation
from perenne.core.actuarial.accumulation import Kernel, fund_prices
from perenne.core.actuarial.markets import Asset, BlackScholes, Market
from perenne.core.model.grid import Fund, Grid, GridStep
from perenne.core.model.plan import AnnuityTerms, Plan
from tests import plain_loop

FUNDS = {
    "growth": Fund({"equity": 0.7, "bonds": 0.3}, fee=0.01),
    "bonds": Fund({"bonds": 1.0}),
    "euro": Fund(rate=0.02),
}
ASSETS = {"equity": Asset(0.06, 0.2, {"bonds": 0.3}), "bonds": Asset(0.02, 0.05)}
FREQUENCIES = st.sampled_from(list(plain_loop.MONTHS))


def plan_of(steps, **terms):
    return Plan(AnnuityTerms("TGF05"), FUNDS, {"g": Grid(tuple(steps))}, "g", **terms)


def months_of(assets, months, scenarios):
    market = Market(assets, 2026 * 12, months, scenarios, seed=1)
    return list(BlackScholes().growth(market, list(assets)))


def capitals(plan, growth, yearly, horizons, opening=None):
    scenarios = len(growth[0]["bonds"])
    kernel = Kernel(plan, fund_prices(plan, growth, max(horizons), scenarios))
    result = np.full((*yearly.shape[:-1], scenarios), np.nan)
    for rows, capital in kernel.capitals(yearly, np.array(horizons), opening):
        result[rows] = capital
    return result


@st.composite
def plans(draw):
    limits = {0} | draw(st.sets(st.sampled_from([0.25, 0.4, 1, 2, 3.5, 5, 10, 30]), max_size=5))
    steps = []
    for above in limits:
        weights = np.array(draw(st.lists(st.integers(0, 5), min_size=3, max_size=3).filter(any)))
        steps.append(GridStep(above, dict(zip(FUNDS, weights / weights.sum(), strict=True))))
    return plan_of(
        steps,
        frequency=draw(FREQUENCIES),
        rebalancing=draw(FREQUENCIES),
        entry_fee=draw(st.sampled_from([0, 0.03])),
        management_fee=draw(st.sampled_from([0, 0.008])),
    )


@settings(max_examples=120)
@given(plans(), st.lists(st.integers(1, 150), min_size=1, max_size=6), st.booleans())
def test_the_kernel_equals_the_plain_loop(plan, horizons, has_cache):
    growth = months_of(ASSETS, max(horizons), 5)
    yearly = np.random.default_rng(0).uniform(0, 3000, (len(horizons), 3, 13))
    opening = np.random.default_rng(1).uniform(0, 50_000, (len(horizons), 3)) * [0, 1, 1]
    opening[::3] = 0
    with pytest.MonkeyPatch.context() as patch:
        if not has_cache:
            patch.setattr(accumulation, "_CACHE_BYTES", 0)
            patch.setattr(accumulation, "_CHUNK_CELLS", 1)
        found = capitals(plan, growth, yearly, horizons, opening)
    funds = plain_loop.fund_growth(plan, growth, max(horizons), 5)
    expected = [
        [
            plain_loop.accumulate(plan, funds, paid, horizon, held)
            for paid, held in zip(person, balances, strict=True)
        ]
        for person, balances, horizon in zip(yearly, opening, horizons, strict=True)
    ]
    np.testing.assert_allclose(found, expected, rtol=1e-10)


@pytest.mark.parametrize(
    ("frequency", "payments"), [("annual", 1), ("quarterly", 4), ("monthly", 12)]
)
@pytest.mark.parametrize(("fund", "growth"), [("euro", 1.02), ("bonds", np.exp(0.03))])
def test_without_volatility_capital_is_a_geometric_sum(frequency, payments, fund, growth):
    plan = plan_of(
        [GridStep(0, {fund: 1})], frequency=frequency, entry_fee=0.02, management_fee=0.01
    )
    found = capitals(
        plan, months_of({"bonds": Asset(0.03, 0)}, 240, 2), np.full((1, 20), 1200.0), [240]
    )
    step = (growth * 0.99) ** (1 / payments)
    expected = 1200 / payments * 0.98 * (step ** (20 * payments) - 1) / (step - 1)
    np.testing.assert_allclose(found, expected, rtol=1e-11)


def test_a_step_ends_when_exactly_its_years_remain():
    plan = plan_of([GridStep(2, {"bonds": 1}), GridStep(0, {"euro": 1})])
    yearly = np.array([[1000.0, 0, 0, 0, 0]])
    found = capitals(plan, months_of({"bonds": Asset(0.05, 0)}, 60, 1), yearly, [60])
    assert found.item() == pytest.approx(1000 * np.exp(0.05 * 2) * 1.02**2)


def test_the_last_payment_is_pro_rata():
    plan = plan_of([GridStep(0, {"euro": 1})])
    found = capitals(plan, months_of(ASSETS, 15, 1), np.array([[1200.0, 2400]]), [15])
    assert found.item() == pytest.approx(1200 * 1.02**0.25 + 600)


@given(plans(), st.lists(st.integers(1, 100), min_size=1, max_size=5))
def test_balances_by_year_equal_the_plain_loop_stopped_early(plan, horizons):
    growth, size = months_of(ASSETS, max(horizons), 4), len(horizons)
    yearly = np.random.default_rng(0).uniform(0, 3000, (size, 9))
    opening = np.random.default_rng(1).uniform(0, 50_000, size)
    kernel = Kernel(plan, fund_prices(plan, growth, max(horizons), 4)).sample(2)
    funds = plain_loop.fund_growth(plan, growth, max(horizons), 4)[..., ::2]
    seen = []
    for year, rows, balances in kernel.balances(yearly, np.array(horizons), opening):
        for row, balance in zip(rows, balances, strict=True):
            until = min(12 * year, horizons[row])
            expected = plain_loop.accumulate(
                plan, funds, yearly[row], horizons[row], opening[row], until
            )
            np.testing.assert_allclose(balance, expected, rtol=1e-10)
            seen.append((row, year))
    years = [range((horizon + 11) // 12 + 1) for horizon in horizons]
    assert sorted(seen) == [(row, year) for row in range(size) for year in years[row]]

"""Everyone's capital under one variant after another, on the same scenarios."""

from collections import defaultdict

import numpy as np
from attrs import define, evolve, field

from perenne.core.actuarial.accumulation import fund_prices
from perenne.core.actuarial.kernels import Kernels
from perenne.core.actuarial.sampling import quantiles
from perenne.core.arrays import Floats
from perenne.studies.benefits.capital import QUANTILES
from perenne.studies.investment import Investment
from perenne.studies.projection import Projection

_LEVELS = (QUANTILES["low"], QUANTILES["median"])


@define
class _Prices:
    """Keeps an investment's last scenarios and fund prices, which serve several variants."""

    _drawn_for: object = None
    _growth: list[dict[str, Floats]] = field(factory=list)
    _priced_for: object = None
    _prices: Floats = field(factory=lambda: np.empty(0))

    def of(self, investment: Investment, extra_return: float) -> Floats:
        plan, market = investment.plan, investment.market
        assets = (plan.assets, market.assets)
        if assets != self._drawn_for or market.months > len(self._growth):
            self._growth, self._drawn_for = list(investment.asset_growth()), assets
            self._priced_for = None
        funds = [plan.funds[name] for name in plan.grid.funds]
        if funds != self._priced_for:
            free, months = evolve(plan, management_fee=0.0), len(self._growth)
            self._prices = fund_prices(free, self._growth, months, market.scenarios)
            self._priced_for = funds
        # Fees and returns move every fund alike, so they scale its prices.
        yearly = (1 - plan.management_fee) * (1 + extra_return)
        scale = yearly ** (np.arange(len(self._prices)) / 12)
        return np.asarray(self._prices * scale[:, None, None])


@define
class Savings:
    """Keeps the last kernel too: for what it was built, and how many months it covers."""

    _prices: defaultdict[int, _Prices] = field(factory=lambda: defaultdict(_Prices))
    _built: tuple[object, int, Kernels] | None = None

    def capital(self, projection: Projection, extra_return: float = 0.0) -> Floats:
        """People × 3: a saver's low and median capital, then the median from the employer's money
        at the take-up assumed."""
        kernel, saver = self._kernel(projection, extra_return), projection.contributions
        expected, take_up = saver.from_employer, projection.take_up[:, None]
        if (take_up < 1).any():
            expected = take_up * expected + (1 - take_up) * projection.without_saving.from_employer
        payments = np.stack([saver.total_paid_in, expected], axis=1)
        opening = projection.held[:, None] * [1, 0]
        found = np.empty((len(payments), 3))
        for rows, capital in kernel.capitals(payments, projection.horizon, opening):
            found[rows, :2] = quantiles(capital[:, 0], _LEVELS)
            found[rows, 2:] = quantiles(capital[:, 1].astype(np.float32), _LEVELS[1:])
        return found

    def _kernel(self, projection: Projection, extra_return: float) -> Kernels:
        investments, months = projection.investments, int(projection.horizon.max())
        plans = [plan for investment in investments for _, plan in investment.groups]
        markets = [investment.market.assets for investment in investments]
        terms = projection.study.plan.default_grid, plans, markets, extra_return
        if not self._built or self._built[0] != terms or self._built[1] < months:
            groups = []
            for rank, investment in enumerate(investments):
                prices = self._prices[rank].of(investment, extra_return)
                groups += [(rows, plan, prices) for rows, plan in investment.groups]
            self._built = terms, min(len(group[2]) for group in groups) - 1, Kernels.of(groups)
        return self._built[2]

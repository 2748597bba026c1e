"""The savings kernel: from payments to capital at retirement, in every scenario.

Savings are linear in payments. So the work is to find what one euro, paid at the end of each
period, is worth at each horizon; a group's capital is then one matrix product. While a grid
step holds, a euro grows in the same way whatever the horizon, so each step's cumulative growth
is computed once and sliced.

Month 0 starts the projection. The account is set to the grid's allocation at month 0 and at each
rebalancing, and drifts in between. A payment is invested on the allocation last set.
"""

from collections.abc import Iterable, Iterator, Mapping
from itertools import groupby, islice

import numpy as np

from perenne.core.arrays import Floats, Ints
from perenne.core.model.plan import MONTHS_IN, Plan

_CACHE_BYTES = 256 * 2**20  # for the steps' tables; steps that do not fit are redone as needed
_CHUNK_CELLS = 2**18  # keeps a chunk's capital in the processor's cache
_BLOCK_CELLS = 2**14  # with few scenarios, several months are mixed into funds at once


def fund_prices(
    plan: Plan, assets: Iterable[Mapping[str, Floats]], months: int, scenarios: int
) -> Floats:
    """Unit prices of the grid's funds, net of all yearly fees: months + 1 × funds × scenarios."""
    funds = [plan.funds[name] for name in plan.grid.funds]
    kept = (1 - plan.management_fee) ** (1 / 12)
    prices = np.empty((months + 1, len(funds), scenarios))
    prices[0] = 1
    coming, size = iter(assets), max(1, _BLOCK_CELLS // scenarios)
    block = {name: np.full((size, scenarios), np.nan) for name in plan.assets}
    for first in range(1, months + 1, size):
        count = min(size, months + 1 - first)
        for row, growth in enumerate(islice(coming, count)):
            for name, rows in block.items():
                rows[row] = growth[name]
        filled = {name: rows[:count] for name, rows in block.items()}
        for rank, fund in enumerate(funds):
            np.multiply(fund.monthly_growth(filled), kept, out=prices[first : first + count, rank])
        for month in range(first, first + count):
            prices[month] *= prices[month - 1]
    return prices


def instalments(yearly: Floats, horizon: int, months_apart: int) -> Floats:
    """Yearly amounts as payments at the end of each period, the last one pro rata at `horizon`."""
    starts = np.arange(0, horizon, months_apart)
    return yearly[..., starts // 12] * (np.minimum(months_apart, horizon - starts) / 12)


class Kernel:
    """Accumulates payments under one plan, on one set of scenarios."""

    def __init__(self, plan: Plan, prices: Floats, cache_share: float = 1.0) -> None:
        self._plan = plan
        self._cache_share = cache_share
        self._prices = prices
        self._weights = plan.grid.weights
        self._unchanged = np.ones(self.scenarios)
        self._period = MONTHS_IN[plan.rebalancing]
        self._interval = MONTHS_IN[plan.frequency]
        self._periods = (len(prices) - 1) // self._period
        self._tables: dict[int, tuple[Floats, Floats]] = {}
        self._shared = self._steps_worth_keeping()
        self._last: tuple[tuple[tuple[int, int, int], ...], Floats, Floats] | None = None

    @property
    def scenarios(self) -> int:
        return int(self._prices.shape[2])

    def sample(self, most: int) -> "Kernel":
        """The same on at most so many scenarios, evenly spaced."""
        stride = -(-self.scenarios // most)
        if stride == 1:
            return self
        return Kernel(self._plan, self._prices[..., ::stride].copy(), self._cache_share)

    def capitals(
        self, yearly: Floats, horizons: Ints, opening: Floats | None = None
    ) -> Iterator[tuple[Ints, Floats]]:
        """Chunks of people, as their rows and their capital: rows × ... × scenarios.

        `yearly` is people × ... × plan years, before the entry fee; `horizons` are in months.
        `opening` is people × ...: the balances at month 0, which bear no entry fee.
        """
        order = np.argsort(horizons, kind="stable")
        size = max(1, _CHUNK_CELLS // (self.scenarios * int(np.prod(yearly.shape[1:-1]))))
        for group in np.split(order, np.flatnonzero(np.diff(horizons[order])) + 1):
            for first in range(0, len(group), size):
                rows = group[first : first + size]
                held = None if opening is None else opening[rows]
                yield rows, self.capital(yearly[rows], int(horizons[group[0]]), held)

    def capital(self, yearly: Floats, horizon: int, opening: Floats | None = None) -> Floats:
        """The capital of people who share a horizon: ... × scenarios."""
        payments = instalments(yearly, horizon, self._interval) * (1 - self._plan.entry_fee)
        flat = payments.reshape(-1, payments.shape[-1])
        # The last rebalancing before retirement, and the step that holds in each period.
        last = (horizon - 1) // self._period * self._period
        steps = self._plan.grid.step_at(horizon - np.arange(0, last + 1, self._period))
        early = last // self._interval
        worth, from_start = self._worth(steps[:-1])
        capital = flat[:, :early] @ worth
        if opening is not None and opening.any():
            capital += opening.reshape(-1, 1) * from_start

        # The final stretch is shorter than a period, and differs from one horizon to the next.
        dates = np.minimum(np.arange(early + 1, flat.shape[1] + 1) * self._interval, horizon)
        stretch = np.array([self._drift(int(steps[-1]), m, horizon) for m in (last, *dates)])
        capital *= stretch[0]
        capital += flat[:, early:] @ stretch[1:]
        return capital.reshape(*payments.shape[:-1], self.scenarios)

    def balances(
        self, yearly: Floats, horizons: Ints, opening: Floats
    ) -> Iterator[tuple[int, Ints, Floats]]:
        """A year, some people's rows, and their balance at its start: rows × scenarios.

        `yearly` is people × plan years. Each person's last balance is their capital at retirement.
        """
        years: dict[tuple[int, ...], tuple[Floats, Floats]] = {}
        order, size = np.argsort(horizons, kind="stable"), max(1, _CHUNK_CELLS // self.scenarios)
        months = np.arange(0, 12, self._period)
        for first in range(0, len(order), size):
            rows = order[first : first + size]
            balance = opening[rows, None].repeat(self.scenarios, axis=1)
            for year in range(-(-int(horizons[rows[-1]]) // 12)):
                yield year, rows, balance
                staying = horizons[rows] > 12 * (year + 1)
                rows, balance = rows[staying], balance[staying]
                steps = self._plan.grid.step_at(horizons[rows, None] - 12 * year - months)
                start = 0
                for pattern, alike in groupby(map(tuple, steps.tolist())):
                    if (key := (year, *pattern)) not in years:
                        years[key] = self._year(year, pattern)
                    (growth, worth), part = years[key], slice(start, start := start + len([*alike]))
                    balance[part] *= growth
                    balance[part] += yearly[rows[part], year, None] * worth
        for rows, capital in self.capitals(yearly, horizons, opening):
            yield -(-int(horizons[rows[0]]) // 12), rows, capital

    def _year(self, year: int, steps: tuple[int, ...]) -> tuple[Floats, Floats]:
        """At the end of a year: the worth of a euro held all along, and of one paid over it."""
        held, paid = np.ones(self.scenarios), np.zeros(self.scenarios)
        for period, step in enumerate(steps, start=year * len(steps)):
            growth, units = self._run(step, period, period + 1)
            held = held * growth[1] / growth[0]
            paid = (paid / growth[0] + units.sum(axis=0)) * growth[1]
        return held, paid * (1 - self._plan.entry_fee) * self._interval / 12

    def _worth(self, steps: Ints) -> tuple[Floats, Floats]:
        """After these periods, the worth of a euro paid on each date, and of one held all along."""
        runs, first = [], 0
        for step, periods in groupby(steps.tolist()):
            runs.append((step, first, first := first + len(list(periods))))
        # Neighbouring horizons mostly share their runs.
        if self._last and self._last[0] == tuple(runs):
            return self._last[1:]
        worth = np.empty((self._paid_by(len(steps)), self.scenarios))
        later = np.ones(self.scenarios)
        for step, first, end in reversed(runs):
            growth, units = self._run(step, first, end)
            later = later * growth[-1]
            np.multiply(units, later, out=worth[self._paid_by(first) : self._paid_by(end)])
            later = later / growth[0]
        self._last = tuple(runs), worth, later
        return worth, later

    def _run(self, step: int, first: int, end: int) -> tuple[Floats, Floats]:
        if step not in self._shared:
            return self._table(step, first, end)
        if step not in self._tables:
            self._tables[step] = self._table(step, 0, self._periods)
        growth, units = self._tables[step]
        return growth[first : end + 1], units[self._paid_by(first) : self._paid_by(end)]

    def _table(self, step: int, first: int, end: int) -> tuple[Floats, Floats]:
        """Under one step: a unit's value at each rebalancing, and the units that a euro buys."""
        growth = np.empty((end - first + 1, self.scenarios))
        growth[0] = 1
        units = np.empty((self._paid_by(end) - self._paid_by(first), self.scenarios))
        before = self._paid_by(first)
        for rank, period in enumerate(range(first, end)):
            start, stop = period * self._period, (period + 1) * self._period
            grown = np.multiply(growth[rank], self._drift(step, start, stop), out=growth[rank + 1])
            for payment in range(self._paid_by(period), self._paid_by(period + 1)):
                drift = self._drift(step, (payment + 1) * self._interval, stop)
                np.divide(drift, grown, out=units[payment - before])
        return growth, units

    def _drift(self, step: int, month: int, end: int) -> Floats:
        """What a euro invested in a month becomes by `end`, with no rebalancing."""
        if month == end:
            return self._unchanged
        return np.asarray(self._weights[step] @ (self._prices[end] / self._prices[month]))

    def _paid_by(self, period: int) -> int:
        """How many payments have been made when a period starts."""
        return period * self._period // self._interval

    def _steps_worth_keeping(self) -> set[int]:
        """The longest steps, as many as the cache holds."""
        lengths = np.bincount(self._plan.grid.step_at(np.arange(1, len(self._prices) + 1)))
        table = (self._periods + 1 + self._paid_by(self._periods)) * self.scenarios * 8
        room = int(_CACHE_BYTES * self._cache_share) // table
        return set(np.argsort(-lengths, kind="stable")[:room].tolist())

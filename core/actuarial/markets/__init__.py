"""Market scenarios: how each asset grows in each month."""

import zlib
from collections.abc import Iterator, Mapping
from functools import lru_cache
from typing import Protocol, runtime_checkable

import numpy as np
from attrs import field, frozen

from perenne.core.arrays import Floats
from perenne.core.bounds import a_fraction, a_growth, between
from perenne.core.errors import require, suggest
from perenne.core.model.plan import Plan
from perenne.core.typecheck import checked


@checked
@frozen
class Asset:
    """dS/S = drift dt + volatility dW. A pair of assets with no `correlation` has none."""

    drift: float = field(validator=a_growth)
    volatility: float = field(validator=a_fraction)
    correlation: Mapping[str, float] = field(factory=dict, validator=between(-1, 1))


def correlations(assets: Mapping[str, Asset]) -> Floats:
    """The correlation matrix, in the order of `assets`."""
    names = list(assets)
    matrix = np.eye(len(names))
    for name, asset in assets.items():
        for other, value in asset.correlation.items():
            key = f"assets.{name}.correlation.{other}"
            others = [n for n in names if n != name]
            require(other in others, key, "is not another asset", suggest(other, others))
            agree = assets[other].correlation.get(name, value) == value
            require(agree, key, f"differs from the one under {other}", "Give it once")
            row, column = names.index(name), names.index(other)
            matrix[row, column] = matrix[column, row] = value
    possible = not names or np.linalg.eigvalsh(matrix).min() > -1e-10
    require(possible, "assets", "these correlations cannot all hold", "Bring them nearer to 0")
    return matrix


@frozen(eq=False)
class Scenarios:
    """What a euro in each asset becomes in each period: periods × scenarios."""

    file: str
    growth: Mapping[str, Floats] = field(repr=False)
    months_apart: int
    first_month: int | None  # None where periods count from the study's date

    @property
    def shape(self) -> tuple[int, ...]:
        return np.shape(next(iter(self.growth.values())))


@frozen
class Market:
    """What a market model is asked for. `first_month` counts from January of year 0."""

    assets: Mapping[str, Asset]
    first_month: int
    months: int
    scenarios: int
    seed: int
    inflation: float = 0.0  # for models that work in real returns
    supplied: Scenarios | None = None  # the file that the study names, if any


class MarketModel(Protocol):
    @property
    def name(self) -> str: ...

    def growth(self, market: Market, wanted: list[str]) -> Iterator[dict[str, Floats]]:
        """Month after month, what a euro in each wanted asset becomes in each scenario.

        A month's figures must depend only on the seed and on which calendar month it is.
        """


@runtime_checkable
class ManagedModel(MarketModel, Protocol):
    """A model of a whole managed account, whose return depends on the years left to retirement."""

    def invested(self, plan: Plan, market: Market) -> tuple[Plan, Market]:
        """The plan with the model's funds and grid in place of its own, and their assets."""


def _draws(seed: int, month: int, asset: str, count: int) -> Floats:
    return np.random.default_rng([seed, month, zlib.crc32(asset.encode())]).standard_normal(count)


@frozen(cache_hash=True)
class _Motion:
    """All that decides a month's growth. `loading` is wanted assets × those `drawn`."""

    seed: int
    scenarios: int
    drawn: tuple[str, ...]
    trend: tuple[float, ...]
    loading: tuple[tuple[float, ...], ...]

    def growth(self, month: int) -> Floats:
        draw = _recent_draws if self.scenarios <= _FEW_DRAWS else _draws
        shocks = np.empty((len(self.drawn), self.scenarios))
        for asset, row in zip(self.drawn, shocks, strict=True):
            row[:] = draw(self.seed, month, asset, self.scenarios)
        loading = np.array(self.loading).reshape(len(self.trend), len(shocks))
        return np.asarray(np.exp(np.array(self.trend)[:, None] + loading @ shocks))


# Quote after quote draws the same numbers, mostly for the same assets. Each keeps 32 MB at most.
_FEW_DRAWS, _FEW_CELLS = 2000, 4000
_recent_draws = lru_cache(2048)(_draws)
_recent_growth = lru_cache(1024)(_Motion.growth)


@frozen
class BlackScholes:
    """Correlated geometric Brownian motions, sampled exactly at monthly steps."""

    name: str = "black-scholes"

    def growth(self, market: Market, wanted: list[str]) -> Iterator[dict[str, Floats]]:
        names = sorted(market.assets)
        # The symmetric root, unlike Cholesky's, exists for perfectly correlated assets too.
        values, vectors = np.linalg.eigh(correlations({n: market.assets[n] for n in names}))
        root = (vectors * np.sqrt(np.maximum(values, 0)) @ vectors.T)[
            [names.index(name) for name in wanted]
        ]
        # An asset draws on all those correlated with it, so its path is the same in any grid.
        drawn = np.flatnonzero((abs(root) > 1e-12).any(axis=0))
        drift = np.array([market.assets[name].drift for name in wanted]).reshape(-1, 1)
        volatility = np.array([market.assets[name].volatility for name in wanted]).reshape(-1, 1)
        trend, loading = (drift - volatility**2 / 2) / 12, volatility * root[:, drawn] / np.sqrt(12)

        motion = _Motion(
            market.seed,
            market.scenarios,
            tuple(names[rank] for rank in drawn),
            tuple(trend.ravel().tolist()),
            tuple(map(tuple, loading.tolist())),
        )
        few = len(wanted) * market.scenarios <= _FEW_CELLS
        for month in range(market.first_month, market.first_month + market.months):
            growth = _recent_growth(motion, month).copy() if few else motion.growth(month)
            yield dict(zip(wanted, growth, strict=True))

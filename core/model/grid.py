"""Funds, and the grids (gestion pilotée) that move savings between them as retirement nears."""

import re
from collections.abc import Collection, Mapping
from datetime import date
from typing import TYPE_CHECKING, Protocol

import numpy as np
from attrs import field, frozen

from perenne.core.arrays import Floats, Ints, Texts
from perenne.core.bounds import a_fraction, a_growth, between
from perenne.core.errors import require, some
from perenne.core.files.text import unaccented
from perenne.core.typecheck import checked

if TYPE_CHECKING:
    from perenne.core.rules.reader import LawReader


def _require_whole(shares: Mapping[str, float], key: str) -> None:
    total = sum(shares.values())
    require(abs(total - 1) < 1e-6, key, f"adds up to {total:g}", "Make the shares add up to 1")


@checked
@frozen
class PriceHistory:
    """A fund's unit prices, oldest first, at regular intervals."""

    dates: tuple[date, ...] = field(repr=False)
    prices: tuple[float, ...] = field(repr=False)

    def __attrs_post_init__(self) -> None:
        paired = len(self.dates) == len(self.prices)
        require(paired, "", "dates and prices do not pair up", "Give one price for each date")
        rising = list(self.dates) == sorted(set(self.dates))
        require(rising, "dates", "do not rise", "List each date once, oldest first")
        require(min(self.prices, default=1) > 0, "prices", "one is not positive", "Remove it")

    def volatility(self, years: int) -> float | None:
        """Annualised, over the last `years`. None if the history is shorter than that."""
        days = np.array([day.toordinal() for day in self.dates])
        if len(days) < 3:
            return None
        # Half an interval of slack: 260 weeks are a few days short of five years.
        start, slack = days[-1] - years * 365.25, max(np.diff(days).mean() / 2, 7)
        kept = days >= start - np.diff(days).mean() / 2
        if days[0] > start + slack or kept.sum() < 3:
            return None
        prices = np.array(self.prices)[kept]
        returns = prices[1:] / prices[:-1] - 1
        return float(returns.std(ddof=1) * np.sqrt(len(returns) / years))


@checked
@frozen
class Fund:
    """A constant `mix` of assets, or a euro fund that earns a fixed effective `rate`."""

    mix: Mapping[str, float] = field(factory=dict, validator=a_fraction)
    rate: float | None = field(default=None, validator=a_growth)
    fee: float = field(default=0.0, validator=between(0, 0.1, "Write 0.005 for 0.5% a year"))
    srri: int | None = field(default=None, validator=between(1, 7))
    sri: int | None = field(default=None, validator=between(1, 7))
    # What the two classes are worked out from, where they are not given.
    volatility: float | None = field(default=None, validator=between(0, 2, "Write 0.12 for 12%"))
    prices: PriceHistory | None = None
    vev: float | None = field(default=None, validator=between(0, 2, "Write 0.12 for 12%"))
    monthly_prices: bool = False
    market_class: int | None = field(default=None, validator=between(1, 7))
    credit_class: int | None = field(default=None, validator=between(1, 6))
    # The shares of the fund that count towards each quota.
    pme: float = field(default=0.0, validator=a_fraction)
    unlisted: float = field(default=0.0, validator=a_fraction)
    listed_small: float = field(default=0.0, validator=a_fraction)

    def __attrs_post_init__(self) -> None:
        remedy = "Give either `mix` (shares of assets) or `rate` (a euro fund)"
        require(bool(self.mix) != (self.rate is not None), "", "its return is unclear", remedy)
        if self.mix:
            _require_whole(self.mix, "mix")
        apart = self.unlisted + self.listed_small <= 1 + 1e-9
        require(apart, "listed_small", "passes 1 with `unlisted`", "Count each holding once")

    def monthly_growth(self, assets: Mapping[str, Floats]) -> Floats:
        """What a euro becomes in each month, net of the fund's fee, given that of each asset."""
        kept = (1 - self.fee) ** (1 / 12)
        if self.rate is not None:
            return np.asarray(kept * (1 + self.rate) ** (1 / 12))
        return np.asarray(sum(kept * share * assets[name] for name, share in self.mix.items()))


class RiskIndicator(Protocol):
    """A way of classing funds. `needs` tells users which keys of a fund it reads."""

    name: str
    needs: str

    def classify(self, fund: Fund, on: date, law: "LawReader") -> int | None:
        """The fund's class, or None if too little is known of it."""


@checked
@frozen
class GridStep:
    """The allocation that holds while more than `above` years remain."""

    above: float = field(validator=between(0, 60))
    shares: Mapping[str, float] = field(validator=a_fraction)

    def __attrs_post_init__(self) -> None:
        _require_whole(self.shares, "shares")


def _farthest_first(steps: tuple[GridStep, ...]) -> tuple[GridStep, ...]:
    return tuple(sorted(steps, key=lambda step: -step.above))


@checked
@frozen
class Grid:
    """How savings are shared between funds, by the years left to retirement."""

    steps: tuple[GridStep, ...] = field(converter=_farthest_first)
    profile: str = "equilibre"  # one of the law's

    def __attrs_post_init__(self) -> None:
        limits = [step.above for step in self.steps]
        require(0 in limits, "steps", "none runs to retirement", "Add a step with above = 0")
        require(len(set(limits)) == len(limits), "steps", "two share one `above`", "Keep one")

    @property
    def funds(self) -> list[str]:
        return sorted({name for step in self.steps for name in step.shares})

    @property
    def weights(self) -> Floats:
        """The share of each of `funds` in each step."""
        names = self.funds
        shares = np.array([[step.shares.get(name, 0.0) for name in names] for step in self.steps])
        weights: Floats = shares / shares.sum(axis=1, keepdims=True)
        return weights

    def over(self, funds: Collection[str]) -> "Grid":
        """The same grid, which also lists these funds, with no share in them."""
        nil = dict.fromkeys(sorted(funds), 0.0)
        steps = (GridStep(step.above, {**nil, **step.shares}) for step in self.steps)
        return self if set(funds) <= set(self.funds) else Grid(tuple(steps), self.profile)

    def step_at(self, months_left: Ints) -> Ints:
        """The index of the step that holds with so many months to go."""
        limits = np.array([step.above * 12 for step in self.steps[:-1]])
        passed: Ints = (np.asarray(months_left)[..., None] <= limits + 1e-9).sum(axis=-1)
        return passed


def grids_named(said: Texts, names: Collection[str]) -> Texts:
    """The grid that each text names, whatever its case, accents or hyphens; else an empty text."""

    def loose(text: str) -> str:
        return re.sub(r"[\s_-]", "", unaccented(text))

    def named(text: str) -> str:
        alike = [name for name in names if loose(name) == loose(text)]
        return text if text in names else alike[0] if len(alike) == 1 else ""

    texts, rows = np.unique(said, return_inverse=True)
    return np.array([named(text) for text in texts.tolist()])[rows]


def choice_of_grids(names: Collection[str]) -> str:
    """The remedy for a grid that the plan does not have."""
    return f"Choose from: {some(names, 20)}; or leave it blank for the default"

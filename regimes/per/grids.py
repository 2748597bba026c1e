"""What a grid holds at each horizon, against the law's minima."""

from collections.abc import Callable, Iterator, Mapping
from datetime import date
from itertools import pairwise
from math import inf
from typing import NamedTuple

import numpy as np

from perenne.core.arrays import Dates, Mask
from perenne.core.errors import LawError, Problem, suggest
from perenne.core.model.grid import Fund, Grid, GridStep, RiskIndicator
from perenne.core.model.plan import Plan
from perenne.core.rules.bands import Bands
from perenne.core.rules.reader import LawReader

SLACK = 1e-9  # so that a grid exactly on a floor passes, whatever floats make of its sum


class Srri:
    name = "srri"
    needs = "`srri`, `volatility` or a long enough history of `prices`"

    def classify(self, fund: Fund, on: date, law: LawReader) -> int | None:
        if fund.srri is not None:
            return fund.srri
        volatility = fund.volatility
        if volatility is None and fund.prices is not None:
            volatility = fund.prices.volatility(law.value("per.srri.years", on))
        return None if volatility is None else int(law.value("per.srri.classes", on, volatility))


def indicator(on: date, law: LawReader) -> RiskIndicator:
    rule = "per.grid.risk_indicator"
    offered: dict[str, RiskIndicator] = law.source.named("perenne_risk_indicators")
    if (name := law.value(rule, on)) not in offered:
        raise LawError(Problem(f"no plugin supplies {name!r}", suggest(name, offered), field=rule))
    return offered[name]


def is_low_risk(fund: Fund, on: date, law: LawReader) -> bool | None:
    """None if the fund cannot be classed. A euro fund that states no class counts as low risk."""
    found = indicator(on, law).classify(fund, on, law)
    if found is None:
        return True if fund.rate is not None else None
    return bool(found <= law.value("per.grid.low_risk_class", on))


class Span(NamedTuple):
    """Horizons over which neither the grid nor the minimum changes."""

    above: float
    to: float
    step: GridStep
    minimum: float

    def share(self, funds: Mapping[str, Fund], counts: Callable[[Fund], float]) -> float:
        return sum(share * counts(funds[name]) for name, share in self.step.shares.items())


def spans(grid: Grid, minima: Bands) -> Iterator[Span]:
    """Every stretch of a grid, the farthest from retirement first."""
    bounds = {edge for band in minima.bands for edge in (band.low, band.high) if 0 < edge < inf}
    edges = sorted({*bounds, *(step.above for step in grid.steps), inf}, reverse=True)
    for to, above in pairwise(edges):
        inside = above + min(to - above, 1) / 2
        band = minima.band_of(inside)
        step = next(step for step in grid.steps if inside > step.above)
        yield Span(above, to, step, float(band.value) if band else 0.0)


def pme_shortfalls(plan: Plan, minima: Bands) -> list[tuple[Span, float]]:
    """Where the default grid holds too few PME-ETI securities, and how many it holds."""
    held = [(s, s.share(plan.funds, lambda fund: fund.pme)) for s in spans(plan.grid, minima)]
    return [(span, share) for span, share in held if share < span.minimum - SLACK]


def meets_pme_quota(plan: Plan, on: Dates, law: LawReader) -> Mask:
    met = np.zeros(on.shape, dtype=bool)
    for minima, when in law.periods("per.grid.pme_minimum", on):
        met[when] = not pme_shortfalls(plan, minima)
    return met


def unlisted_terms(is_reduced: bool, on: date, law: LawReader) -> tuple[float, float]:
    """What multiplies the unlisted minima, and the part of them that must be truly unlisted."""
    factor = law.value("per.grid.unlisted_reduction", on) if is_reduced else 1.0
    return factor, law.value("per.grid.unlisted_core", on, "reduced" if is_reduced else "standard")

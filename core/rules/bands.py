"""Values that depend on a birth date, an age, a horizon or an amount."""

from datetime import date
from functools import cached_property
from itertools import pairwise
from typing import Any, TypeAlias

import numpy as np
from attrs import frozen
from numpy.typing import ArrayLike

from perenne.core.arrays import Floats, Ints
from perenne.core.errors import require

Bound: TypeAlias = int | float | date | None

# Keys that are computed, such as a horizon in years, must fall on the side that is meant.
_SLACK = 1e-9


@frozen
class Band:
    """`from` and `to` include their bound, `above` and `below` do not; `at` is a single key."""

    value: Any
    from_: Bound = None
    above: Bound = None
    to: Bound = None
    below: Bound = None
    at: Bound = None

    def __attrs_post_init__(self) -> None:
        for side in ((self.from_, self.above, self.at), (self.to, self.below, self.at)):
            remedy = "Keep one of from, above or at, and one of to, below or at"
            require(side.count(None) >= 2, "", "two bounds on one side", remedy)
        require(self.low <= self.high, "", "the band ends before it starts", "Swap its bounds")

    @property
    def bounds(self) -> dict[str, int | float | date]:
        keys = {"at": self.at, "from": self.from_, "above": self.above}
        keys |= {"to": self.to, "below": self.below}
        return {key: bound for key, bound in keys.items() if bound is not None}

    @property
    def low(self) -> float:
        return _position(self.from_, self.above, self.at, default=-np.inf)

    @property
    def high(self) -> float:
        return _position(self.to, self.below, self.at, default=np.inf)

    def gap_before(self, following: "Band") -> float:
        """Negative if the two overlap, positive if some key falls between them."""
        gap = following.low - self.high
        excluded = (self.below is not None) + (following.above is not None)
        if excluded == 0:  # whole keys: 1964 follows 1963
            return gap - 1
        return gap or excluded - 1


def _position(*bounds: Bound, default: float) -> float:
    for bound in bounds:
        if isinstance(bound, date):
            return (bound - date(1970, 1, 1)).days
        if bound is not None:
            return bound
    return default


@frozen
class Bands:
    """Consecutive bands, looked up by key or applied slice by slice as a scale."""

    bands: tuple[Band, ...]

    def faults(self) -> list[tuple[int, str]]:
        """The index of each band that does not follow the one before, and why."""
        found = []
        for index, (band, following) in enumerate(pairwise(self.bands), start=1):
            if gap := band.gap_before(following):
                found.append((index, "leaves a gap after" if gap > 0 else "overlaps"))
        return found

    @cached_property
    def _edges(self) -> tuple[Floats, Floats]:
        lows = [b.low + (-_SLACK if b.above is None else _SLACK) for b in self.bands]
        highs = [b.high + (_SLACK if b.below is None else -_SLACK) for b in self.bands]
        return np.array(lows), np.array(highs)

    @cached_property
    def numbers(self) -> Floats:
        return np.array([band.value for band in self.bands], dtype=float)

    def find(self, keys: Any) -> Ints:
        """The index of the band of each key, or -1."""
        keys = np.asarray(keys)
        if keys.dtype.kind in "MO":
            keys = keys.astype("datetime64[D]").astype(np.int64)
        lows, highs = self._edges
        index = np.searchsorted(lows, keys, side="right") - 1
        return np.where(keys <= highs[index], index, -1)

    def slices(self, amounts: ArrayLike, unit: ArrayLike = 1.0) -> list[Floats]:
        """The part of each amount in each band, the bounds being multiples of `unit`."""
        amounts, unit = np.asarray(amounts, dtype=float), np.asarray(unit, dtype=float)
        return [
            np.maximum(np.minimum(amounts, band.high * unit) - max(band.low, 0) * unit, 0)
            for band in self.bands
        ]

    def marginal(self, amounts: ArrayLike, unit: ArrayLike = 1.0) -> Floats:
        """Each band's rate on its slice of the amounts, added up."""
        parts = zip(self.numbers, self.slices(amounts, unit), strict=True)
        return np.asarray(sum(rate * part for rate, part in parts))

"""Values that depend on a birth date, an age, a horizon or an amount."""

from datetime import date
from functools import cached_property
from itertools import pairwise
from math import inf
from typing import TYPE_CHECKING, Any, TypeAlias

from attrs import frozen

from perenne.core.errors import require

if TYPE_CHECKING:
    from perenne.core.rules.vectors import Scale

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
        return _position(self.from_, self.above, self.at, default=-inf)

    @property
    def high(self) -> float:
        return _position(self.to, self.below, self.at, default=inf)

    @property
    def edges(self) -> tuple[float, float]:
        """The least and the greatest key inside the band."""
        low = self.low + (-_SLACK if self.above is None else _SLACK)
        return low, self.high + (_SLACK if self.below is None else -_SLACK)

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

    def band_of(self, key: float | date) -> Band | None:
        position = _position(key, default=0)
        return next((b for b in self.bands if b.edges[0] <= position <= b.edges[1]), None)

    @cached_property
    def scale(self) -> "Scale":
        from perenne.core.rules.vectors import Scale

        edges = [band.edges for band in self.bands]
        return Scale([(band.low, band.high, band.value) for band in self.bands], edges)

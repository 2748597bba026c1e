"""Rules and bands as arrays, to look them up for many people at once.

They are kept apart so that loading the law and reading one value do not wait for numpy.
"""

from bisect import bisect_right
from collections.abc import Sequence
from datetime import date
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from perenne.core.arrays import Dates, Floats, Ints


class Timeline:
    def __init__(self, periods: Sequence[tuple[date, date]]) -> None:
        """The first and the last day of each value, in order."""
        self.starts: Dates = np.array([first for first, _ in periods], dtype="datetime64[D]")
        ends = [last for _, last in periods]
        self._ends = np.array([*ends, date.min], dtype="datetime64[D]").view(np.int64)
        self._firsts: list[int] = self.starts.view(np.int64).tolist()
        self._lasts: list[int] = self._ends.tolist()

    def covering(self, first: int, last: int) -> int:
        """The index of a value that applies on all the days between two, from 1970; or -1."""
        index = bisect_right(self._firsts, last) - 1
        covers = index >= 0 and self._firsts[index] <= first and last <= self._lasts[index]
        return index if covers else -1

    def find(self, days: Dates) -> Ints:
        """The index of the value that applies on each day, or -1."""
        ticks = days.view(np.int64)  # datetime64 compares slowly
        index = self.starts.view(np.int64).searchsorted(ticks, side="right") - 1
        return np.where(ticks <= self._ends[index], index, -1)


class Scale:
    def __init__(self, bands: Sequence[tuple[float, float, Any]], edges: ArrayLike) -> None:
        """Each band's bounds and value; then its least and its greatest key."""
        self._bands = bands
        self._lows, self._highs = np.array(edges).T.copy()

    @property
    def numbers(self) -> Floats:
        return np.array([value for *_, value in self._bands], dtype=float)

    def find(self, keys: Any) -> Ints:
        """The index of the band of each key, or -1."""
        keys = np.asarray(keys)
        if keys.dtype.kind in "MO":
            keys = keys.astype("datetime64[D]").view(np.int64)
        index = self._lows.searchsorted(keys, side="right") - 1
        return np.where(keys <= self._highs[index], index, -1)

    def marginal(self, amounts: ArrayLike, unit: ArrayLike = 1.0) -> Floats:
        """Each band's rate on its slice of the amounts. Bounds are multiples of `unit`."""
        amounts, unit = np.asarray(amounts, dtype=float), np.asarray(unit, dtype=float)
        total = np.zeros(np.broadcast_shapes(amounts.shape, unit.shape))
        for low, high, rate in self._bands:
            part = amounts if high == np.inf else np.minimum(amounts, high * unit)
            total += rate * (np.maximum(part - low * unit, 0) if low > 0 else part)
        return total

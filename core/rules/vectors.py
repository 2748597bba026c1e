"""Rules and bands as arrays, to look them up for many people at once.

They are kept apart so that loading the law and reading one value do not wait for numpy.
"""

from bisect import bisect_right
from datetime import date
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from perenne.core.arrays import Dates, Floats, Ints
from perenne.core.rules.bands import Bands
from perenne.core.rules.rule import Rule


class Timeline:
    def __init__(self, rule: Rule) -> None:
        self.starts: Dates = np.array([v.start for v in rule.values], dtype="datetime64[D]")
        ends = [value.until or date.max for value in rule.values]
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
    def __init__(self, table: Bands) -> None:
        self._bands = table.bands
        self._lows, self._highs = np.array([band.edges for band in table.bands]).T.copy()

    @property
    def numbers(self) -> Floats:
        return np.array([band.value for band in self._bands], dtype=float)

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
        for band in self._bands:
            part = amounts if band.high == np.inf else np.minimum(amounts, band.high * unit)
            total += band.value * (np.maximum(part - band.low * unit, 0) if band.low > 0 else part)
        return total

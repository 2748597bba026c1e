"""Quantiles of scenarios, and how far another seed could move them."""

from collections.abc import Sequence

import numpy as np

from perenne.core.arrays import Floats

_SPAN = 2  # standard deviations of a quantile's rank, either side, over which the slope is read


def quantiles(values: Floats, levels: Sequence[float]) -> Floats:
    """Of each row, interpolated as numpy does; sorting first is far faster."""
    return _of_sorted(np.sort(values, axis=-1), levels)


def quantiles_with_errors(values: Floats, levels: Sequence[float]) -> tuple[Floats, Floats]:
    """The same, and their standard errors, whatever the distribution: ... × levels.

    The number of scenarios under a true quantile is binomial. Its standard deviation, in ranks,
    times the slope of the sorted values there, is the error. It is NaN where there are too few
    scenarios to read that slope on both sides.
    """
    ordered, count, level = np.sort(values, axis=-1), values.shape[-1], np.array(levels)
    position, ranks = level * (count - 1), np.sqrt(count * level * (1 - level))
    low = np.floor(position - _SPAN * ranks).astype(int)
    high = np.ceil(position + _SPAN * ranks).astype(int)
    rise = ordered[..., np.minimum(high, count - 1)] - ordered[..., np.maximum(low, 0)]
    errors = np.where((low >= 0) & (high < count), rise * ranks / np.maximum(high - low, 1), np.nan)
    return _of_sorted(ordered, levels), errors


def _of_sorted(ordered: Floats, levels: Sequence[float]) -> Floats:
    position = np.array(levels) * (ordered.shape[-1] - 1)
    below, above = ordered[..., position.astype(int)], ordered[..., np.ceil(position).astype(int)]
    return np.asarray(below + (above - below) * (position % 1))

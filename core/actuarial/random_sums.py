"""Quantiles of a sum of independent amounts, one for each person. Nothing is drawn at random.

The few people whose amounts vary most decide the shape of the sum, and are convolved one by one.
All the others make one more term, which has their mean, variance and skewness.
"""

from collections.abc import Sequence
from functools import cache
from statistics import NormalDist

import numpy as np

from perenne.core.arrays import Floats

_ONE_BY_ONE = 32  # people
_LATTICE = 2048  # points on which the sum's distribution is held
_POINTS = 2000  # equally likely values that stand for the sum of the others
_BATCH = 2**17  # outcomes looked at together, so that no temporary is large
_ROUNDING = 1e-9  # of a sum of chances


def quantiles_of_sum(amounts: Floats, chances: Floats, levels: Sequence[float]) -> Floats:
    """Both matrices are outcomes × people, and each person's chances add up to 1."""
    size = max(_BATCH // len(amounts), 1)
    batches = (slice(n, n + size) for n in range(0, max(amounts.shape[1], 1), size))
    moments = np.hstack([_moments(amounts[:, who], chances[:, who]) for who in batches])
    # The mean settles ties, so that the order of people does not.
    variance = moments[1]
    bar = np.partition(variance, -_ONE_BY_ONE)[-_ONE_BY_ONE] if len(variance) > _ONE_BY_ONE else 0
    high = np.flatnonzero((variance >= bar) & (variance > 0))
    apart = high[np.lexsort((moments[0, high], variance[high]))[-_ONE_BY_ONE:]]
    terms = [(amounts[chances[:, n] > 0, n], chances[chances[:, n] > 0, n]) for n in apart]
    others = _equally_likely(*np.delete(moments, apart, axis=1).sum(axis=1))
    return _convolved([*terms, (others, np.full(len(others), 1 / len(others)))], levels)


def _moments(amounts: Floats, chances: Floats) -> Floats:
    """Each person's mean, variance, third central moment, least amount and greatest."""
    mean = (amounts * chances).sum(axis=0)
    gap = amounts - mean
    square = gap * gap * chances
    least = np.where(chances > 0, amounts, np.inf).min(axis=0)
    most = np.where(chances > 0, amounts, -np.inf).max(axis=0)
    return np.array([mean, square.sum(axis=0), (square * gap).sum(axis=0), least, most])


@cache
def _normal_scores() -> Floats:
    return np.array([NormalDist().inv_cdf((n + 0.5) / _POINTS) for n in range(_POINTS)])


def _equally_likely(
    mean: float, variance: float, third: float, least: float, most: float
) -> Floats:
    """A shifted gamma law, by the Wilson-Hilferty cube, kept within what is possible."""
    if variance <= 0 or least == most:
        return np.array([mean])
    sixth = third / variance / np.sqrt(variance) / 6  # of the skewness
    shifted = _normal_scores() - sixth
    scores = shifted * (1 + sixth * shifted + (sixth * shifted) ** 2 / 3)
    return np.asarray(np.clip(mean + np.sqrt(variance) * scores, least, most))


def _convolved(terms: list[tuple[Floats, Floats]], levels: Sequence[float]) -> Floats:
    """Amounts are counted down from their greatest, so that "everyone stays" is exact."""
    top = sum(amounts.max() for amounts, _ in terms)
    span = sum(amounts.max() - amounts.min() for amounts, _ in terms)
    if not span:
        return np.full(len(levels), top)
    step = span / (_LATTICE - len(terms) - 1)  # leaves room for each term to round up

    varying = [(amounts, chances) for amounts, chances in terms if len(amounts) > 1]
    laws = np.zeros((len(varying), _LATTICE))
    for law, (amounts, chances) in zip(laws, varying, strict=True):
        # Each chance is shared between two points, which keeps the mean.
        place, beyond = np.divmod((amounts.max() - amounts) / step, 1)
        np.add.at(law, place.astype(int), chances * (1 - beyond))
        np.add.at(law, place.astype(int) + 1, chances * beyond)
    shortfall = np.fft.irfft(np.fft.rfft(laws).prod(axis=0)) if len(laws) > 1 else laws[0]
    reached = np.cumsum(shortfall[::-1]) >= np.array(levels)[:, None] - _ROUNDING
    return np.asarray(np.maximum(top - step * (_LATTICE - 1 - reached.argmax(axis=1)), top - span))

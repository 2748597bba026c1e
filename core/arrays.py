"""Array types, and rounding that binary floats do not upset."""

from typing import TypeAlias

import numpy as np
from numpy.typing import ArrayLike, NDArray

Floats: TypeAlias = NDArray[np.float64]
Ints: TypeAlias = NDArray[np.int64]
Mask: TypeAlias = NDArray[np.bool_]
Texts: TypeAlias = NDArray[np.str_]
Dates: TypeAlias = NDArray[np.datetime64]

# 1.005 is stored as 1.00499999...; this is far above that error and far below any real digit.
_SLACK = 1e-6


def round_half_up(values: ArrayLike, decimals: int = 0) -> Floats:
    """Round as the law does: halves away from zero."""
    scale = 10.0**decimals
    scaled = np.asarray(values, dtype=float) * scale
    rounded: Floats = np.trunc(scaled + np.copysign(0.5 + _SLACK, scaled)) / scale + 0.0
    return rounded


def cents(values: ArrayLike) -> Floats:
    return round_half_up(values, 2)


def round_down(values: ArrayLike, decimals: int = 0) -> Floats:
    scale = 10.0**decimals
    rounded: Floats = np.floor(np.asarray(values, dtype=float) * scale + _SLACK) / scale
    return rounded


def round_up(values: ArrayLike, decimals: int = 0) -> Floats:
    return 0.0 - round_down(-np.asarray(values, dtype=float), decimals)


def distinct(texts: Texts) -> list[str]:
    """In order. Many texts are often all the same, which is far quicker to see than to sort."""
    is_one = texts.size > 0 and (texts == texts.flat[0]).all()
    return [str(texts.flat[0])] if is_one else np.unique(texts).tolist()


def ratio(numerator: ArrayLike, denominator: ArrayLike) -> Floats:
    """A quotient that is nil where there is nothing to divide by."""
    top, bottom = np.broadcast_arrays(np.asarray(numerator, float), np.asarray(denominator, float))
    quotient: Floats = np.divide(top, bottom, out=np.zeros(top.shape), where=bottom != 0)
    return quotient

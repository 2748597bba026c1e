"""Yearly deposits that earn a fixed return."""

import numpy as np

from perenne.core.arrays import Floats, Ints


def accumulated(deposits: Floats, rate: float, months: Ints) -> Floats:
    """Each person's savings after `months`. `deposits`, people × years, open each year."""
    invested = months[:, None] / 12 - np.arange(deposits.shape[1])
    return np.asarray((deposits * (invested > 0) * (1 + rate) ** invested).sum(axis=1))

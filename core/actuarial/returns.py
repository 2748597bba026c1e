"""What a stream of contributions returns in expected pensions. Matrices are people × dates."""

import numpy as np
from attrs import frozen

from perenne.core.arrays import Floats, ratio

_NEWTON_STEPS = 30
_SETTLED = 1e-12


@frozen(eq=False)
class Stream:
    """Amounts, and their `times` in years from the start of the pension."""

    amounts: Floats
    times: Floats

    def __add__(self, other: "Stream") -> "Stream":
        """Of streams that share their times."""
        return Stream(self.amounts + other.amounts, self.times)

    def worth(self, rate: Floats | float) -> Floats:
        """At the start of the pension."""
        return np.asarray(self._discounted(np.log1p(rate)).sum(axis=1))

    def worth_and_duration(self, force: Floats) -> tuple[Floats, Floats]:
        discounted = self._discounted(force)
        worth = discounted.sum(axis=1)
        return worth, ratio((discounted * self.times).sum(axis=1), worth)

    def _discounted(self, force: Floats) -> Floats:
        return np.asarray(self.amounts * np.exp(-np.reshape(force, (-1, 1)) * self.times))


def internal_rate(paid: Stream, received: Stream) -> Floats:
    """The yearly rate at which the two are worth the same. NaN if either is nil or unknown.

    The logarithm of their ratio is nearly linear in the force of interest, and falls with it
    since every payment comes first: Newton's method needs a handful of steps.
    """
    exists = (paid.worth(0.0) > 0) & (received.worth(0.0) > 0)
    force = np.zeros(len(exists))
    for _ in range(_NEWTON_STEPS):
        cost, cost_time = paid.worth_and_duration(force)
        gain, gain_time = received.worth_and_duration(force)
        gap = np.log(np.where(exists, ratio(gain, cost), 1))
        step = np.where(exists, ratio(gap, gain_time - cost_time), 0)
        force += step
        if np.abs(step).max() < _SETTLED:
            break
    return np.where(exists & (np.abs(gap) < 1e-9), np.expm1(force), np.nan)


def with_reversion(own: Floats, spouse: Floats, rate: Floats) -> Floats:
    """The expected share of a pension: all of it while alive, then `rate` to a living spouse."""
    return np.asarray(own + rate[:, None] * (1 - own) * spouse)

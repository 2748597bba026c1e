"""The projected unit credit method: what benefits due at retirement are worth today."""

import numpy as np
from attrs import frozen

from perenne.core.arrays import Floats, Ints, ratio


@frozen(eq=False)
class Benefits:
    """One benefit a person. Times are months from the valuation date, negative in the past.

    Each is earned evenly from `earned_from` to `earned_until`, and paid when `due`.
    """

    cost: Floats  # to the employer, on the day that it is paid
    probability: Floats
    due: Ints
    earned_from: Ints
    earned_until: Ints

    def share(self, month: int = 0) -> Floats:
        """How much of each benefit is attributed to service until that month."""
        part = ratio(month - self.earned_from, self.earned_until - self.earned_from)
        return np.where(month >= self.earned_until, 1.0, np.maximum(part, 0))

    def present_value(self, rate: float, month: int = 0) -> Floats:
        """The whole of each benefit, weighted by its chance as seen today."""
        return np.asarray(self.cost * self.probability / (1 + rate) ** ((self.due - month) / 12))

    def obligation(self, rate: float) -> Floats:
        return self.present_value(rate) * self.share()

    def service_cost(self, rate: float) -> Floats:
        """What the coming year of service earns, valued at its start."""
        return self.present_value(rate) * (self.share(12) - self.share())

    def interest_cost(self, rate: float) -> Floats:
        """The coming year's interest on the obligation and the service cost, until paid."""
        growth = (1 + rate) ** (np.minimum(self.due, 12) / 12) - 1
        return np.asarray(self.present_value(rate) * self.share(12) * growth)

    def duration(self, rate: float) -> float | None:
        """The mean years until payment, weighted by obligation. None if nothing is owed."""
        owed = self.obligation(rate)
        return float(np.average(self.due / 12, weights=owed)) if owed.any() else None

    @property
    def years(self) -> int:
        return -(-int(self.due.max()) // 12)

    def payments(self) -> Floats:
        """What is expected to be paid in each year. A payment on an anniversary ends a year."""
        year = np.maximum(self.due - 1, 0) // 12
        return np.asarray(np.bincount(year, self.cost * self.probability), dtype=float)

    def closing_obligations(self, rate: float) -> Floats:
        """The obligation expected at the end of each year, after that year's payments."""
        ends = range(12, 12 * self.years + 1, 12)
        return np.array(
            [(self.present_value(rate, end) * self.share(end)) @ (self.due > end) for end in ends]
        )

"""A group's claim to their pensions on given start dates."""

from functools import cached_property

import numpy as np
from attrs import astuple, frozen

from perenne.core.arrays import Dates, Floats, Ints, Mask
from perenne.core.dates import Months, first_day
from perenne.core.model.workforce import Workforce
from perenne.core.pensions.liquidation import liquidate
from perenne.core.pensions.record import Record
from perenne.core.pensions.regime import Pension, Standing
from perenne.core.rules.reader import LawReader

__all__ = ["Claim", "Record"]


@frozen(eq=False)
class Claim:
    """What regimes compute from. `start` is the month in which each person's pensions begin."""

    record: Record
    start: Months
    law: LawReader

    def at(self, start: Months) -> "Claim":
        """The same people on other dates, as a what-if that leaves no trace."""
        return Claim(self.record, start, self.law.aside())

    @property
    def workforce(self) -> Workforce:
        return self.record.workforce

    @cached_property
    def on(self) -> Dates:
        """The start dates, which select the version of the law."""
        return first_day(self.start)

    def holds(self, answer: str) -> Mask:
        """Who has yes in a column."""
        if answer not in self.workforce.facts:
            return np.zeros(len(self.start), dtype=bool)
        return np.asarray(self.workforce.numbers(answer, otherwise=0) != 0)

    @cached_property
    def is_disabled(self) -> Mask:
        """Who is said to be, or has a `disabled_since` by their start."""
        return self.holds("disabled") | (self.workforce.dates("disabled_since") <= self.on)

    @cached_property
    def children(self) -> Floats:
        """Children raised. Where that is not given, no child's rights are counted."""
        return self.workforce.numbers("children", otherwise=0)

    @cached_property
    def child_quarters(self) -> Ints:
        """They are granted once, by one base scheme."""
        grantors = self.record.grantors.items()
        return np.asarray(sum(b.child_quarters(self) * who for b, who in grantors if who.any()))

    @cached_property
    def quarters(self) -> Ints:
        """The duration in all schemes, child quarters included."""
        return self.record.all_quarters.validated.before(self.start) + self.child_quarters

    @cached_property
    def standing(self) -> Standing:
        """Each person's standing with their present base scheme."""
        found = [
            (base.standing(self), who) for base, who in self.record.members.items() if who.any()
        ]
        if (deceased := self.record.occasions.get("death")) is not None:
            # What they would have had if unfit for work, at any age (CSS R353-6).
            nothing = np.zeros_like(self.start)
            found.append((Standing(deceased, deceased, deceased, nothing, nothing), deceased))
        merged = found[0][0]
        for standing, who in found[1:]:
            pairs = zip(
                astuple(standing, recurse=False), astuple(merged, recurse=False), strict=True
            )
            merged = Standing(*(np.where(who, new, old) for new, old in pairs))
        return merged

    def pensions(self) -> dict[str, Pension]:
        """Every scheme's pension."""
        return liquidate(self)

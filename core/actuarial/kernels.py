"""A savings kernel for each group of people who follow one grid, used as if it were one."""

from collections.abc import Iterator, Sequence

import numpy as np
from attrs import frozen

from perenne.core.actuarial.accumulation import Kernel
from perenne.core.arrays import Floats, Ints
from perenne.core.model.plan import Plan


@frozen(eq=False)
class Kernels:
    """Its methods are those of a `Kernel`, on arrays with a row for everyone."""

    groups: Sequence[tuple[Ints, Kernel]]

    @classmethod
    def of(cls, groups: Sequence[tuple[Ints, Plan, Floats]]) -> "Kernels":
        """From each group's rows, plan and fund prices."""
        share = 1 / len(groups)
        return cls([(rows, Kernel(plan, prices, share)) for rows, plan, prices in groups])

    @property
    def scenarios(self) -> int:
        return self.groups[0][1].scenarios

    def sample(self, most: int) -> "Kernels":
        return Kernels([(rows, kernel.sample(most)) for rows, kernel in self.groups])

    def take(self, people: Ints) -> "Kernels":
        """For arrays that hold only these rows."""
        kept = [(np.flatnonzero(np.isin(people, rows)), kernel) for rows, kernel in self.groups]
        return Kernels([(rows, kernel) for rows, kernel in kept if len(rows)])

    def capitals(
        self, yearly: Floats, horizons: Ints, opening: Floats
    ) -> Iterator[tuple[Ints, Floats]]:
        for rows, kernel, own in self._split(yearly, horizons, opening):
            for chunk, capital in kernel.capitals(*own):
                yield rows[chunk], capital

    def balances(
        self, yearly: Floats, horizons: Ints, opening: Floats
    ) -> Iterator[tuple[int, Ints, Floats]]:
        for rows, kernel, own in self._split(yearly, horizons, opening):
            for year, chunk, balance in kernel.balances(*own):
                yield year, rows[chunk], balance

    def _split(
        self, yearly: Floats, horizons: Ints, opening: Floats
    ) -> Iterator[tuple[Ints, Kernel, tuple[Floats, Ints, Floats]]]:
        for rows, kernel in self.groups:
            own = rows if len(self.groups) > 1 else slice(None)  # which copies nothing
            yield rows, kernel, (yearly[own], horizons[own], opening[own])

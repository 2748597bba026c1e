"""How fast employees leave the company."""

from collections.abc import Mapping
from typing import TypeAlias

import numpy as np
from attrs import frozen

from perenne.core.arrays import Floats, Ints
from perenne.core.errors import require
from perenne.core.typecheck import checked


@checked
@frozen
class Turnover:
    """Yearly leaving rates. Each holds from its age to the next; the first also below its age."""

    ages: tuple[int, ...]
    rates: tuple[float, ...]

    def __attrs_post_init__(self) -> None:
        paired = len(self.ages) == len(self.rates) > 0
        require(paired, "", "ages and rates do not pair up", "Give one rate for each age")
        require(all(np.diff(self.ages) > 0), "", "ages do not rise", "List each age once, in order")
        in_range = all(0 <= rate <= 1 for rate in self.rates)
        require(in_range, "", "a rate is not between 0 and 1", "Write 0.05 for 5%")

    @classmethod
    def flat(cls, rate: float) -> "Turnover":
        return cls((0,), (rate,))

    def at(self, age: Ints) -> Floats:
        return np.array(self.rates)[np.maximum(np.searchsorted(self.ages, age, "right") - 1, 0)]

    def times(self, factor: float) -> "Turnover":
        return Turnover(self.ages, tuple(min(rate * factor, 1.0) for rate in self.rates))


Leaving: TypeAlias = Turnover | Mapping[str, Turnover]  # for all, or for each category

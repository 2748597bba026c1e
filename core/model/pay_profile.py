"""How pay moves with age, besides the growth that everyone shares."""

from collections.abc import Mapping
from typing import TypeAlias

import numpy as np
from attrs import frozen

from perenne.core.arrays import Floats
from perenne.core.errors import require
from perenne.core.model.by_category import groups
from perenne.core.model.workforce import Workforce
from perenne.core.typecheck import checked

_WIDEST = 20  # highest over lowest level; beyond, two units were mixed


@checked
@frozen
class PayProfile:
    """Full-time pay at some ages, in any unit. It is linear between them, and level beyond."""

    ages: tuple[float, ...]
    levels: tuple[float, ...]

    def __attrs_post_init__(self) -> None:
        paired = len(self.ages) == len(self.levels) > 0
        require(paired, "", "ages and levels do not pair up", "Give one level for each age")
        require(all(np.diff(self.ages) > 0), "", "ages do not rise", "List each age once, in order")
        remedy = "Give pay at each age, in euros or as an index, and not its rise"
        require(min(self.levels) > 0, "", "a level is not positive", remedy)
        message = f"the highest level is over {_WIDEST} times the lowest"
        require(max(self.levels) <= _WIDEST * min(self.levels), "", message, remedy)

    @property
    def is_flat(self) -> bool:
        return len(set(self.levels)) == 1

    def at(self, age: Floats) -> Floats:
        return np.asarray(np.interp(age, self.ages, self.levels))


Profiles: TypeAlias = "PayProfile | Mapping[str, Profiles]"  # for all, or by category

FLAT = PayProfile((0.0,), (1.0,))


def change(profiles: Profiles, people: Workforce, age: Floats, to: Floats) -> Floats:
    """Pay at the ages `to` (people × any) as a multiple of each person's at `age`."""
    multiple = np.ones(to.shape)
    for who, profile in groups(profiles, people):
        if not profile.is_flat:
            multiple[who] = profile.at(to[who]) / profile.at(age[who])[:, None]
    return multiple

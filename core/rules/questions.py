"""Telling when two small look-ups must have one answer.

For a few people a look-up costs more than the sums that use it, and most are repeated.
"""

from collections.abc import Hashable
from typing import Any, NamedTuple

import numpy as np

from perenne.core.arrays import Dates
from perenne.core.rules.rule import Rule

_FEW = 16  # dates, or keys


class Question(NamedTuple):
    value: int  # the index of the one that applies on all its dates
    last_day: int  # from 1970
    identity: Hashable  # all that decides its answer


def small_question(rule: Rule, days: Dates, keys: tuple[Any, ...]) -> Question | None:
    if not 0 < days.size <= _FEW:
        return None
    ticks = days.view(np.int64).ravel().tolist()
    if (index := rule.timeline.covering(min(ticks), max(ticks))) < 0:
        return None
    if keys and not isinstance(keys[-1], str):
        if not 0 < (key := np.asarray(keys[-1])).size <= _FEW:
            return None
        keys = (*keys[:-1], key.shape, *key.ravel().tolist())
    # The dates themselves matter only to an amount that is projected.
    dates = tuple(ticks) if rule.grows_with else ()
    return Question(index, max(ticks), (rule.name, index, days.shape, dates, keys))

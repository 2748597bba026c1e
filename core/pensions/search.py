"""The search for the first month in which a right is open."""

from collections.abc import Callable

import numpy as np

from perenne.core.arrays import Mask
from perenne.core.dates import Months, next_first
from perenne.core.errors import LawError, Problem, some
from perenne.core.pensions.record import Record
from perenne.core.rules.reader import LawReader

# The ages between which dates are searched for: bounds of the search, not of the law.
YOUNGEST_AGE = 50
OLDEST_AGE = 75


def turning_points(record: Record, law: LawReader) -> Months:
    """The first month that every scheme in use covers, then those in which the law changes."""
    lists = [base.turning_points(law) for base, who in record.members.items() if who.any()]
    first = max(days[0] for days in lists)
    days = [day for days in lists for day in days if day >= first]
    return np.unique(next_first(np.array(days, dtype="datetime64[D]")))


def first_month(
    record: Record, law: LawReader, not_before: Months | int, passes: Callable[[Months], Mask]
) -> Months:
    """The first month that `passes`.

    A reform can close a right that was open, so time is cut where the law changes. Within a
    version of the law, rights only open: the first version whose last month passes is bisected.
    """
    points = turning_points(record, law)
    floor = np.maximum(record.birth_month + YOUNGEST_AGE * 12, np.maximum(not_before, points[0]))
    ceiling = np.maximum(record.birth_month + OLDEST_AGE * 12, floor)

    if passes(floor).all():  # as when a date already found is checked
        return np.asarray(floor)
    low, high = floor, ceiling
    found = np.zeros(len(floor), dtype=bool)
    for begins, ends in zip(points, [*(points[1:] - 1), ceiling.max()], strict=True):
        first, last = np.maximum(floor, begins), np.minimum(ceiling, ends)
        if (candidates := ~found & (first <= last)).any():
            hit = candidates & passes(np.where(candidates, last, ceiling))
            low, high, found = np.where(hit, first, low), np.where(hit, last, high), found | hit
    if not found.all():
        message = f"no start date by age {OLDEST_AGE} for {some(record.workforce.ids[~found])}"
        raise LawError(Problem(message, "Check the ages that the rules in use set"))
    while (low < high).any():
        middle = (low + high) // 2
        good = passes(middle)
        low, high = np.where(good, low, middle + 1), np.where(good, middle, high)
    return np.asarray(high)

"""Yearly tables of lasting against death, resignation and dismissal, read at any month."""

import numpy as np

from perenne.core.arrays import Floats, Ints, ratio


def presence_table(alive: Floats, leaving: Floats) -> Floats:
    """The chance of being present at each birthday: people × years, as `alive` is.

    `leaving` is each year's rate of resignation plus dismissal. Leavers go at mid-year on
    average, so half of them are exposed to death in service.
    """
    death = 1 - ratio(alive[:, 1:], alive[:, :-1])
    staying = np.maximum(1 - leaving - death * (1 - leaving / 2), 0)
    return np.hstack([np.ones((len(alive), 1)), np.cumprod(staying, axis=1)])


def chance_after(table: Floats, since_birthday: Ints, months: Ints) -> Floats:
    """The chance of lasting `months` (people × dates) from today, linear between birthdays.

    `table` starts at the last birthday, `since_birthday` months ago.
    """

    def at(month: Ints) -> Floats:
        year, part = np.divmod(month, 12)
        before, after = (np.take_along_axis(table, year + step, axis=1) for step in (0, 1))
        return np.asarray(before + (after - before) * part / 12)

    today = since_birthday[:, None]
    return ratio(at(today + months), at(today))

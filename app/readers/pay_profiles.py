"""A company's own table of pay by age, and by category if it has that column."""

from typing import Any

import numpy as np
from attrs import evolve, frozen

from perenne.core.errors import InputError
from perenne.core.model.pay_profile import PayProfile
from perenne.core.notices import Notice
from perenne.readers import by_age
from perenne.readers.beside import Beside
from perenne.readers.columns import Column
from perenne.readers.table import InputTable

_LEVELS = (
    "pay, relative pay, mean pay, salary, index, salaire, salaire moyen, salaire relatif, "
    "rémunération, indice, niveau"
)
# Where people at work stand in an open band: under 30 at 26, and 60 and over at 62.
_BELOW_END, _ABOVE_FIRST = 4, 2


@frozen
class _MiddleAges(by_age.Ages):
    def age_of(self, first: float | None, end: float | None) -> float:
        if first is None or end is None:
            return (end - _BELOW_END) if end else (first or 0) + _ABOVE_FIRST
        return (first + end) / 2


_COLUMNS = (
    _MiddleAges("age", "number", by_age.AGE_HEADINGS, required=True, high=120),
    *by_age.OTHER_COLUMNS,
    Column("level", "number", _LEVELS, required=True),
)


def fill_pay_profile(assumptions: dict[str, Any], beside: Beside) -> list[Notice]:
    """A bundled profile's name has no dot, so that a misspelt one is not looked for on disk."""
    return by_age.fill(assumptions, "pay_profile", beside, _COLUMNS, _profile, lambda n: "." in n)


def _profile(table: InputTable) -> PayProfile:
    ages, remedy = table["age"], "Give the mean full-time pay of that age, or remove the row"
    table.refuse(table["level"] <= 0, "level", "is nil", remedy)
    if "age_to" in table:
        ends = table["age_to"]
        table.refuse(ends < ages, "age_to", "is below the band's first age", "Swap them")
        ages = np.where(np.isnan(ends), ages + _ABOVE_FIRST, (ages + ends + 1) / 2)
    rows = by_age.in_order(table, ages)
    try:
        return PayProfile(tuple(ages[rows].tolist()), tuple(table["level"][rows].tolist()))
    except InputError as error:
        raise InputError(evolve(error.problems[0], file=table.name)) from None

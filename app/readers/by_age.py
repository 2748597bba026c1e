"""What the tables by age share: their bands, and an optional column of categories."""

import re
from collections.abc import Callable, Sequence
from typing import Any

import numpy as np
from attrs import frozen

from perenne.core.arrays import Floats, Ints
from perenne.core.errors import InputError, Problem
from perenne.core.files.text import unaccented
from perenne.core.notices import Notice
from perenne.readers.beside import Beside
from perenne.readers.columns import Column
from perenne.readers.people_columns import CATEGORY
from perenne.readers.reading import ReadingOptions
from perenne.readers.table import InputTable, read_table

AGE_HEADINGS = "age from, âge min, âge minimum, tranche d'âge, tranche, age band"
OTHER_COLUMNS = (
    Column("age_to", "whole", "âge max, âge maximum", high=120),
    Column("category", "category", CATEGORY.headings),
)
_BAND = re.compile(r"(?:de )?(\d+) ?(?:ans)? ?(?:[-\u2013a]|to) ?(\d+) ?(?:ans)?")
_OVER = re.compile(r"(?:de )?(\d+) ?(?:ans)? ?(?:(?:et )?\+|et plus|and over)")
_BELOW = re.compile(r"(?:<|moins de|under) ?(\d+) ?(?:ans)?")
_ONE = re.compile(r"(?:de )?(\d+) ?(?:ans)?")


@frozen
class Ages(Column):
    """An age, or a band such as 35-44 ans, which stands for its first age."""

    def parse(self, text: str, reading: ReadingOptions | None = None) -> Any:
        words = " ".join(unaccented(text).split())
        if band := _BAND.fullmatch(words):
            return self.age_of(float(band[1]), float(band[2]) + 1)
        if band := _OVER.fullmatch(words):
            return self.age_of(float(band[1]), None)
        if band := _BELOW.fullmatch(words):
            return self.age_of(None, float(band[1]))
        try:
            return float(age[1]) if (age := _ONE.fullmatch(words)) else super().parse(text)
        except ValueError:
            raise ValueError("is not an age or a band", "Write 35, 35-44 or 55+") from None

    def age_of(self, first: float | None, end: float | None) -> float:
        return first or 0.0


def in_order(table: InputTable, ages: Floats) -> Ints:
    """The rows by rising age."""
    remedy = "Keep one row for each age" + " of a category" * ("category" in table)
    return table.in_order(ages, "age", remedy)


def fill(
    assumptions: dict[str, Any],
    key: str,
    beside: Beside,
    columns: Sequence[Column],
    read: Callable[[InputTable], Any],
    names_a_file: Callable[[str], bool] = bool,
) -> list[Notice]:
    """Put in `assumptions` the tables of the files that a key names, for all or for a category."""
    notices: list[Notice] = []

    def table(given: Any, category: str | None = None) -> Any:
        if not (isinstance(given, str) and names_a_file(given)):
            return given
        rows = read_table(beside(given), columns)
        notices.extend(rows.notices)
        if "category" not in rows or ((names := rows["category"]) == "").all():
            return read(rows)
        rows.refuse(names == "", "category", "is empty", "Fill it in on every row, or on none")
        found = {name: read(rows.take(names == name)) for name in np.unique(names).tolist()}
        if category is None:
            return found
        if category not in found:
            raise InputError(Problem(f"has no row for {category!r}", "Add its rows", given))
        return found[category]

    given = assumptions.get(key)
    if isinstance(given, dict) and not given.keys() & {"ages", "rates", "levels"}:
        assumptions[key] = {name: table(each, name) for name, each in given.items()}
    elif given is not None:
        assumptions[key] = table(given)
    return notices

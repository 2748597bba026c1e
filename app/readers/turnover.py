"""A table of leaving rates by age, and by category if it has that column."""

import re
from collections.abc import Mapping
from typing import Any

import numpy as np
from attrs import asdict, frozen

from perenne.core.actuarial.presence import Leaving, Turnover
from perenne.core.errors import InputError, Problem
from perenne.core.notices import Notice
from perenne.readers.beside import Beside
from perenne.readers.cells import unaccented
from perenne.readers.columns import Column
from perenne.readers.people_columns import CENSUS_COLUMNS
from perenne.readers.reading import Reading
from perenne.readers.source import Source
from perenne.readers.table import Table, read_table

_RATES = (
    "taux",
    "taux de turnover",
    "taux de sortie",
    "taux de départ",
    "turnover",
    "turnover rate",
    "turnover pct",
    "rate pct",
)
_AGES = ("age from", "âge min", "âge minimum", "tranche d'âge", "tranche", "age band")
_FROM = re.compile(
    r"(?:de )?(\d+) ?(?:ans)? ?(?:(?:[-\u2013a]|to) ?\d+ ?(?:ans)?|(?:et )?\+|et plus|and over)?"
)
_BELOW = re.compile(r"(?:<|moins de|under) ?\d+ ?(?:ans)?")


@frozen
class _Ages(Column):
    """An age, or a band such as 35-44 ans, which stands for its first age."""

    def parse(self, text: str, reading: Reading | None = None) -> Any:
        words = " ".join(unaccented(text).split())
        if band := _FROM.fullmatch(words):
            return float(band[1])
        if _BELOW.fullmatch(words):
            return 0.0
        try:
            return super().parse(text)
        except ValueError:
            raise ValueError("is not an age or a band", "Write 35, 35-44 or 55+") from None


(_CATEGORY,) = (column for column in CENSUS_COLUMNS if column.name == "category")
_COLUMNS = (
    _Ages("age", "whole", _AGES, required=True, high=120),
    Column("age_to", "whole", ("âge max", "âge maximum"), high=120),
    Column("category", "category", _CATEGORY.headings),
    Column("rate", "number", _RATES, required=True, high=1),
)


def fill_turnover(assumptions: dict[str, Any], beside: Beside) -> list[Notice]:
    """Put in `assumptions` the rates of the files that it names, for all or for a category."""
    notices: list[Notice] = []

    def rates(given: Any, category: str | None = None) -> Any:
        if not isinstance(given, str):
            return given
        found, doubts = read_turnover(beside(given))
        notices.extend(doubts)
        if not isinstance(found, Mapping):
            return asdict(found)
        if category is None:
            return {name: asdict(each) for name, each in found.items()}
        if category not in found:
            raise InputError(Problem(f"has no rate for {category!r}", "Add its rows", given))
        return asdict(found[category])

    given = assumptions.get("turnover")
    if isinstance(given, dict) and not given.keys() & {"ages", "rates"}:
        assumptions["turnover"] = {name: rates(each, name) for name, each in given.items()}
    elif given is not None:
        assumptions["turnover"] = rates(given)
    return notices


def read_turnover(path: Source) -> tuple[Leaving, tuple[Notice, ...]]:
    """The rates, with any warnings about their file."""
    table = read_table(path, _COLUMNS)
    if "category" not in table or (table["category"] == "").all():
        return _by_age(table), table.notices
    category = table["category"]
    table.refuse(category == "", "category", "is empty", "Fill it in on every row, or on none")
    names = np.unique(category).tolist()
    return {name: _by_age(table.take(category == name)) for name in names}, table.notices


def _by_age(table: Table) -> Turnover:
    ages, rows = np.unique(table["age"].astype(int), return_index=True)
    every = np.arange(len(table.lines))
    remedy = "Keep one rate for each age" + " of a category" * ("category" in table)
    table.refuse(~np.isin(every, rows), "age", "is listed twice", remedy)
    if "age_to" in table:
        # Bands are written 18 to 34 then 35, or 18 to 35 then 35.
        ends = table["age_to"][rows[:-1]]
        apart = ~np.isnan(ends) & ~np.isin(ages[1:] - ends, (0, 1))
        message, remedy = "does not meet the next band", "Leave no gap or overlap between bands"
        table.refuse(np.isin(every, rows[:-1][apart]), "age_to", message, remedy)
    return Turnover(tuple(ages.tolist()), tuple(table["rate"][rows].tolist()))

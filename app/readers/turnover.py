"""A table of leaving rates by age, and by category if it has that column."""

import numpy as np

from perenne.core.actuarial.presence import Leaving, Turnover
from perenne.core.notices import Notice
from perenne.readers.columns import Column
from perenne.readers.people_columns import CENSUS_COLUMNS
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
(_CATEGORY,) = (column for column in CENSUS_COLUMNS if column.name == "category")
_COLUMNS = (
    Column("age", "whole", ("age from", "âge min", "âge minimum"), required=True, high=120),
    Column("age_to", "whole", ("âge max", "âge maximum"), high=120),
    Column("category", "category", _CATEGORY.headings),
    Column("rate", "number", _RATES, required=True, high=1),
)


def read_turnover(path: Source) -> Leaving:
    return examine_turnover(path)[0]


def examine_turnover(path: Source) -> tuple[Leaving, tuple[Notice, ...]]:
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

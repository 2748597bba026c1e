"""A table of leaving rates by age, and by category if it has that column."""

from typing import Any

import numpy as np

from perenne.core.model.turnover import Turnover
from perenne.core.notices import Notice
from perenne.readers import by_age
from perenne.readers.beside import Beside
from perenne.readers.columns import Column
from perenne.readers.table import InputTable

_RATES = (
    "taux, taux de turnover, taux de sortie, taux de départ, turnover, turnover rate, "
    "turnover pct, rate pct"
)
_COLUMNS = (
    by_age.Ages("age", "whole", by_age.AGE_HEADINGS, required=True, high=120),
    *by_age.OTHER_COLUMNS,
    Column("rate", "number", _RATES, required=True, high=1),
)


def fill_turnover(assumptions: dict[str, Any], beside: Beside) -> list[Notice]:
    return by_age.fill(assumptions, "turnover", beside, _COLUMNS, _turnover)


def _turnover(table: InputTable) -> Turnover:
    rows = by_age.in_order(table, table["age"])
    ages, every = table["age"][rows].astype(int), np.arange(len(table.lines))
    if "age_to" in table:
        # Bands are written 18 to 34 then 35, or 18 to 35 then 35.
        ends = table["age_to"][rows[:-1]]
        apart = ~np.isnan(ends) & ~np.isin(ages[1:] - ends, (0, 1))
        message, remedy = "does not meet the next band", "Leave no gap or overlap between bands"
        table.refuse(np.isin(every, rows[:-1][apart]), "age_to", message, remedy)
    return Turnover(tuple(ages.tolist()), tuple(table["rate"][rows].tolist()))

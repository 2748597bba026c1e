"""A table of leaving rates by age."""

from pathlib import Path

import numpy as np

from perenne.core.actuarial.presence import Turnover
from perenne.readers.columns import Column
from perenne.readers.table import read_table

_COLUMNS = (
    Column("age", "whole", required=True, high=120),
    Column("rate", "number", ("taux",), required=True, high=1),
)


def read_turnover(path: Path) -> Turnover:
    table = read_table(path, _COLUMNS)
    ages, rows = np.unique(table["age"].astype(int), return_index=True)
    repeated = ~np.isin(np.arange(len(table.lines)), rows)
    table.refuse(repeated, "age", "is listed twice", "Keep one rate for each age")
    return Turnover(tuple(ages.tolist()), tuple(table["rate"][rows].tolist()))

"""A table of leaving rates by age."""

import numpy as np

from perenne.core.actuarial.presence import Turnover
from perenne.readers.columns import Column
from perenne.readers.source import Source
from perenne.readers.table import read_table

_RATES = (
    "taux",
    "taux de turnover",
    "taux de sortie",
    "taux de départ",
    "turnover",
    "turnover rate",
)
_COLUMNS = (
    Column("age", "whole", required=True, high=120),
    Column("rate", "number", _RATES, required=True, high=1),
)


def read_turnover(path: Source) -> Turnover:
    table = read_table(path, _COLUMNS)
    ages, rows = np.unique(table["age"].astype(int), return_index=True)
    repeated = ~np.isin(np.arange(len(table.lines)), rows)
    table.refuse(repeated, "age", "is listed twice", "Keep one rate for each age")
    return Turnover(tuple(ages.tolist()), tuple(table["rate"][rows].tolist()))

"""A user's own mortality table: survivors by age, for everyone or by year of birth."""

from pathlib import Path

import numpy as np

from perenne.core.actuarial.mortality import AGES, MortalityTable
from perenne.readers.columns import Column
from perenne.readers.source import Source
from perenne.readers.table import read_table

_YEARS = range(1880, 2101)
_SUFFIXES = (".csv", ".txt", ".tsv", ".xlsx", ".xls", ".ods")


def names_a_file(table: str) -> bool:
    return table.lower().endswith(_SUFFIXES)


def read_mortality(path: Source, name: str) -> MortalityTable:
    """The columns are `age`, then `lx`, `qx` or one of survivors for each birth year."""
    columns = (
        Column("age", "whole", required=True, high=AGES - 2),
        Column("lx", "number"),
        Column("qx", "number", high=1),
        *(Column(str(year), "number") for year in _YEARS),
    )
    table = read_table(path, columns)
    age = table["age"].astype(int)
    skipped = np.diff(age, prepend=age[0] - 1) != 1
    table.refuse(skipped, "age", "does not follow the one above", "Give every age, in order")
    years = [year for year in _YEARS if str(year) in table]
    given = [str(year) for year in years] or [key for key in ("lx", "qx") if key in table][:1]
    if not given or (np.diff(years) != 1).any():
        remedy = "Give a column lx or qx, or one for each of a run of birth years"
        raise table.error("has no usable figures", remedy)
    lx = np.zeros((len(given), AGES))
    lx[:, : age[0]] = np.nan
    for row, key in zip(lx, given, strict=True):
        figures = table[key]
        begun = np.maximum.accumulate(~np.isnan(figures)) | (not years)
        over = np.maximum.accumulate(figures == (1 if key == "qx" else 0))
        table.refuse(np.isnan(figures) & begun & ~over, key, "is empty", "Fill it in")
        if key == "qx":
            row[age[0] : age[-1] + 2] = np.cumprod(np.append(1, 1 - np.nan_to_num(figures)))
        else:
            row[age] = np.where(over, 0, figures)
            rises = np.diff(row[age], prepend=np.inf) > 0
            table.refuse(rises, key, "rises with age", "Give survivors, or name the column qx")
        # A table cut short would price as if everyone died at its end.
        last = row[: age[-1] + 2][age[-1] + (key == "qx")]
        if last > 0.01 * np.nanmax(row, initial=0):
            message = f"ends at age {age[-1]}, with many still alive"
            raise table.error(message, "Continue it to the last age", key)
    return MortalityTable(
        name, f"The user's own, from {Path(str(path)).name}", lx, min(years, default=None)
    )

"""An insurer's scenarios: a row for each scenario and period, a column of returns an asset."""

from collections.abc import Collection

import numpy as np

from perenne.core.actuarial.markets import Scenarios
from perenne.core.arrays import Ints
from perenne.core.errors import some
from perenne.core.notices import Notice
from perenne.readers.columns import Column
from perenne.readers.source import Source
from perenne.readers.table import InputTable, read_table

_KEYS = (
    Column("scenario", "whole", "scénario, simulation, trajectoire, path", required=True),
    Column("year", "whole", "année, an", required=True, low=1, high=2200),
    Column("month", "whole", "mois", low=1, high=12),
)
_FIRST_CALENDAR_YEAR = 1900  # smaller years count from the study's date


def read_scenarios(
    source: Source, assets: Collection[str], needed: Collection[str]
) -> tuple[Scenarios, tuple[Notice, ...]]:
    """The file must have a column for each asset `needed`, and may for the other `assets`."""
    returns = (Column(name, "number", required=name in needed, low=-1, high=20) for name in assets)
    table = read_table(source, (*_KEYS, *returns))
    if not (names := [name for name in assets if name in table]):
        remedy = f"Head a column with the name of each: {some(assets, 20) or 'no fund holds any'}"
        raise table.error("has no column for any asset", remedy)
    period, apart = table["year"].astype(int), 12
    if "month" in table:
        table.refuse(np.isnan(table["month"]), "month", "is empty", "Fill it in")
        period, apart = period * 12 + table["month"].astype(int) - 1, 1
    first = int(period.min()) * apart
    is_dated = first >= _FIRST_CALENDAR_YEAR * 12
    if not is_dated and first != 12:
        remedy = "Give calendar years, or count from year 1 and month 1"
        raise table.error("does not start with the study", remedy)
    rows = _layout(table, period, apart)
    for name in names:
        table.refuse(np.isnan(table[name]), name, "is empty", "Fill it in")
        table.refuse(table[name] == -1, name, "loses everything", "Give a return above -100%")
    growth = {name: 1 + table[name][rows] for name in names}
    return Scenarios(table.name, growth, apart, first if is_dated else None), table.notices


def _layout(table: InputTable, period: Ints, apart: int) -> Ints:
    """The row of each period and scenario, with scenarios in the order of their numbers."""
    numbers, scenario = np.unique(table["scenario"], return_inverse=True)
    first, periods = int(period.min()), int(np.ptp(period)) + 1
    cells = scenario * periods + period - first
    remedy = "Keep one row for each scenario and period; monthly returns need a column month"
    rows = table.in_order(cells, "year", remedy, " for its scenario")
    if len(cells) < len(numbers) * periods:
        rank, gap = divmod(int((cells[rows] == np.arange(len(cells))).sum()), periods)
        year, month = divmod((first + gap) * apart, 12)
        when = f"year {year}" + (f", month {month + 1}" if apart == 1 else "")
        message = f"scenario {numbers[rank]:.0f} has no row for {when}"
        raise table.error(message, "Give every scenario every period")
    return rows.reshape(len(numbers), periods).T

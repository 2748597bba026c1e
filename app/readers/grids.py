"""Grids as insurers publish them, a row a year; and funds' price histories."""

from collections.abc import Collection

import numpy as np

from perenne.core.errors import some, suggest
from perenne.core.model.grid import GridStep, PriceHistory
from perenne.readers import cells
from perenne.readers.columns import Column
from perenne.readers.source import Source
from perenne.readers.table import read_table

_YEARS = "years_to_retirement"
_YEARS_HEADINGS = (
    "years, years left, years before retirement, horizon, horizon de placement, "
    "horizon de retraite, années, années restantes, années avant la retraite, "
    "nombre d'années avant la retraite, années avant le départ, durée restante, "
    "durée avant la retraite"
)
_GRID = (
    Column(_YEARS, "whole", _YEARS_HEADINGS, required=True, high=60),
    Column("profile", "text", "profil"),
)
_PRICES = (
    Column("date", "date", required=True),
    Column("price", "number", "cours, valeur liquidative, VL", required=True, high=1e7),
)


def read_steps(path: Source, profile: str, funds: Collection[str]) -> tuple[GridStep, ...]:
    """The row of year n holds while more than n years remain. Shares are percents or fractions."""
    table = read_table(path, (*_GRID, *(Column(name, "number", high=100) for name in funds)))
    if "profile" in table:
        profiles = np.array([cells.plain(text) for text in table["profile"].tolist()])
        table.refuse(profiles == "", "profile", "is empty", "Name the profile on every row")
        if profile not in profiles:
            remedy = suggest(profile, set(profiles.tolist()))
            raise table.error(f"has no row for the profile {profile}", remedy)
        table = table.take(profiles == profile)
    names = [name for name in funds if name in table]
    remedy = f"Give each fund of the file a [funds.NAME] table; those found are: {some(names, 20)}"
    if not names:
        raise table.error("has no column for any fund", suggest("", funds))
    shares = np.nan_to_num(np.column_stack([table[name] for name in names]))
    shares = shares / (100 if np.median(shares.sum(axis=1)) > 2 else 1)
    table.refuse(abs(shares.sum(axis=1) - 1) >= 1e-6, "", "does not add up to 100%", remedy)

    steps: list[GridStep] = []
    for row in table.in_order(table[_YEARS], _YEARS, "Keep one row"):
        held = {name: x for name, x in zip(names, shares[row].tolist(), strict=True) if x}
        if not steps or held != steps[-1].shares:
            # The nearest row runs to retirement.
            steps.append(GridStep(float(table[_YEARS][row]) if steps else 0.0, held))
    if table[_YEARS].min() > 1:
        raise table.error("stops before retirement", "Add a row for year 0")
    return tuple(steps)


def read_prices(path: Source) -> PriceHistory:
    table = read_table(path, _PRICES)
    table.refuse(table["price"] == 0, "price", "is nil", "Remove the row")
    rows = table.in_order(table["date"], "date", "Keep one row")
    days = tuple(table["date"][rows].tolist())
    # The 1st of each month, written month first, reads as twelve days of each January.
    in_january = all(day.month == 1 and day.day <= 12 for day in days)
    if in_january and len(days) > max(12, 2 * len({day.year for day in days})):
        remedy = "Put the day before the month, or write dates as 2026-03-01"
        raise table.error("has dates in January only", remedy, "date")
    return PriceHistory(days, tuple(table["price"][rows].tolist()))

"""Careers files: a row for each person and year."""

from pathlib import Path

import numpy as np
from attrs import evolve

from perenne.core.arrays import Floats, Ints, Texts
from perenne.core.dates import month_of, next_first
from perenne.core.model.workforce import STATUS_OF_CATEGORY, Workforce
from perenne.core.notices import Notice
from perenne.core.pensions.careers import CareerRows
from perenne.readers.census import CATEGORY, ID, read_people
from perenne.readers.columns import Column
from perenne.readers.table import Table, read_table
from perenne.studies.pensions import PensionCase

_KINDS = ("credited", "maternity", "service", "sickness", "unemployment", "invalidity", "carer")
_FACTS = (
    *(Column(f"{kind}_quarters", "whole", high=4) for kind in _KINDS),
    *(Column(f"{kind}_days", "whole", high=366) for kind in ("sickness", "unemployment")),
    Column("maternity_benefit", "number"),
    Column("bought_back", "answer"),
)
_COLUMNS = (
    ID,
    Column("year", "whole", ("année",), required=True, low=1900, high=2150),
    Column("salary", "number", ("salaire", "salaire annuel"), required=True),
    evolve(CATEGORY, required=False),
    Column("months", "number", ("mois",), high=12),
    *_FACTS,
)
_YOUNGEST = 12  # pay before that age is a mistyped year


def read_pension_case(people: str | Path, careers: str | Path | None = None) -> PensionCase:
    """The people of `perenne pension`, with their careers if there is a file of them."""
    workforce, notices = read_people(Path(people))
    if careers is None:
        return PensionCase(workforce, notices=notices)
    rows, more = _read_careers(Path(careers), workforce)
    return PensionCase(workforce, rows, notices=notices + more)


def _read_careers(path: Path, people: Workforce) -> tuple[CareerRows, tuple[Notice, ...]]:
    table = read_table(path, _COLUMNS)
    ids, row_of = table.columns["id"], {name: row for row, name in enumerate(people.ids.tolist())}
    person = np.array([row_of.get(name, -1) for name in ids.values.tolist()])[ids.codes]
    table.refuse(person < 0, "id", "is not in the file of people", "Add them, or remove the row")
    year, pay = table["year"].astype(np.int64), table["salary"]
    too_young = year < (month_of(people.birth_date) // 12 + _YOUNGEST)[person]
    table.refuse(
        too_young, "year", f"is before the age of {_YOUNGEST}", "Check it and the birth date"
    )

    statuses, status = _statuses(table, people, person)
    months = _months(table, people, person, year)
    facts = {c.name: np.nan_to_num(table[c.name]) for c in _FACTS if c.name in table}
    cell = person * 10_000 + year
    order: Ints | slice = slice(None)
    if not (cell[1:] > cell[:-1]).all():
        order = np.lexsort((pay, status, cell))
        _refuse_unclear_years(table, order, cell, status)
    facts = {name: column[order] for name, column in facts.items()}
    rows = CareerRows(
        person[order], year[order], status[order], statuses, pay[order], months[order], facts
    )
    return rows, table.notices


def _statuses(table: Table, people: Workforce, person: Ints) -> tuple[Texts, Ints]:
    """The status of each row: that of its category, or else the person's present one."""
    named = table.columns.get("category")
    own = [] if named is None else [STATUS_OF_CATEGORY.get(n, n) for n in named.values.tolist()]
    statuses, codes = np.unique(np.append(people.status, own).astype(str), return_inverse=True)
    status = codes[: len(people)][person]
    if named is not None:
        given = (named.values != "")[named.codes]
        status = np.where(given, codes[len(people) :][named.codes], status)
    return statuses, status


def _months(table: Table, people: Workforce, person: Ints, year: Ints) -> Floats:
    """The months worked: the whole year, or in the last one those before the pension starts."""
    start = people.dates("retirement_date")
    last_year, elapsed = np.divmod(np.where(np.isnat(start), 0, next_first(start)), 12)
    months = np.full(len(year), 12.0)
    rows = np.flatnonzero(year == np.where(elapsed > 0, last_year, 0)[person])
    months[rows] = elapsed[person[rows]]
    if "months" in table:
        given = table["months"]
        unpaid = (given == 0) & (table["salary"] > 0)
        table.refuse(unpaid, "months", "is 0 in a year with pay", "Give the months worked")
        months = np.where(np.isnan(given), months, given)
    months[table["salary"] == 0] = 0
    return months


def _refuse_unclear_years(table: Table, order: Ints, cell: Ints, status: Ints) -> None:
    """Several rows in a year are several jobs; but not if they repeat, or cannot share the year."""
    pay = table["salary"]
    this, before = order[1:], order[:-1]
    same_year = (cell[this] == cell[before]) & (pay[this] > 0) & (pay[before] > 0)
    same_status = status[this] == status[before]
    rows = np.zeros(len(cell), dtype=bool)
    rows[this[same_year & same_status & (pay[this] == pay[before])]] = True
    table.refuse(rows, "year", "repeats another row", "Remove it, or add the two salaries up")
    rows[this[same_year & ~same_status]] = rows[before[same_year & ~same_status]] = True
    rows &= np.isnan(table["months"]) if "months" in table else True
    remedy = "Add a months column, with the months worked in each category"
    table.refuse(rows, "category", "changes within the year", remedy)

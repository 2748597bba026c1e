"""Careers files: a row for each person and year."""

import numpy as np
from attrs import evolve

from perenne.core.arrays import Floats, Ints, Texts
from perenne.core.dates import month_of, next_first
from perenne.core.model.income import AGREED_RATE_REMEDY, AGREED_RATES, HIGHEST_AGREED_RATE
from perenne.core.model.workforce import STATUS_OF_CATEGORY, Workforce
from perenne.core.notices import Notice
from perenne.core.pensions.careers import CareerRows
from perenne.core.pensions.survivors import death_of
from perenne.readers.census import read_people
from perenne.readers.columns import Column
from perenne.readers.people_columns import CATEGORY, CONTRIBUTION_TERMS, ID, WORKING_TIME
from perenne.readers.source import Source
from perenne.readers.staff_table import unclear_categories
from perenne.readers.table import InputTable, read_table, refuse_all
from perenne.studies.pensions.case import PensionCase

_KINDS = ("credited", "maternity", "service", "sickness", "unemployment", "invalidity", "carer")
_IN_DAYS = ("sickness", "unemployment", "maternity")
_FACTS = (
    *(Column(f"{kind}_quarters", "whole", high=4) for kind in _KINDS),
    *(Column(f"{kind}_days", "whole", high=366) for kind in _IN_DAYS),
    Column("unemployment_daily_pay", "number", "salaire journalier de référence, SJR"),
    Column("maternity_benefit", "number"),
    Column("births", "whole", "naissances", high=9),
    Column("carer_pay", "number", "AVPF"),
    Column("bought_back", "answer"),
    WORKING_TIME,
    *CONTRIBUTION_TERMS,
)
_PAY = "salaire, salaire annuel, salaire brut, salaire annuel brut, revenu, revenus, pay"
_COLUMNS = (
    ID,
    Column("year", "whole", "année", required=True, low=1900, high=2150),
    Column("salary", "number", _PAY, required=True),
    evolve(CATEGORY, required=False),
    Column("months", "number", "mois", high=12),
    *_FACTS,
)
_NOT_FACTS = {column.name for column in _COLUMNS if column not in _FACTS}
_QUALIFIES = {
    "unemployment_daily_pay": ("unemployment_days", "unemployment_quarters"),
    "full_time_contributions": ("working_time",),
}
_YOUNGEST = 12  # pay before that age is a mistyped year


def read_pension_case(people: Source, careers: Source | None = None) -> PensionCase:
    """The people of `perenne pension`, with their careers if there is a file of them."""
    workforce, notices = read_people(people)
    if careers is None:
        return PensionCase(workforce, notices=notices)
    rows, more = _read_careers(careers, workforce)
    return PensionCase(workforce, rows, notices=notices + more)


def _read_careers(path: Source, people: Workforce) -> tuple[CareerRows, tuple[Notice, ...]]:
    table = read_table(path, _COLUMNS, others=True)
    ids, row_of = table.columns["id"], {name: row for row, name in enumerate(people.ids.tolist())}
    person = np.array([row_of.get(name, -1) for name in ids.values.tolist()])[ids.codes]
    table.refuse(person < 0, "id", "is not in the file of people", "Add them, or remove the row")
    # Narrow integers: with millions of rows, touching fresh memory is most of the time taken.
    year, pay = table["year"].astype(np.int32), table["salary"]
    too_young = year < (month_of(people.birth_date) // 12 + _YOUNGEST).astype(np.int16)[person]
    table.refuse(
        too_young, "year", f"is before the age of {_YOUNGEST}", "Check it and the birth date"
    )

    if "category" in table:
        refuse_all(unclear_categories(table, table.columns["category"], None))
    statuses, status = _statuses(table, people, person)
    months = _months(table, people, person, year)
    facts = {n: np.nan_to_num(table[n]) for n in table.columns if n not in _NOT_FACTS}
    if "working_time" in facts:  # overtime does not raise a ceiling
        facts["working_time"] = np.minimum(facts["working_time"], 1)
    _refuse_lone_facts(table, facts)
    for name in (name for name in AGREED_RATES if name in facts):
        fault = f"is above {HIGHEST_AGREED_RATE}"
        table.refuse(facts[name] > HIGHEST_AGREED_RATE, name, fault, AGREED_RATE_REMEDY)
    order: Ints | slice = slice(None)
    in_order = np.where(person[1:] == person[:-1], year[1:] > year[:-1], person[1:] > person[:-1])
    if not in_order.all():
        cell = person * 10_000 + year
        order = np.argsort(cell, kind="stable")
        if not np.diff(cell[order]).all():
            order = np.lexsort((pay, status, cell))
            _refuse_unclear_years(table, order, cell, status)
    return CareerRows(person, year, status, statuses, pay, months, facts).take(order), table.notices


def _refuse_lone_facts(table: InputTable, facts: dict[str, Floats]) -> None:
    """A fact that only qualifies another would be lost without it."""
    for name, others in _QUALIFIES.items():
        if name in facts:
            lone = (facts[name] > 0) & (sum(facts.get(other, 0) for other in others) == 0)
            table.refuse(lone, name, f"is given without {others[0]}", "Give it in the same row")


def _statuses(table: InputTable, people: Workforce, person: Ints) -> tuple[Texts, Ints]:
    """The status of each row: that of its category, or else the person's present one."""
    named = table.columns.get("category")
    own = [] if named is None else [STATUS_OF_CATEGORY.get(n, n) for n in named.values.tolist()]
    statuses, codes = np.unique(np.append(people.status, own).astype(str), return_inverse=True)
    codes = codes.astype(np.min_scalar_type(-len(statuses)))
    status = codes[: len(people)][person]
    if named is not None:
        given = (named.values != "")[named.codes]
        status = np.where(given, codes[len(people) :][named.codes], status)
    return statuses, status


def _months(table: InputTable, people: Workforce, person: Ints, year: Ints) -> Floats:
    """The months worked: the whole year, or in the last one those before retirement or death."""
    end = np.fmin(people.dates("retirement_date"), death_of(people).astype("datetime64[M]"))
    last_year, elapsed = np.divmod(np.where(np.isnat(end), 0, next_first(end)), 12)
    months = np.full(len(year), 12.0)
    rows = np.flatnonzero(year == np.where(elapsed > 0, last_year, 0).astype(np.int16)[person])
    months[rows] = elapsed[person[rows]]
    if "months" in table:
        given = table["months"]
        unpaid = (given == 0) & (table["salary"] > 0)
        table.refuse(unpaid, "months", "is 0 in a year with pay", "Give the months worked")
        months = np.where(np.isnan(given), months, given)
    months[table["salary"] == 0] = 0
    return months


def _refuse_unclear_years(table: InputTable, order: Ints, cell: Ints, status: Ints) -> None:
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

"""Lists of people: a study's census, and the people of `perenne pension`."""

from collections.abc import Collection, Sequence
from datetime import date

import numpy as np
from attrs import evolve, frozen

from perenne.core.dates import months_between
from perenne.core.errors import InputError, Problem
from perenne.core.model.grid import choice_of_grids, grids_named
from perenne.core.model.plan import Plan
from perenne.core.model.workforce import WORKING_AGES, Workforce
from perenne.core.notices import Notice
from perenne.readers.categories import own_categories
from perenne.readers.cells import plain
from perenne.readers.dsn.files import holds_dsn
from perenne.readers.pay import odd_pay
from perenne.readers.people_columns import PEOPLE_COLUMNS, census_columns
from perenne.readers.reading import ReadingOptions
from perenne.readers.source import Source, rewindable
from perenne.readers.staff import Staff, twins, workforce_of
from perenne.readers.staff_table import staff_of
from perenne.readers.table import MOST_PROBLEMS, InputTable, read_tables, refuse_all

_NO_GRID = "The census's column of grids names none of the plan's ({grids}), and is not used."
_NOT_YET = "People hired after {date} are counted as if they were already there."


@frozen(eq=False)
class Census:
    """A workforce, and how each of its files was understood."""

    workforce: Workforce
    parts: Sequence[Staff]
    notices: tuple[Notice, ...]


def examine_census(
    paths: Sequence[Source],
    on: date,
    reading: ReadingOptions,
    plan: Plan | None = None,
    named: Collection[str] = (),
) -> Census:
    """Each file is a table or holds DSN, whatever its name. All the DSN are read as one set.

    The columns and the categories that a `plan` names are read as it names them, and so are
    the other columns `named`.
    """
    columns = census_columns(dict.fromkeys([*(plan.columns if plan else ()), *named]))
    own = own_categories(plan) if plan else {}
    sources = [rewindable(path) for path in paths]
    declarations = [source for source in sources if holds_dsn(source)]
    tables = [
        table
        for source in sources
        if source not in declarations
        for table in read_tables(source, columns, reading, others=True)
    ]
    _refuse_unmet_headings(tables, reading)
    parts: list[Staff] = []
    problems = []
    for table in tables:
        part, faults = staff_of(table, on, reading, own)
        if "id" not in table and len(tables) > 1:
            ids = np.strings.add(f"{len(parts) + 1}-", part.columns["id"])
            part = evolve(part, columns={**part.columns, "id": ids})
        parts.append(part)
        problems += faults
    if declarations:
        from perenne.readers.dsn.census import read_dsn

        parts.append(read_dsn(declarations, on, reading))
    refuse_all(problems + twins(parts) + [p for part in parts for p in _odd_ages(part, on)])

    people = workforce_of(parts)
    notices = [notice for part in parts for notice in part.notices]
    notices += odd_pay(people.ids, people.salary, people.numbers("working_time", otherwise=1))
    later = people.dates("hire_date") > np.datetime64(on)
    notices += Notice(_NOT_YET, {"date": on}).about(people.ids[later])
    return Census(people, parts, tuple(notices))


def with_known_grids(census: Census, names: Collection[str], is_format_1: bool) -> Census:
    """A census of format 1 may have had a column of that name for something else."""
    people, problems = census.workforce, []
    said = people.texts("grid")
    if is_format_1 and (said != "").any() and (grids_named(said[said != ""], names) == "").all():
        facts = {name: column for name, column in people.facts.items() if name != "grid"}
        notices = (*census.notices, Notice(_NO_GRID, {"grids": ", ".join(names)}))
        return Census(evolve(people, facts=facts), census.parts, notices)
    remedy = f'{choice_of_grids(names)}. To ignore the column, write reading.columns.grid = ""'
    for part in (part for part in census.parts if "grid" in part.columns):
        said, heading = part.columns["grid"], part.origins.get("grid", "grid")
        unknown = np.flatnonzero((said != "") & (grids_named(said, names) == ""))
        for row in unknown[:MOST_PROBLEMS].tolist():
            message = f"the plan has no grid {str(said[row])!r}, given to {part.columns['id'][row]}"
            file, line = part.places[row]
            problems.append(Problem(message, remedy, file, line, heading))
    refuse_all(problems)
    return census


def read_people(path: Source) -> tuple[Workforce, tuple[Notice, ...]]:
    """As a census, but a salary is optional: their careers may say it all."""
    (table,) = read_tables(path, PEOPLE_COLUMNS, None, others=True)
    part, problems = staff_of(table, None, None)
    refuse_all(problems + twins([part]))
    return workforce_of([part]), tuple(part.notices)


def _refuse_unmet_headings(tables: Sequence[InputTable], reading: ReadingOptions) -> None:
    found = {plain(heading) for table in tables for heading in table.headings.values()}
    for heading in reading.columns.values():
        if tables and heading and plain(heading) not in found:
            remedy = "Correct it in [reading] or --column"
            raise InputError(Problem(f"has no column {heading!r} to use", remedy, tables[0].name))


def _odd_ages(part: Staff, on: date) -> list[Problem]:
    born, (youngest, oldest) = part.columns["birth_date"], WORKING_AGES
    known = np.flatnonzero(~np.isnat(born))
    age = months_between(born[known], on) // 12
    heading = part.origins.get("birth_date") or part.origins.get("age", "birth_date")
    fault, problems = f"gives an age outside {youngest} to {oldest} on {on}", []
    for row in known[(age < youngest) | (age > oldest)][:MOST_PROBLEMS].tolist():
        person, (file, line) = part.columns["id"][row], part.places[row]
        problems.append(Problem(f"{fault} for {person}", "Check the year", file, line, heading))
    return problems

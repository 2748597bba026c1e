"""Lists of people: a study's census, and the people of `perenne pension`."""

from collections.abc import Sequence
from datetime import date
from typing import Any

import numpy as np
from attrs import evolve

from perenne.core.errors import InputError, Problem
from perenne.core.model.workforce import Workforce
from perenne.core.notices import Notice
from perenne.readers.columns import Column
from perenne.readers.plan_columns import PLAN_COLUMNS
from perenne.readers.reading import Reading as Reading
from perenne.readers.source import Source
from perenne.readers.table import Table, read_table

ID = Column("id", "text", ("matricule",), required=True)
CATEGORY = Column("category", "category", ("catégorie", "statut"), required=True)
_SALARY = Column("salary", "number", ("salaire annuel", "salaire annuel brut"), low=1)
_WHO = (
    ID,
    Column("birth_date", "date", ("date de naissance",), required=True),
    Column("sex", "sex", ("sexe",), required=True),
    CATEGORY,
)
_FACTS = (
    Column("pension_status", "category"),
    Column("hire_date", "date", ("date d'entrée", "date d'embauche")),
    Column("career_start_age", "number", low=14, high=70),
    Column("retirement_date", "date", ("date de départ",)),
    Column("children", "whole", ("enfants",), high=30),
    Column("child_quarters", "whole", high=240),
    Column("dependent_children", "whole", high=30),
    Column("couple", "answer"),
    Column("unfit", "answer"),
    Column("carer", "answer"),
    Column("csg_band", "text"),
    Column("first_pension_date", "date"),
    # From a career statement.
    Column("quarters", "whole", ("trimestres",), high=260),
    Column("contributed_quarters", "whole", high=260),
    Column("points", "number"),
    Column("reference_salary", "number"),
    Column("statement_date", "date"),
)
_SURVIVOR = (
    *(Column(f"survivor_{name}", "date") for name in ("start", "birth_date")),
    *(Column(f"survivor_{n}", "answer") for n in ("married", "remarried", "in_couple", "invalid")),
    *(Column(f"survivor_{n}", "number") for n in ("own_pensions", "earnings", "other_income")),
    *(Column(f"survivor_{n}", "whole", high=30) for n in ("children", "dependent_children")),
    Column("survivor_share", "number", high=1),
)
_CSG_BANDS = ("", "exempt", "reduced", "median", "full")


def read_census(
    paths: Sequence[Source], on: date, reading: Reading
) -> tuple[Workforce, tuple[Notice, ...]]:
    """One workforce from one file or several, with any warnings."""
    columns = (*_WHO, evolve(_SALARY, required=True), *_FACTS, *PLAN_COLUMNS)
    return _workforce([read_table(path, columns, reading, others=True) for path in paths])


def read_people(path: Source) -> tuple[Workforce, tuple[Notice, ...]]:
    """As a census, but a salary is optional: their careers may say it all."""
    return _workforce([read_table(path, (*_WHO, _SALARY, *_FACTS, *_SURVIVOR), others=True)])


def _workforce(tables: list[Table]) -> tuple[Workforce, tuple[Notice, ...]]:
    _refuse_twins(tables)
    for table in tables:
        if "csg_band" in table:
            unknown = ~np.isin(table["csg_band"], _CSG_BANDS)
            table.refuse(unknown, "csg_band", "is not a band", "Write " + ", ".join(_CSG_BANDS[1:]))
    names = dict.fromkeys(name for table in tables for name in table.columns)
    columns = {name: _stacked(name, tables) for name in names}
    ids, birth_date, sex, category = (columns.pop(column.name) for column in _WHO)
    salary = columns.pop("salary", np.full(len(ids), np.nan))
    notices = tuple(notice for table in tables for notice in table.notices)
    return Workforce(ids, birth_date, sex, category, salary, columns), notices


def _stacked(name: str, tables: list[Table]) -> Any:
    """A column of all the files, blank in those that lack it."""
    kind = next(table[name].dtype for table in tables if name in table)
    blank = {"U": "", "M": "NaT"}.get(kind.kind, np.nan)
    return np.concatenate(
        [t[name] if name in t else np.full(len(t.lines), blank, kind) for t in tables]
    )


def _refuse_twins(tables: list[Table]) -> None:
    ids = [person for table in tables for person in table["id"].tolist()]
    if len(set(ids)) == len(ids):
        return
    seen: dict[str, tuple[str, int]] = {}
    problems = []
    for table in tables:
        for person, line in zip(table["id"].tolist(), table.lines.tolist(), strict=True):
            if person in seen:
                message = f"{person!r} is also on line {seen[person][1]} of {seen[person][0]}"
                problems.append(Problem(message, "Keep one row a person", table.name, line, "id"))
            seen.setdefault(person, (table.name, line))
    if problems:
        raise InputError(*problems)

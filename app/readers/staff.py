"""The people read from one table or one set of declarations, and how they were understood."""

from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np
from attrs import field, frozen

from perenne.core.errors import InputError, Problem
from perenne.core.model.workforce import Workforce
from perenne.core.notices import Notice
from perenne.readers import limits


@frozen(eq=False)
class Staff:
    name: str
    places: Sequence[tuple[str, int]]  # each person's file and line
    columns: Mapping[str, Any]
    notices: Sequence[Notice]
    origins: Mapping[str, str]  # the heading or rubric that each column came from
    categories: Mapping[str, str]  # the category that each of the file's words gave
    pay: str  # how pay was made annual
    left_out: int = 0
    details: Mapping[str, Any] = field(factory=dict)  # more columns, to show and not to compute


def workforce_of(parts: Sequence[Staff]) -> Workforce:
    names = ", ".join(part.name for part in parts)
    count = sum(len(part.places) for part in parts)
    limits.check(count, limits.PEOPLE, "people", names)
    if not count:
        raise InputError(Problem("has nobody still employed", "Check the dates of leaving", names))
    columns = stacked(parts, [part.columns for part in parts])
    ids, born, sex, category = map(columns.pop, ("id", "birth_date", "sex", "category"))
    salary = columns.pop("salary", np.full(count, np.nan))
    return Workforce(ids, born, sex, category, salary, columns)


def stacked(parts: Sequence[Staff], tables: Sequence[Mapping[str, Any]]) -> dict[str, Any]:
    """Each column of all the parts, blank in those that lack it."""
    columns = {}
    for name, kind in {name: c.dtype for table in tables for name, c in table.items()}.items():
        blank = {"U": "", "M": "NaT"}.get(kind.kind, np.nan)
        columns[name] = np.concatenate(
            [
                table[name] if name in table else np.full(len(part.places), blank, kind)
                for part, table in zip(parts, tables, strict=True)
            ]
        )
    return columns


def twins(parts: Sequence[Staff]) -> list[Problem]:
    seen: dict[str, tuple[str, int]] = {}
    problems = []
    for part in parts:
        for person, place in zip(part.columns["id"].tolist(), part.places, strict=True):
            if person in seen:
                message = f"{person!r} is also on line {seen[person][1]} of {seen[person][0]}"
                problems.append(Problem(message, "Keep one row a person", *place, "id"))
            elif person:
                seen[person] = place
    return problems

"""The one way in which tables are read: a census, careers, turnover."""

from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any

import numpy as np
from attrs import frozen

from perenne.core.arrays import Ints, Mask
from perenne.core.errors import InputError, Problem, some
from perenne.core.files.text import decode, read_bytes
from perenne.core.notices import Notice
from perenne.readers.columns import Column
from perenne.readers.sheet import Coded, Sheet, read_csv

_MOST_PROBLEMS = 200  # for each fault: past that, a file is wrong as a whole


@frozen(eq=False)
class Table:
    """The columns found in a file, parsed. `lines` gives each row's line, for errors."""

    name: str
    lines: Ints
    columns: Mapping[str, Coded]
    notices: tuple[Notice, ...] = ()

    def __contains__(self, column: str) -> bool:
        return column in self.columns

    def __getitem__(self, column: str) -> Any:
        return self.columns[column].expanded()

    def problems(self, rows: Mask, column: str, message: str, remedy: str) -> list[Problem]:
        lines = self.lines[rows][:_MOST_PROBLEMS].tolist()
        return [Problem(message, remedy, self.name, line, column) for line in lines]

    def refuse(self, rows: Mask, column: str, message: str, remedy: str) -> None:
        if rows.any():
            raise InputError(*self.problems(rows, column, message, remedy))


def read_table(path: Path, columns: Sequence[Column]) -> Table:
    """Read the wanted columns, or raise every bad cell at once."""
    name = str(path)
    sheet = read_csv(
        decode(read_bytes(path), name),
        name,
        score=lambda row: sum(any(map(column.matches, row)) for column in columns),
        numeric=lambda row: [
            place
            for place, heading in enumerate(row)
            for c in columns
            if c.is_numeric and c.matches(heading)
        ],
    )
    headings = [heading.strip() for heading in sheet.headings]
    places = _places(headings, columns, name, sheet.header_line)
    if not len(sheet.lines):
        raise InputError(Problem("has no rows under its header", "Add at least one", name))

    unused = [h for place, h in enumerate(headings) if h and place not in places.values()]
    template = "These columns of {file} are not used: {columns}."
    notices = [Notice(template, {"file": path.name, "columns": some(unused, 20)})] if unused else []
    parsed: dict[str, Coded] = {}
    table = Table(name, sheet.lines, parsed, tuple(notices))
    remedy = "Put quotes around any cell that holds the separator, such as a decimal comma"
    problems = table.problems(_overflows(sheet), "", "has more cells than the header", remedy)
    for column, place in places.items():
        parsed[column.name], faults = column.read(sheet.columns[place])
        for fault in faults:
            problems += table.problems(fault.rows, headings[place], fault.message, fault.remedy)
    if problems:
        raise InputError(*sorted(problems, key=lambda problem: problem.line or 0))
    return table


def _overflows(sheet: Sheet) -> Mask:
    """The rows with something to the right of the last heading."""
    width = max(place for place, heading in enumerate(sheet.headings, start=1) if heading.strip())
    rows = np.zeros(len(sheet.lines), dtype=bool)
    for column in sheet.columns[width:]:
        if isinstance(column, Coded):
            rows |= np.array([bool(text.strip()) for text in column.values])[column.codes]
    return rows


def _places(
    headings: list[str], columns: Sequence[Column], name: str, line: int
) -> dict[Column, int]:
    if absent := [c.name for c in columns if c.required and not any(map(c.matches, headings))]:
        needed = ",".join(column.name for column in columns if column.required)
        remedy = f"The header needs at least: {needed}"
        raise InputError(Problem(f"no column {', '.join(absent)}", remedy, name, line))
    places = {}
    for column in columns:
        found = [rank for rank, heading in enumerate(headings) if column.matches(heading)]
        if len(found) > 1:
            message = f"{' and '.join(headings[rank] for rank in found)} both mean {column.name}"
            raise InputError(Problem(message, "Keep one of them", name, line))
        if found:
            places[column] = found[0]
    return places

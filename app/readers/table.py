"""The one way in which tables are read: a census, careers, turnover."""

import csv
import io
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd
from attrs import frozen

from perenne.core.arrays import Ints, Mask
from perenne.core.errors import InputError, Problem, some
from perenne.core.files.text import decode, read_bytes
from perenne.core.notices import Notice
from perenne.readers.columns import Coded, Column

_SEPARATORS = ",;\t|"
_HEAD = 30  # lines in which the header is looked for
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
    data = decode(read_bytes(path), name).encode()
    separator, header_line, headings = _header(data, columns, name)
    places = _places(headings, columns, name, header_line)
    frame = _cells(data, separator, header_line, len(headings), places, name)
    del data
    filled = _filled(frame)
    lines = np.flatnonzero(filled) + header_line + 1
    if not len(lines):
        raise InputError(Problem("has no rows under its header", "Add at least one", name))
    frame = frame if filled.all() else frame[filled]

    unused = [h for rank, h in enumerate(headings) if h.strip() and rank not in places.values()]
    template = "These columns of {file} are not used: {columns}."
    notices = (Notice(template, {"file": path.name, "columns": some(unused, 20)}),) * bool(unused)
    table = Table(name, lines, parsed := dict[str, Coded](), notices)
    remedy = f"Put quotes around any cell that holds {separator!r}, such as a decimal comma"
    overflow = _filled(frame.iloc[:, len(headings) :])
    problems = table.problems(overflow, "", "has more cells than the header", remedy)
    for column, place in places.items():
        parsed[column.name], faults = column.read(frame[place])
        for fault in faults:
            problems += table.problems(
                fault.rows, headings[place].strip(), fault.message, fault.remedy
            )
    if problems:
        raise InputError(*sorted(problems, key=lambda problem: problem.line or 0))
    return table


def _header(data: bytes, columns: Sequence[Column], name: str) -> tuple[str, int, list[str]]:
    """The separator, line and cells of whichever early line names the most columns."""
    head = [line[:20_000].decode(errors="ignore") for line in data[: 2**20].split(b"\n")[:_HEAD]]
    candidates = [
        (separator, line, next(csv.reader([text], delimiter=separator, skipinitialspace=True), []))
        for line, text in enumerate(head, start=1)
        for separator in _SEPARATORS
    ]
    separator, line, headings = max(
        candidates, key=lambda found: sum(any(map(c.matches, found[2][:300])) for c in columns)
    )
    while headings and not headings[-1].strip():
        headings.pop()
    if absent := [c.name for c in columns if c.required and not any(map(c.matches, headings))]:
        needed = ",".join(column.name for column in columns if column.required)
        remedy = f"The header needs at least: {needed}"
        raise InputError(Problem(f"no column {', '.join(absent)}", remedy, name, line))
    return separator, line, headings


def _places(
    headings: list[str], columns: Sequence[Column], name: str, line: int
) -> dict[Column, int]:
    places = {}
    for column in columns:
        found = [rank for rank, heading in enumerate(headings) if column.matches(heading)]
        if len(found) > 1:
            message = f"{' and '.join(headings[rank] for rank in found)} both mean {column.name}"
            raise InputError(Problem(message, "Keep one of them", name, line))
        if found:
            places[column] = found[0]
    return places


def _cells(
    data: bytes,
    separator: str,
    header_line: int,
    width: int,
    places: Mapping[Column, int],
    name: str,
) -> pd.DataFrame:
    """Every cell under the header. Clean numbers are converted here, as that is much faster."""
    numeric = {place for column, place in places.items() if column.is_numeric}
    body = io.BytesIO(data)
    for _ in range(header_line):
        body.readline()
    start, mark = body.tell(), separator.encode()
    # pandas learns the width from the first row, so a longer one further down needs a second try.
    for lines in ([body.readline()], body):
        body.seek(start)
        width = max(width, *(line.count(mark) + 1 for line in lines), 1)
        body.seek(start)
        try:
            return pd.read_csv(
                body,
                sep=separator,
                names=range(width),
                index_col=False,
                dtype={place: "category" for place in range(width) if place not in numeric},
                keep_default_na=False,
                na_values=[""],
                skip_blank_lines=False,
                skipinitialspace=True,
                low_memory=False,
            )
        except pd.errors.EmptyDataError:
            return pd.DataFrame()
        except pd.errors.ParserError as error:
            reason = str(error).strip().rpartition(": ")[2]
    raise InputError(Problem(f"is not a sound CSV file ({reason})", "Look for a lone quote", name))


def _filled(frame: pd.DataFrame) -> Mask:
    """The rows that hold anything."""
    filled = np.zeros(len(frame), dtype=bool)
    for _, column in frame.items():
        filled |= column.notna().to_numpy()
    return filled

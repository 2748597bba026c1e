"""DataFrames and `Employee`s, read through the same columns and checks as files."""

import csv
import io
from collections.abc import Iterable, Sequence
from typing import TYPE_CHECKING, Any

from perenne.core.model.workforce import Employee, Workforce
from perenne.readers.cells import written
from perenne.readers.source import MemoryFile, Source

if TYPE_CHECKING:
    from pandas import DataFrame


def frame_file(frame: "DataFrame", name: str = "DataFrame") -> MemoryFile:
    """The frame as a file that any reader takes. Its first row is line 2."""
    if named := [n for n in frame.index.names if n is not None and n not in frame.columns]:
        frame = frame.reset_index(named)
    cells = frame.astype(object).where(frame.notna(), "")
    return rows_file(frame.columns, cells.itertuples(index=False, name=None), name)


def _file(people: "Workforce | DataFrame", name: str) -> MemoryFile:
    if not isinstance(people, Workforce):
        return frame_file(people, name)
    headings = ("id", "birth_date", "sex", "category", "salary", *people.facts)
    core = (people.ids, people.birth_date, people.sex, people.category, people.salary)
    rows = zip(*(column.tolist() for column in (*core, *people.facts.values())), strict=True)
    cells = ([cell if cell == cell and cell is not None else "" for cell in row] for row in rows)
    return rows_file(headings, cells, name)


def sources_of(given: Any, name: str) -> list[Source]:
    """One table or a list of them, as files. The `Employee`s of a list make one file."""
    parts = list(given) if isinstance(given, Sequence) and not isinstance(given, str) else [given]
    if people := [part for part in parts if isinstance(part, Employee)]:
        parts = [*(part for part in parts if not isinstance(part, Employee)), Workforce.of(people)]
    return [part if isinstance(part, Source) else _file(part, name) for part in parts]


def rows_file(
    headings: Iterable[object], rows: Iterable[Iterable[object]], name: str
) -> MemoryFile:
    """Typed cells as a file that any reader takes."""
    text = io.StringIO()
    writer = csv.writer(text)
    writer.writerow(headings)
    writer.writerows(map(written, row) for row in rows)
    return MemoryFile(name, text.getvalue().encode(errors="replace"))

"""DataFrames and `Employee`s, read through the same columns and checks as files."""

import csv
import io
from collections.abc import Iterable, Sequence
from typing import TYPE_CHECKING, TypeVar

from perenne.core.model.workforce import Employee, Workforce
from perenne.readers.cells import written
from perenne.readers.source import MemoryFile

if TYPE_CHECKING:
    from pandas import DataFrame

T = TypeVar("T")


def frame_file(frame: "DataFrame", name: str = "DataFrame") -> MemoryFile:
    """The frame as a file that any reader takes. Its first row is line 2."""
    if named := [n for n in frame.index.names if n is not None and n not in frame.columns]:
        frame = frame.reset_index(named)
    cells = frame.astype(object).where(frame.notna(), "")
    return rows_file(frame.columns, cells.itertuples(index=False, name=None), name)


def people_file(people: Workforce, name: str) -> MemoryFile:
    """The workforce as a file that any reader takes. Its first person is line 2."""
    headings = ("id", "birth_date", "sex", "category", "salary", *people.facts)
    core = (people.ids, people.birth_date, people.sex, people.category, people.salary)
    rows = zip(*(column.tolist() for column in (*core, *people.facts.values())), strict=True)
    cells = ([cell if cell == cell and cell is not None else "" for cell in row] for row in rows)
    return rows_file(headings, cells, name)


def with_people_file(parts: Sequence[T | Employee], name: str) -> list[T | MemoryFile]:
    """The parts of a census, with the employees among them as one more file."""
    people = [part for part in parts if isinstance(part, Employee)]
    others = [part for part in parts if not isinstance(part, Employee)]
    return [*others, *([people_file(Workforce.of(people), name)] if people else [])]


def rows_file(
    headings: Iterable[object], rows: Iterable[Iterable[object]], name: str
) -> MemoryFile:
    """Typed cells as a file that any reader takes."""
    text = io.StringIO()
    writer = csv.writer(text)
    writer.writerow(headings)
    writer.writerows(map(written, row) for row in rows)
    return MemoryFile(name, text.getvalue().encode(errors="replace"))

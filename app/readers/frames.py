"""pandas DataFrames, read through the same columns and checks as files."""

import csv
import io
from collections.abc import Iterable
from datetime import date
from typing import TYPE_CHECKING

from perenne.core.model.workforce import Workforce
from perenne.core.notices import Notice
from perenne.readers.cells import written
from perenne.readers.census import read_census
from perenne.readers.reading import ReadingOptions
from perenne.readers.source import MemoryFile

if TYPE_CHECKING:
    from pandas import DataFrame


def read_frame(
    frame: "DataFrame", on: date | None = None, reading: ReadingOptions | None = None
) -> tuple[Workforce, tuple[Notice, ...]]:
    """A census as a workforce, with any warnings. Ages and leavers are read `on` a date."""
    return read_census([frame_file(frame)], on or date.today(), reading or ReadingOptions())


def frame_file(frame: "DataFrame", name: str = "DataFrame") -> MemoryFile:
    """The frame as a file that any reader takes. Its first row is line 2."""
    if named := [n for n in frame.index.names if n is not None and n not in frame.columns]:
        frame = frame.reset_index(named)
    cells = frame.astype(object).where(frame.notna(), "")
    return rows_file(frame.columns, cells.itertuples(index=False, name=None), name)


def rows_file(
    headings: Iterable[object], rows: Iterable[Iterable[object]], name: str
) -> MemoryFile:
    """Typed cells as a file that any reader takes."""
    text = io.StringIO()
    writer = csv.writer(text)
    writer.writerow(headings)
    writer.writerows(map(written, row) for row in rows)
    return MemoryFile(name, text.getvalue().encode(errors="replace"))

"""pandas DataFrames, read through the same columns and checks as files."""

import csv
import io
from collections.abc import Iterable
from typing import TYPE_CHECKING

from perenne.readers.cells import written
from perenne.readers.source import MemoryFile

if TYPE_CHECKING:
    from pandas import DataFrame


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

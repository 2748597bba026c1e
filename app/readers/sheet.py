"""A file's cells, before they are understood: a header, and columns of text under it."""

import csv
import io
from collections.abc import Callable, Collection, Iterable, Sequence
from itertools import islice, zip_longest
from typing import Any

import numpy as np
from attrs import frozen

from perenne.core.arrays import Floats, Ints
from perenne.core.errors import InputError, Problem

_SEPARATORS = ",;\t|"
_HEAD = 30  # rows among which the header is looked for
_LARGE = 200_000  # characters from which the fast parser is tried
_WIDTH = 24  # bytes that it keeps of a text cell


@frozen(eq=False)
class Coded:
    """A column as its distinct values and an index into them: millions of rows stay cheap."""

    values: Any
    codes: Any

    @classmethod
    def of(cls, texts: Iterable[str]) -> "Coded":
        distinct: dict[str, int] = {}
        codes = [distinct.setdefault(text, len(distinct)) for text in texts]
        return cls(list(distinct), np.array(codes, dtype=np.int32))

    def expanded(self) -> Any:
        return self.values[self.codes]


@frozen(eq=False)
class Sheet:
    """A column is text, or numbers where every cell of it was a plain one. No row is empty."""

    header_line: int
    headings: list[str]
    lines: Ints
    columns: Sequence[Coded | Floats]

    @classmethod
    def of(
        cls, header_line: int, headings: list[str], body: Iterable[tuple[int, list[str]]]
    ) -> "Sheet":
        rows = [(line, cells) for line, cells in body if "".join(cells).strip()]
        columns = zip_longest(headings, *(cells for _, cells in rows), fillvalue="")
        lines = np.array([line for line, _ in rows], dtype=np.int64)
        return cls(header_line, headings, lines, [Coded.of(column[1:]) for column in columns])


def read_csv(
    text: str,
    name: str,
    score: Callable[[list[str]], int],
    numeric: Callable[[list[str]], Collection[int]],
) -> Sheet:
    """The header is the early row that `score` likes best; `numeric` says where numbers are due."""
    head = [line[:20_000] for line in text[: 2**20].split("\n")[:_HEAD]]
    candidates = [
        (separator, line, next(csv.reader([row], delimiter=separator, skipinitialspace=True), []))
        for line, row in enumerate(head, start=1)
        for separator in _SEPARATORS
    ]
    separator, line, headings = max(candidates, key=lambda found: score(found[2][:300]))
    if len(text) > _LARGE and (
        sheet := _read_clean(text, separator, line, headings, numeric(headings))
    ):
        return sheet
    body = islice(io.StringIO(text), line, None)
    reader = csv.reader(body, delimiter=separator, skipinitialspace=True, strict=True)
    try:
        return Sheet.of(line, headings, ((line + reader.line_num, cells) for cells in reader))
    except csv.Error as error:
        message, remedy = f"is not sound CSV ({error})", "Look for a lone quote, here or above"
        raise InputError(Problem(message, remedy, name, line + reader.line_num)) from None


def _read_clean(
    text: str, separator: str, line: int, headings: list[str], numeric: Collection[int]
) -> Sheet | None:
    """Ten times as fast, for a file with no quote, blank or oddly written number; else None."""
    if '"' in text:
        return None
    kinds = np.dtype(
        [(str(n), float if n in numeric else f"S{_WIDTH}") for n in range(len(headings))]
    )
    count = text.count("\n") + (not text.endswith("\n")) - line
    if count < 1 or "\n\n" in text:
        return None
    source = io.TextIOWrapper(io.BytesIO(text.encode()), "latin-1", newline="\n")
    try:
        rows = np.loadtxt(source, kinds, None, separator, skiprows=line, ndmin=1, max_rows=count)
    except ValueError:
        return None
    columns: list[Coded | Floats] = []
    for place in range(len(headings)):
        column = rows[str(place)]
        if place in numeric:
            small = column[(column >= 1) & (column < 1000)]
            # 21.518 may mean thousands, which only its text can tell.
            if not np.isfinite(column).all() or (np.abs(small - small.round(2)) > 1e-9).any():
                return None
            columns.append(column.copy())
            continue
        starts = np.flatnonzero(np.append(True, column[1:] != column[:-1]))
        distinct, codes = np.unique(column[starts], return_inverse=True)
        if np.char.str_len(distinct).max() == _WIDTH:
            return None
        codes = np.repeat(codes.astype(np.int32), np.diff(starts, append=len(column)))
        columns.append(Coded([cell.decode() for cell in distinct.tolist()], codes))
    return Sheet(line, headings, np.arange(line + 1, line + 1 + len(rows)), columns)

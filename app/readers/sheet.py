"""A file's cells, before they are understood: a header, and columns of text under it."""

from collections import defaultdict
from collections.abc import Callable, Iterable, Sequence
from itertools import count, zip_longest
from typing import Any

import numpy as np
from attrs import evolve, frozen

from perenne.core.arrays import Floats, Ints, Mask
from perenne.readers.cells import trimmed

HEAD = 50  # rows among which the header is looked for


@frozen(eq=False)
class Coded:
    """A column as its distinct values and an index into them: millions of rows stay cheap."""

    values: Any
    codes: Any

    def expanded(self) -> Any:
        return self.values[self.codes]

    def take(self, rows: Mask | Ints) -> "Coded":
        if isinstance(self.codes, slice):
            return Coded(self.values[rows], self.codes)
        return Coded(self.values, self.codes[rows])


def coder(blank: Any = "") -> defaultdict[Any, int]:
    """Gives each new key the next code. A blank is nought."""
    return defaultdict(count(1).__next__, {blank: 0})


@frozen(eq=False)
class Cells:
    """A column's distinct texts, the first of them blank, and which one each row has.

    A large file also has `numbers`: those already read, whose text is left blank; NaN elsewhere.
    """

    texts: list[str]
    codes: Any
    numbers: Floats | None = None

    @classmethod
    def of(cls, texts: Iterable[str]) -> "Cells":
        distinct = coder()
        codes = np.fromiter(map(distinct.__getitem__, texts), np.int32)
        return cls([trimmed(text) for text in distinct], codes)

    def take(self, rows: Mask | Ints) -> "Cells":
        numbers = None if self.numbers is None else self.numbers[rows]
        return Cells(self.texts, self.codes[rows], numbers)

    def where(self, test: Callable[[str], object]) -> Mask:
        """The rows whose text passes the test."""
        passes: Mask = np.array([bool(test(text)) for text in self.texts])[self.codes]
        return passes

    def filled(self) -> Mask:
        filled = self.where(bool)
        return filled if self.numbers is None else filled | ~np.isnan(self.numbers)


@frozen(eq=False)
class RawSheet:
    """There is a column for each heading, and more if some row is longer than the header."""

    name: str
    header_line: int
    headings: list[str]
    lines: Ints
    columns: Sequence[Cells]

    @classmethod
    def of(
        cls, name: str, header_line: int, headings: list[str], rows: Sequence[Iterable[str]]
    ) -> "RawSheet":
        """From the rows that follow the header."""
        columns = [Cells.of(column[1:]) for column in zip_longest(headings, *rows, fillvalue="")]
        return cls(name, header_line, headings, header_line + 1 + np.arange(len(rows)), columns)

    def take(self, rows: Mask | Ints) -> "RawSheet":
        return evolve(self, lines=self.lines[rows], columns=[c.take(rows) for c in self.columns])

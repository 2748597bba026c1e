"""The columns that a kind of table can have, and how each one's cells are read."""

from collections.abc import Callable, Iterator
from datetime import date
from typing import Any, Literal

import numpy as np
from attrs import frozen

from perenne.core.arrays import Floats, Mask
from perenne.readers import cells
from perenne.readers.sheet import Coded

Kind = Literal["text", "number", "whole", "answer", "date", "sex", "category"]

_PARSERS: dict[Kind, Callable[[str], Any]] = {
    "text": str,
    "answer": cells.answer,
    "date": cells.day,
    "sex": cells.sex,
    "category": cells.category,
}
_CALENDAR = (date(1900, 1, 1), date(2150, 1, 1))


@frozen(eq=False)
class Fault:
    rows: Mask
    message: str
    remedy: str


@frozen
class Column:
    name: str
    kind: Kind
    headings: tuple[str, ...] = ()  # besides its name
    required: bool = False  # both the column and each of its cells
    low: float = 0
    high: float = 1e8

    @property
    def is_numeric(self) -> bool:
        return self.kind in ("number", "whole")

    def matches(self, heading: str) -> bool:
        return cells.plain(heading) in map(cells.plain, (self.name, *self.headings))

    def read(self, raw: Coded | Floats) -> tuple[Coded, list[Fault]]:
        """The column's values, blank where a cell is, and what is wrong with them."""
        if not isinstance(raw, Coded):
            return Coded(raw, slice(None)), list(self._faults(raw))
        codes = raw.codes
        values, faults = [], []
        for code, text in enumerate(raw.values):
            try:
                values.append(self._parse(text.strip()))
            except ValueError as error:
                values.append(None)
                faults.append((code, f"{text.strip()[:40]!r} {error.args[0]}", error.args[1]))
        column = Coded(self._array(values), codes)
        found = [Fault(codes == code, message, remedy) for code, message, remedy in faults[:1000]]
        sound = ~np.isin(np.arange(len(values)), [code for code, _, _ in faults])
        found += [
            Fault((fault.rows & sound)[codes], fault.message, fault.remedy)
            for fault in self._faults(column.values)
        ]
        return column, found

    def _parse(self, text: str) -> Any:
        if not text:
            return None
        is_small = self.is_numeric and self.high < 1000
        value: Any = cells.number(text, is_small) if self.is_numeric else _PARSERS[self.kind](text)
        if self.kind == "date" and not _CALENDAR[0] <= value < _CALENDAR[1]:
            raise ValueError("is too far from today", "Check the year")
        return value

    def _array(self, values: list[Any]) -> Any:
        if self.kind == "date":
            return np.array(values, dtype="datetime64[D]")
        if self.is_numeric or self.kind == "answer":
            return np.array(values, dtype=float)
        return np.array([value or "" for value in values], dtype=str)

    def _faults(self, values: Any) -> Iterator[Fault]:
        if self.required:
            blank = values == "" if values.dtype.kind == "U" else values != values
            yield Fault(blank, "is empty", "Fill it in, or remove the row")
        if self.is_numeric:
            outside = (values < self.low) | (values > self.high)
            yield Fault(
                outside, f"is not between {self.low:,.0f} and {self.high:,.0f}", "Check its unit"
            )
        if self.kind == "whole":
            yield Fault(
                (np.floor(values) < values) & ~outside, "is not a whole number", "Correct it"
            )

"""The columns that a kind of table can have, and how each one's cells are read."""

from collections.abc import Iterator
from contextlib import suppress
from datetime import date
from typing import Any, Literal

import numpy as np
from attrs import evolve, frozen

from perenne.core.arrays import Ints, Mask
from perenne.readers import cells
from perenne.readers.categories import category, implied
from perenne.readers.reading import ReadingOptions, setting
from perenne.readers.sheet import Cells, Coded

Kind = Literal["text", "number", "figure", "whole", "answer", "date", "sex", "category", "time"]

_CALENDAR = (date(1900, 1, 1), date(2150, 1, 1))
_NEVER = 2999  # payroll software dates what has not happened 31/12/2999 or 31/12/9999
_FULL_TIME = ("tempsplein", "tempscomplet", "pleintemps", "fulltime")
PART_TIME = ("tempspartiel", "parttime")
_SLICE = 2**16  # rows checked at once, so that no temporary is large
_UNSAID = ReadingOptions()


@frozen(eq=False)
class Fault:
    """What is wrong with some rows. `texts` are their cells, for the message to quote."""

    rows: Ints
    message: str
    remedy: str
    texts: Coded | None = None


@frozen
class Column:
    name: str
    kind: Kind
    headings: str = ""  # besides its name, separated by commas
    required: bool = False  # both the column and each of its cells
    low: float = 0
    high: float = 1e8
    instead_of: str = ""  # it is read only where that column is absent, and then takes its place

    @property
    def is_numeric(self) -> bool:
        return self.kind in ("number", "figure", "whole")

    @property
    def is_rate(self) -> bool:
        """A share, or a return: that cannot lose more than everything, but may be large."""
        return self.high <= 2 or self.low == -1

    def read(self, raw: Cells, reading: ReadingOptions | None = None) -> tuple[Coded, list[Fault]]:
        """The column's values, blank where a cell is, and what is wrong with them."""
        values, errors = self._parsed(raw.texts, reading or _UNSAID)
        if raw.numbers is None:
            column = Coded(values, raw.codes)
        elif len(values) == 1:
            column = Coded(raw.numbers, slice(None))
        else:
            column = Coded(np.where(raw.codes, values[raw.codes], raw.numbers), slice(None))
        faults = []
        for (message, remedy, *key), codes in errors.items():
            remedy += f", or {setting(*key[0])}" if key and reading else ""
            rows = np.flatnonzero(np.isin(raw.codes, codes))
            faults.append(Fault(rows, message, remedy, Coded(raw.texts, raw.codes[rows])))
        unread = [code for codes in errors.values() for code in codes]
        for wrong, message, remedy in self._faults(column.values):
            rows = np.flatnonzero(wrong[column.codes])
            faults.append(Fault(rows[~np.isin(raw.codes[rows], unread)], message, remedy))
        return column, [fault for fault in faults if len(fault.rows)]

    def _parsed(
        self, texts: list[str], reading: ReadingOptions
    ) -> tuple[Any, dict[Any, list[int]]]:
        """The value of each text, and for each kind of error the texts that have it."""
        if self.kind == "text":
            return np.array(texts, dtype=str), {}
        if self.kind == "category":
            reading = evolve(reading, categories={**implied(texts), **reading.categories})
        values: list[Any] = []
        errors: dict[Any, list[int]] = {}
        for code, text in enumerate(texts):
            try:
                values.append(None if cells.is_nothing(text) else self.parse(text, reading))
            except ValueError as error:
                values.append(None)
                errors.setdefault(error.args, []).append(code)
        if self.kind in ("sex", "category"):
            return np.array([value or "" for value in values], dtype=str), errors
        return np.array(values, dtype="datetime64[D]" if self.kind == "date" else float), errors

    def parse(self, text: str, reading: ReadingOptions = _UNSAID) -> Any:
        match self.kind:
            case "sex":
                return cells.sex(text)
            case "answer":
                return cells.answer(text)
            case "figure":  # a number, or a flag in words
                with suppress(ValueError):
                    return cells.answer(text)
            case "category":
                return category(text, reading.categories)
            case "time":
                return _working_time(text)
            case "date":
                day = cells.day(text, reading.century_ends)
                if day.year >= _NEVER and not self.required:
                    return None
                if not _CALENDAR[0] <= day < _CALENDAR[1]:
                    raise ValueError("is too far from today", "Check the year")
                return day.isoformat()
        if text.endswith("%") and self.kind == "number" and self.low <= 0 and self.high < 1000:
            return cells.percentage(text)
        return cells.number(text, self.high < 1000, reading.decimal)

    def _faults(self, values: Any) -> Iterator[tuple[Mask, str, str]]:
        def anywhere(test: Any) -> bool:
            return any(test(values[n : n + _SLICE]).any() for n in range(0, len(values), _SLICE))

        def is_blank(some: Any) -> Any:
            return some == "" if some.dtype.kind == "U" else some != some

        def is_outside(some: Any) -> Any:
            return (some < self.low) | (some > self.high)

        def is_broken(some: Any) -> Any:
            return (np.floor(some) < some) & ~is_outside(some)

        if self.required and anywhere(is_blank):
            yield is_blank(values), "is empty", "Fill it in, or remove the row"
        if self.is_numeric and anywhere(is_outside):
            remedy = "Write 0.05 or 5%" if 1 in (self.high, -self.low) else "Check its unit"
            yield is_outside(values), f"is not between {self.low:,.0f} and {self.high:,.0f}", remedy
        if self.kind == "whole" and anywhere(is_broken):
            yield is_broken(values), "is not a whole number", "Correct it"


def _working_time(text: str) -> float | None:
    """A share of full time, from 0.8, 80 or 80%. Words can say that it is whole, but no more."""
    if cells.plain(text) in _FULL_TIME:
        return 1.0
    if cells.plain(text) in PART_TIME:
        return None
    share = cells.percentage(text) if text.endswith("%") else cells.number(text, is_small=True)
    share = share / 100 if share > 2 else share
    if not 0 <= share <= 1.25:
        raise ValueError("is not a share of full time", "Write 0.8 or 80%")
    return share

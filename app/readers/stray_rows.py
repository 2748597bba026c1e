"""Rows that are layout rather than data: totals, footers, repeated headers."""

import re
from collections.abc import Mapping

import numpy as np

from perenne.core.arrays import Ints, Mask
from perenne.core.files.text import unaccented
from perenne.readers.columns import Column
from perenne.readers.sheet import Coded, RawSheet

_TOTAL = re.compile(
    r"\W*((sous|sub|grand)\W?)?(totaux|totale?s?|somme|sum|moyennes?|average|cumul|ensemble)\b"
)


def stray_rows(
    sheet: RawSheet, suspects: Ints, places: Mapping[Column, int], parsed: Mapping[str, Coded]
) -> tuple[Ints, Ints]:
    """Among rows that could not be read: the empty ones, and those of the layout."""
    cells = sheet.take(suspects).columns
    filled = [column.filled() for column in cells]
    count = np.sum(filled, axis=0)
    labels = [column.where(_is_total) for column in cells]

    # A row with a birth date, a sex or a year is somebody's, whatever else it says.
    nobody = np.ones(len(suspects), dtype=bool)
    header = nobody.copy()
    wordless = nobody.copy()
    for column, place in places.items():
        header &= cells[place].where(sheet.headings[place].strip().__eq__)
        if column.required and column.kind in ("date", "sex", "whole"):
            value = parsed[column.name].take(suspects).expanded()
            nobody &= value == "" if column.kind == "sex" else value != value
        if column.kind != "number":
            wordless &= ~filled[place]
    totals = np.any(labels, axis=0) & nobody

    rows_after = len(sheet.lines) - 1 - suspects
    at_foot = rows_after == np.arange(len(suspects))[::-1]
    sentences = np.any([column.where(_is_sentence) for column in cells], axis=0)
    notes = at_foot & nobody & sentences & (count == 1)
    sums = at_foot & wordless & _add_up(suspects, places, parsed)
    return suspects[count == 0], suspects[(count > 0) & (totals | header | notes | sums)]


def _is_total(text: str) -> bool:
    return _TOTAL.match(unaccented(text[:30])) is not None


def _is_sentence(text: str) -> bool:
    """Several words; but not a whole row with another separator, which is a fault."""
    is_row = len(re.findall(r"[;\t|]|,(?! )", text)) > 1
    return not is_row and (len(text.split()) > 2 or text.startswith(("#", "*", "Page ")))


def _add_up(rows: Ints, places: Mapping[Column, int], parsed: Mapping[str, Coded]) -> Mask:
    """The rows that hold the sum of a column's sound rows."""
    found = np.zeros(len(rows), dtype=bool)
    for column in places:
        # Rates are all within 1 of any sum of them.
        if column.kind == "number" and not column.is_rate:
            values = parsed[column.name].expanded()
            found |= np.abs(values[rows] - np.nansum(np.delete(values, rows))) < 1
    return found

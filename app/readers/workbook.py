"""Workbooks: xlsx, xls and ods."""

from pathlib import PurePath
from typing import Any, BinaryIO

from perenne.core.errors import InputError, Problem, some, suggest
from perenne.core.notices import Notice
from perenne.readers import limits
from perenne.readers.cells import plain, written
from perenne.readers.headings import Headings
from perenne.readers.reading import setting
from perenne.readers.sheet import HEAD, RawSheet
from perenne.readers.source import damage_refused
from perenne.readers.workbook_xml import check_size, padding

_DAMAGED = "is not a workbook that can be read: it may be damaged, or have a password"
_UNREAD = "These sheets of {file} are not read: {sheets}."


def read_workbook(
    stream: BinaryIO, name: str, wanted: Headings
) -> tuple[list[RawSheet], list[Notice]]:
    """The sheets that the user named, or else the one that has the columns."""
    from python_calamine import CalamineWorkbook, SheetTypeEnum, SheetVisibleEnum

    said = wanted.reading.sheets if wanted.reading else ()
    with damage_refused(name, _DAMAGED):
        if is_zipped := stream.read(2) == b"PK":
            check_size(stream, name)
        stream.seek(0)
        book = CalamineWorkbook.from_filelike(stream)
        tabs = [tab for tab in book.sheets_metadata if tab.typ == SheetTypeEnum.WorkSheet]
        titles = [tab.name for tab in tabs]
        for title in said:
            if plain(title) not in map(plain, titles):
                raise InputError(Problem(f"has no sheet {title!r}", suggest(title, titles), name))
        named = [title for title in titles if plain(title) in map(plain, said)]
        visible = [tab.name for tab in tabs if tab.visible == SheetVisibleEnum.Visible]
        grids = {t: _grid(book.get_sheet_by_name(t), name) for t in named or visible}
        for title, grid in grids.items():
            for (row, column), digits in padding(stream, title).items() if is_zipped else ():
                if row < len(grid) and column < len(grid[row]):
                    text = written(grid[row][column])
                    grid[row][column] = text.zfill(digits) if text.isdigit() else text
    headers = {title: _header(grid, wanted) for title, grid in grids.items() if grid}
    if not headers:
        raise InputError(Problem("has no cells", "Save the table in it", name))
    chosen = [t for t, (_, row) in headers.items() if named or not wanted.absent(row)]
    if len(chosen) > 1 and not named:
        remedy = "Keep one of them"
        if wanted.reading:
            remedy += f", or {setting('sheet', chosen[0])}. To read several, list them all"
        raise InputError(Problem(f"has several such sheets: {some(chosen, 12)}", remedy, name))
    for title in named:
        if title not in headers:
            raise InputError(Problem(f"has no cells in sheet {title}", "Name another", name))
    chosen = chosen or [max(headers, key=lambda title: wanted.score(headers[title][1]))]
    sheets = []
    for title in chosen:
        line, headings = headers[title]
        place = f"{name}, sheet {title}" if len(titles) > 1 else name
        rows = [map(written, row) for row in grids[title][line:]]
        sheets.append(RawSheet.of(place, line, headings, rows))
    unread = [t for t in titles if t not in chosen and not named and grids.get(t, True)]
    notice = Notice(_UNREAD, {"file": PurePath(name).name, "sheets": some(unread)})
    return sheets, [notice] if unread else []


def _grid(tab: Any, name: str) -> list[list[Any]]:
    if tab.end is None:
        return []
    height, width = (last + 1 for last in tab.end)
    limits.check(width, limits.COLUMNS, "columns", name)
    limits.check(height * width, limits.WORKBOOK_CELLS, "cells in a sheet", name)
    return list(tab.to_python(skip_empty_area=False))


def _header(grid: list[list[Any]], wanted: Headings) -> tuple[int, list[str]]:
    rows = ([written(cell) for cell in row] for row in grid[:HEAD])
    return max(enumerate(rows, start=1), key=lambda found: wanted.score(found[1]))

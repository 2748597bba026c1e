"""What the workbook library does not tell: a sheet's size before loading, and padded numbers."""

import re
from collections.abc import Iterator
from typing import BinaryIO
from zipfile import ZipFile, ZipInfo

from perenne.readers import limits

_XLSX_CELL = re.compile(
    rb"""<(?:\w+:)?c\s[^<>]*?\br=["']([A-Za-z]{1,7})(\d{1,12})["'][^<>]*(?<!/)>"""
)
_ODS_TAG = re.compile(rb"<table:(table|table-row|table-cell|covered-table-cell)([\s/][^<>]*)?>")
_ODS_REPEAT = re.compile(rb"""number-(?:rows|columns)-repeated=["'](\d{1,18})""")

Padding = dict[tuple[int, int], int]  # by row and column from nought, the digits that are shown


def check_size(stream: BinaryIO, name: str) -> None:
    """The library fills the rectangle that a sheet spans, so two far cells can take all memory."""
    with ZipFile(stream) as archive:
        members = archive.infolist()
        limits.check(len(members), limits.FILES, "files", name)
        size = sum(member.file_size for member in members)
        limits.check(size, limits.WORKBOOK_BYTES, "bytes once unzipped", name)
        for member in members:
            span = _ods_span if member.filename == "content.xml" else _xlsx_span
            cells = span(_blocks(archive, member))
            limits.check(cells, limits.WORKBOOK_CELLS, "cells in a sheet", name)


def padding(stream: BinaryIO, title: str) -> Padding:
    """The cells of an xlsx sheet with a format such as 00000, by which 7 shows as 00007."""
    from xml.etree.ElementTree import fromstring

    with ZipFile(stream) as archive:
        if "xl/styles.xml" not in archive.namelist():
            return {}
        styles = fromstring(archive.read("xl/styles.xml"))
        codes = {f.get("numFmtId"): f.get("formatCode", "") for f in styles.iterfind("*/{*}numFmt")}
        digits = {
            str(rank).encode(): len(code)
            for rank, style in enumerate(styles.iterfind("{*}cellXfs/{*}xf"))
            if re.fullmatch("0{2,30}", code := codes.get(style.get("numFmtId"), ""))
        }
        if not digits:
            return {}
        tabs = fromstring(archive.read("xl/workbook.xml")).iterfind("*/{*}sheet")
        tab = next(tab for tab in tabs if tab.get("name") == title)
        link = next(value for key, value in tab.items() if key.endswith("}id"))
        links = fromstring(archive.read("xl/_rels/workbook.xml.rels"))
        target = next(entry.get("Target", "") for entry in links if entry.get("Id") == link)
        return {
            (int(cell[2]) - 1, _column_number(cell[1]) - 1): digits[style[1]]
            for block in _blocks(archive, target[1:] if target[0] == "/" else f"xl/{target}")
            for cell in _XLSX_CELL.finditer(block)
            if (style := re.search(rb'\ss="(\d+)"', cell[0])) and style[1] in digits
        }


def _blocks(archive: ZipFile, member: ZipInfo | str) -> Iterator[bytes]:
    """A part's XML, cut between tags."""
    rest = b""
    with archive.open(member) as part:
        while block := part.read(2**20):
            whole, mark, tail = (rest + block).rpartition(b">")
            yield whole + mark
            rest = tail[-10_000:]


def _xlsx_span(blocks: Iterator[bytes]) -> int:
    height, letters = 0, {b"A"}
    for block in blocks:
        if cells := _XLSX_CELL.findall(block):
            letters.update(column for column, _ in cells)
            height = max(height, *(int(row) for _, row in cells))
    return height * max(map(_column_number, letters))


def _ods_span(blocks: Iterator[bytes]) -> int:
    largest = row = column = width = 0
    for block in blocks:
        for tag, attributes in _ODS_TAG.findall(block):
            times = int(found[1]) if (found := _ODS_REPEAT.search(attributes)) else 1
            if tag == b"table":
                row = width = 0
            elif tag == b"table-row":
                row, column = row + times, 0
            else:
                column += times
                if b"value" in attributes:
                    width = max(width, column)
                    largest = max(largest, row * width)
    return largest


def _column_number(letters: bytes) -> int:
    digits = enumerate(letters.upper()[::-1])
    return sum((letter - 64) * int(26**rank) for rank, letter in digits)

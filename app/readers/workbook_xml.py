"""What must be known of a zipped workbook before the library loads it."""

import re
from typing import BinaryIO

from perenne.readers import limits

_CELL = re.compile(rb"""<(?:\w+:)?c\s[^>]*?\br=["']([A-Za-z]{1,7})(\d{1,12})["'][^>]*(?<!/)>""")


def check_size(stream: BinaryIO, name: str) -> None:
    """The library fills the rectangle that a sheet spans, so two far cells can take all memory."""
    import zipfile

    stream.seek(0)
    if stream.read(2) != b"PK":
        return
    with zipfile.ZipFile(stream) as archive:
        members = archive.infolist()
        limits.check(len(members), limits.FILES, "files", name)
        size = sum(member.file_size for member in members)
        limits.check(size, limits.WORKBOOK_BYTES, "bytes once unzipped", name)
        for member in members:
            height, letters, rest = 0, {b"A"}, b""
            with archive.open(member) as part:
                while block := part.read(2**20):
                    if cells := _CELL.findall(rest + block):
                        letters.update(column for column, _ in cells)
                        height = max(height, *(int(row) for _, row in cells))
                    rest = block[-500:]
            width = max(map(_column_number, letters))
            limits.check(height * width, limits.WORKBOOK_CELLS, "cells in a sheet", name)


def _column_number(letters: bytes) -> int:
    return sum((letter - 64) * 26**rank for rank, letter in enumerate(letters.upper()[::-1]))

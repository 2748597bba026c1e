"""CSV and TSV in any usual encoding. The file is read in blocks, and never held whole."""

import codecs
import csv
import io
from collections.abc import Callable, Iterator
from contextlib import suppress
from itertools import zip_longest
from typing import Any, BinaryIO

import numpy as np

from perenne.core.errors import InputError, Problem
from perenne.core.files.text import decode, foreign_bytes, mended
from perenne.readers import blocks, limits
from perenne.readers.headings import Headings
from perenne.readers.sheet import HEAD, RawSheet

_SEPARATORS = ",;\t|"
_BLOCK = 2**18  # bytes: small enough for the work on a block to stay in the processor's cache
_LARGE = 2**16  # bytes from which array operations pay
# Windows, Latin-9, and what Excel calls "CSV (Macintosh)" and "CSV (MS-DOS)".
_CODE_PAGES = ("cp1252", "iso8859-15", "mac-roman", "cp850")
_FRENCH = "éèêëàâîïôùûçÉ€°’\xa0"

Decode = Callable[[bytes], str]


def read_csv(stream: BinaryIO, name: str, wanted: Headings) -> RawSheet:
    stream, most_rows, text_of = _survey(stream, name)
    is_large = stream.tell() > _LARGE
    separator, header_line, line, headings = _header(stream, text_of, wanted)
    columns: list[blocks.ColumnBuilder] = []

    def widen(width: int) -> None:
        limits.check(width, limits.COLUMNS, "columns", name)
        limits.check(width * most_rows, limits.CELLS, "cells", name)
        for place in range(len(columns), width):
            is_numeric = is_large and place < len(headings) and wanted.is_numeric(headings[place])
            columns.append(blocks.ColumnBuilder(most_rows, is_numeric, text_of))

    widen(len(headings))
    lines: Any = np.empty(most_rows, np.int32)
    count = 0
    while block := _block(stream):
        if is_large and (matrices := blocks.split(block, separator)):
            widen(len(matrices))
            for column, matrix in zip(columns, matrices, strict=False):
                column.add_words(count, matrix)
            size = len(matrices[0])
            lines[count : count + size] = np.arange(line + 1, line + 1 + size)
            line += size
        else:
            rows, line = _rows(stream, len(block), separator, text_of, name, line)
            widen(max(map(len, rows.values()), default=0))
            texts = zip_longest(*rows.values(), fillvalue="")
            for column, cells in zip(columns, texts, strict=False):
                column.add_texts(count, cells)
            size = len(rows)
            lines[count : count + size] = list(rows)
        count += size
    return RawSheet(name, header_line, headings, lines[:count], [c.cells(count) for c in columns])


def _block(stream: BinaryIO) -> bytes:
    return stream.read(_BLOCK) + stream.readline()


def _survey(stream: BinaryIO, name: str) -> tuple[BinaryIO, int, Decode]:
    """A stream whose separators and line feeds are single bytes, its lines, and its encoding."""
    lines, code_page = 1, ""
    while block := _block(stream):
        text = np.frombuffer(block, np.uint8)
        feeds = text == ord("\n")
        if 0 in block:
            stream.seek(0)
            return _survey(io.BytesIO(decode(stream.read(), name).encode()), name)
        lone_return = b"\r" in block and ((text[:-1] == ord("\r")) & ~feeds[1:]).any()
        if lone_return or block.endswith(b"\x1a"):
            stream.seek(0)
            data = stream.read().rstrip(b"\x1a").replace(b"\r\n", b"\n").replace(b"\r", b"\n")
            return _survey(io.BytesIO(data), name)
        lines += int(np.count_nonzero(feeds))
        limits.check(lines - 2, limits.ROWS, "rows", name)
        code_page = code_page or _code_page(block)

    def text_of(data: bytes) -> str:
        try:
            return data.decode()
        except UnicodeDecodeError:
            return data.decode(code_page, "replace") if code_page in _CODE_PAGES else mended(data)

    return stream, lines, text_of


def _code_page(block: bytes) -> str:
    """If it is not UTF-8, the code page that makes the most French of it."""
    with suppress(UnicodeDecodeError):
        block.isascii() or block.decode()
        return ""
    if not (strays := foreign_bytes(block)):
        return "utf-8"  # into which a few bytes were pasted
    return max(
        _CODE_PAGES, key=lambda page: sum(map(strays.decode(page, "replace").count, _FRENCH))
    )


def _header(stream: BinaryIO, text_of: Decode, wanted: Headings) -> tuple[str, int, int, list[str]]:
    """The separator, first and last line, and cells of the early row most like a header."""
    stream.seek(0)
    head = [stream.readline() for _ in range(HEAD)]
    texts = [text_of(line[:50_000].removeprefix(codecs.BOM_UTF8)) for line in head]
    found = []
    for first in range(HEAD):
        for separator in _SEPARATORS:
            reader = csv.reader(texts[first:], delimiter=separator, skipinitialspace=True)
            try:
                row = next(reader)
            except csv.Error:
                continue
            found.append((separator, first + 1, first + reader.line_num, row))
    best = max(found, key=lambda candidate: wanted.score(candidate[3]))
    stream.seek(sum(map(len, head[: best[2]])))
    return best


def _rows(
    stream: BinaryIO, size: int, separator: str, text_of: Decode, name: str, line: int
) -> tuple[dict[int, list[str]], int]:
    """The last `size` bytes again, and on to the end of a quoted cell; then the line reached."""
    end = stream.tell()
    stream.seek(end - size)

    def lines() -> Iterator[str]:
        nonlocal size
        while data := stream.readline():
            size -= len(data)
            yield text_of(data)

    reader = csv.reader(lines(), delimiter=separator, skipinitialspace=True, strict=True)
    rows, first = {}, line + 1
    try:
        for row in reader:
            if any(row):
                limits.check(len(row), limits.COLUMNS, "columns", name)
                rows[first] = row
            first = line + reader.line_num + 1
            if size <= 0:
                break
    except csv.Error as error:
        message, remedy = f"is not sound CSV ({error})", "Look for a lone quote, here or above"
        raise InputError(Problem(message, remedy, name, first)) from None
    return rows, line + reader.line_num

"""Blocks of a large CSV file, cut and read with array operations rather than cell by cell."""

import re
from collections.abc import Callable, Sequence
from functools import lru_cache
from typing import Any

import numpy as np

from perenne.core.arrays import Ints
from perenne.readers import cells
from perenne.readers.sheet import Cells, coder

_WIDEST = 128  # bytes in a cell; a block with a wider one is read the slow way
_FEED, _RETURN, _QUOTE, _ZERO = b'\n\r"0'
_FIRST_BYTES = np.array([2 ** (8 * count) - 1 for count in range(9)], dtype="<u8")


def split(block: bytes, separator: str) -> list[Any] | None:
    """Each column as a matrix of rows × 8-byte words; None unless the lines are all alike."""
    padded = block + (b"" if block.endswith(b"\n") else b"\n") + bytes(_WIDEST + 8)
    text = np.frombuffer(padded, np.uint8)
    feeds = text == _FEED
    ends = np.flatnonzero(feeds | (text == ord(separator)))
    quotes = text == _QUOTE if _QUOTE in block else None
    if quotes is not None:
        ends = ends[~np.logical_xor.accumulate(quotes)[ends]]
    width, odd = divmod(len(ends), int(np.count_nonzero(feeds)))
    if odd or not width or not feeds[ends[width - 1 :: width]].all():
        return None
    starts = np.append(0, ends[:-1] + 1)
    last = ends[width - 1 :: width]
    last -= text[last - 1] == _RETURN
    if quotes is not None:
        quoted = quotes[starts] & quotes[ends - 1] & (ends - starts > 1)
        if 2 * np.count_nonzero(quoted) != np.count_nonzero(quotes):
            return None
        starts += quoted
        ends -= quoted
    lengths = ends - starts
    if lengths.max() > _WIDEST:
        return None
    words = np.ndarray(len(padded) - 7, "<u8", padded, strides=(1,))
    return [_words(words, starts[n::width], lengths[n::width]) for n in range(width)]


def _words(words: Any, starts: Ints, lengths: Ints) -> Any:
    offsets = range(0, max(int(lengths.max()), 1), 8)
    matrix = np.empty((len(starts), len(offsets)), "<u8")
    for rank, offset in enumerate(offsets):
        kept = _FIRST_BYTES.take(lengths - offset, mode="clip")
        np.bitwise_and(words[starts + offset], kept, out=matrix[:, rank])
    return matrix


def _runs(matrix: Any) -> tuple[list[bytes], Ints]:
    """The text of each run of equal rows, and its length. A career repeats its id forty times."""
    changes = np.zeros(len(matrix) + 1, dtype=bool)
    changes[0] = changes[-1] = True
    for word in matrix.T:
        changes[1:-1] |= word[1:] != word[:-1]
    edges = np.flatnonzero(changes)
    texts = matrix[edges[:-1]].view(f"S{8 * matrix.shape[1]}").ravel().tolist()
    return texts, edges[1:] - edges[:-1]


class ColumnBuilder:
    """Gathers one column, block after block, into arrays that are allocated once."""

    def __init__(self, rows: int, is_numeric: bool, decode: Callable[[bytes], str]) -> None:
        self._decode = decode
        self._distinct = coder(b"")
        self._codes = np.zeros(rows, np.int32)
        self._numbers = np.full(rows, np.nan) if is_numeric else None
        self._divisor = lru_cache(4096)(lambda shape: _divisor(decode(shape)))

    def add_texts(self, first: int, texts: Sequence[str]) -> None:
        self._codes[first : first + len(texts)] = [self._distinct[t.encode()] for t in texts]

    def add_words(self, first: int, matrix: Any) -> None:
        rows: Any = slice(first, first + len(matrix))
        if self._numbers is not None:
            self._numbers[rows] = numbers = self._read_numbers(matrix)
            unread = np.flatnonzero(np.isnan(numbers))
            if not len(unread):
                return
            rows, matrix = first + unread, matrix[unread]
        texts, lengths = _runs(matrix)
        codes = np.fromiter(map(self._distinct.__getitem__, texts), np.int32, len(texts))
        self._codes[rows] = codes.repeat(lengths)

    def _read_numbers(self, matrix: Any) -> Any:
        """A number is its digits over a power of ten that its shape gives, as in 11 111,11 €."""
        text = matrix.view(np.uint8)
        digits = text - np.uint8(_ZERO)
        is_digit = (digits < 10).view(np.uint8)
        digits *= is_digit
        shapes, lengths = _runs((text - digits + is_digit).view("<u8"))
        divisors = np.fromiter(map(self._divisor, shapes), float, len(shapes))
        whole = np.zeros(len(matrix))
        steps = is_digit * np.uint8(9) + np.uint8(1)
        for place in range(max(map(len, shapes))):
            whole *= steps[:, place]
            whole += digits[:, place]
        return whole / divisors.repeat(lengths)

    def cells(self, rows: int) -> Cells:
        texts = [cells.trimmed(self._decode(text)) for text in self._distinct]
        numbers = None if self._numbers is None else self._numbers[:rows]
        return Cells(texts, self._codes[:rows], numbers)


def _divisor(shape: str) -> float:
    """NaN if the digits themselves matter, or are more than a float holds exactly."""
    ones = shape.count("1")
    if not 0 < ones <= 12 or re.search(r"[eE][-+]?1|1[.,]111(?!1)", shape):
        return np.nan
    try:
        return float(round(int("1" * ones) / cells.number(cells.trimmed(shape))))
    except ValueError:
        return np.nan

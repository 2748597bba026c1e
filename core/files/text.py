"""Text as people save it: any byte-order mark, UTF-16, or the Windows code page."""

import codecs
import re
import unicodedata
from pathlib import Path

from perenne.core.errors import InputError, Problem

_STRAYS = re.compile("[\udc80-\udcff]+")  # bytes that are not UTF-8, once escaped
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)


def read_bytes(path: Path) -> bytes:
    try:
        return path.read_bytes()
    except OSError as error:
        message = f"cannot be read ({error.strerror})"
        raise InputError(Problem(message, "Check the path", file=str(path))) from None


def decode(data: bytes, name: str) -> str:
    """The text of a file, with LF line ends. `name` is for the error."""
    for encoding in _encodings(data):
        try:
            text = data.decode(encoding)
        except UnicodeDecodeError:
            if encoding != "utf-8" or foreign_bytes(data):
                continue
            text = mended(data)
        if "\0" not in text:
            return text.replace("\r\n", "\n").replace("\r", "\n").lstrip("\ufeff").rstrip("\x1a")
    raise InputError(Problem("is not a text file", "Save it as UTF-8 text", file=name))


def foreign_bytes(data: bytes) -> bytes:
    """Those that are not UTF-8; none if they are so few that they were only pasted into it."""
    text = data.decode(errors="surrogateescape")
    strays = "".join(_STRAYS.findall(text)).encode(errors="surrogateescape")
    return b"" if len(text) - len(text.encode("ascii", "ignore")) > 2 * len(strays) else strays


def mended(data: bytes) -> str:
    """UTF-8 into which a few Windows bytes were pasted."""
    return _STRAYS.sub(
        lambda run: run[0].encode(errors="surrogateescape").decode("cp1252", "replace"),
        data.decode(errors="surrogateescape"),
    )


def _encodings(data: bytes) -> tuple[str, ...]:
    for mark, encoding in _MARKS:
        if data.startswith(mark):
            return (encoding,)
    # Without a mark, UTF-16 shows by the zero half of each ASCII character.
    head = data[:200]
    if head[1::2].count(0) * 4 > len(head):
        return ("utf-16-le",)
    if head[::2].count(0) * 4 > len(head):
        return ("utf-16-be",)
    return ("utf-8", "cp1252", "latin-1")


def unaccented(text: str) -> str:
    return re.sub("[\u0300-\u036f]", "", unicodedata.normalize("NFKD", text.casefold()))

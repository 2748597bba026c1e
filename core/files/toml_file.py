"""A parsed TOML file that can point at the line of any of its keys."""

import re
import tomllib
from functools import cached_property
from pathlib import Path
from typing import Any

from attrs import frozen

from perenne.core.errors import InputError, Problem
from perenne.core.files.text import decode, read_bytes
from perenne.core.files.toml_lines import KeyPath, key_lines

# Slips of people who write French all day, and what to tell them.
_SLIPS = (
    (r"=\s*-?\d+,\d", "a decimal comma", "Write decimals with a point, as in 0.0125"),
    (r"=\s*[\d.]+\s*%", "a percent sign", "Write rates as fractions: 0.2 for 20%"),
    (r"=\s*\d+[ \xa0\u202f]\d{3}", "a space inside a number", "Write 48060 or 48_060"),
    (r"=\s*\d\d?[/.-]\d\d?[/.-]\d{4}", "a day-first date", "Write dates as 2026-12-31"),
    (r"=\s*[“”«‘’]", "typographic quotes", 'Use straight quotes: "text"'),
    (r'"[^"]*\\[^"]*"', "a backslash in a text", "Use / in paths, or 'single quotes'"),
    (r"^[^\"#]*[\xa0\u202f]", "a no-break space", "Replace it with an ordinary space"),
)


@frozen
class TomlFile:
    name: str
    data: dict[str, Any]
    text: str = ""

    @classmethod
    def read(cls, path: Path) -> "TomlFile":
        return cls.parse(decode(read_bytes(path), str(path)), str(path))

    @classmethod
    def parse(cls, text: str, name: str) -> "TomlFile":
        try:
            return cls(name, tomllib.loads(text), text)
        except tomllib.TOMLDecodeError as error:
            raise InputError(_syntax_problem(str(error), text, name)) from None

    @cached_property
    def _lines(self) -> dict[KeyPath, int]:
        return key_lines(self.text)

    def problem(self, path: KeyPath, message: str, remedy: str = "") -> Problem:
        """A problem placed at `path`, or at its nearest parent when the key is absent."""
        parents = (path[:length] for length in range(len(path), 0, -1))
        line = next((self._lines[key] for key in parents if key in self._lines), None)
        return Problem(message, remedy, self.name, line, dotted(path))


def dotted(path: KeyPath) -> str:
    """A key as users read it, with list items counted from 1."""
    parts = (f"[{key + 1}]" if isinstance(key, int) else f".{key}" for key in path)
    return "".join(parts).removeprefix(".")


def _syntax_problem(error: str, text: str, name: str) -> Problem:
    lines = text.split("\n")
    found = re.search(r"at line (\d+)", error)
    line = int(found[1]) if found else len(text.rstrip().split("\n"))
    source = lines[line - 1].strip(" \t")
    for pattern, cause, remedy in _SLIPS:
        if re.search(pattern, source):
            return Problem(f"{cause} in `{source[:80]}`", remedy, name, line)
    reason = error.partition(" (at ")[0].lower()
    remedy = "Look for a missing quote, comma or bracket, or a key given twice, here or just above"
    return Problem(f"not valid TOML ({reason}) in `{source[:80]}`", remedy, name, line)

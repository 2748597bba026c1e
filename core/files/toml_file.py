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
from perenne.core.files.toml_slips import diagnose

_MOST_SLIPS = 50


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
        problems: list[Problem] = []
        file = cls.salvage(text, name, problems)
        if problems:
            raise InputError(*problems)
        return file

    @classmethod
    def salvage(cls, text: str, name: str, problems: list[Problem]) -> "TomlFile":
        """What can be read of a text. Each fault of syntax goes to `problems`."""
        for _ in range(_MOST_SLIPS):
            try:
                return cls(name, tomllib.loads(text), text)
            except tomllib.TOMLDecodeError as error:
                problem, text = diagnose(str(error), text, name)
                if not problems or (problems[-1].file, problems[-1].line) != (name, problem.line):
                    problems.append(problem)
        return cls(name, {})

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


def undotted(key: str) -> KeyPath:
    """The path of a key that `dotted` wrote."""
    parts = re.findall(r"\[(\d+)\]|((?:(?!\[\d+\])[^.])+)", key)
    return tuple(int(rank) - 1 if rank else name for rank, name in parts)

"""A parsed TOML file that can point at the line of any of its keys."""

import re
import tomllib
from contextlib import suppress
from functools import cached_property
from pathlib import Path
from typing import Any

import tomli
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
    def read(cls, path: Path, is_bundled: bool = False) -> "TomlFile":
        return cls.parse(decode(read_bytes(path), str(path)), str(path), is_bundled)

    @classmethod
    def parse(cls, text: str, name: str, is_bundled: bool = False) -> "TomlFile":
        problems: list[Problem] = []
        file = cls.salvage(text, name, problems, is_bundled)
        if problems:
            raise InputError(*problems)
        return file

    @classmethod
    def salvage(
        cls, text: str, name: str, problems: list[Problem], is_bundled: bool = False
    ) -> "TomlFile":
        """What can be read of a text. Each fault of syntax goes to `problems`."""
        # tomli is tomllib compiled, and twice as fast. Users' files stay on tomllib, since TOML 1.1
        # would read the start of a Windows path's "\effectif" as an escape.
        if is_bundled:
            with suppress(tomli.TOMLDecodeError):
                return cls(name, tomli.loads(text), text)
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

"""Where each key stands in a TOML text. `tomllib` keeps no positions, and errors need them."""

import re
import tomllib
from typing import TypeAlias

KeyPath: TypeAlias = tuple[str | int, ...]

_TOKEN = re.compile(
    r"""\#[^\n]*
      | \"\"\"(?:\\.|[^\\])*?\"{3,5} | '''.*?'{3,5}
      | "(?:\\.|[^"\\\n])*" | '[^'\n]*'
      | [\[\]{}=,\n]
      | [^\s\[\]{}=,\#"']+""",
    re.VERBOSE | re.DOTALL,
)


def key_lines(text: str) -> dict[KeyPath, int]:
    """The first line of every table, key and array item of a valid document."""
    return _Scanner(text).document()


class _Scanner:
    def __init__(self, text: str) -> None:
        self.tokens: list[tuple[str, int]] = []
        line = 1
        for token in _TOKEN.findall(text + "\n"):
            if not token.startswith("#"):
                self.tokens.append((token, line))
            line += token.count("\n")
        self.tokens.reverse()
        self.lines: dict[KeyPath, int] = {}
        self.array_lengths: dict[KeyPath, int] = {}

    def document(self) -> dict[KeyPath, int]:
        table: KeyPath = ()
        while self.tokens:
            if self._take("["):
                table = self._header()
            elif not self._take("\n", "]"):
                self._pair(table)
        return self.lines

    def _take(self, *wanted: str) -> bool:
        return self.tokens[-1][0] in wanted and bool(self.tokens.pop())

    def _mark(self, path: KeyPath) -> None:
        for length in range(1, len(path) + 1):
            self.lines.setdefault(path[:length], self.tokens[-1][1])

    def _key(self, end: str) -> KeyPath:
        text = ""
        while not self._take(end):
            text += self.tokens.pop()[0]
        node, path = tomllib.loads(f"{text} = 0"), []
        while isinstance(node, dict):
            ((key, node),) = node.items()
            path.append(key)
        return tuple(path)

    def _header(self) -> KeyPath:
        appends = self._take("[")
        keys = self._key("]")
        path: KeyPath = ()
        for rank, key in enumerate(keys, start=1):
            path += (key,)
            if appends and rank == len(keys):
                self.array_lengths[path] = self.array_lengths.get(path, 0) + 1
            if path in self.array_lengths:
                path += (self.array_lengths[path] - 1,)
        self._mark(path)
        return path

    def _pair(self, table: KeyPath) -> None:
        self._value(table + self._key("="))

    def _value(self, path: KeyPath) -> None:
        self._mark(path)
        if self._take("["):
            index = 0
            while not self._take("]"):
                if not self._take(",", "\n"):
                    self._value((*path, index))
                    index += 1
        elif self._take("{"):
            while not self._take("}"):
                if not self._take(",", "\n"):
                    self._pair(path)
        else:
            while self.tokens[-1][0] not in ",]}\n":
                self.tokens.pop()

"""Writing TOML that reads back the same, laid out as the rulesets are."""

import json
import re
from collections.abc import Mapping
from typing import Any

import toml

_WIDTH = 90


class _Encoder(toml.TomlEncoder):  # type: ignore[type-arg]
    """toml 0.10.2 mangles no-break spaces and backslashes, and nests arrays of tables wrongly."""

    def __init__(self) -> None:
        super().__init__()
        self.dump_funcs[str] = _quoted
        self.dump_funcs[dict] = self._table
        self.dump_funcs[list] = self._list

    def _table(self, table: dict[str, Any]) -> str:
        pairs = ", ".join(f"{key(name)} = {self.dump_value(item)}" for name, item in table.items())
        return f"{{ {pairs} }}"

    def _list(self, items: list[Any]) -> str:
        texts = [str(self.dump_value(item)) for item in items]
        is_table = len(items) > 1 and isinstance(items[0], dict)
        if len(line := f"[{', '.join(texts)}]") < _WIDTH and not is_table:
            return line
        return "[\n" + "".join(f"  {text},\n".replace("\n ", "\n   ") for text in texts) + "]"


def _quoted(text: str) -> str:
    # JSON's escapes are all TOML's too; TOML also forbids a bare DEL.
    return json.dumps(text, ensure_ascii=False).replace("\x7f", "\\u007f")


def key(name: str) -> str:
    return name if re.fullmatch(r"[A-Za-z0-9_-]+", name) else _quoted(name)


def pairs(table: Mapping[str, Any]) -> str:
    """A line for each key. TOML has no null, so None is left out."""
    encoder = _Encoder()
    return "".join(
        f"{key(name)} = {encoder.dump_value(item)}\n"
        for name, item in table.items()
        if item is not None
    )

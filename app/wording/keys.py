"""What each key of a result or of a request means. keys.toml says how it is written."""

from collections.abc import Mapping
from functools import cache
from pathlib import Path
from typing import Any, NamedTuple

import tomli

COMMON = "common"


class Unit(NamedTuple):
    json_type: str = ""
    name: str = ""  # for programs
    shown: str = ""  # a unit of `Language.show`


class Entry(NamedTuple):
    kind: str  # as "list of euros?"
    meaning: str = ""
    headings: tuple[str, ...] = ()
    is_optional: bool = False

    @property
    def unit(self) -> Unit:
        return units().get(self.kind.rpartition(" ")[2].removesuffix("?"), Unit())


@cache
def wording(name: str) -> dict[str, Any]:
    return tomli.loads((Path(__file__).parent / f"{name}.toml").read_text("utf-8"))


@cache
def units() -> Mapping[str, Unit]:
    return {name: Unit(*parts) for name, parts in wording("keys")["units"].items()}


def qualified(key: str) -> list[tuple[str, str]]:
    """The ways to read a key as a stem and a qualifier, as `annuity_real` and `low`."""
    found = (ending for ending in wording("keys")["qualifiers"] if key.endswith(f"_{ending}"))
    return [(key.removesuffix(f"_{ending}"), ending) for ending in found]


def table_of(shape: str) -> dict[str, Any]:
    table: dict[str, Any] = wording("keys").get(shape) or wording("inputs").get(shape, {})
    return table


@cache
def entries(shape: str) -> Mapping[str, Entry]:
    """The keys that a table lists, with those that it borrows."""
    table = table_of(shape)
    found = dict(entries(table["_like"])) if "_like" in table else {}
    found |= {key: entries(COMMON)[key] for key in table.get("_common", ())}
    for part, is_optional in ((table, False), (table.get("_optional", {}), True)):
        for key, given in part.items():
            if not key.startswith("_"):
                kind, *words = ("", given) if isinstance(given, str) else given
                found[key] = Entry(kind, "".join(words[:1]), tuple(words[1:]), is_optional)
    return found


def find(key: str, *shapes: str) -> Entry | None:
    """A key as the first of some shapes understands it, or else as all results do."""
    for shape in (*shapes, COMMON):
        if (entry := entries(shape).get(key)) and entry.meaning:
            return entry
    for stem, ending in qualified(key):
        if entry := find(stem, *shapes):
            return Entry(entry.kind, f"{entry.meaning}; {wording('keys')['qualifiers'][ending]}")
    return None


@cache
def headed() -> Mapping[str, Entry]:
    """The keys that have a heading in reports."""
    shapes = (name for name in wording("keys") if name not in ("units", "qualifiers"))
    return {key: it for name in shapes for key, it in entries(name).items() if it.headings}

"""The shape of a result, said once: by its class.

The keys of a `Shaped` class are its public fields, and the properties whose return type is marked.
`to_data`, data frames and the OpenAPI document all follow from them. What each key means, and its
unit, is in app/wording/keys.toml.
"""

from collections.abc import Callable, Iterator, Mapping, Sized
from datetime import date
from functools import cache
from operator import attrgetter
from pathlib import PurePath
from typing import Annotated, Any, NamedTuple, TypeAlias, TypeVar

import attrs

from perenne.core.notices import Notice

_SCALARS = frozenset((type(None), bool, int, float, str, date))
_LONGEST_REPR = 300


class Key(NamedTuple):
    """A mark on a type, as `Annotated[date, Key("from")]`: how the attribute appears in data."""

    name: str = ""  # by default the attribute's, less a leading underscore
    under: str = ""  # the key of an object that holds it
    inline: bool = False  # its own keys stand in its place
    optional: bool = False  # left out when it is None
    last: bool = False
    parts: tuple[str, ...] | None = None  # see `parts`
    # What a type such as `dict` leaves unsaid: a class, or a table of keys.toml.
    shape: type | str = ""
    write: Callable[[Any], Any] | None = None  # in place of `plain`


def parts(*paths: str, under: str = "", optional: bool = False) -> Key:
    """Keys taken from inside an attribute, each as "title" or as "unit.name as unit"."""
    return Key(parts=paths, under=under, optional=optional)


T = TypeVar("T")
Shown: TypeAlias = Annotated[T, Key()]
Hidden: TypeAlias = Annotated[T, parts()]
Inline: TypeAlias = Annotated[T, Key(inline=True)]
IfAny: TypeAlias = Annotated[T, Key(optional=True)]


class Source(NamedTuple):
    """Where a key's value is: in an attribute, or in a `part` of it, which `read` fetches."""

    key: Key
    attribute: str
    part: str = ""
    read: Callable[[Any], Any] | None = None


class Shaped:
    """An attrs class that is a result, or a piece of one."""

    __slots__ = ()

    def __init_subclass__(cls) -> None:
        cls.__repr__ = Shaped.__repr__  # type: ignore[method-assign]  # or attrs writes its own

    def to_data(self) -> dict[str, Any]:
        """As plain data: what `--format json` prints."""
        data: dict[str, Any] = {}
        kind: Any = type(self)
        for key, attribute, _, read in sources(kind):
            value = getattr(self, attribute)
            if read and value is not None:
                value = read(value)
            if value is None and key.optional:
                continue
            if type(value) not in _SCALARS:
                value = (key.write or plain)(value)
            if not key.inline:
                (data.setdefault(key.under, {}) if key.under else data)[key.name] = value
            elif isinstance(value, dict):
                data |= value
            else:  # a section that is nothing but its rows
                return value  # type: ignore[no-any-return]
        return data

    def __repr__(self) -> str:
        """Single figures in full, and only a hint of what may grow with the staff."""
        kind: Any = type(self)
        names = [field.name for field in attrs.fields(kind) if field.repr and field.name[0] != "_"]
        told = ", ".join(f"{name}={_briefly(getattr(self, name))}" for name in names)
        return f"{kind.__name__}({_cut(told, _LONGEST_REPR)})"


@cache
def sources(kind: Any) -> tuple[Source, ...]:
    """The keys of an attrs class, in order."""
    found: list[Source] = []
    for field in attrs.fields(kind):
        if not field.name.startswith("_") or _marks(field.type):
            found += _marked(field.name, _marks(field.type) or [Key()])
    members = {name: it for base in reversed(kind.__mro__) for name, it in vars(base).items()}
    for name, member in members.items():
        if isinstance(member, property):
            found += _marked(name, _marks(member.fget.__annotations__.get("return")))
        elif isinstance(source := getattr(member, "source", None), Source):
            found.append(source)  # a descriptor that says where it reads, as a study's sections
    return tuple(sorted(found, key=lambda source: source.key.last))


def _marks(hint: Any) -> list[Key]:
    return [mark for mark in getattr(hint, "__metadata__", ()) if isinstance(mark, Key)]


def _marked(attribute: str, marks: list[Key]) -> Iterator[Source]:
    for key in marks:
        if key.parts is None:
            yield Source(key._replace(name=key.name or attribute.lstrip("_")), attribute)
        for part in key.parts or ():
            path, _, name = part.partition(" as ")
            named = key._replace(name=name or path.rpartition(".")[2])
            yield Source(named, attribute, path, attrgetter(path))


def plain(value: Any) -> Any:
    """Anything that a result holds, as dicts, lists and single values."""
    if type(value) in _SCALARS:
        return value
    if isinstance(value, Shaped):
        return value.to_data()
    if isinstance(value, tuple | list):
        return [item if type(item) in _SCALARS else plain(item) for item in value]
    if isinstance(value, Mapping):
        return {str(name): plain(item) for name, item in value.items()}
    if isinstance(value, Notice):
        return value.sentence
    if isinstance(value, PurePath):
        return str(value)
    if attrs.has(type(value)):
        return attrs.asdict(value, filter=lambda field, _: not field.name.startswith("_"))
    return value


def _briefly(value: Any) -> str:
    if isinstance(value, str | float | int | None):
        return _cut(repr(value), 70)
    if isinstance(value, date | PurePath):
        return _cut(str(value), 70)
    if isinstance(value, Mapping):
        return f"<{_cut(', '.join(map(str, value)), 110)}>"
    if isinstance(value, Sized):
        return f"<{len(value)} item{'s' * (len(value) != 1)}>"
    return f"<{getattr(value, 'name', type(value).__name__)}>"


def _cut(text: str, most: int) -> str:
    return text if len(text) <= most else f"{text[: most - 1]}…"

"""Values held against annotations: those of a file's tables, and the arguments of a call.

Otherwise a wrong type fails far from its cause, and a misspelt choice may not fail at all.
"""

import inspect
import re
from collections.abc import Callable, Collection, Iterable, Mapping, Sequence
from contextlib import suppress
from datetime import date, datetime
from enum import EnumType
from functools import cache, wraps
from numbers import Integral, Real
from os import PathLike
from pathlib import Path
from types import NoneType, SimpleNamespace, UnionType
from typing import Any, Literal, TypeVar, Union, cast, get_args, get_origin, get_type_hints

import attrs

from perenne.core.errors import InputError, PerenneError, Problem, suggest
from perenne.core.files.toml_file import dotted, undotted
from perenne.core.files.toml_lines import KeyPath

C = TypeVar("C", bound=Callable[..., Any])

_MOST_FAULTS = 10
_ISO = re.compile(r"\d{4}-\d\d-\d\d")
_ANY_LIST = (Collection, Iterable, Sequence)
_LISTS = (tuple, list, set, frozenset, *_ANY_LIST)
# What to write in a file, and what to give in Python.
_WORDS: dict[Any, tuple[str, str]] = {
    float: ("a number, without quotes", "a number"),
    int: ("a whole number, without quotes", "a whole number"),
    bool: ("true or false", "True or False"),
    str: ("a text in quotes", "a text"),
    date: ("a date such as 2026-01-01, without quotes", "a datetime.date"),
    bytes: ("bytes", "bytes"),
    Callable: ("a function", "a function"),
    **dict.fromkeys((dict, Mapping), ("a table of keys", "a dict")),
    **dict.fromkeys(_LISTS, ("a list in [brackets]", "a list")),
}
_BUILT_BY_HAND: set[type] = set()


class DataFrame:
    """Stands for pandas' class in annotations, so that checking does not import it."""


class Infinite(float):
    """In an annotation, allows the open end of a range: `inf`, which JSON writes as a text."""


_WORDS[Infinite] = ("inf", "math.inf")


@attrs.define
class Checker:
    """Gathers the `faults` of what it is shown: each one's keys, message and remedy.

    In TOML and JSON any class is a table of its fields. So is a `checked` one among the arguments
    of a constructor. JSON has no dates: there, an ISO text is one.
    """

    dialect: Literal["toml", "json", "constructor", "function"]
    faults: list[tuple[KeyPath, str, str]] = attrs.Factory(list)

    def conform(self, value: Any, kind: Any, at: KeyPath) -> Any:
        """The value as a `kind`, which is of no use if `faults` has grown."""
        choices = _choices(kind)
        if choices.get(type(value)) == () and type(value) not in (int, float):
            return value  # most values, so it is worth a short cut
        value = _native(value)
        if self.dialect == "json" and date in choices and _ISO.fullmatch(str(value)):
            with suppress(ValueError):
                return date.fromisoformat(value)
        if isinstance(value, str | PathLike) and next(iter(choices)) in _ANY_LIST:
            value = [value]  # one name stands for a list of one
        fitting = [k for k, inner in choices.items() if is_a(value, k, inner)]
        if isinstance(value, Mapping):
            # A table with none of a class's keys is a table by name, where that may stand too.
            classes = filter(self._is_table, choices)
            if found := [k for k in classes if not fitting or _names_a_key(value, keys_of(k))]:
                return self._record(value, found[0], at)
        if not fitting:
            return self.faults.append((at, *self._misfit(value, choices)))
        outer, inner = fitting[0], choices[fitting[0]] or (Any, Any)
        if outer in (dict, Mapping):
            keys = (str(k) if inner[0] is str else self.conform(k, inner[0], at) for k in value)
            pairs = zip(keys, value.values(), strict=True)
            return {key: self.conform(item, inner[1], (*at, str(key))) for key, item in pairs}
        if outer in _LISTS:
            items = (self.conform(item, inner[0], (*at, n)) for n, item in enumerate(value))
            return tuple(items) if outer in _ANY_LIST else outer(items)
        if outer is Infinite:
            return float(value)
        return outer(value) if outer is float or isinstance(outer, EnumType) else value

    def refuse(self) -> None:
        if faults := self.faults[:_MOST_FAULTS]:
            raise InputError(*(Problem(m, remedy, field=dotted(at)) for at, m, remedy in faults))

    def _is_table(self, kind: Any) -> bool:
        if self.dialect in ("toml", "json"):
            return attrs.has(kind)
        return self.dialect == "constructor" and kind in _BUILT_BY_HAND

    def _record(self, table: Mapping[Any, Any], kind: Any, at: KeyPath) -> Any:
        before, fields, given = len(self.faults), keys_of(kind), {}
        table = {_key(name, fields): value for name, value in table.items()}
        for key, field in fields.items():
            if key in table:
                given[field.alias] = self.conform(table[key], field.type or Any, (*at, key))
            elif field.default is attrs.NOTHING:
                self.faults.append(((*at, key), "is missing", "Add it"))
        for key in sorted(map(str, table.keys() - fields.keys())):
            # `attrs.asdict` writes private fields too, and its tables must be read back.
            if not (key.startswith("_") and key in attrs.fields_dict(kind)):
                self.faults.append(((*at, key), "unknown key", suggest(key, fields)))
        try:
            return kind(**given) if len(self.faults) == before else None
        except PerenneError as error:
            for problem in error.problems:
                self.faults.append(
                    ((*at, *undotted(problem.field)), problem.message, problem.remedy)
                )

    def _misfit(self, value: object, choices: Mapping[Any, tuple[Any, ...]]) -> tuple[str, str]:
        in_python = self.dialect not in ("toml", "json") or attrs.has(type(value))
        words = []
        for kind, inner in choices.items():
            if kind is Literal or isinstance(kind, EnumType):
                quoted = (repr(_native(choice)) for choice in inner or list(cast(Any, kind)))
                words += [text if in_python else text.replace("'", '"') for text in quoted]
            elif kind in _WORDS:
                words.append(_WORDS[kind][in_python])
            elif kind is not NoneType:
                named = f"{'an' if kind.__name__[0] in 'AEIOU' else 'a'} {kind.__name__}"
                words.append(named if in_python else getattr(kind, "in_a_file", _WORDS[dict][0]))
        wanted = " or ".join(dict.fromkeys(words)).replace("quotes or", "quotes, or")
        if self.dialect == "json":
            wanted = wanted.replace("01, without quotes", "01")
        if value is None and not in_python:
            return "is null", f"Leave it out, or write {wanted}"
        is_short = isinstance(value, str | Real | date | None)
        found = f"{value!r:.60}" if is_short else f"this {type(value).__name__}"
        if isinstance(value, date | bool) and not in_python:
            found = str(value).lower()
        return f"{found} does not fit here", f"{'Give' if in_python else 'Write'} {wanted}"


def _key(name: Any, keys: Collection[str]) -> Any:
    """`attrs.asdict` writes a keyword with its underscore, and its tables must be read back."""
    return name[:-1] if str(name).endswith("_") and name[:-1] in keys else name


def _names_a_key(table: Mapping[Any, Any], keys: Collection[str]) -> bool:
    return any(_key(name, keys) in keys for name in table)


def is_a(value: object, outer: Any, inner: tuple[Any, ...] = ()) -> bool:
    """Whether `value` has the outer shape of an annotation."""
    if outer is Literal:
        return any(type(value) is type(choice) and value == choice for choice in inner)
    if outer in (int, float):
        is_number = isinstance(value, int | outer) and not isinstance(value, bool)
        return is_number and abs(cast(float, value)) < 1e300
    if outer is Infinite:
        return isinstance(value, float | str) and str(value) in ("inf", "-inf")
    if outer is date:
        return isinstance(value, date) and not isinstance(value, datetime)
    if outer in _LISTS:
        is_list = isinstance(value, (list | tuple, outer))
        return is_list and not isinstance(value, str | bytes | Mapping)
    if isinstance(outer, EnumType):
        return is_a(value, Literal, tuple(member.value for member in cast(Any, outer)))
    if outer is DataFrame:
        return hasattr(value, "itertuples")
    return outer is Any or isinstance(value, {Path: PathLike, dict: Mapping}.get(outer, outer))


def require_fit(value: Any, kind: Any, name: str) -> Any:
    """One argument as a `kind`."""
    checker = Checker("function")
    value = checker.conform(value, kind, (name,))
    checker.refuse()
    return value


@cache
def checked(target: C) -> C:
    """A function, or an attrs class, that refuses by name the arguments that do not fit."""
    if isinstance(target, type):
        _BUILT_BY_HAND.add(target)
        target.__init__ = _checking(target.__init__, "constructor")  # type: ignore[misc]
        return target
    call = _checking(target, "function")
    call.__module__ = "perenne"  # where pickle finds it
    return cast(C, call)


def _checking(function: Callable[..., Any], dialect: Literal["constructor", "function"]) -> Any:
    @wraps(function)
    def call(*args: Any, **keywords: Any) -> Any:
        kinds, checker = _parameters(function), Checker(dialect)

        def conform(name: str, value: Any) -> Any:
            return checker.conform(value, kinds[name], (name,)) if name in kinds else value

        args = (*map(conform, kinds, args), *args[len(kinds) :])
        keywords = {name: conform(name, value) for name, value in keywords.items()}
        checker.refuse()
        return function(*args, **keywords)

    return call


@cache
def _parameters(function: Callable[..., Any]) -> dict[str, Any]:
    given = inspect.signature(function).parameters.values()
    written = {p.name: Any if p.annotation is p.empty else p.annotation for p in given}
    names = {"DataFrame": DataFrame}
    return get_type_hints(SimpleNamespace(__annotations__=written), function.__globals__, names)


@cache
def keys_of(kind: Any) -> dict[str, Any]:
    """A table's keys and their fields. A trailing underscore frees a keyword, as in `from_`."""
    fields = attrs.fields(attrs.resolve_types(kind))
    public = (field for field in fields if field.init and not field.name.startswith("_"))
    return {field.name.removesuffix("_"): field for field in public}


@cache
def _choices(kind: Any) -> dict[Any, tuple[Any, ...]]:
    """Each outer type that an annotation allows, with what stands in its brackets."""
    choices: dict[Any, tuple[Any, ...]] = {}
    for choice in get_args(kind) if get_origin(kind) in (Union, UnionType) else (kind,):
        outer = get_origin(choice) or choice
        choices[outer] = choices.get(outer, ()) + get_args(choice)
    return choices


def _native(value: Any) -> Any:
    """Python's own number or text for numpy's, as a DataFrame gives them, or for an enum's."""
    if type(value) in (int, float, bool, dict, list, tuple):
        return value
    if isinstance(value, str):
        return str.__str__(value)
    numpy_kind = value.dtype.kind if getattr(value, "shape", None) == () else ""
    if type(value).__name__ == "Decimal" or numpy_kind == "f":
        return float(str(value))  # a float32 0.02 is 0.02, not 0.0199999995
    if isinstance(value, Real):
        return int(value) if isinstance(value, Integral) else float(value)
    return value.item() if numpy_kind in ("i", "u", "b", "U") else value

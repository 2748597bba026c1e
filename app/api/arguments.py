"""What callers pass to the public functions, held against the annotations before any work.

Otherwise a wrong type fails far from its cause, and a misspelt choice in an object built by hand
may not fail at all.
"""

import inspect
from collections.abc import Callable, Collection, Iterator, Mapping, Sequence
from datetime import date, datetime
from decimal import Decimal
from functools import cache, wraps
from itertools import islice
from numbers import Integral, Real
from os import PathLike
from pathlib import Path
from types import NoneType, SimpleNamespace
from typing import Any, Literal, get_args, get_origin, get_type_hints

import attrs

from perenne.core.errors import InputError, Problem
from perenne.core.files.structure import choices_of

_MOST_FAULTS = 10
_NEVER_BUILT_BY_HAND = ("Law", "LawChoice", "StudyResult", "Notice")  # or check themselves
_STANDS_FOR: dict[Any, Any] = {float: Real, int: Integral, Path: PathLike, tuple: tuple | list}
_WORDS: dict[Any, str] = {
    float: "a number",
    int: "a whole number",
    bool: "True or False",
    str: "a text",
    bytes: "bytes",
    date: "a datetime.date",
    Mapping: "a dict",
    Callable: "a function",
}


class DataFrame:
    """Stands for pandas' class in annotations, so that checking does not import it."""


@cache
def checked(function: Callable[..., Any]) -> Callable[..., Any]:
    """The function as `perenne` offers it."""
    signature = inspect.signature(function)
    written = {name: parameter.annotation for name, parameter in signature.parameters.items()}
    names = {"DataFrame": DataFrame}
    kinds = get_type_hints(SimpleNamespace(__annotations__=written), function.__globals__, names)

    @wraps(function)
    def call(*args: Any, **keywords: Any) -> Any:
        bound = signature.bind(*args, **keywords)
        given = bound.arguments
        given.update({name: _as_meant(value, kinds[name]) for name, value in given.items()})
        faults = (fault for name in given for fault in _faults(given[name], kinds[name], name))
        if problems := list(islice(faults, _MOST_FAULTS)):
            raise InputError(*problems)
        return function(*bound.args, **bound.kwargs)

    call.__module__ = "perenne"  # where pickle finds it
    return call


def _as_meant(value: Any, kind: Any) -> Any:
    """One name stands for a list of one, and settings may hold a DataFrame's numbers."""
    choices = choices_of(kind)
    if isinstance(value, Mapping) and Mapping[str, Any] in choices:
        return _plain(value)
    is_list = get_origin(choices[0]) in (Collection, Sequence)
    return [value] if is_list and isinstance(value, str | PathLike) else value


def _plain(value: Any) -> Any:
    if isinstance(value, Mapping):
        return {str(key): _plain(item) for key, item in value.items()}
    if isinstance(value, list | tuple):
        return [_plain(item) for item in value]
    if isinstance(value, Decimal) or _numpy_kind(value) == "f":
        return float(str(value))  # a float32 0.02 is 0.02, not 0.0199999995
    return value.item() if _numpy_kind(value) in ("i", "u", "b", "U") else value


def _numpy_kind(value: Any) -> str:
    return str(value.dtype.kind) if getattr(value, "shape", None) == () else ""


def _faults(value: Any, kind: Any, place: str) -> Iterator[Problem]:
    choices = choices_of(kind)
    inside = [list(_inside(value, k, place)) for k in choices if _has_shape(value, k)]
    if inside:
        yield from min(inside, key=len)
        return
    is_short = isinstance(value, str | Real | Decimal | date | None)
    found = f"{value!r:.60}" if is_short else f"this {type(value).__name__}"
    wanted = " or ".join(dict.fromkeys(_words(k) for k in choices if k is not NoneType))
    yield Problem(f"{found} does not fit here", f"Give {wanted}", field=place)


def _has_shape(value: Any, kind: Any) -> bool:
    outer = get_origin(kind) or kind
    if outer is Literal:
        return isinstance(value, str | Integral) and value in get_args(kind)
    if outer is DataFrame:
        return hasattr(value, "itertuples")
    if outer is Any or not isinstance(outer, type):
        return True
    if isinstance(value, bool) or _numpy_kind(value) == "b":
        return outer in (bool, object)
    if outer in (Collection, Sequence) and isinstance(value, str | bytes):
        return False
    if outer is date and isinstance(value, datetime):
        return False
    return isinstance(value, _STANDS_FOR.get(outer, outer))


def _inside(value: Any, kind: Any, place: str) -> Iterator[Problem]:
    outer, inner = get_origin(kind), get_args(kind)
    if outer is Mapping:
        for key, item in value.items():
            yield from _faults(item, inner[1], f"{place}.{key}")
    elif outer in (Collection, Sequence) or (outer is tuple and inner[-1] is ...):
        faults = (f for n, v in enumerate(value, 1) for f in _faults(v, inner[0], f"{place}[{n}]"))
        yield from islice(faults, 1)
    elif isinstance(kind, type) and attrs.has(kind) and kind.__name__ not in _NEVER_BUILT_BY_HAND:
        for field in attrs.fields(kind):
            yield from _faults(getattr(value, field.name), field.type, f"{place}.{field.name}")


def _words(kind: Any) -> str:
    outer = get_origin(kind) or kind
    if outer is Literal:
        return " or ".join(map(repr, get_args(kind)))
    if outer in _WORDS:
        return _WORDS[outer]
    name = outer.__name__
    return "a list" if get_origin(kind) else f"{'an' if name[0] in 'AEIOU' else 'a'} {name}"

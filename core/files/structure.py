"""From plain data to frozen attrs classes, strictly: nothing is coerced and nothing ignored."""

import math
import re
from collections.abc import Callable, Iterator, Mapping
from contextlib import suppress
from datetime import date
from functools import cache
from numbers import Integral, Real
from types import NoneType, UnionType
from typing import Any, Literal, TypeVar, Union, get_args, get_origin

import attrs
import cattrs
from cattrs.errors import AttributeValidationNote, IterableValidationNote
from cattrs.gen import make_dict_structure_fn, make_mapping_structure_fn, override

from perenne.core.errors import InputError, PerenneError, Problem, suggest
from perenne.core.files.toml_file import TomlFile
from perenne.core.files.toml_lines import KeyPath

T = TypeVar("T")
_Hook = Callable[[Any, Any], Any]

_ISO = re.compile(r"\d{4}-\d\d-\d\d")
_WORDS: dict[Any, str] = {
    float: "a number, without quotes",
    int: "a whole number, without quotes",
    bool: "true or false",
    str: "a text in quotes",
    date: "a date such as 2026-01-01, without quotes",
    tuple: "a list in [brackets]",
}


def structure(data: object, kind: type[T], file: TomlFile, at: KeyPath = ()) -> T:
    """Build a `kind`, or raise every fault at once. `at` is where `data` stands in `file`.

    Data that no TOML text gave may come from JSON, which has no dates: there, ISO texts are dates.
    """
    try:
        return _converter(dates_as_text=not file.text).structure(data, kind)
    except (cattrs.BaseValidationError, PerenneError) as error:
        raise InputError(*(file.problem(*fault) for fault in _faults(error, at))) from None


def is_a(value: object, kind: Any) -> bool:
    """Whether `value` has the outer shape of the annotation `kind`."""
    if type(value) is kind and kind is not float:
        return True  # most values of a ruleset, and get_origin is slow
    origin = get_origin(kind) or kind
    if origin is Literal:
        return any(type(value) is type(choice) and value == choice for choice in get_args(kind))
    if kind is float:
        return isinstance(value, int | float) and not isinstance(value, bool) and _finite(value)
    if origin is tuple:
        return isinstance(value, list | tuple)
    if origin in (dict, Mapping) or attrs.has(kind):
        return isinstance(value, Mapping)
    return type(value) is kind


def require_types(record: Any) -> None:
    """For an object that a caller builds by hand: refuse each field of the wrong kind.

    numpy's numbers and texts, as a DataFrame gives them, become Python's. So does a `StrEnum`.
    """
    problems = []
    for field in attrs.fields(type(record)):
        kinds, value = choices_of(field.type), getattr(record, field.name)
        if isinstance(value, Real) and not isinstance(value, bool):
            value = int(value) if isinstance(value, Integral) else float(value)
            object.__setattr__(record, field.name, value)
        elif isinstance(value, str) and not any(is_a(value, kind) for kind in kinds):
            value = str(value)
            object.__setattr__(record, field.name, value)
        if not any(isinstance(value, k) if attrs.has(k) else is_a(value, k) for k in kinds):
            names = (getattr(k, "__name__", "") for k in kinds if get_origin(k) is not Literal)
            words = (_describe(k) for k in kinds if get_origin(k) is Literal)
            wanted = " or ".join([*words, *(f"a {name}" for name in names if name != "NoneType")])
            message = f"{value!r:.60} does not fit here"
            problems.append(Problem(message, f"Give {wanted}", field=field.name))
    if problems:
        raise InputError(*problems)
    attrs.validate(record)


def choices_of(kind: Any) -> tuple[Any, ...]:
    return get_args(kind) if get_origin(kind) in (Union, UnionType) else (kind,)


def _finite(number: float) -> bool:
    return abs(number) < 1e300 and math.isfinite(number)


def _describe(kind: Any) -> str:
    if get_origin(kind) is Literal:
        return " or ".join(f'"{c}"' if isinstance(c, str) else str(c) for c in get_args(kind))
    return _WORDS.get(get_origin(kind) or kind, "a table of keys")


@cache
def _converter(dates_as_text: bool) -> cattrs.Converter:
    converter = cattrs.Converter()

    def refuse(value: object, *kinds: Any) -> InputError:
        words = (
            "a date such as 2026-01-01" if kind is date and dates_as_text else _describe(kind)
            for kind in kinds
            if kind is not NoneType
        )
        wanted = ", or ".join(dict.fromkeys(words))
        if value is None:  # TOML has no such value
            return InputError(Problem("is null", f"Leave it out, or write {wanted}"))
        return InputError(Problem(f"{str(value)[:60]!r} does not fit here", f"Write {wanted}"))

    def dated(value: Any, kind: Any) -> Any:
        if dates_as_text and kind is date and isinstance(value, str) and _ISO.fullmatch(value):
            with suppress(ValueError):
                return date.fromisoformat(value)
        return value

    def plain(value: Any, kind: Any) -> Any:
        if not is_a(value := dated(value, kind), kind):
            raise refuse(value, kind)
        return float(value) if kind is float else value

    def either(value: Any, union: Any) -> Any:
        fitting = [kind for kind in get_args(union) if is_a(dated(value, kind), kind)]
        if not fitting:
            raise refuse(value, *get_args(union))
        # A table with none of a record's keys is a table by name, where that may stand too.
        likely = (k for k in fitting if not attrs.has(k) or value.keys() & attrs.fields_dict(k))
        return None if value is None else converter.structure(value, next(likely, fitting[0]))

    def guarded(kind: Any, hook: _Hook) -> _Hook:
        return lambda value, _: hook(plain(value, kind), kind)

    def record(kind: Any) -> _Hook:
        # A trailing underscore frees a keyword: `from_` is the key `from`.
        keys = {field.name: field.name.removesuffix("_") for field in attrs.fields(kind)}
        renames: Any = {name: override(rename=key) for name, key in keys.items() if name != key}
        build = make_dict_structure_fn(kind, converter, _cattrs_forbid_extra_keys=True, **renames)
        return guarded(kind, build)

    def is_plain(kind: Any) -> bool:
        return kind in (float, int, bool, str, date) or get_origin(kind) is Literal

    converter.register_structure_hook_factory(attrs.has, record)
    converter.register_structure_hook_factory(
        _generic(dict, Mapping),
        lambda kind: guarded(kind, make_mapping_structure_fn(kind, converter)),
    )
    converter.register_structure_hook_func(
        _generic(tuple),
        lambda value, kind: tuple(converter.structure(plain(value, kind), _list_of(kind))),
    )
    converter.register_structure_hook_func(_generic(Union, UnionType), either)
    converter.register_structure_hook_func(is_plain, plain)
    for kind in (float, int, bool, str, date):
        converter.register_structure_hook(kind, plain)
    return converter


def _generic(*origins: object) -> Callable[[Any], bool]:
    return lambda kind: get_origin(kind) in origins


def _list_of(kind: Any) -> Any:
    return list.__class_getitem__(get_args(kind)[0])


def _faults(error: BaseException, path: KeyPath) -> Iterator[tuple[KeyPath, str, str]]:
    for note in getattr(error, "__notes__", ()):
        if isinstance(note, AttributeValidationNote):
            path += (note.name.removesuffix("_"),)
        elif isinstance(note, IterableValidationNote):
            path += (note.index,)
    if isinstance(error, cattrs.BaseValidationError):
        for inner in error.exceptions:
            yield from _faults(inner, path)
    elif isinstance(error, cattrs.ForbiddenExtraKeysError):
        known = [field.name.removesuffix("_") for field in attrs.fields(error.cl)]
        for key in sorted(error.extra_fields):
            yield (*path, key), "unknown key", suggest(key, known)
    elif isinstance(error, PerenneError):
        for problem in error.problems:
            keys = problem.field.split(".") if problem.field else ()
            yield (*path, *keys), problem.message, problem.remedy
    elif isinstance(error, KeyError):
        yield path, "is missing", "Add it"
    else:
        raise error

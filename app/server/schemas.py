"""JSON Schema from the classes that check requests and hold results, so that they cannot differ."""

import sys
from collections.abc import Callable, Mapping
from datetime import date
from enum import EnumType
from inspect import cleandoc, get_annotations
from pathlib import Path
from types import NoneType, SimpleNamespace, UnionType
from typing import Any, Literal, Union, get_args, get_origin, get_type_hints

import attrs

from perenne.core.bounds import Between
from perenne.core.notices import Notice
from perenne.core.shapes import Shaped, Source, sources
from perenne.core.typecheck import Infinite, keys_of
from perenne.studies.columns import Columns
from perenne.wording import keys

Schema = dict[str, Any]

_PLAIN: dict[Any, Schema] = {
    Any: {},
    NoneType: {"type": "null"},
    bool: {"type": "boolean"},
    int: {"type": "integer"},
    float: {"type": "number"},
    Infinite: {"type": "string", "enum": ["inf", "-inf"]},
    date: {"type": "string", "format": "date"},
    **{text: {"type": "string"} for text in (str, Path, Notice)},
}


def reference(name: str) -> Schema:
    return {"$ref": f"#/components/schemas/{name}"}


def described(schema: Schema, key: str, *shapes: str) -> Schema:
    """With the meaning and the unit that wording/ gives the key."""
    if not (entry := keys.find(key, *shapes)):
        return schema
    if unit := entry.unit.name:
        return schema | {"description": f"{entry.meaning}. Unit: {unit}.", "x-unit": unit}
    return schema | {"description": f"{entry.meaning}."}


@attrs.define
class Schemas:
    """Gathers in `components` each shape that it meets."""

    components: dict[str, Schema] = attrs.field(factory=dict)
    _owners: dict[str, object] = attrs.field(factory=dict)

    def of(self, kind: Any, bounds: Between | None = None, is_answer: bool = False) -> Schema:
        origin, inner = get_origin(kind), get_args(kind)
        if kind in (int, float) and bounds:
            return _PLAIN[kind] | {"minimum": bounds.low, "maximum": bounds.high}
        if isinstance(kind, EnumType):
            origin, inner = Literal, tuple(map(str, kind))
        if origin is Literal:
            return _PLAIN[type(inner[0])] | {"enum": list(inner)}
        if origin in (Union, UnionType):
            return {"anyOf": [self.of(choice, bounds, is_answer) for choice in inner]}
        if origin in (tuple, list):
            return {"type": "array", "items": self.of(inner[0], None, is_answer)}
        if origin in (dict, Mapping):
            return {"type": "object", "additionalProperties": self.of(inner[1], bounds, is_answer)}
        if kind in _PLAIN:
            return dict(_PLAIN[kind])
        name = kind.__name__.removeprefix("_")
        if issubclass(kind, Shaped):
            return self._named(name, kind, self.answer)
        if is_answer:  # an input, as a result repeats it
            return self._named(f"{name}Used", kind, self.answer)
        return self._named(name, kind, self.record)

    def record(self, kind: Any) -> Schema:
        """A request's class, which refuses other keys."""
        schema = _object(kind.__doc__) | {"additionalProperties": False}
        for key, field in keys_of(kind).items():
            bounds = field.validator if isinstance(field.validator, Between) else None
            own = self.of(_hint(kind, field.name), bounds)
            if isinstance(field.default, bool | int | float | str):
                own["default"] = field.default
            _add(schema, key, described(own, key, *_scopes(kind)), field.default is attrs.NOTHING)
        return schema

    def answer(self, kind: Any) -> Schema:
        """A result's class. It allows other keys: those of plugins, and of later releases."""
        schema, scopes = _object(kind.__doc__), _scopes(kind)
        for source in sources(kind):
            key, holder = source.key, schema
            own = self._value(kind, source)
            if key.inline and "properties" not in own:
                return own
            if key.inline:
                for name, inner in own["properties"].items():
                    _add(schema, name, inner, name in own["required"] and not key.optional)
                continue
            if key.under:
                group = self._named(kind.__name__ + key.under.title(), kind, lambda _: _object())
                _add(schema, key.under, described(group, key.under, *scopes))
                holder = self.components[group["$ref"].rpartition("/")[2]]
            _add(holder, key.name, described(own, key.name, *scopes), not key.optional)
        return schema

    def table(self, shape: str) -> Schema:
        """A shape that keys.toml lists."""
        schema = _object(keys.table_of(shape).get("_about"))
        for key, entry in keys.entries(shape).items():
            _add(schema, key, described(self.listed(entry.kind), key, shape), not entry.is_optional)
        return schema

    def listed(self, kind: str) -> Schema:
        """A kind of value as keys.toml writes it."""
        match kind.partition(" of "):
            case "list", _, inner if not inner.endswith("?"):
                return {"type": "array", "items": self.listed(inner)}
            case "map", _, inner:
                return {"type": "object", "additionalProperties": self.listed(inner)}
            case "range", _, inner:
                ends = self.table("Quantiles")
                for end in ends["properties"].values():
                    del end["type"]
                    end |= self.listed(inner)
                return ends
        if kind.endswith("?"):
            return _or_null(self.listed(kind[:-1]))
        if unit := keys.units().get(kind):
            typed = {"type": unit.json_type} if unit.json_type else {}
            return dict(_PLAIN[date]) if kind == "date" else typed
        if not keys.entries(kind):
            raise TypeError(f"keys.toml has no unit or table {kind!r}")
        return self._named(kind, kind, self.table)

    def _value(self, kind: Any, source: Source) -> Schema:
        key, may_be_null = source.key, False
        for name in filter(None, (source.attribute, *source.part.split("."))):
            kind = _hint(kind, name)
            if get_origin(kind) in (Union, UnionType) and NoneType in get_args(kind):
                others = tuple(choice for choice in get_args(kind) if choice is not NoneType)
                kind, may_be_null = Union[others], True  # noqa: UP007
        if isinstance(key.shape, type):
            kind = key.shape
        is_rows = get_origin(kind) in (tuple, list) or (key.write and kind == Columns)
        if not (key.shape and isinstance(key.shape, str)):
            schema = self.answer(kind) if key.inline else self.of(kind, is_answer=True)
        elif is_rows:
            schema = self.listed(f"list of {key.shape}")
        else:
            schema = self.table(key.shape) if key.inline else self.listed(key.shape)
        return _or_null(schema) if may_be_null and not key.optional else schema

    def _named(self, name: str, owner: Any, build: Callable[[Any], Schema]) -> Schema:
        name = keys.table_of(name).get("_name", name)
        if name not in self._owners:
            self._owners[name] = owner
            self.components[name] = build(owner)
        if self._owners[name] != owner:
            raise TypeError(f"two shapes are named {name}")
        return reference(name)


def _object(about: str | None = None) -> Schema:
    told = {"description": cleandoc(about)} if about else {}
    return {"type": "object", **told, "properties": {}, "required": []}


def _add(schema: Schema, key: str, own: Schema, is_required: bool = True) -> None:
    schema["properties"][key] = own
    if is_required and key not in schema["required"]:
        schema["required"].append(key)


def _or_null(schema: Schema) -> Schema:
    return {"anyOf": [*schema.get("anyOf", [schema]), _PLAIN[NoneType]]}


def _scopes(kind: type) -> list[str]:
    return [base.__name__ for base in kind.__mro__]


def _hint(kind: type, name: str) -> Any:
    """The type of one field or property: others may name what is imported only for mypy."""
    for base in kind.__mro__:
        member = vars(base).get(name)
        own = member.fget.__annotations__["return"] if isinstance(member, property) else None
        if written := own or get_annotations(base).get(name):
            alone = SimpleNamespace(__annotations__={name: written})
            return get_type_hints(alone, vars(sys.modules[base.__module__]))[name]
    raise TypeError(f"{kind.__name__}.{name} has no type")

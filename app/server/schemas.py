"""JSON Schema from the classes that check requests and describe answers, so the two agree."""

from collections.abc import Mapping
from datetime import date
from enum import EnumType
from inspect import cleandoc
from types import NoneType, UnionType
from typing import Any, Literal, Union, get_args, get_origin, get_type_hints, is_typeddict

import attrs

from perenne.core.bounds import Between

Schema = dict[str, Any]

_PLAIN: dict[Any, Schema] = {
    Any: {},
    NoneType: {"type": "null"},
    bool: {"type": "boolean"},
    int: {"type": "integer"},
    float: {"type": "number"},
    str: {"type": "string"},
    date: {"type": "string", "format": "date"},
}


def reference(name: str) -> Schema:
    return {"$ref": f"#/components/schemas/{name}"}


@attrs.define
class Schemas:
    """Gathers in `components` each class that it meets."""

    components: dict[str, Schema] = attrs.field(factory=dict)
    _names: dict[type, str] = attrs.field(factory=dict)

    def of(self, kind: Any, bounds: Between | None = None) -> Schema:
        origin, inner = get_origin(kind), get_args(kind)
        if kind in (int, float) and bounds:
            return _PLAIN[kind] | {"minimum": bounds.low, "maximum": bounds.high}
        if isinstance(kind, EnumType):
            origin, inner = Literal, tuple(map(str, kind))
        if origin is Literal:
            return _PLAIN[type(inner[0])] | {"enum": list(inner)}
        if origin in (Union, UnionType):
            return {"anyOf": [self.of(choice, bounds) for choice in inner]}
        if origin in (tuple, list):
            return {"type": "array", "items": self.of(inner[0])}
        if origin in (dict, Mapping):
            return {"type": "object", "additionalProperties": self.of(inner[1], bounds)}
        if kind in _PLAIN:
            return dict(_PLAIN[kind])
        if kind not in self._names:
            name = kind.__name__.removeprefix("_")
            if name in self._names.values():
                raise TypeError(f"two classes are named {name}")
            self._names[kind] = name
            self.components[name] = self.record(kind)
        return reference(self._names[kind])

    def record(self, kind: Any) -> Schema:
        """A request's class refuses other keys. An answer's allows those of later releases."""
        hints = get_type_hints(kind)
        schema: Schema = {"type": "object"}
        if kind.__doc__:
            schema["description"] = cleandoc(kind.__doc__)
        if is_typeddict(kind):
            properties = {key: self.of(hint) for key, hint in hints.items()}
            return schema | {"properties": properties, "required": sorted(kind.__required_keys__)}
        properties, required = {}, []
        for field in attrs.fields(kind):
            key = field.name.removesuffix("_")
            bounds = field.validator if isinstance(field.validator, Between) else None
            properties[key] = self.of(hints[field.name], bounds)
            if field.default is attrs.NOTHING:
                required.append(key)
            elif isinstance(field.default, bool | int | float | str):
                properties[key]["default"] = field.default
        return schema | {
            "properties": properties,
            "required": required,
            "additionalProperties": False,
        }

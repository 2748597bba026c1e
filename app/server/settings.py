"""The schema of a study file: its classes, and what `read_study` does before it builds them."""

from attrs import fields_dict

from perenne.readers.study import _Settings
from perenne.server.schemas import Schema, Schemas, described, reference

KEYS = frozenset(fields_dict(_Settings))

# Their keys have bundled defaults, or can come from a file.
_NOTHING_REQUIRED = ("Asset", "Grid")
_MAY_NAME_A_FILE = (
    ("Assumptions", "turnover"),
    ("Asset", "prices"),
    ("Fund", "prices"),
    ("Grid", "file"),
)
_FILE_NAME = {"type": "string", "description": "The name of one of the request's `files`."}


def study_schema(schemas: Schemas) -> Schema:
    study = schemas.record(_Settings)
    found = schemas.components
    found["Study"] = study | {
        "description": "A study file. A key that is left out takes its bundled default.",
        "required": [],
    }
    for key in ("funds", "grids"):  # they stand at the top level
        study["properties"][key] = found["Plan"]["properties"].pop(key)
    for name in _NOTHING_REQUIRED:
        found[name]["required"] = []
    for name, key in _MAY_NAME_A_FILE:
        keys = found[name]["properties"]
        either = {"anyOf": [keys[key], _FILE_NAME]} if key in keys else _FILE_NAME
        keys[key] = described(either, key, name)
    turnover = found["Assumptions"]["properties"]["turnover"]
    by_category = {"anyOf": [{"type": "number"}, reference("Turnover"), _FILE_NAME]}
    turnover["anyOf"].append({"type": "object", "additionalProperties": by_category})
    return reference("Study")

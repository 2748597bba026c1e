"""A rule's own value, for examples."""

from datetime import date
from typing import Any

from attrs import frozen

from perenne.core.rules.reader import LawReader
from perenne.workbench.lookup import find_rule, rule_keys


@frozen
class Lookup:
    name: str
    keys: tuple[str | int | float | date, ...] = ()
    born: date | None = None


def value(lookup: Lookup, on: date, law: LawReader) -> dict[str, Any]:
    """The value as a ruleset writes it, and the plugin that sets it."""
    rule = find_rule(law.source, lookup.name)
    content = law.value(rule.name, on, *rule_keys(rule, lookup.keys, lookup.born))
    return {"value": rule.plain(content), "plugin": law.source.reading(rule.name, on).value.plugin}

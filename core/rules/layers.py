"""Laying the plugins' rulesets over one another, as they were known on a date."""

from collections import defaultdict
from collections.abc import Sequence
from datetime import date
from pathlib import Path

from attrs import evolve, frozen

from perenne.core.errors import InputError, LawError, Problem, suggest
from perenne.core.files.toml_file import TomlFile
from perenne.core.rules.rule import Rule, Value
from perenne.core.rules.ruleset import Draft, drafts


@frozen
class Layer:
    """The rulesets of one plugin."""

    plugin: str
    files: tuple[Path, ...]
    published: date | None = None
    overrides: frozenset[str] = frozenset()  # the plugins whose values it may replace
    always_known: bool = False


def resolve(layers: Sequence[Layer], known_on: date) -> dict[str, Rule]:
    """Every rule with the values known on that day. Raises all the faults found at once."""
    problems: list[Problem] = []
    found: dict[str, list[tuple[Layer, Draft]]] = defaultdict(list)
    for layer in layers:
        for path in layer.files:
            try:
                for draft in drafts(TomlFile.read(path), problems):
                    found[draft.name].append((layer, draft))
            except InputError as error:
                problems += error.problems
    declared = [name for name in found if any(d.declaration() for _, d in found[name])]
    rules = {}
    for name in sorted(found):
        if name in declared:
            rules[name] = _merge(found[name], known_on, problems)
        else:
            remedy = f"{suggest(name, declared)}. A new rule needs a title and a unit"
            problems += [draft.problem("unknown rule", remedy) for _, draft in found[name]]
    if problems:
        raise LawError(*problems)
    return rules


def _merge(said: list[tuple[Layer, Draft]], known_on: date, problems: list[Problem]) -> Rule:
    owner, rule = next((layer, rule) for layer, draft in said if (rule := draft.declaration()))
    setters: dict[date, list[Layer]] = defaultdict(list)
    values: dict[date, Value] = {}
    # Whoever declares a rule lies beneath those who amend it, whatever their dates.
    for layer, draft in sorted(said, key=lambda pair: pair[0] is not owner):
        problems += _redeclared(draft, rule)
        for index, entry in draft.entries(rule, problems):
            start = entry.from_
            for rival in setters[start]:
                if rival is layer:
                    message = f"a second value from {start}"
                    problems.append(draft.problem(message, "Keep one", "values", index))
                elif rival is not owner and rival.plugin not in layer.overrides:
                    message = f"{layer.plugin} and {rival.plugin} both set it from {start}"
                    remedy = f'Add "{rival.plugin}" to `requires` in plugin.toml, or drop one'
                    problems.append(draft.problem(message, remedy, "values", index))
            setters[start].append(layer)
            published = entry.published or layer.published or start
            if layer.always_known or published <= known_on:
                details = (entry.until, entry.unconfirmed, entry.note)
                values[start] = Value(
                    start, entry.value, entry.reference, published, layer.plugin, *details
                )
    checks = [draft.heading.checked for _, draft in said if draft.heading.checked]
    return evolve(rule, values=tuple(values.values()), checked=max(checks, default=None))


def _redeclared(draft: Draft, rule: Rule) -> list[Problem]:
    """Formulas rely on a rule's unit and shape, so an overlay cannot change them."""
    declared = {"unit": rule.unit.name, "by": rule.by, "grows_with": rule.grows_with}
    return [
        draft.problem(f"differs from the rule's own ({value})", "Remove this line", key)
        for key, value in declared.items()
        if getattr(draft.heading, key) not in ("", (), None, value)
    ]

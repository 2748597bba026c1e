"""Laying the plugins' rulesets over one another, as they were known on a date."""

from collections import defaultdict
from collections.abc import Collection, Iterator, Mapping, Sequence
from datetime import date
from pathlib import Path
from typing import TypeAlias

from attrs import evolve, field, frozen

from perenne.core.errors import InputError, LawError, Problem, suggest
from perenne.core.files.text import decode, read_bytes
from perenne.core.files.toml_file import TomlFile
from perenne.core.rules.amendments import misfit
from perenne.core.rules.rule import Content, Rule, Value
from perenne.core.rules.ruleset import Draft, drafts


@frozen
class Layer:
    """The rulesets of one plugin, or those of an exported law."""

    plugin: str
    files: tuple[Path | TomlFile, ...]
    published: date | None = None
    overrides: frozenset[str] = frozenset()  # the plugins whose values it may replace
    always_known: bool = False
    is_bundled: bool = False  # and so checked before its release
    credits: Mapping[tuple[str, date], str] = field(factory=dict)  # whose each exported value is


# Rules whose index was corrected, and the one that overlays written before may still repeat.
_FORMER_INDEX = {"cnav.minimum.base": "prices", "cnav.minimum.increased": "prices"}

# What each layer says of each rule.
Said: TypeAlias = dict[str, list[tuple[Layer, Draft]]]


def resolve(layers: Sequence[Layer], known_on: date) -> dict[str, Rule]:
    """Every rule with the values known on that day. Raises all the faults found at once."""
    problems: list[Problem] = []
    rules = merge(gather(layers, problems), known_on, problems)
    if problems:
        raise LawError(*problems)
    return rules


def gather(
    layers: Sequence[Layer], problems: list[Problem], only: Collection[str] | None = None
) -> Said:
    """Read the layers; or, of the bundled ones, `only` some rules and those that others amend."""
    read = {
        rank: list(_drafts(layer, problems))
        for rank, layer in enumerate(layers)
        if only is None or not layer.is_bundled
    }
    wanted = {*(only or ()), *(draft.name for found in read.values() for draft in found)}
    said: Said = defaultdict(list)
    for rank, layer in enumerate(layers):
        for draft in read[rank] if rank in read else _drafts(layer, problems, wanted):
            if draft.name in wanted:
                said[draft.name].append((layer, draft))
    return dict(said)


def _drafts(
    layer: Layer, problems: list[Problem], wanted: Collection[str] | None = None
) -> Iterator[Draft]:
    for file in layer.files:
        if isinstance(file, Path):
            try:
                text = decode(read_bytes(file), str(file))
            except InputError as error:
                problems += error.problems
                continue
            if not text.strip():
                problems.append(Problem("is empty", "Save it again, or delete it", str(file)))
            # Parsing is most of the cost, and a file that sets a rule must spell its name.
            if wanted and not any(all(p in text for p in name.split(".")) for name in wanted):
                continue
            file = TomlFile.salvage(text, str(file), problems, layer.is_bundled)
        yield from drafts(file, problems)


def merge(said: Said, known_on: date, problems: list[Problem]) -> dict[str, Rule]:
    """The rules, less any faulty values. The faults go to `problems`."""
    declared = {name for name in said if any(draft.declaration() for _, draft in said[name])}
    rules = {}
    for name in sorted(said):
        if name in declared:
            rules[name] = _merge(said[name], known_on, problems)
        else:
            remedy = f"{suggest(name, declared)}. A new rule needs a title and a unit"
            problems += [draft.problem("unknown rule", remedy) for _, draft in said[name]]
    return rules


def _merge(said: list[tuple[Layer, Draft]], known_on: date, problems: list[Problem]) -> Rule:
    owner, rule = next((layer, rule) for layer, draft in said if (rule := draft.declaration()))
    setters: dict[date, list[Layer]] = defaultdict(list)
    values: dict[date, Value] = {}
    own: list[Content] = []
    # Whoever declares a rule lies beneath those who amend it, whatever their dates.
    for layer, draft in sorted(said, key=lambda pair: pair[0] is not owner):
        problems += _redeclared(draft, rule)
        for index, entry in draft.entries(rule, problems, layer.is_bundled):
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
            if entry.value is None:
                continue
            if layer is owner:
                own.append(entry.value)
            elif fault := misfit(rule, entry.value, own):
                problems.append(draft.problem(*fault, "values", index, "value"))
                continue
            published = entry.published or layer.published or start
            if layer.always_known or published <= known_on:
                details = (entry.until, entry.unconfirmed, entry.note)
                plugin = layer.credits.get((rule.name, start), layer.plugin)
                values[start] = Value(
                    start, entry.value, entry.reference, published, plugin, *details
                )
    checks = [draft.heading.checked for _, draft in said if draft.heading.checked]
    bounds = tuple(dict.fromkeys(name for _, draft in said for name in draft.at_most))
    checked = max(checks, default=None)
    return evolve(rule, values=tuple(values.values()), checked=checked, at_most=bounds)


def _redeclared(draft: Draft, rule: Rule) -> list[Problem]:
    """Formulas rely on a rule's unit and shape, so an overlay cannot change them."""
    declared = {"unit": rule.unit.name, "by": rule.by, "grows_with": rule.grows_with}
    if draft.heading.grows_with == _FORMER_INDEX.get(rule.name):
        del declared["grows_with"]
    return [
        draft.problem(f"differs from the rule's own ({value})", "Remove this line", key)
        for key, value in declared.items()
        if getattr(draft.heading, key) not in ("", (), None, value)
    ]

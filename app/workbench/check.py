"""Checking rules: the faults that would stop a computation, and what only looks wrong."""

from collections.abc import Collection, Iterator
from datetime import date, timedelta
from pathlib import Path
from typing import Annotated

from attrs import evolve, frozen

from perenne.core.errors import InputError, Problem, suggest
from perenne.core.rules.folder import condition, example_files, rule_files
from perenne.core.rules.layers import Layer, Said, gather, merge
from perenne.core.rules.rule import Rule, Value
from perenne.core.rules.ruleset import Draft
from perenne.core.shapes import Key, Shaped, Shown, plain
from perenne.loading.choice import LawChoice
from perenne.workbench.doubts import doubts
from perenne.workbench.examples import read_example_file
from perenne.workbench.relations import excesses, unsound

_YEAR = timedelta(days=365)
# They are tuples in `to_data` too, where programs may compare them with ().
_Problems = Annotated[tuple[Problem, ...], Key(write=lambda found: tuple(plain(found)))]


@frozen
class RulesCheck(Shaped):
    rules: int
    faults: _Problems
    warnings: _Problems
    unconfirmed: _Problems
    overdue: _Problems

    @property
    def ok(self) -> Shown[bool]:
        return not self.faults


def check_rules(choice: LawChoice, folder: str | Path | None = None) -> RulesCheck:
    """Check a folder as `--rules` would load it or, without one, all of the law chosen.

    Faults are sought everywhere. The rest concerns only the rules that the folder sets.
    """
    folder = Path(folder) if folder else None
    stack = (evolve(choice, rules=(*choice.rules, folder)) if folder else choice).stack()
    faults = list(stack.problems)
    said = gather(stack.layers, faults)
    rules = merge(said, stack.known_on, faults)
    if stack.export and not faults:
        stack.law()
    for path in example_files(folder) if folder else ():
        try:
            read_example_file(path)
        except InputError as error:
            faults += error.problems
    own = {str(path) for path in rule_files(folder)} if folder else None
    count, warnings, unconfirmed, overdue = 0, list[Problem](), [], list[Problem]()
    warnings += _unused(folder, stack.found) if folder else ()
    for name, rule in rules.items():
        mine = [pair for pair in said[name] if own is None or pair[1].file.name in own]
        for layer, draft in mine:
            # The past of the bundled law has had its leaps, and they are not news.
            since = stack.known_on - _YEAR if layer.is_bundled or layer.credits else date.min
            others = [pair for pair in said[name] if pair[0] is not layer]
            beneath = merge({name: others}, stack.known_on, []).get(name) if own else None
            if own and not others and not rule.unit.family:
                remedy = "Check its name: only a formula that asks for it will read it"
                warnings.append(draft.problem("is a new rule", remedy))
            for index, value in _values_of(layer, draft, rule):
                if value.start >= since and not layer.credits:
                    for doubt in doubts(rule, value, beneath, stack.known_on):
                        warnings.append(draft.problem(*doubt, "values", index))
                if value.unconfirmed:
                    message = f"the value from {value.start} rests on: {value.reference}"
                    unconfirmed.append(draft.problem(message, "", "values", index))
        if mine:
            count += 1
            overdue += [mine[-1][1].problem(*late) for late in _overdue(rule, stack.known_on)]
    for name, rule in rules.items():
        for _, draft in said[name]:
            for other in draft.at_most:
                if fault := unsound(rule, other, rules):
                    faults.append(draft.problem(*fault, "at_most"))
                else:
                    warnings += _excesses(rule, rules[other], draft, said, own)
    faults.sort(key=lambda problem: (problem.file, problem.line or 0))
    return RulesCheck(count, tuple(faults), tuple(warnings), tuple(unconfirmed), tuple(overdue))


def _excesses(
    low: Rule, high: Rule, stated: Draft, said: Said, own: Collection[str] | None
) -> Iterator[Problem]:
    """Each is placed at the later of the two values that the files under check set."""
    for below, above, doubt in excesses(low, high):
        places = [
            (value.start, draft.problem(*doubt, "values", index))
            for rule, value in ((low, below), (high, above))
            for layer, draft in said[rule.name]
            for index, theirs in _values_of(layer, draft, rule)
            if theirs is value and (own is None or draft.file.name in own)
        ]
        if places:
            yield max(places, key=lambda place: place[0])[1]
        elif own and stated.file.name in own:
            yield stated.problem(*doubt, "at_most")


def _unused(folder: Path, plugins: Collection[str]) -> Iterator[Problem]:
    for path in rule_files(folder):
        if (name := condition(path, folder)) and name not in plugins:
            message = f"counts only with a plugin {name!r}, and there is none"
            yield Problem(message, suggest(name, plugins), str(path))


def _values_of(layer: Layer, draft: Draft, rule: Rule) -> Iterator[tuple[int, Value]]:
    """The entries of a draft that stand in the resolved rule."""
    for index, raw in enumerate(draft.heading.values):
        for value in rule.values:
            is_theirs = layer.credits or value.plugin == layer.plugin
            if is_theirs and isinstance(raw, dict) and raw.get("from") == value.start:
                yield index, value


def _overdue(rule: Rule, today: date) -> Iterator[tuple[str, str]]:
    if (index := rule.index_on(today)) is None:
        return
    if rule.grows_with and rule.is_held(index, today):
        message = f"has had no yearly value since {rule.values[index].start}"
        yield message, "Add the next once it is published"
    elif rule.checked and rule.checked < today - _YEAR:
        yield f"was last checked on {rule.checked}", "Compare it with the law, and set `checked`"

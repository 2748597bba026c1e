"""Formulas: the steps of the law that are code. They are named and dated like its figures."""

import inspect
from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator
from datetime import date
from typing import Any

from attrs import evolve, field, frozen

from perenne.core.errors import LawError, Problem, require, suggest
from perenne.core.rules.plugin import Plugin
from perenne.core.shapes import Hidden, Shaped
from perenne.core.typecheck import checked

REPLACED = "replaced"


@checked
@frozen
class Formula:
    """How the step `name` of the law is computed from `start`, and the text that says so.

    `start` is a date, or the name of a rule, whose first value then dates the formula. `run` takes
    the step's arguments, of which the last is a `LawReader`. If it also has one named `replaced`,
    it is given the formula that applied before it. A `title` declares a new step.
    """

    name: str
    start: date | str
    reference: str
    run: Callable[..., Any] = field(repr=False)
    title: str = ""

    def __attrs_post_init__(self) -> None:
        require(self.reference.strip(), "reference", "is empty", "Cite the text that sets it")


@frozen
class CitedFormula(Shaped):
    """A formula as results name it."""

    name: str
    start: date
    plugin: str
    reference: str
    is_bundled: Hidden[bool]


@frozen(eq=False)
class Enacted:
    """A formula as it stands in a law: with its date, its plugin, and the one beneath it."""

    formula: Formula
    start: date
    plugin: Plugin
    takes: inspect.Signature = field(repr=False)
    beneath: "Enacted | None" = field(default=None, repr=False)
    rank: int = 0  # among the formulas of its step
    cancels: tuple[str, ...] = ()  # unrelated plugins, whose formula ends where it starts

    @property
    def cited(self) -> CitedFormula:
        name, plugin = self.formula.name, self.plugin
        return CitedFormula(
            name, self.start, plugin.name, self.formula.reference, plugin.is_bundled
        )

    @property
    def builds_on(self) -> "Enacted | None":
        """The formula that it replaces, if it asks for it."""
        return self.beneath if REPLACED in self.takes.parameters else None

    @property
    def chain(self) -> "list[Enacted]":
        """Itself, and those that it builds on."""
        return [self, *(self.builds_on.chain if self.builds_on else ())]

    @property
    def is_stock(self) -> bool:
        """Whether it gives what Perenne's own formulas give, and so what its words describe."""
        return all(one.plugin.is_bundled for one in self.chain)

    @property
    def arguments(self) -> list[str]:
        return [name for name in self.takes.parameters if name != REPLACED]

    def fault(self, message: str, remedy: str) -> Problem:
        return Problem(message, remedy, f"plugin {self.plugin.name}", field=self.formula.name)


def enact(
    offered: Iterable[tuple[Plugin, Formula, date]], requirements: Callable[[str], set[str]]
) -> dict[str, tuple[Enacted, ...]]:
    """Each step's formulas: the one that declares it, then the others by date.

    `offered` is in the order in which plugins apply. Raises all the faults found at once.
    """
    by_name = defaultdict(list)
    for plugin, formula, start in offered:
        takes = inspect.signature(formula.run)
        by_name[formula.name].append(Enacted(formula, start, plugin, takes))
    declared = {name for name, found in by_name.items() if any(e.formula.title for e in found)}
    steps, problems = {}, list[Problem]()
    for name, found in sorted(by_name.items()):
        if name not in declared:
            remedy = f"{suggest(name, declared)}. A new formula needs a title"
            problems += [one.fault("unknown formula", remedy) for one in found]
            continue
        chain = [next(one for one in found if one.formula.title)]
        found.remove(chain[0])
        for one in sorted(found, key=lambda one: one.start):
            required = requirements(one.plugin.name)
            problems += _misfits(one, chain, required)
            ended = [] if REPLACED in one.takes.parameters else chain[-1].chain
            theirs = {e.plugin.name for e in ended if e.rank and not e.plugin.is_bundled}
            cancels = tuple(sorted(theirs - required))
            chain.append(evolve(one, beneath=chain[-1], rank=len(chain), cancels=cancels))
        steps[name] = tuple(chain)
    if problems:
        raise LawError(*problems)
    return steps


def _misfits(one: Enacted, chain: list[Enacted], required: set[str]) -> Iterator[Problem]:
    arguments = chain[0].arguments
    try:
        one.takes.bind(*arguments, **({REPLACED: None} if REPLACED in one.takes.parameters else {}))
    except TypeError:
        remedy = f"Give it the arguments ({', '.join(arguments)}), then `{REPLACED}` if it needs it"
        yield one.fault(f"its function takes ({', '.join(one.takes.parameters)})", remedy)
    for rival in (other.plugin.name for other in chain[1:] if other.start == one.start):
        if rival == one.plugin.name:
            yield one.fault(f"a second formula from {one.start}", "Keep one")
        elif rival not in required:
            message = f"{one.plugin.name} and {rival} both set it from {one.start}"
            later, earlier = one.plugin.name, rival
            if one.plugin.is_bundled:  # whose manifest is not the user's to change
                later, earlier = earlier, later
            yield one.fault(message, f'Add "{earlier}" to the `requires` of {later}, or drop one')

"""The resolved law: an immutable value that every computation is given."""

import hashlib
from collections.abc import Callable, Iterable, Mapping
from datetime import date
from functools import cache, cached_property
from types import MappingProxyType
from typing import TYPE_CHECKING, Any

from attrs import field, frozen
from pluggy import PluginManager

from perenne.core.errors import LawError, Problem, suggest
from perenne.core.rules.answers import ask, ask_of, folders_of, manager_of
from perenne.core.rules.folder import rule_files
from perenne.core.rules.formulas import Enacted, Formula, enact
from perenne.core.rules.layers import Layer, gather, resolve
from perenne.core.rules.plugin import Plugin, requirements
from perenne.core.rules.reading import Reading
from perenne.core.rules.rule import Growth, Rule, read_only

if TYPE_CHECKING:
    from perenne.core.actuarial.mortality import MortalityTable
    from perenne.core.rules.reader import LawReader


@frozen(eq=False, repr=False)
class Law:
    """The rules as known on a date under a set of plugins, and those plugins' formulas."""

    rules: Mapping[str, Rule] = field(converter=read_only)
    known_on: date
    applied: tuple[Plugin, ...]
    _bundled: Callable[[], Iterable[Plugin]]  # whether they apply or not
    # An exported law has its own tables. It may also be older than a rule that formulas now read.
    _tables: "Callable[[], Iterable[MortalityTable]] | None" = None
    _replaced: tuple[Layer, ...] = ()

    def __repr__(self) -> str:
        return f"Law(known_on={self.known_on!r}, plugins={self.plugins!r})"

    @property
    def plugins(self) -> tuple[str, ...]:
        return tuple(plugin.name for plugin in self.applied)

    def rule(self, name: str) -> Rule:
        if rule := self.rules.get(name) or self._installed.get(name):
            return rule
        raise LawError(Problem("unknown rule", suggest(name, self.rules), field=name))

    def step(self, name: str) -> tuple[Enacted, ...]:
        """The formulas of that name."""
        if name not in self.formulas:
            raise LawError(Problem("unknown formula", suggest(name, self.formulas), field=name))
        return self.formulas[name]

    def names_in(self, rule: str) -> list[str]:
        """One of the law's lists: the names that a rule holds, or is kept by, on any date."""
        tables: list[Any] = [value.content for value in self.rule(rule).values]
        return list(dict.fromkeys(name for table in tables for name in table))

    def ever_in(self, rule: str) -> list[str]:
        """The same, then those that it would have under any bundled plugin and on any date."""
        return list(dict.fromkeys([*self.names_in(rule), *_ever_listed(self._bundled, rule)]))

    def ever_lists(self, rule: str, name: str) -> bool:
        return name in self.names_in(rule) or name in self.ever_in(rule)

    def reading(self, name: str, on: date) -> Reading:
        """A rule's value on a date. Past the last known one, that one is held."""
        rule = self.rule(name)
        if (index := rule.index_on(on)) is None:
            raise rule.not_on(on, self.known_on)
        return Reading.of(rule, index, on)

    def reader(self, growth: Growth | None = None) -> "LawReader":
        """Start one computation. Past their last known value, amounts follow `growth` or hold."""
        from perenne.core.rules.reader import LawReader

        return LawReader(self, growth or {})

    def supplied(self, hook: str) -> list[Any]:
        """All that the plugins return for a hook, in the order in which they apply."""
        return list(ask(self._manager, hook))

    def named(self, hook: str) -> dict[str, Any]:
        """The same by name: a later plugin replaces an earlier one's item of that name."""
        return {item.name: item for item in self.supplied(hook)}

    def one(self, hook: str) -> Any:
        """What the last plugin to answer a single-answer hook returns."""
        answer = ask(self._manager, hook)
        if answer is None:
            raise LawError(Problem(f"no plugin answers {hook}", "Keep the plugin france"))
        return answer

    @cached_property
    def formulas(self) -> Mapping[str, tuple[Enacted, ...]]:
        """Each step's formulas: the one that declares it, then the others by date."""
        known = {plugin.name: plugin for plugin in self.applied}
        known |= {plugin.name: plugin for plugin in self._bundled() if plugin.name not in known}
        manager, offered = manager_of(known.values()), []
        for plugin in known.values():
            for formula in ask_of(manager, plugin, "perenne_formulas"):
                if start := self._start(formula, plugin.name in self.plugins):
                    offered.append((plugin, formula, start))
        return MappingProxyType(enact(offered, lambda name: requirements(name, known)))

    def _start(self, formula: Formula, is_applied: bool) -> date | None:
        """A formula that a rule dates follows that rule's values, whoever gives them.

        So a ruleset that sets such a rule counts even without the bundled plugin that reads it.
        """
        if not isinstance(formula.start, str):
            return formula.start if is_applied else None
        rule = self.rule(formula.start) if is_applied else self.rules.get(formula.start)
        if rule and rule.values:
            return rule.values[0].start
        # A step is there even before its rules are known.
        return self.known_on if formula.title and is_applied else None

    @cached_property
    def _installed(self) -> Mapping[str, Rule]:
        return resolve(self._replaced, self.known_on)

    @cached_property
    def _manager(self) -> PluginManager:
        return manager_of(self.applied)

    @cached_property
    def tables(self) -> Mapping[str, "MortalityTable"]:
        if self._tables:
            return MappingProxyType({table.name: table for table in self._tables()})
        return MappingProxyType(self.named("perenne_mortality_tables"))

    def table(self, name: str) -> "MortalityTable":
        if name not in self.tables:
            raise LawError(Problem(f"no mortality table {name!r}", suggest(name, self.tables)))
        return self.tables[name]

    @cached_property
    def fingerprint(self) -> str:
        """A digest of every figure that can change a result; not of titles or references."""
        digest = hashlib.sha256()
        for _, rule in sorted(self.rules.items()):
            digest.update(rule.figures().encode())
        for name, table in sorted(self.tables.items()):
            digest.update(name.encode() + table.digest)
        return digest.hexdigest()[:16]

    @cached_property
    def code_fingerprint(self) -> str:
        """A digest of the code of the plugins that apply."""
        codes = [(plugin.name, plugin.code) for plugin in self.applied if plugin.hooks]
        return hashlib.sha256(ascii(codes).encode()).hexdigest()[:16]


@cache
def _ever_listed(bundled: Callable[[], Iterable[Plugin]], rule: str) -> list[str]:
    manager = manager_of(plugins := list(bundled()))
    files = [path for one in plugins for at in folders_of(manager, one) for path in rule_files(at)]
    said = gather([Layer("", tuple(files), is_bundled=True)], [], only=[rule])[rule]
    return [name for _, draft in said for entry in draft.heading.values for name in entry["value"]]

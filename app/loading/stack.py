"""The plugins that apply, as layers of rules ready to be resolved."""

from collections.abc import Collection, Mapping, Sequence
from datetime import date
from pathlib import Path
from typing import TYPE_CHECKING

from attrs import evolve, frozen

from perenne.core.errors import LawError, Problem
from perenne.core.rules.answers import folders_of, manager_of
from perenne.core.rules.folder import MANIFEST
from perenne.core.rules.law import Law
from perenne.core.rules.layers import Layer, gather, merge, resolve
from perenne.core.rules.plugin import Plugin, applicable_files, requirements
from perenne.core.rules.rule import Rule
from perenne.loading.discovery import bundled_plugins

if TYPE_CHECKING:
    from perenne.loading.export import Export


@frozen(eq=False)
class Stack:
    known_on: date
    found: Mapping[str, Plugin]  # whether they apply or not
    folders: Mapping[str, Sequence[Path]]  # of each plugin that applies, in order
    layers: tuple[Layer, ...]
    problems: tuple[Problem, ...]  # in users' manifests, to be told with those of their rules
    export: "Export | None" = None
    replaced: tuple[Layer, ...] = ()  # the installed layers for which the export stands

    @classmethod
    def of(
        cls,
        known_on: date,
        chosen: Sequence[Plugin],
        found: Mapping[str, Plugin],
        asked: Collection[str],
        own: Collection[str],
        export: "Export | None",
        problems: Sequence[Problem],
    ) -> "Stack":
        """`own` names the user's folders, which come last among `chosen`."""
        names = [plugin.name for plugin in chosen]
        always_known = {name for wish in asked for name in requirements(wish, found)}
        manager, folders, layers = manager_of(chosen), {}, []
        for rank, plugin in enumerate(chosen):
            name, published = plugin.name, plugin.manifest.published
            overrides = requirements(name, found)
            if name in own:
                # A folder with a manifest must say which other folders it overrides.
                is_bare = not Path(plugin.origin, MANIFEST).is_file()
                overrides |= {other for other in names[:rank] if is_bare or other not in own}
            folders[name] = folders_of(manager, plugin)
            files = tuple(f for folder in folders[name] for f in applicable_files(folder, names))
            # Base law keeps its own dates, or asking for a reform would undo the known-on date.
            known = name in own or (name in always_known and published is not None)
            # With no date of publication, formulas are always known: so must their rules be.
            known |= published is None and plugin.adds_formulas
            layers.append(
                Layer(name, files, published, frozenset(overrides), known, plugin.is_bundled)
            )
        stack = cls(known_on, found, folders, tuple(layers), tuple(problems))
        if export is None:
            return stack
        top = [layer for layer in layers if layer.plugin in own]
        replaced = tuple(layer for layer in layers if layer.plugin not in own)
        return evolve(stack, layers=(export.layer, *top), export=export, replaced=replaced)

    def law(self) -> Law:
        """Raises all the faults found at once."""
        problems = list(self.problems)
        rules = merge(gather(self.layers, problems), self.known_on, problems)
        if problems:
            raise LawError(*problems)
        applied = tuple(self.found[name] for name in self.folders)
        tables = self.export.tables if self.export else None
        law = Law(rules, self.known_on, applied, bundled_plugins, tables, self.replaced)
        if self.export:
            is_amended = len(self.layers) > 1
            self.export.verify(
                evolve(law, rules=resolve(self.layers[:1], self.known_on)) if is_amended else law
            )
        # The bundled formulas are sound, and asking for them would import numpy.
        if any(plugin.adds_formulas for plugin in applied):
            _ = law.formulas
        return law

    def rule(self, name: str) -> Rule | None:
        """One rule, without reading all the bundled law. Other layers are still checked whole."""
        problems = list(self.problems)
        rules = merge(gather(self.layers, problems, only=[name]), self.known_on, problems)
        # Suggestions for a fault need every rule's name.
        return (self.law().rules if problems else rules).get(name)

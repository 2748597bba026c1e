"""The plugins that apply, as layers of rules ready to be resolved."""

from collections.abc import Collection, Mapping, Sequence
from datetime import date
from functools import cache, partial
from pathlib import Path
from typing import TYPE_CHECKING

import pluggy
from attrs import evolve, frozen

from perenne.core.errors import LawError, Problem
from perenne.core.hooks import PROJECT, Hooks
from perenne.core.plugin import Plugin, applicable_files
from perenne.core.rules.answers import plugin_failure
from perenne.core.rules.folder import MANIFEST
from perenne.core.rules.law import Law
from perenne.core.rules.layers import Layer, gather, merge, resolve
from perenne.core.rules.rule import Rule
from perenne.loading.discovery import BUNDLED
from perenne.loading.selection import requirements

if TYPE_CHECKING:
    from perenne.loading.export import Export


@frozen(eq=False)
class Stack:
    known_on: date
    found: Mapping[str, Plugin]  # whether they apply or not
    folders: Mapping[str, Sequence[Path]]  # of each plugin that applies, in order
    layers: tuple[Layer, ...]
    manager: pluggy.PluginManager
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
        manager = pluggy.PluginManager(PROJECT)
        manager.add_hookspecs(Hooks)
        folders, layers = {}, []
        for rank, plugin in enumerate(chosen):
            name, published = plugin.name, plugin.manifest.published
            overrides = requirements(name, found)
            if name in own:
                # A folder with a manifest must say which other folders it overrides.
                is_bare = not Path(plugin.origin, MANIFEST).is_file()
                overrides |= {other for other in names[:rank] if is_bare or other not in own}
            folders[name] = _register(manager, plugin)
            files = tuple(f for folder in folders[name] for f in applicable_files(folder, names))
            # Base law keeps its own dates, or asking for a reform would undo the known-on date.
            known = name in own or (name in always_known and published is not None)
            is_bundled = plugin.origin == BUNDLED
            layers.append(Layer(name, files, published, frozenset(overrides), known, is_bundled))
        stack = cls(known_on, found, folders, tuple(layers), manager, tuple(problems))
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
        law = Law(rules, self.known_on, tuple(self.folders), self.manager)
        if self.export is None:
            return law
        installed = cache(partial(resolve, self.replaced, self.known_on))
        law = evolve(law, tables=cache(self.export.tables), installed=installed)
        is_amended = len(self.layers) > 1
        self.export.verify(
            evolve(law, rules=resolve(self.layers[:1], self.known_on)) if is_amended else law
        )
        return law

    def rule(self, name: str) -> Rule | None:
        """One rule, without reading all the bundled law. Other layers are still checked whole."""
        problems = list(self.problems)
        rules = merge(gather(self.layers, problems, only=[name]), self.known_on, problems)
        # Suggestions for a fault need every rule's name.
        return (self.law().rules if problems else rules).get(name)


def _register(manager: pluggy.PluginManager, plugin: Plugin) -> list[Path]:
    """Register a plugin's hooks, and give the folders of rules that it supplies."""
    earlier = manager.get_plugins()
    try:
        manager.register(plugin, f"{plugin.name} rules")
        if plugin.hooks is not None:
            manager.register(plugin.hooks, plugin.name)
            _require_marks(manager, plugin.hooks)
        manager.check_pending()
        answers = manager.subset_hook_caller("perenne_rulesets", earlier)()
        return [Path(folder) for answer in answers for folder in answer]
    except Exception as error:  # a stranger's code can raise anything
        raise plugin_failure(plugin.name, plugin.origin, error) from error


def _require_marks(manager: pluggy.PluginManager, hooks: object) -> None:
    """pluggy passes over a function that lacks the mark, and results would lack its formula."""
    for name in vars(Hooks):
        is_meant = name.startswith(f"{PROJECT}_") and hasattr(hooks, name)
        if is_meant and manager.parse_hookimpl_opts(hooks, name) is None:
            raise TypeError(f"{name} is not marked with @perenne.hookimpl")

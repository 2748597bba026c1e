"""Loading the law."""

from collections.abc import Collection, Sequence
from datetime import date
from pathlib import Path

import pluggy
from attrs import evolve

from perenne.core.errors import LawError, Problem
from perenne.core.hooks import PROJECT, Hooks
from perenne.core.plugin import Manifest, Plugin, applicable_files
from perenne.core.rules.law import Law
from perenne.core.rules.layers import Layer, resolve
from perenne.loading.discovery import failure, find_plugins, folder_plugin
from perenne.loading.selection import requirements, select


def load_law(
    known_on: date | None = None,
    *,
    with_plugins: Collection[str] = (),
    without: Collection[str] = (),
    rules: Sequence[str | Path] = (),
    allow: Collection[str] | None = None,
) -> Law:
    """The law as known on a date, by default today.

    `with_plugins` adds proposed or later plugins, with those that they require. `without` drops
    plugins, with those that require them. `rules` are folders of TOML, laid over the rest.
    `allow` names the only plugins that may be loaded at all.
    """
    known_on = known_on or date.today()
    plugins = find_plugins(allow, skip=without)
    folders = _add_folders(plugins, rules)
    asked = [*with_plugins, *folders]
    chosen = select(plugins, known_on, asked, without)
    # Users' folders go on top, in the order given, each after those that it requires.
    top = [p for name in folders for p in chosen if p.name in requirements(name, plugins)]
    chosen = [p for p in chosen if p.name not in folders] + [
        plugins[name] for name in dict.fromkeys(p.name for p in top if p.name in folders)
    ]
    names = tuple(plugin.name for plugin in chosen)
    always_known = {name for wish in asked for name in requirements(wish, plugins)}

    manager = pluggy.PluginManager(PROJECT)
    manager.add_hookspecs(Hooks)
    layers = []
    for rank, plugin in enumerate(chosen):
        overrides = requirements(plugin.name, plugins)
        if plugin.name in folders:
            # A folder that calls itself a plugin must say which other such folders it overrides.
            is_bare = plugin.folder is not None and Manifest.read(plugin.folder) is None
            overrides |= {name for name in names[:rank] if is_bare or name not in folders}
        files = [
            f for folder in _register(manager, plugin) for f in applicable_files(folder, names)
        ]
        # Base law keeps its own dates, or asking for a reform would undo the known-on date.
        published = plugin.manifest.published
        known = plugin.name in folders or (plugin.name in always_known and published is not None)
        layers.append(Layer(plugin.name, tuple(files), published, frozenset(overrides), known))
    return Law(resolve(layers, known_on), known_on, names, manager)


def _add_folders(plugins: dict[str, Plugin], folders: Sequence[str | Path]) -> list[str]:
    """Add users' folders to `plugins`, and give their names."""
    names = []
    for path in {Path(folder).resolve(): Path(folder) for folder in folders}.values():
        plugin = folder_plugin(path)
        if plugin.name in plugins and Manifest.read(path) is None:
            plugin = evolve(plugin, manifest=Manifest(str(path.resolve())))
        if plugin.name in plugins:
            remedy = "Change `name` in its plugin.toml"
            raise LawError(Problem(f"a plugin {plugin.name} exists already", remedy, str(path)))
        plugins[plugin.name] = plugin
        names.append(plugin.name)
    return names


def _register(manager: pluggy.PluginManager, plugin: Plugin) -> list[Path]:
    """Register a plugin's hooks, and give the folders of rules that it supplies."""
    earlier = manager.get_plugins()
    try:
        manager.register(plugin, f"{plugin.name} rules")
        if plugin.hooks is not None:
            manager.register(plugin.hooks, plugin.name)
        manager.check_pending()
        answers = manager.subset_hook_caller("perenne_rulesets", earlier)()
        return [Path(folder) for answer in answers for folder in answer]
    except Exception as error:  # a stranger's code can raise anything
        raise failure(plugin.name, plugin.origin, error) from error

"""Which law to read, and the way from that choice to the plugins that apply."""

from collections.abc import Iterable
from datetime import date
from pathlib import Path

from attrs import evolve, field, frozen
from attrs.converters import optional

from perenne.core.errors import LawError, Problem, suggest
from perenne.core.files.toml_file import TomlFile
from perenne.core.rules.folder import MANIFEST
from perenne.core.rules.law import Law
from perenne.core.rules.plugin import Plugin, requirements
from perenne.core.typecheck import checked
from perenne.loading.discovery import find_plugins, folder_plugin, plugin_names
from perenne.loading.selection import select
from perenne.loading.stack import Stack


def _names(names: Iterable[str]) -> tuple[str, ...]:
    return (names,) if isinstance(names, str) else tuple(names)


def _paths(paths: Iterable[str | Path] | Path) -> tuple[Path, ...]:
    return (Path(paths),) if isinstance(paths, str | Path) else tuple(map(Path, paths))


def _path_if_any(path: str | Path | None) -> Path | None:
    return None if path is None else Path(path)


@checked
@frozen
class LawChoice:
    """The arguments of `load_law`, as a value."""

    known_on: date | None = None
    with_plugins: tuple[str, ...] = field(default=(), converter=_names)
    without: tuple[str, ...] = field(default=(), converter=_names)
    rules: tuple[Path, ...] = field(default=(), converter=_paths)
    export: Path | None = field(default=None, converter=_path_if_any)
    allow: tuple[str, ...] | None = field(default=None, converter=optional(_names))

    def load(self) -> Law:
        return self.stack().law()

    def stack(self) -> Stack:
        """The plugins that apply, in order, before their rules are read."""
        known_on, export = self.known_on or date.today(), None
        if self.export:
            from perenne.loading.export import Export

            export = Export.read(self.export)
            export.refuse_changes(self.known_on, self.with_plugins, self.without)
            known_on, plugins = export.heading.known_on, export.plugins(self.allow)
            chosen = list(plugins.values())
        else:
            plugins = find_plugins(self.allow, skip=self.without)
            _require_allowed(plugins, self.allow)
        problems: list[Problem] = []
        folders = _add_folders(plugins, self.rules, problems)
        asked = [*self.with_plugins, *folders]
        selected = select(plugins, known_on, asked, self.without)
        chosen = chosen if export else [p for p in selected if p.name not in folders]
        # Users' folders go on top, in the order given, each after those that it requires.
        top = [
            p.name for name in folders for p in selected if p.name in requirements(name, plugins)
        ]
        chosen += [plugins[name] for name in dict.fromkeys(top) if name in folders]
        return Stack.of(known_on, chosen, plugins, asked, folders, export, problems)


def _require_allowed(plugins: dict[str, Plugin], allow: tuple[str, ...] | None) -> None:
    """A misspelt name would leave a reform out, and every figure would still look sound."""
    for name in allow or ():
        if name not in plugins:
            raise LawError(
                Problem(f"no plugin {name!r}", suggest(name, plugin_names()), field="allow")
            )


def _add_folders(
    plugins: dict[str, Plugin], folders: tuple[Path, ...], problems: list[Problem]
) -> list[str]:
    """Add users' folders to `plugins`, and give their names. A faulty manifest stops nothing."""
    names = []
    for path in {folder.resolve(): folder for folder in folders}.values():
        plugin = folder_plugin(path, problems)
        if plugin.name in plugins:
            if (path / MANIFEST).is_file():
                message = f"a plugin {plugin.name} exists already"
                problems.append(_in_manifest(path, "name", message, "Choose another name"))
            plugin = evolve(plugin, manifest=evolve(plugin.manifest, name=str(path.resolve())))
        plugins[plugin.name] = plugin
        names.append(plugin.name)
    for plugin in [plugins[name] for name in names]:
        for name in set(plugin.manifest.requires) - set(plugins):
            remedy = f"{suggest(name, plugins)}. If it is a folder of yours, give it with --rules"
            fault = f"no plugin {name!r}", remedy
            problems.append(_in_manifest(Path(plugin.origin), "requires", *fault))
        requires = tuple(name for name in plugin.manifest.requires if name in plugins)
        plugins[plugin.name] = evolve(plugin, manifest=evolve(plugin.manifest, requires=requires))
    return names


def _in_manifest(folder: Path, key: str, message: str, remedy: str) -> Problem:
    return TomlFile.read(folder / MANIFEST).problem((key,), message, remedy)

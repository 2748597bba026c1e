"""Finding plugins: those bundled, those installed, and users' folders of rules."""

from collections.abc import Collection, Iterator
from importlib import import_module
from importlib.metadata import EntryPoint, entry_points
from importlib.resources import files
from pathlib import Path

from perenne.core.errors import InputError, LawError, Problem
from perenne.core.hooks import PROJECT
from perenne.core.plugin import Manifest, Plugin
from perenne.core.rules.law import plugin_failure
from perenne.core.rules.ruleset import rule_files

BUNDLED = "bundled"
_PACKAGE = "perenne.plugins"


def find_plugins(
    allow: Collection[str] | None = None, skip: Collection[str] = ()
) -> dict[str, Plugin]:
    """Bundled and installed plugins by name.

    One that is not in `allow`, when that is given, is left out, and its code is never imported.
    Nor is the code of an installed one in `skip`, so that a broken package can be set aside.
    """
    plugins = {plugin.name: plugin for plugin in _bundled(allow)}
    for point in entry_points(group=PROJECT):
        if allow is not None and point.name not in allow:
            continue
        plugin = _installed(point, load=point.name not in skip)
        if plugin.name in plugins:
            message = f"{plugin.origin} and {plugins[plugin.name].origin} both name a plugin"
            raise LawError(Problem(f"{message} {plugin.name}", "Uninstall or rename one"))
        plugins[plugin.name] = plugin
    return plugins


def folder_plugin(folder: Path, problems: list[Problem]) -> Plugin:
    """A user's folder of rules. It is data: no code in it is ever run."""
    if not folder.is_dir() or not rule_files(folder):
        remedy = "Give a folder that holds .toml files of rules"
        raise LawError(Problem("no rules found there", remedy, file=str(folder)))
    try:
        manifest = Manifest.read(folder)
    except InputError as error:
        manifest = Manifest(str(folder.resolve()))
        problems += error.problems
    return Plugin(manifest or Manifest(folder.resolve().name), str(folder), folder)


def _bundled(allow: Collection[str] | None) -> Iterator[Plugin]:
    for folder in sorted(Path(str(files(_PACKAGE))).iterdir()):
        manifest = Manifest.read(folder)
        if manifest and (allow is None or manifest.name in allow):
            has_code = (folder / "__init__.py").is_file()
            hooks = import_module(f"{_PACKAGE}.{folder.name}") if has_code else None
            yield Plugin(manifest, BUNDLED, folder, hooks)


def _installed(point: EntryPoint, load: bool) -> Plugin:
    origin = f"{point.dist.name} {point.dist.version}" if point.dist else point.value
    if not load:
        return Plugin(Manifest(point.name), origin)
    try:
        hooks = point.load()
    except Exception as error:  # a stranger's code can raise anything
        raise plugin_failure(point.name, origin, error) from error
    for folder in map(Path, getattr(hooks, "__path__", ())):
        if manifest := Manifest.read(folder):
            if manifest.name != point.name:
                message = f"{origin} calls this plugin {point.name} in its entry point"
                raise LawError(Problem(message, "Use one name in both", str(folder), field="name"))
            return Plugin(manifest, origin, folder, hooks)
    return Plugin(Manifest(point.name), origin, hooks=hooks)

"""Finding plugins: those bundled, those installed, and users' folders of rules."""

from collections.abc import Collection, Iterator
from importlib import import_module
from importlib.metadata import EntryPoint, entry_points
from importlib.resources import files
from pathlib import Path

from perenne.core.errors import InputError, LawError, Problem
from perenne.core.hooks import PROJECT
from perenne.core.rules.answers import plugin_failure
from perenne.core.rules.folder import MANIFEST, misnamed_files, rule_files
from perenne.core.rules.plugin import BUNDLED, Manifest, Plugin
from perenne.version import VERSION

_PACKAGE = "perenne.plugins"


def find_plugins(
    allow: Collection[str] | None = None, skip: Collection[str] = ()
) -> dict[str, Plugin]:
    """Bundled and installed plugins by name.

    One that is not in `allow`, when that is given, is left out, and its code is never imported.
    Nor is the code of an installed one in `skip`, so that a broken package can be set aside.
    """
    plugins = {plugin.name: plugin for plugin in bundled_plugins(allow)}
    for point in entry_points(group=PROJECT):
        if allow is not None and point.name not in allow:
            continue
        plugin = _installed(point, load=point.name not in skip)
        if plugin.name in plugins:
            message = f"{plugin.origin} and {plugins[plugin.name].origin} both name a plugin"
            raise LawError(Problem(f"{message} {plugin.name}", "Uninstall or rename one"))
        plugins[plugin.name] = plugin
    return plugins


def plugin_names() -> list[str]:
    """Those of every plugin on this machine, without importing any."""
    bundled = [manifest.name for manifest, _ in _manifests()]
    return [*bundled, *entry_points(group=PROJECT).names]


def folder_plugin(folder: Path, problems: list[Problem]) -> Plugin:
    """A user's folder of rules. It is data: no code in it is ever run."""
    if folder.is_file():
        remedy = "Give the folder that holds it; an exported law goes with --law"
        raise LawError(Problem("is a file", remedy, str(folder)))
    misnamed = list(misnamed_files(folder))
    if not misnamed and not rule_files(folder):
        message = "no rules found there" if folder.is_dir() else "no such folder"
        raise LawError(
            Problem(message, "Give a folder that holds .toml files of rules", str(folder))
        )
    problems += misnamed
    try:
        manifest = Manifest.read(folder)
    except InputError as error:
        manifest = Manifest(str(folder.resolve()))
        problems += error.problems
    return Plugin(manifest or Manifest(folder.resolve().name), str(folder), folder)


def _manifests() -> Iterator[tuple[Manifest, Path]]:
    for folder in sorted(Path(str(files(_PACKAGE))).iterdir()):
        if manifest := Manifest.read(folder):
            yield manifest, folder


def bundled_plugins(allow: Collection[str] | None = None) -> Iterator[Plugin]:
    for manifest, folder in _manifests():
        if allow is None or manifest.name in allow:
            has_code = (folder / "__init__.py").is_file()
            hooks = import_module(f"{_PACKAGE}.{folder.name}") if has_code else None
            yield Plugin(manifest, BUNDLED, folder, hooks, VERSION)


def _installed(point: EntryPoint, load: bool) -> Plugin:
    origin = f"{point.dist.name} {point.dist.version}" if point.dist else point.value
    version = point.dist.version if point.dist else None
    if not load:
        return Plugin(Manifest(point.name), origin, version=version)
    try:
        hooks = point.load()
    except Exception as error:  # a stranger's code can raise anything
        raise plugin_failure(point.name, origin, error) from error
    # Not launchers, nor what an editable install adds: they hold this machine's paths.
    others = (f"{point.module.partition('.')[0]}/", "__editable__", "..")
    shipped = [f for f in (point.dist and point.dist.files) or () if not str(f).startswith(others)]
    beside = tuple(Path(f.locate()) for f in sorted(shipped) if f.suffix == ".py")
    for folder in map(Path, getattr(hooks, "__path__", ())):
        if manifest := Manifest.read(folder):
            if manifest.name != point.name:
                message = f"{origin} calls this plugin {point.name} in its entry point"
                raise LawError(Problem(message, "Use one name in both", str(folder), field="name"))
            return Plugin(manifest, origin, folder, hooks, version, beside)
        if rule_files(folder) and not hasattr(hooks, "perenne_rulesets"):
            message = f"the plugin {point.name} ({origin}) has rules, and no {MANIFEST} beside them"
            raise LawError(Problem(message, "Add one, and ship it with the package", str(folder)))
    return Plugin(Manifest(point.name), origin, None, hooks, version, beside)

"""Asking plugins for their formulas, and naming the one that fails or answers amiss."""

from collections.abc import Iterable, Mapping
from pathlib import Path
from typing import Any

from pluggy import PluginManager

from perenne.core.errors import LawError, PerenneError, Problem
from perenne.core.hooks import PROJECT, Hooks
from perenne.core.rules.formulas import Formula
from perenne.core.rules.plugin import Plugin

_TIERS = ("base", "complementary")


def plugin_failure(name: str, origin: str, error: Exception) -> LawError:
    message = f"the plugin {name} ({origin}) failed to load: {type(error).__name__}: {error}"
    return LawError(Problem(message, f"Mend or uninstall it, or pass --without {name}"))


def manager_of(plugins: Iterable[Plugin]) -> PluginManager:
    manager = PluginManager(PROJECT)
    manager.add_hookspecs(Hooks)
    for plugin in plugins:
        try:
            if plugin.hooks is not None:
                manager.register(plugin.hooks, plugin.name)
                _require_marks(manager, plugin.hooks)
                manager.check_pending()
        except Exception as error:  # a stranger's code can raise anything
            raise plugin_failure(plugin.name, plugin.origin, error) from error
    return manager


def _require_marks(manager: PluginManager, hooks: object) -> None:
    """pluggy passes over a function that lacks the mark, and results would lack its formula."""
    for name in vars(Hooks):
        is_meant = name.startswith(f"{PROJECT}_") and hasattr(hooks, name)
        if is_meant and manager.parse_hookimpl_opts(hooks, name) is None:
            raise TypeError(f"{name} is not marked with @perenne.hookimpl")


def ask_of(manager: PluginManager, plugin: Plugin, hook: str) -> list[Any]:
    """One plugin's items, for a hook whose answers must be told apart by their author."""
    authors = [a for a in getattr(manager.hook, hook).get_hookimpls() if a.plugin is plugin.hooks]
    try:
        return [item for author in authors for item in _items(author.function(), hook)]
    except Exception as error:  # a stranger's code can raise anything
        raise plugin_failure(plugin.name, plugin.origin, error) from error


def folders_of(manager: PluginManager, plugin: Plugin) -> list[Path]:
    return ask_of(manager, plugin, "perenne_rulesets") + ([plugin.folder] if plugin.folder else [])


def ask(manager: PluginManager, hook: str) -> Any:
    """The one answer to a hook; or else every plugin's items, in the order in which they apply."""
    caller = getattr(manager.hook, hook)
    is_single = caller.spec.opts["firstresult"]
    authors = [a for a in caller.get_hookimpls() if not (a.wrapper or a.hookwrapper)]
    try:
        given = caller()
        if is_single:
            return given
        if len(given) < len(authors):
            raise TypeError("an answer is missing")  # pluggy drops a None without a word
        return [item for answer in reversed(given) for item in _items(answer, hook)]
    except PerenneError:
        raise
    except Exception:
        # Plugins import their formulas when asked, so one may only fail now. Ask each alone.
        for author in reversed(authors):
            try:
                answer = author.function()
                if not is_single:
                    _items(answer, hook)
            except Exception as error:  # a stranger's code can raise anything
                raise plugin_failure(author.plugin_name, hook, error) from error
        raise


def _items(given: object, hook: str) -> list[Any]:
    if not isinstance(given, Iterable) or isinstance(given, str | Mapping):
        raise TypeError(f"it must return a list, not {type(given).__name__}")
    items = list(given)
    if hook == "perenne_rulesets":
        return [Path(folder) for folder in items]
    for item in items:
        if hook == "perenne_formulas" and not isinstance(item, Formula):
            raise TypeError(f"it must return perenne.Formula objects, not {type(item).__name__}")
        if isinstance(item, type):
            raise TypeError(f"it must return instances: {item.__name__}(), not {item.__name__}")
        is_regime = hook == "perenne_regimes" and not hasattr(item, "declared")
        for member in ("name", "title", "tier", "pension") if is_regime else ("name",):
            if not hasattr(item, member):
                raise TypeError(f"{type(item).__name__} has no `{member}`")
        if is_regime and item.tier not in _TIERS:
            raise ValueError(f"the tier of {item.name} is {item.tier!r}, not {' or '.join(_TIERS)}")
    return items

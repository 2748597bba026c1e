"""Asking plugins for their formulas, and naming the one that fails or answers amiss."""

from collections.abc import Iterable, Mapping
from typing import Any

from pluggy import PluginManager

from perenne.core.errors import LawError, PerenneError, Problem

_TIERS = ("base", "complementary")


def plugin_failure(name: str, origin: str, error: Exception) -> LawError:
    message = f"the plugin {name} ({origin}) failed to load: {type(error).__name__}: {error}"
    return LawError(Problem(message, f"Mend or uninstall it, or pass --without {name}"))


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
    for item in items:
        if isinstance(item, type):
            raise TypeError(f"it must return instances: {item.__name__}(), not {item.__name__}")
        is_regime = hook == "perenne_regimes" and not hasattr(item, "declared")
        for member in ("name", "title", "tier", "pension") if is_regime else ("name",):
            if not hasattr(item, member):
                raise TypeError(f"{type(item).__name__} has no `{member}`")
        if is_regime and item.tier not in _TIERS:
            raise ValueError(f"the tier of {item.name} is {item.tier!r}, not {' or '.join(_TIERS)}")
    return items

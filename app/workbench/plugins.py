"""The plugins that are found, and which of them apply."""

from typing import Any

from attrs import asdict, frozen

from perenne.core.plugin import Plugin
from perenne.loading.choice import LawChoice


@frozen
class PluginList:
    """Those that apply come first, in their order."""

    plugins: tuple[Plugin, ...]
    applied: tuple[str, ...]

    def to_data(self) -> dict[str, Any]:
        rows = [
            asdict(plugin.manifest)
            | {"origin": plugin.origin, "applied": plugin.name in self.applied}
            for plugin in self.plugins
        ]
        return {"plugins": rows}


def list_plugins(choice: LawChoice) -> PluginList:
    """Every bundled and installed plugin, and the folders of rules that `choice` names."""
    stack = choice.stack()
    applied, found = stack.law().plugins, list(stack.found.values())
    found.sort(key=lambda p: applied.index(p.name) if p.name in applied else len(applied))
    return PluginList(tuple(found), applied)

"""The plugins that are found, and which of them apply."""

from typing import Annotated

from attrs import frozen

from perenne.core.rules.plugin import Manifest, Plugin
from perenne.core.shapes import Hidden, IfAny, Inline, Key, Shaped
from perenne.loading.choice import LawChoice


@frozen
class PluginRow(Shaped):
    manifest: Inline[Manifest]
    origin: IfAny[str | None]
    applied: bool


@frozen
class PluginList(Shaped):
    """Those that apply come first, in their order."""

    plugins: Hidden[tuple[Plugin, ...]]
    applied: Hidden[tuple[str, ...]]

    @property
    def rows(self) -> Annotated[list[PluginRow], Key("plugins")]:
        return [PluginRow(p.manifest, p.origin, p.name in self.applied) for p in self.plugins]


def list_plugins(choice: LawChoice) -> PluginList:
    """Every bundled and installed plugin, and the folders of rules that `choice` names."""
    stack = choice.stack()
    applied, found = stack.law().plugins, list(stack.found.values())
    found.sort(key=lambda p: applied.index(p.name) if p.name in applied else len(applied))
    return PluginList(tuple(found), applied)

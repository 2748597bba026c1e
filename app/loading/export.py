"""Reading an exported law: rulesets in one file, with a heading and the mortality tables."""

from collections.abc import Collection, Mapping
from datetime import date
from pathlib import Path
from typing import TYPE_CHECKING, Any, Literal

from attrs import evolve, field, frozen

from perenne.core.errors import LawError, Problem
from perenne.core.files.structure import structure
from perenne.core.files.toml_file import TomlFile
from perenne.core.rules.law import Law
from perenne.core.rules.layers import Layer
from perenne.core.rules.plugin import Manifest, Plugin
from perenne.loading.discovery import find_plugins

if TYPE_CHECKING:
    from perenne.core.actuarial.mortality import MortalityTable

HEADING = "export"
_RESTORE = "Restore the file as it was exported, and make changes in a folder given with --rules"


@frozen
class Code:
    origin: str
    digest: str


@frozen
class ExportHeading:
    """`formulas` are the plugins whose code a replay needs; `version` is Perenne's.

    `code` is that of each plugin that does not come with Perenne. The oldest exports lack it.
    """

    format: Literal[1]
    version: str
    fingerprint: str
    known_on: date
    plugins: tuple[str, ...]
    formulas: tuple[str, ...]
    code: Mapping[str, Code] | None = None
    mortality: Mapping[str, Any] = field(factory=dict)


@frozen(eq=False)
class Export:
    file: TomlFile
    heading: ExportHeading
    layer: Layer

    @classmethod
    def read(cls, path: Path) -> "Export":
        file = TomlFile.read(path)
        if HEADING not in file.data:
            remedy = "Give a file written by `perenne rules export`; rulesets go with --rules"
            raise LawError(Problem("is not an exported law", remedy, file.name))
        heading = structure(file.data.pop(HEADING), ExportHeading, file, (HEADING,))
        try:
            credits = {
                (name, entry["from"]): str(entry.pop("plugin"))
                for name, table in file.data.items()
                for entry in table["values"]
            }
        except (KeyError, TypeError):
            raise LawError(Problem("has a damaged rule", _RESTORE, file.name)) from None
        return cls(file, heading, Layer(file.name, (file,), always_known=True, credits=credits))

    def refuse_changes(
        self, known_on: date | None, with_plugins: Collection[str], without: Collection[str]
    ) -> None:
        own = self.heading
        if known_on not in (None, own.known_on) or without or set(with_plugins) - set(own.plugins):
            message = f"is the law as known on {own.known_on}, with its plugins already applied"
            raise LawError(
                Problem(message, "Drop --known-on, --with and --without", self.file.name)
            )

    def plugins(self, allow: Collection[str] | None) -> dict[str, Plugin]:
        """Its plugins, in order. Only those that bring formulas need still be installed."""
        names = self.heading.plugins
        installed = find_plugins([name for name in names if allow is None or name in allow])
        for name in self.heading.formulas:
            if name not in installed:
                origin = (
                    f" ({code.origin})" if (code := (self.heading.code or {}).get(name)) else ""
                )
                message = f"needs the formulas of the plugin {name}{origin}"
                raise LawError(Problem(message, "Install it, or allow it", self.file.name))
        plugins = {}
        for name in names:
            plugin = installed.get(name) or Plugin(Manifest(name), self.file.name)
            self._require_same_code(plugin)
            requires = tuple(other for other in plugin.manifest.requires if other in names)
            plugins[name] = evolve(plugin, manifest=evolve(plugin.manifest, requires=requires))
        return plugins

    def _require_same_code(self, plugin: Plugin) -> None:
        if self.heading.code is None or plugin.is_bundled:
            return
        needed = self.heading.code.get(plugin.name)
        if plugin.code != (needed and needed.digest):
            was = f"the code of {needed.origin} ({needed.digest})" if needed else "no code"
            message = (
                f"was exported with {was} in the plugin {plugin.name}, and {plugin.origin} has "
                f"other code ({plugin.code})"
            )
            remedy = "Install the plugin as it was then, or export the law again"
            raise LawError(Problem(message, remedy, self.file.name))

    def tables(self) -> "list[MortalityTable]":
        from perenne.core.actuarial.mortality import MortalityTable

        try:
            return [MortalityTable.from_dict(*table) for table in self.heading.mortality.items()]
        except (AttributeError, KeyError, TypeError, ValueError):
            raise LawError(
                Problem("has a damaged mortality table", _RESTORE, self.file.name)
            ) from None

    def verify(self, law: Law) -> None:
        if law.fingerprint != self.heading.fingerprint:
            message = f"its figures now give {law.fingerprint}: the file was changed or cut short"
            raise LawError(self.file.problem((HEADING, "fingerprint"), message, _RESTORE))

"""A plugin: a manifest, a folder of rules, and hooks if it brings formulas."""

from collections.abc import Collection
from datetime import date
from pathlib import Path
from typing import Literal

from attrs import frozen

from perenne.core.files.structure import structure
from perenne.core.files.toml_file import TomlFile
from perenne.core.hooks import hookimpl
from perenne.core.rules.folder import MANIFEST, condition, rule_files


@frozen
class Manifest:
    """plugin.toml. Without `published`, each value is known from the day that it applies."""

    name: str
    title: str = ""
    published: date | None = None
    status: Literal["enacted", "proposed"] = "enacted"
    requires: tuple[str, ...] = ()
    format: Literal[1] = 1

    @classmethod
    def read(cls, folder: Path) -> "Manifest | None":
        if not (folder / MANIFEST).is_file():
            return None
        file = TomlFile.read(folder / MANIFEST)
        return structure(file.data, cls, file)


@frozen
class Plugin:
    manifest: Manifest
    origin: str  # "bundled", a distribution and its version, or a path
    folder: Path | None = None
    hooks: object | None = None

    @property
    def name(self) -> str:
        return self.manifest.name

    @hookimpl
    def perenne_rulesets(self) -> list[Path]:
        return [self.folder] if self.folder else []


def applicable_files(folder: Path, plugins: Collection[str]) -> list[Path]:
    """A folder's rulesets. Those under with/NAME/ count only when the plugin NAME applies."""
    return [path for path in rule_files(folder) if condition(path, folder) in (None, *plugins)]

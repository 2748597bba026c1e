"""A plugin: a manifest, a folder of rules, and hooks if it brings formulas."""

import hashlib
import sys
from collections.abc import Collection, Mapping
from datetime import date
from functools import cache
from importlib import import_module
from pathlib import Path
from types import ModuleType
from typing import Any, Literal

from attrs import frozen

from perenne.core.errors import LawError, Problem, suggest
from perenne.core.files.structure import structure
from perenne.core.files.toml_file import TomlFile
from perenne.core.rules.folder import MANIFEST, condition, rule_files

BUNDLED = "bundled"
# Where the formulas of bundled plugins are written.
_OWN_CODE = ("perenne.core", "perenne.plugins", "perenne.regimes")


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
    version: str | None = None  # a folder of rules has none
    beside: tuple[Path, ...] = ()  # the Python files of its distribution outside that package

    @property
    def name(self) -> str:
        return self.manifest.name

    @property
    def is_bundled(self) -> bool:
        return self.origin == BUNDLED

    @property
    def adds_formulas(self) -> bool:
        return not self.is_bundled and hasattr(self.hooks, "perenne_formulas")

    @property
    def code(self) -> str | None:
        """A digest of its hooks' package and of the modules shipped with it, if it has hooks."""
        if self.hooks is None:
            return None
        if self.is_bundled:
            return digest_of_code(*map(import_module, _OWN_CODE))
        home = self.hooks.__name__ if isinstance(self.hooks, ModuleType) else self.hooks.__module__
        return digest_of_code(sys.modules.get(home.partition(".")[0], self.hooks), *self.beside)

    def __reduce__(self) -> tuple[Any, ...]:
        hooks = self.hooks.__name__ if isinstance(self.hooks, ModuleType) else self.hooks
        return _unpickled, (
            self.manifest,
            self.origin,
            self.folder,
            hooks,
            self.version,
            self.beside,
        )


def _unpickled(manifest: Manifest, origin: str, folder: Path, hooks: Any, *more: Any) -> Plugin:
    hooks = import_module(hooks) if isinstance(hooks, str) else hooks
    return Plugin(manifest, origin, folder, hooks, *more)


@cache  # a process keeps the code that it imported, whatever is installed since
def digest_of_code(*packages: Any, files: str = "*.py") -> str:
    """The same wherever they are installed, and whatever ends their lines."""
    digest = hashlib.sha256()
    for package in packages:
        roots = getattr(package, "__path__", ())
        paths = [path for root in roots for path in Path(root).rglob(files)]
        file = package if isinstance(package, Path) else getattr(package, "__file__", None)
        if file and not roots:
            paths = [Path(file)]
        for text in sorted(path.read_bytes().replace(b"\r\n", b"\n") for path in paths):
            digest.update(hashlib.sha256(text).digest())
    return digest.hexdigest()[:16]


def requirements(name: str, plugins: Mapping[str, Plugin], trail: tuple[str, ...] = ()) -> set[str]:
    """The plugin and all that it requires, directly or not."""
    if name in trail:
        circle = " > ".join((*trail, name))
        raise LawError(Problem(f"plugins require one another: {circle}", "Remove one `requires`"))
    if name not in plugins:
        needed = f", which {trail[-1]} requires" if trail else ""
        remedy = (
            f"{suggest(name, plugins)}. Any other must be installed, and not kept out by `allow`"
        )
        raise LawError(Problem(f"no plugin {name!r}{needed}", remedy))
    needs = plugins[name].manifest.requires
    return {name}.union(*(requirements(other, plugins, (*trail, name)) for other in needs))


def applicable_files(folder: Path, plugins: Collection[str]) -> list[Path]:
    """A folder's rulesets. Those under with/NAME/ count only when the plugin NAME applies."""
    return [path for path in rule_files(folder) if condition(path, folder) in (None, *plugins)]

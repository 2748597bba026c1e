"""What decides a chunk's figures: the law, the code, and the chunk itself."""

import hashlib
import pickle
import sys
from collections.abc import Iterable, Mapping
from datetime import date
from enum import Enum
from functools import cache
from importlib.resources import files
from inspect import ismodule
from pathlib import Path
from types import NoneType
from typing import Any

import attrs
import numpy as np

from perenne.core.rules.law import Law
from perenne.loading.discovery import BUNDLED, find_plugins
from perenne.version import VERSION

# Each is a root of its own in a checkout. The first holds the others once installed.
_PACKAGES = ("perenne", "perenne.core", "perenne.plugins", "perenne.regimes")
_SCALARS = (float, int, str, NoneType, bytes, date, Enum)


@attrs.frozen
class Engine:
    """Two processes with equal engines give equal results."""

    fingerprint: str
    plugins: tuple[str, ...]
    version: str
    code: str  # a version number does not tell two commits apart
    numpy: str  # its random draws may change from one release to the next

    @classmethod
    def of(cls, law: Law) -> "Engine":
        added = [
            _plugin_code(plugin.hooks)
            for _, plugin in sorted(find_plugins(law.formulas).items())
            if plugin.origin != BUNDLED
        ]
        return cls(
            law.fingerprint, law.plugins, VERSION, digest(_own_code(), added)[:16], np.__version__
        )

    def differences(self, expected: "Engine") -> str:
        ours, theirs = attrs.asdict(self), attrs.asdict(expected)
        return "; ".join(
            f"{key} {ours[key]} instead of {theirs[key]}"
            for key in ours
            if ours[key] != theirs[key]
        )


def digest(*values: object) -> str:
    """The same for equal contents in any process, which the bytes of a pickle are not."""
    return hashlib.sha256(ascii(_plain(values)).encode()).hexdigest()[:32]


def _plain(value: Any) -> Any:
    """Lists and tuples of values whose `repr` is exact."""
    if isinstance(value, _SCALARS):
        return value
    if isinstance(value, list | tuple):
        return list(map(_plain, value))
    if isinstance(value, Mapping):
        return [(_plain(key), _plain(item)) for key, item in value.items()]
    if isinstance(value, set | frozenset):
        return sorted(map(digest, value))
    if isinstance(value, np.ndarray) and not value.dtype.hasobject:
        return str(value.dtype), value.shape, hashlib.sha256(value.tobytes()).hexdigest()
    if attrs.has(type(value)):
        return type(value).__qualname__, _plain(attrs.astuple(value, recurse=False))
    return pickle.dumps(value)  # at worst, a sound chunk is computed again


# Both are read once: a process keeps the code that it imported, whatever is installed since.
@cache
def _own_code() -> str:
    sources = [path for name in _PACKAGES for path in Path(str(files(name))).rglob("*.py")]
    defaults = Path(str(files("perenne.rulesets")), "defaults").glob("*.toml")
    return _contents([*sources, *defaults])


@cache
def _module_code(name: str) -> str:
    module = sys.modules[name]
    sources = [
        path for root in getattr(module, "__path__", ()) for path in Path(root).rglob("*.py")
    ]
    file = getattr(module, "__file__", None)
    return _contents(sources or ([Path(file)] if file else []))


def _plugin_code(hooks: object) -> str:
    """All the package in which a plugin's hooks are written."""
    home = hooks.__name__ if ismodule(hooks) else hooks.__module__
    return _module_code(home.partition(".")[0])


def _contents(paths: Iterable[Path]) -> str:
    texts = ((path.name, path.read_bytes().replace(b"\r\n", b"\n")) for path in set(paths))
    return digest({(name, hashlib.sha256(text).hexdigest()) for name, text in texts})

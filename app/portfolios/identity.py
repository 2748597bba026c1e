"""What decides a chunk's figures: the law, the code, and the chunk itself."""

import hashlib
import pickle
import sys
from collections.abc import Mapping
from datetime import date
from enum import Enum
from importlib import import_module
from types import NoneType
from typing import Any

import attrs
import numpy as np

from perenne.core.rules.law import Law
from perenne.core.rules.plugin import digest_of_code
from perenne.version import VERSION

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
        own = digest_of_code(sys.modules["perenne"])
        defaults = digest_of_code(import_module("perenne.rulesets"), files="defaults/*.toml")
        code = digest(own, defaults, law.code_fingerprint)[:16]
        return cls(law.fingerprint, law.plugins, VERSION, code, np.__version__)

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

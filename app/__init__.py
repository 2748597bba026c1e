"""Perenne: a rules engine for French company retirement plans.

`__init__.pyi` lists the public names, which docs/embedding.md describes. Each is imported on first
use, so that looking up a rule does not pay for pandas.
"""

from importlib import import_module
from types import FunctionType

import lazy_loader

from perenne.core.model import defaults as _defaults
from perenne.version import VERSION

__version__ = VERSION

_find, __dir__, __all__ = lazy_loader.attach_stub(__name__, __file__)
_defaults.read = lambda name: import_module("perenne.studies.inputs.defaults").bundled(name)


def __getattr__(name: str) -> object:
    """Functions check their arguments here alone: the engine's own calls do not pay for it."""
    found = _find(name)
    if isinstance(found, FunctionType):
        globals().pop(name, None)  # lazy_loader has kept the bare function
        from perenne.core.typecheck import checked

        return checked(found)
    return found

"""The way to the bundled defaults, which `core` does not hold: `import perenne` supplies it."""

from collections.abc import Callable, Mapping
from typing import Any

read: Callable[[str], Mapping[str, Any]]  # a file of defaults, by name

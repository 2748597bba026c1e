"""What a user says to settle a file that could be read in two ways."""

import json
import shlex
from collections.abc import Mapping
from typing import Literal

from attrs import field, frozen

from perenne.core.bounds import between
from perenne.core.errors import require
from perenne.core.typecheck import checked

_FLAGS = {"columns": "column", "categories": "category"}


@checked
@frozen
class ReadingOptions:
    """The [reading] table of a study file: what its census leaves unclear."""

    pay: Literal["annual", "monthly", "hourly"] | None = None  # where the heading does not say
    payments: float | None = field(default=None, validator=between(12, 18))  # of monthly pay
    full_time_pay: bool | None = None  # whether part-timers' pay is given as for full time
    columns: Mapping[str, str] = field(factory=dict)  # our name for a column: the file's heading
    categories: Mapping[str, str] = field(factory=dict)  # the file's word: the category
    sheet: str | tuple[str, ...] = ()
    decimal: Literal[",", "."] | None = None
    century_ends: int | None = field(default=None, validator=between(1999, 2149))

    def __attrs_post_init__(self) -> None:
        for word, category in self.categories.items():
            require(category.strip(), "categories", f"{word!r} has no category", "Name one")

    @property
    def sheets(self) -> tuple[str, ...]:
        return (self.sheet,) if isinstance(self.sheet, str) else tuple(self.sheet)


def setting(key: str, value: str | int | Mapping[str, str]) -> str:
    """The line of the study file that settles a doubt, and the flag that does the same."""
    flag = "--" + _FLAGS.get(key, key).replace("_", "-")
    if isinstance(value, Mapping):
        pairs = ", ".join(f"{_toml(name)} = {_toml(text)}" for name, text in value.items())
        line = f"{{ {pairs} }}"
        flags = " ".join(f"{flag} {shlex.quote(f'{name}={text}')}" for name, text in value.items())
    else:
        line, flags = _toml(value), f"{flag} {shlex.quote(str(value))}"
    return f"add {key} = {line} under [reading] in the study file (perenne census: {flags})"


def _toml(value: str | int) -> str:
    return json.dumps(value, ensure_ascii=False)

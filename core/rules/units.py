"""The units that a rule can have. Each refuses values that cannot be meant."""

import re
from copy import deepcopy
from datetime import date
from functools import cached_property
from importlib import import_module
from typing import Any, TypeAlias

from attrs import frozen

from perenne.core.errors import InputError, Problem, require
from perenne.core.files.structure import structure
from perenne.core.files.toml_file import TomlFile
from perenne.core.files.toml_lines import KeyPath
from perenne.core.files.toml_slips import DECIMAL_COMMA
from perenne.core.typecheck import is_a


@frozen
class Terms:
    """A value that is a table of several terms, as it was written.

    Most computations need no branch, so the class that holds them is built only when asked for.
    """

    written: Any
    record: str  # that class, in perenne.core.agreements

    def checked(self, file: TomlFile, at: KeyPath = ()) -> Any:
        module, name = self.record.split(":")
        kind = getattr(import_module(f"perenne.core.agreements.{module}"), name)
        return structure(self.written, kind, file, at)

    @cached_property
    def read(self) -> Any:
        return self.checked(TomlFile("", {}))


Scalar: TypeAlias = float | bool | str | date | tuple[str, ...] | Terms

_AGE = re.compile(r"(\d{1,3})y(\d|1[01])m")


@frozen
class Unit:
    name: str
    advice: str
    kind: Any = float
    low: float = 0
    high: float = 1e12
    record: str = ""  # of its `Terms`
    family: str = ""  # what the names of its rules start with

    @property
    def is_money(self) -> bool:
        return self.name.startswith("EUR")

    def read(self, raw: Any) -> Scalar:
        """The value that `raw` stands for. Ages become years: "62y9m" is 62.75."""
        if self.name == "age" and isinstance(raw, str) and (age := _AGE.fullmatch(raw)):
            raw = int(age[1]) + int(age[2]) / 12
        if self.kind is float and isinstance(raw, str) and re.match(r"-?[\d\s]+,\d", raw):
            cause, remedy = DECIMAL_COMMA
            raise InputError(Problem(f"{cause} in {raw!r}", f"{remedy}, without quotes"))
        require(self._fits(raw), "", f"{raw!r} is not a value in {self.name}", self.advice)
        value: Scalar = tuple(raw) if self.kind is tuple else raw
        return value

    def write(self, value: Scalar) -> Any:
        """The inverse of `read`."""
        if isinstance(value, Terms):
            return deepcopy(value.written)
        if self.name == "age" and isinstance(value, int | float):
            years, months = divmod(round(value * 12), 12)
            return f"{years}y{months}m" if months else years
        return list(value) if isinstance(value, tuple) else value

    def _fits(self, raw: Any) -> bool:
        if not is_a(raw, self.kind):
            return False
        if self.kind is tuple:
            return all(isinstance(name, str) for name in raw)
        if self.name == "age" and abs(raw * 12 - round(raw * 12)) > 1e-6:
            return False
        return self.kind not in (int, float) or self.low <= raw <= self.high


_MONEY = ("EUR", "EUR/year", "EUR/quarter", "EUR/month", "EUR/hour", "EUR/point")
_COUNTS = ("quarters", "years", "months", "days", "hours", "count")

UNITS = {
    unit.name: unit
    for unit in (
        Unit("rate", "Write a fraction between 0 and 1: 0.2 for 20%", high=1),
        Unit("growth", "Write a fraction: 0.009 for a rise of 0.9%", low=-0.5, high=0.5),
        Unit("factor", "Write a positive multiplier, such as 1.27", high=1000),
        Unit("PASS", "Write a multiple of the ceiling: 0.16 for 16% of it", high=12),
        Unit("points", "Write a positive number of points"),
        Unit("age", 'Write years, or years and months as "62y9m"', high=120),
        Unit("switch", "Write true or false", bool),
        Unit("name", "Write a name in quotes", str),
        Unit("names", 'Write a list of names, as ["a", "b"]', tuple),
        Unit("date", "Write a date such as 2026-01-01, without quotes", date),
        *(
            Unit(name, "Write a table of terms", record=record, family=f"branch.{name}")
            for name, record in (
                ("ifc", "scales:BranchScales"),
                ("minimum", "minima:BranchMinimum"),
                ("top_up", "minima:BranchTopUp"),
            )
        ),
        *(Unit(name, "Write a positive number of euros, without quotes") for name in _MONEY),
        *(Unit(name, "Write a whole number, without quotes", int, high=1e5) for name in _COUNTS),
    )
}

"""A rule and its dated values."""

from collections.abc import Iterable, Mapping
from datetime import date
from functools import cached_property
from typing import Any, Literal, TypeAlias

import numpy as np
from attrs import field, frozen

from perenne.core.arrays import Dates, Ints
from perenne.core.dates import add_years
from perenne.core.rules.bands import Bands
from perenne.core.rules.units import Scalar, Unit

Index: TypeAlias = Literal["ceiling", "prices"]
Content: TypeAlias = "Scalar | Bands | Mapping[str, Content]"


@frozen
class Value:
    """What a rule says from a date, who says so, and since when that is known."""

    start: date
    content: Content
    reference: str
    published: date
    plugin: str
    until: date | None = None
    unconfirmed: bool = False
    note: str = ""


def _by_date(values: Iterable[Value]) -> tuple[Value, ...]:
    return tuple(sorted(values, key=lambda value: value.start))


@frozen
class Rule:
    name: str
    title: str
    unit: Unit
    title_en: str = ""
    by: tuple[str, ...] = ()
    grows_with: Index | None = None
    checked: date | None = None
    values: tuple[Value, ...] = field(default=(), converter=_by_date)

    @cached_property
    def starts(self) -> Dates:
        return np.array([value.start for value in self.values], dtype="datetime64[D]")

    @cached_property
    def _ends(self) -> Dates:
        ends = [value.until or date.max for value in self.values]
        return np.array([*ends, date.min], dtype="datetime64[D]")

    def find(self, days: Dates) -> Ints:
        """The index of the value that applies on each day, or -1."""
        index = np.searchsorted(self.starts, days, side="right") - 1
        return np.where(days <= self._ends[index], index, -1)

    def is_last_known(self, index: int) -> bool:
        """Whether the time after this value is unknown.

        A gap between two past values is history (a frozen point value). A gap before a value
        that lies past the `checked` date (a planning assumption for 2031) is not.
        """
        if self.values[index].until:
            return False
        if index + 1 == len(self.values):
            return True
        return self.checked is not None and self.values[index + 1].start > self.checked

    def is_held(self, index: int, day: date) -> bool:
        """Whether `day` lies past what is known of this value."""
        start = self.values[index].start
        if self.grows_with:
            return self.is_last_known(index) and day >= add_years(start, 1)
        return index + 1 == len(self.values) and day > max(start, self.checked or start)

    def plain(self, content: Content) -> Any:
        """`content` as it is written in a ruleset."""
        if isinstance(content, Bands):
            return [{**band.bounds, "value": self.plain(band.value)} for band in content.bands]
        if isinstance(content, Mapping):
            return {name: self.plain(inner) for name, inner in content.items()}
        return self.unit.write(content)

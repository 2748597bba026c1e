"""A rule and its dated values."""

import copyreg
import json
from bisect import bisect_right
from collections.abc import Iterable, Mapping
from datetime import date
from functools import cached_property
from types import MappingProxyType
from typing import TYPE_CHECKING, Any, Literal, TypeAlias

from attrs import field, frozen

from perenne.core.errors import LawError, Problem, suggest
from perenne.core.rules.bands import Bands
from perenne.core.rules.units import Scalar, Unit

if TYPE_CHECKING:
    from perenne.core.rules.vectors import Timeline

Index: TypeAlias = Literal["ceiling", "prices"]
# The yearly rate of each index. A rule's name gives it one of its own: a rate from each year.
Growth: TypeAlias = Mapping[str, float | Mapping[int, float]]
Content: TypeAlias = "Scalar | Bands | Mapping[str, Content]"


def read_only(table: Mapping[str, Any]) -> MappingProxyType[str, Any]:
    return MappingProxyType(dict(table))


# Python does not pickle such tables by itself, and laws and results hold them.
copyreg.pickle(MappingProxyType, lambda table: (read_only, (dict(table),)))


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
    at_most: tuple[str, ...] = ()  # the rules whose figures its own should never exceed

    def index_on(self, day: date) -> int | None:
        """The index of the value that applies on a day."""
        index = bisect_right(self.values, day, key=lambda value: value.start) - 1
        return index if index >= 0 and day <= (self.values[index].until or day) else None

    def value_on(self, day: date) -> Value | None:
        index = self.index_on(day)
        return None if index is None else self.values[index]

    @cached_property
    def timeline(self) -> "Timeline":
        from perenne.core.rules.vectors import Timeline

        return Timeline([(value.start, value.until or date.max) for value in self.values])

    def select(self, index: int, keys: Iterable[Any]) -> Any:
        """Walk down a value's tables: by name, or to the band of a date or a number."""
        content: Any = self.values[index].content
        for depth, key in enumerate(keys):
            if isinstance(content, Mapping) and key in content:
                content = content[key]
            elif isinstance(content, Mapping) or isinstance(key, str):
                names = content if isinstance(content, Mapping) else ()
                message = f"has no entry {key} from {self.values[index].start}"
                raise LawError(Problem(message, suggest(str(key), names), field=self.name))
            elif isinstance(content, Bands) and (band := content.band_of(key)):
                content = band.value
            else:
                raise self.no_band(depth, key)
        return content

    def no_band(self, depth: int, key: object) -> LawError:
        message = f"has no value for the {(*self.by, 'key')[depth].replace('_', ' ')} {key}"
        remedy = "The law did not set one on that date: check the input, or add it with --rules"
        return LawError(Problem(message, remedy, field=self.name))

    def not_on(self, day: date, known_on: date) -> LawError:
        message = f"has no value on {day} in the law as known on {known_on}"
        if self.values and day < self.values[0].start:
            message += f"; its first applies from {self.values[0].start}"
        remedy = "Check the dates given, or supply the value with --rules"
        return LawError(Problem(message, remedy, field=self.name))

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
            a_year_on = (day.year - 1, day.month, day.day) >= (start.year, start.month, start.day)
            return a_year_on and self.is_last_known(index)
        return index + 1 == len(self.values) and day > max(start, self.checked or start)

    def figures(self) -> str:
        """All in this rule that can change a result, as text. Stored fingerprints rest on it."""
        values = [
            (v.start, v.until, self.plain(v.content), self.grows_with and self.is_last_known(i))
            for i, v in enumerate(self.values)
        ]
        text = json.dumps([self.name, self.grows_with, values], default=str, sort_keys=True)
        return repr(json.loads(text, parse_int=float))  # 1 and 1.0 are one figure

    def entry(self, value: Value) -> dict[str, Any]:
        """A value as it is written in a ruleset, with its plugin."""
        return {
            "from": value.start,
            "until": value.until,
            "value": self.plain(value.content),
            "reference": value.reference,
            "published": value.published,
            "plugin": value.plugin,
            "unconfirmed": value.unconfirmed,
            "note": value.note,
        }

    def plain(self, content: Content) -> Any:
        """`content` as it is written in a ruleset."""
        if isinstance(content, Bands):
            return [{**band.bounds, "value": self.plain(band.value)} for band in content.bands]
        if isinstance(content, Mapping):
            return {name: self.plain(inner) for name, inner in content.items()}
        return self.unit.write(content)

"""The words and the number formats of an output, in French or in English."""

import re
from collections.abc import Mapping
from datetime import date
from functools import cache
from math import isnan
from string import Formatter
from typing import Any

from perenne.core.errors import require, suggest
from perenne.core.notices import Bilingual, Notice
from perenne.wording import keys
from perenne.wording.keys import wording as wording

LANGUAGES = ("en", "fr")  # in the order of each entry of wording/
MISSING = "–"

# Also between thousands: the narrow space that typographers prefer all but vanishes in Arial.
_NBSP = "\u00a0"
_FRENCH_DIGITS = str.maketrans({",": _NBSP, ".": ",", "%": f"{_NBSP}%"})
# The values of a notice that hold Perenne's own words. Any other text may be a user's.
_TERMS = {"source", "charge", "profile", "choices", "part", "found", "required"}


@cache
def french_notices() -> dict[str, str]:
    """The French of every warning and finding, by template."""
    topics = ("warnings", "pensions", "findings", "design")
    return {key: text for topic in topics for key, text in wording(f"french_{topic}").items()}


class Words(str):
    """Text that stands where a sentence expects a number."""

    def __format__(self, format_spec: str) -> str:
        return str(self)


class Language(Formatter):
    """Called with a key of wording/report.toml and values, it gives the sentence.

    Besides Python's own formats, a sentence may ask for a unit of `show`, as `{total:euros}`.
    """

    def __init__(self, code: str) -> None:
        require(code in LANGUAGES, "lang", f"there is no {code!r}", suggest(code, LANGUAGES))
        self.code, self.is_french, self._rank = code, code == "fr", LANGUAGES.index(code)

    def __call__(self, key: str, /, **values: Any) -> str:
        topic, name = key.split(".")
        return self._fill(wording("report")[topic][name][self._rank], values)

    def notice(self, notice: Notice) -> str:
        """Its sentence, without the ids. One with no French, a plugin's say, stays in English."""
        if not self.is_french or notice.template not in french_notices():
            return notice.sentence
        values = {name: self._french_value(name, value) for name, value in notice.values.items()}
        return self._fill(french_notices()[notice.template], values)

    def either(self, english: str, french: str) -> str:
        """Words that a ruleset gives in both languages."""
        return self._typeset(french if self.is_french else english)

    def term(self, word: str) -> str:
        """One of Perenne's own words, such as `half-yearly`. Any other is left as it is."""
        found = wording("terms").get(word)
        return self._typeset(found[self._rank]) if found else word

    def listed(self, names: str) -> str:
        """A list as `errors.some` writes it."""
        return re.sub(r" and (\d+) more$", r" et \1 de plus", names) if self.is_french else names

    def source(self, text: str) -> str:
        """Where a default assumption comes from."""
        return self._typeset(wording("french_sources").get(text, text) if self.is_french else text)

    def column(self, key: str) -> tuple[str, str]:
        """The heading and the unit of a result's key. An unknown one, a plugin's, has no unit."""
        if entry := keys.headed().get(key):
            return self._typeset(entry.headings[self._rank]), entry.unit.shown
        for stem, qualifier in keys.qualified(key):
            label, unit = self.column(stem)
            if unit:
                return f"{label}, {self.term(qualifier)}", unit
        return key, ""

    def label(self, key: str) -> str:
        return self.column(key)[0]

    def show(self, value: Any, unit: str) -> str:
        if value is None or (isinstance(value, float) and isnan(value)):
            return MISSING
        match unit:
            case "euros" | "cents":
                return self._money(self._number(value, ",.0f" if unit == "euros" else ",.2f"))
            case "short_euros":
                return self._short_euros(value)
            case "percent":
                return self._number(value, ".1%")
            case "rate":  # as it was given: 2%, 1.84%
                return self._number(round(value * 100, 3), "g") + f"{_NBSP * self.is_french}%"
            case "points" | "fine_points":
                return f"{self._number(value * 100, '.1f' if unit == 'points' else '.2f')}{_NBSP}pt"
            case "count" | "decimal":
                return self._number(value, ",.0f" if unit == "count" else ",.1f")
            case "number":
                return self._number(value, ",g")
            case "date" | "month":
                return self._date(value, with_day=unit == "date")
            case "term":
                return self.term(value)
        return str(value)

    def signed(self, value: float, unit: str) -> str:
        text = self.show(value, unit)
        return f"+{text}" if value > 0 and re.search("[1-9]", text) else text

    def format_field(self, value: Any, format_spec: str) -> str:
        if isinstance(value, date):
            return self.show(value, format_spec or "date")
        if len(format_spec) > 3 and format_spec.isidentifier():
            return self.show(value, format_spec)
        if isinstance(value, int | float):
            return self._number(value, format_spec)
        return format(value, format_spec)

    def _french_value(self, name: str, value: Any) -> Any:
        if isinstance(value, Notice):
            return self.notice(value)
        if isinstance(value, Bilingual):
            return self._typeset(value.fr)
        if not isinstance(value, str) or isinstance(value, Words):
            return value
        if re.fullmatch(r"-?\d+\.\d+%?", value):  # a figure that came already written
            return value.translate(_FRENCH_DIGITS)
        if name in _TERMS:
            return ", ".join(map(self.term, value.split(", ")))
        return self.listed(value)

    def _fill(self, template: str, values: Mapping[str, Any]) -> str:
        return self.vformat(self._typeset(template), (), values)

    def _typeset(self, text: str) -> str:
        text = text.replace("'", "’")
        return re.sub(r" (?=[:;?%€»])|(?<=«) ", _NBSP, text) if self.is_french else text

    def _number(self, value: float, spec: str) -> str:
        text = format(value, spec)
        text = text.replace("-", "−" if re.search("[1-9]", text) else "")
        return text.translate(_FRENCH_DIGITS) if self.is_french else text

    def _money(self, digits: str, scale: str = "") -> str:
        if self.is_french:
            return f"{digits}{_NBSP}{scale}€"
        return f"€{digits}{scale}".replace("€−", "−€")

    def _short_euros(self, value: float) -> str:
        rounded = float(f"{value:.3g}")
        if abs(rounded) < 10_000 and rounded % 1000:
            return self.show(rounded, "euros")
        for size, scale in ((1e9, "Md" if self.is_french else "bn"), (1e6, "M"), (1e3, "k")):
            if abs(rounded) >= size:
                return self._money(self._number(rounded / size, "g"), scale)
        return self._money(self._number(rounded, "g"))

    def _date(self, day: date, with_day: bool) -> str:
        month = f"{self('page.months').split()[day.month - 1]} {day.year}"
        first = "er" if self.is_french and day.day == 1 else ""
        return f"{day.day}{first}{_NBSP}{month}" if with_day else month

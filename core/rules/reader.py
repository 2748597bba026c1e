"""One computation's use of the law: look-ups over many people, and a record of each."""

from collections.abc import Iterable, Iterator, Mapping
from copy import copy
from datetime import date, timedelta
from functools import lru_cache
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import ArrayLike

from perenne.core.arrays import Dates, Floats, Ints, Mask
from perenne.core.dates import When, add_years, as_days, first_day, month_of
from perenne.core.errors import LawError, Problem, some
from perenne.core.notices import Notice, merge
from perenne.core.rules.bands import Bands
from perenne.core.rules.formulas import Enacted
from perenne.core.rules.questions import small_question
from perenne.core.rules.reading import Reading
from perenne.core.rules.rule import Growth, Rule
from perenne.core.rules.running import CANCELLED, as_figures, bound, ranks_on
from perenne.core.rules.vectors import Scale

if TYPE_CHECKING:
    from perenne.core.rules.law import Law

_EPOCH = date(1970, 1, 1)
_FORMULA = "formula "  # marks a formula among the values recorded
_YEARS_PROJECTED = 1000  # far beyond the last date of any computation


class LawReader:
    """Reads rules on a date, or on one date a person. Not to be shared between threads.

    The `keys` of a look-up walk down a rule's tables: a name for a table by name, a birth date
    or a number for bands. The last key may be an array.
    """

    def __init__(self, source: "Law", growth: Growth) -> None:
        self.source = source
        self.growth = {index: r for index, r in growth.items() if not isinstance(r, Mapping)}
        self._own_growth = {name: r for name, r in growth.items() if isinstance(r, Mapping)}
        self._last_read: dict[tuple[str, int], int] = {}  # in days since 1970
        self._notices: list[Notice] = []
        self._answers: dict[tuple[Any, ...], Floats] = {}
        self._names: dict[str, list[str]] = {}
        self._idle = np.empty(0, "datetime64[D]")  # see `figures`

    def aside(self) -> "LawReader":
        """A reader for what-ifs, whose look-ups stay out of this one's record."""
        reader = copy(self)
        reader._last_read, reader._notices = {}, []
        return reader

    def value(self, name: str, on: When, *keys: Any) -> Any:
        """The content on one date, as written: never projected."""
        ((rule, index, _),) = self._versions(name, as_days(on))
        return rule.select(index, keys)

    def number(self, name: str, on: When, *keys: Any, otherwise: float | None = None) -> Floats:
        """The figure on each date, projected past its last known value.

        Where the rule has no value or no band, that is an error unless `otherwise` is given.
        """
        days = as_days(on)
        if (asked := small_question(self.source.rule(name), days, keys)) is None:
            return self._number(name, days, keys, otherwise)
        self._record(name, asked.value, asked.last_day)
        if (answer := self._answers.get(key := (asked.identity, otherwise))) is None:
            answer = self._number(name, days, keys, otherwise)
            if not self._idle.size:  # where a missing band would not have been refused
                self._answers[key] = answer
        return answer.copy()

    def _number(
        self, name: str, days: Dates, keys: tuple[Any, ...], otherwise: float | None
    ) -> Floats:
        banded = bool(keys) and not isinstance(keys[-1], str)
        if banded:
            days, key = np.broadcast_arrays(days, keys[-1])
        strict = otherwise is None
        result = np.full(days.shape, np.nan if otherwise is None else otherwise, dtype=float)
        for rule, index, where in self._versions(name, days, strict):
            if banded:
                scale = self._scale(rule, index, keys[:-1])
                found = scale.find(key[where])
                if strict and (missing := self._wanted(found < 0, days[where])).any():
                    raise rule.no_band(len(rule.by) - 1, key[where][missing].flat[0])
                figures = self._project(rule, index, days[where], scale.numbers[found])
                result[where] = figures if strict else np.where(found < 0, result[where], figures)
            else:
                figure = float(rule.select(index, keys))
                result[where] = self._project(rule, index, days[where], figure)
        return result

    def integer(self, name: str, on: When, *keys: Any) -> Ints:
        return np.rint(self.number(name, on, *keys)).astype(np.int64)

    def age(self, name: str, on: When, *keys: Any) -> Ints:
        """An age, in months."""
        return np.rint(self.number(name, on, *keys) * 12).astype(np.int64)

    def switch(self, name: str, on: When, *keys: Any) -> Mask:
        return np.asarray(self.number(name, on, *keys) != 0)

    def marginal(
        self, name: str, on: When, amounts: ArrayLike, *keys: Any, unit: ArrayLike = 1.0
    ) -> Floats:
        """A scale applied slice by slice. Its bounds are multiples of `unit`, such as the PASS."""
        days = as_days(on)
        spread = np.broadcast_arrays(np.asarray(amounts), np.asarray(unit), days)
        result = np.empty(spread[0].shape)
        for rule, index, where in self._versions(name, days):
            cells = where if where is ... else np.broadcast_to(where, result.shape)
            amount, size, _ = (array[cells] for array in spread)
            # In an indexed scale it is the bounds that grow, not the rates.
            growth = np.broadcast_to(self._growth(rule, index, days), result.shape)[cells]
            result[cells] = self._scale(rule, index, keys).marginal(amount, size * growth)
        return result

    def applies(self, name: str, on: When) -> Mask:
        """Whether the rule has a value on each date."""
        timeline, days = self.source.rule(name).timeline, as_days(on)
        ticks = days.view(np.int64)
        if days.size > 1 and timeline.covering(int(ticks.min()), int(ticks.max())) >= 0:
            return np.ones(days.shape, dtype=bool)
        return timeline.find(days) >= 0

    def lists(self, name: str, on: When, item: str) -> Mask:
        """On which dates a rule's list of names has this one."""
        found = np.zeros(as_days(on).shape, dtype=bool)
        for items, when in self.periods(name, on):
            found[when] = item in items
        return found

    def names(self, prefix: str) -> list[str]:
        """The rules directly under a prefix, for lists that a ruleset can lengthen."""
        if prefix not in self._names:
            self._names[prefix] = [n for n in self.source.rules if n.rpartition(".")[0] == prefix]
        return list(self._names[prefix])

    def periods(
        self, name: str, on: When, *keys: Any, strict: bool = True
    ) -> Iterator[tuple[Any, Mask]]:
        """Each content that applies on some of the dates, and on which."""
        days = as_days(on)
        for rule, index, where in self._versions(name, days, strict):
            when = np.ones(days.shape, dtype=bool) if where is ... else where
            yield rule.select(index, keys), when

    def rises(self, name: str, until: date) -> tuple[Dates, Floats]:
        """The dates and sizes of a series of rises, continued yearly past the last known one."""
        rule = self.source.rule(name)
        days = []
        for index, value in enumerate(rule.values):
            days.append(value.start)
            if rule.grows_with in self.growth and rule.is_last_known(index):
                following = rule.values[index + 1].start if rule.values[index + 1 :] else date.max
                years = range(1, min(until, following).year - value.start.year + 1)
                days += [day for n in years if (day := add_years(value.start, n)) < following]
        dates = np.array([day for day in days if day <= until], dtype="datetime64[D]")
        return dates, self.number(name, dates)

    def formula(self, name: str, on: When, *arguments: Any) -> Any:
        """What the formula in force on one date gives. It takes these arguments, then the law."""
        return bound(self.in_force(name, on), self._ran)(*arguments, self)

    def in_force(self, name: str, on: When) -> Enacted:
        chain = self.source.step(name)
        return chain[ranks_on(chain, as_days(on)).item()]

    def figures(
        self, name: str, on: When, shape: tuple[int, ...], *arguments: Any, count: int | None = None
    ) -> Floats:
        """An array of that shape, or `count` of them, each cell by its date's formula. Read only.

        Each formula computes every cell, and only its own are kept. On the dates of the others,
        it may thus read a rule that has no value then.
        """
        chain, days, idle = self.source.step(name), as_days(on), self._idle
        if len(chain) == 1:
            found = bound(chain[0], self._ran)(*arguments, self)
            return as_figures(found, shape, chain[0], np.ones((), dtype=bool), count)
        ranks, result = ranks_on(chain, days), np.zeros(shape if count is None else (count, *shape))
        for rank in np.flatnonzero(np.bincount(ranks.ravel())).tolist():
            when = np.asarray(ranks == rank)
            self._idle = np.append(idle, days[~when])
            try:
                found = bound(chain[rank], self._ran)(*arguments, self)
            finally:
                self._idle = idle
            result = np.where(when, as_figures(found, shape, chain[rank], when, count), result)
        return result

    def _ran(self, one: Enacted) -> None:
        self._record(_FORMULA + one.formula.name, one.rank, 0)
        for other in one.cancels:
            names = {"formula": one.formula.name, "plugin": one.plugin.name, "other": other}
            self.warn(CANCELLED, start=one.start, **names)

    def warn(self, template: str, people: Iterable[str] | None = None, /, **values: Any) -> None:
        """Warn of what the user can mend. Nothing is said if `people` is given and empty."""
        self._notices += Notice(template, values).about(people)

    def note(self, template: str, people: Iterable[str] | None = None, /, **values: Any) -> None:
        """The same, of what holds however well the input is written."""
        self._notices += Notice(template, values, is_note=True).about(people)

    def record(self) -> tuple[list[tuple[str, int, date]], tuple[Notice, ...]]:
        """Each value read with its latest date, and the warnings given: what `absorb` takes."""
        read = [(*value, _EPOCH + timedelta(tick)) for value, tick in self._last_read.items()]
        return read, merge(self._notices)

    def absorb(self, read: Iterable[tuple[str, int, date]], notices: Iterable[Notice]) -> None:
        """Add the record of a reader that did a part of this computation, under the same law."""
        for name, index, day in read:
            self._record(name, index, (day - _EPOCH).days)
        self._notices += notices

    @property
    def readings(self) -> list[Reading]:
        readings = []
        for (name, index), tick in sorted(self._last_read.items()):
            if name.startswith(_FORMULA):
                continue
            rule, day = self.source.rule(name), _EPOCH + timedelta(tick)
            grows = name in self._own_growth or bool(self.growth.get(rule.grows_with or ""))
            readings.append(Reading.of(rule, index, day, grows))
        return readings

    @property
    def formulas(self) -> list[Enacted]:
        """Those that ran."""
        ran = sorted(key for key in self._last_read if key[0].startswith(_FORMULA))
        return [self.source.step(name.removeprefix(_FORMULA))[rank] for name, rank in ran]

    @property
    def notices(self) -> tuple[Notice, ...]:
        """The warnings given, then what the record shows to be uncertain."""
        readings = self.readings
        uncertain = {
            "Projected past their last known value: {rules}.": [
                r for r in readings if r.status == "projected"
            ],
            "Held at their last known value: {rules}.": [
                r for r in readings if r.status == "held" and r.rule.grows_with
            ],
            "Uses values that could not be confirmed: {rules}.": [
                r for r in readings if r.value.unconfirmed
            ],
            "Not in the exported law, and so read from the installed one: {rules}.": [
                r for r in readings if r.rule.name not in self.source.rules
            ],
        }
        return merge(self._notices) + tuple(
            Notice(
                template,
                {"rules": some(dict.fromkeys(r.rule.name for r in found), most=4)},
                is_note=not template.startswith("Not in"),  # that one asks for a new export
            )
            for template, found in uncertain.items()
            if found
        )

    def _versions(
        self, name: str, days: Dates, strict: bool = True
    ) -> Iterator[tuple[Rule, int, Any]]:
        """Each value in use with the dates that it covers; `...` when it covers them all."""
        rule = self.source.rule(name)
        if not days.size:
            return
        ticks = days.view(np.int64)  # datetime64 compares slowly
        low, high = int(ticks.min()), int(ticks.max())
        if (first := rule.timeline.covering(low, high)) >= 0:
            self._record(name, first, high)
            yield rule, first, ...
            return
        indexes = rule.timeline.find(days)
        if strict and indexes.min() < 0:
            missing = self._wanted(indexes < 0, days) if rule.values else indexes < 0
            if missing.any():
                raise rule.not_on(days[missing].min().item(), self.source.known_on)
            indexes = np.maximum(rule.timeline.starts.searchsorted(days, "right") - 1, 0)
        for index in np.flatnonzero(np.bincount(indexes.ravel() + 1)[1:]).tolist():
            where = np.asarray(indexes == index)
            self._record(name, index, int(ticks[where].max()))
            yield rule, index, where

    def _wanted(self, missing: Mask, days: Dates) -> Mask:
        """Those of these figures that someone is waiting for."""
        return np.asarray(missing & ~np.isin(days, self._idle) if self._idle.size else missing)

    def _record(self, name: str, index: int, tick: int) -> None:
        self._last_read[name, index] = max(tick, self._last_read.get((name, index), tick))

    def _scale(self, rule: Rule, index: int, names: Iterable[Any]) -> Scale:
        content = rule.select(index, names)
        if not isinstance(content, Bands):
            message = f"its value from {rule.values[index].start} is not a list of bands"
            raise LawError(Problem(message, "Give it the shape of the others", field=rule.name))
        return content.scale

    def _growth(self, rule: Rule, index: int, days: Dates) -> Floats:
        if rule.grows_with is None or not rule.is_last_known(index):
            return np.ones(())
        start = rule.values[index].start
        years = _anniversaries(start).searchsorted(days.view(np.int64), "right")
        if steps := self._own_growth.get(rule.name):
            rates = np.full(int(years.max()) + 1, self.growth.get(rule.grows_with, 0.0))
            for year, rate in sorted(steps.items()):
                rates[max(year - start.year, 0) :] = rate
            return np.asarray(np.append(1.0, np.cumprod(1 + rates[1:]))[years])
        factor = 1.0 + self.growth.get(rule.grows_with, 0.0)
        if years.size <= _YEARS_PROJECTED:
            return np.asarray(factor**years)
        return np.asarray((factor ** np.arange(years.max() + 1))[years])  # a power is slow

    def _project(self, rule: Rule, index: int, days: Dates, figures: Any) -> Any:
        if rule.unit.name != "growth":
            grows = rule.unit.is_money and rule.grows_with
            return figures * self._growth(rule, index, days) if grows else figures
        # A series of rises continues at the assumed rate.
        rate = self.growth.get(rule.grows_with) if rule.grows_with else None
        if rate is None or not rule.is_last_known(index):
            return figures
        beyond = days >= as_days(add_years(rule.values[index].start, 1))
        return np.where(beyond, rate, figures)


@lru_cache(256)
def _anniversaries(day: date) -> Ints:
    """In days since 1970. Searching them is far faster than counting months."""
    months = month_of(day) + 12 * np.arange(1, _YEARS_PROJECTED)
    return first_day(months).view(np.int64) + (day.day - 1)

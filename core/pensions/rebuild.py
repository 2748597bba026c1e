"""A whole career, guessed from today's age and pay."""

from collections.abc import Mapping
from datetime import date
from typing import Literal

import numpy as np
from attrs import frozen

from perenne.core.arrays import Dates, Floats, Ints, Mask, ratio
from perenne.core.dates import Months, new_year, next_first
from perenne.core.model.by_category import each
from perenne.core.model.pay_profile import FLAT, Profiles, change
from perenne.core.model.workforce import Workforce
from perenne.core.pensions.careers import Careers, Spells, share_of_full_time
from perenne.core.pensions.series import first_known
from perenne.core.rules.reader import LawReader

_NEVER = 12 * 10_000  # a month after every career


def full_time_smic(on: date, law: LawReader) -> float:
    """For a year."""
    return float(law.number("social_security.smic", on) * law.number("payroll.reduction.hours", on))


@frozen
class PayPath:
    """How pay is taken to have moved, and to move on, around a valuation date.

    `part_time` is when part time began for those with no `part_time_since`.
    """

    date: date
    career_start_age: float | Mapping[str, float]
    wage_growth: float
    past_pay: Literal["average-wage", "wage-growth"] = "average-wage"
    profiles: Profiles = FLAT
    part_time: Literal["from-today", "lifelong"] = "lifelong"

    @property
    def origin(self) -> int:
        """The first month of the projection: that of the first 1st on or after the date."""
        return int(next_first(self.date))

    def age(self, people: Workforce) -> Floats:
        return people.age_in_months(self.date) / 12

    def is_phased(self, people: Workforce) -> Mask:
        """Who is already in a phased retirement, and so on its pay."""
        return _month_of(people.dates("phased_start"), _NEVER) <= self.origin

    def working_time(self, people: Workforce) -> Floats:
        """Today's share of full time."""
        time = people.numbers("working_time", otherwise=1)
        if "phased_start" in people.facts:
            phased = people.numbers("phased_working_time")
            time = np.where(self.is_phased(people) & (phased > 0), phased, time)
        return share_of_full_time(time)

    def growth(self, years: Ints) -> Floats:
        """What everyone's pay is multiplied by after so many anniversaries."""
        return np.asarray((1 + self.wage_growth) ** years.astype(float))

    def pay(self, people: Workforce, months: Months) -> Floats:
        """A year's pay at the rate of these months and at today's working time: people × months.

        It rises on each anniversary.
        """
        years, age = np.maximum(months - self.origin, 0) // 12, self.age(people)
        ageing = change(self.profiles, people, age, age[:, None] + years)
        return np.asarray(people.salary[:, None] * self.growth(years) * ageing)

    def plan_years(self, people: Workforce, count: int) -> Floats:
        """The pay of each coming year, were it worked whole: people × years."""
        starts = self.origin + 12 * np.arange(count)
        return self.pay(people, starts) * self._phased(people, starts, starts + 12)

    def final_pay(self, people: Workforce, start: Months) -> Floats:
        """The pay of the twelve months before a pension starts."""
        months = start[:, None] - np.arange(1, 13)
        pay = self.pay(people, months) * self._phased(people, months, months + 1)
        return np.asarray(pay.mean(axis=1))

    def first_month(self, people: Workforce, law: LawReader) -> Months:
        """When work began: at the assumed age, or earlier if they are already at work."""
        age = people.numbers("career_start_age", otherwise=each(self.career_start_age, people))
        first = next_first(people.birth_date) + np.rint(age * 12).astype(np.int64)
        first = np.minimum(first, _month_of(people.dates("hire_date"), otherwise=self.origin))
        first = np.minimum(first, self.origin)
        # The oldest employees began before the series do, and have quarters to spare.
        return np.maximum(first, first_known("economy.average_wage", law).year * 12)

    def time_worked(self, people: Workforce, first: Months, end: Months) -> Floats:
        """The mean share of full time from each `first` month until `end`: people × periods."""
        today, since = self.working_time(people)[:, None], people.dates("part_time_since")
        since = np.where(
            np.isnat(since) & self.is_phased(people), people.dates("phased_start"), since
        )
        unsaid = self.origin if self.part_time == "from-today" else 0
        began = np.minimum(_month_of(since, otherwise=unsaid), self.origin)
        full_time = (1 - today) * (1 - _share_from(began, first, end))
        return np.asarray(today * self._phased(people, first, end) + full_time)

    def rebuild(self, people: Workforce, years: Ints, law: LawReader) -> Careers:
        """Unbroken work under today's status, from the first month to the end of `years`."""
        first, january = self.first_month(people, law), years * 12
        months = 12.0 - np.clip(first[:, None] - january, 0, 12)
        months_past = np.maximum(months - np.clip(january + 12 - self.origin, 0, 12), 0)
        past = self._past(people, years, first, law) * months_past / 12
        today, facts = self.working_time(people)[:, None], {}
        if (today < 1).any() or "phased_start" in people.facts:
            begun = np.maximum(first[:, None], january)
            facts["working_time"] = self.time_worked(people, begun, january + 12)
            past *= self.time_worked(people, begun, np.minimum(january + 12, self.origin))
        # A calendar year holds the end of one plan year, and then the start of the next.
        turn = january + self.origin % 12
        pay = past + sum(
            self.pay(people, start) * self._phased(people, start, end) * (end - start) / 12
            for start, end in np.maximum([(january, turn), (turn, january + 12)], self.origin)
            if (end > start).any()
        )
        pay, status = np.nan_to_num(pay), people.status[:, None]
        spells = {
            str(name): Spells(pay * (status == name), months * (status == name))
            for name in np.unique(status)
        }
        return Careers(years, len(people), spells, facts)

    def _phased(self, people: Workforce, first: Months, end: Months) -> Floats:
        """Working time as a multiple of today's: it falls in a phased retirement still to come."""
        if "phased_start" not in people.facts:
            return np.ones(())
        start, today = _month_of(people.dates("phased_start"), _NEVER), self.working_time(people)
        fall = np.nan_to_num(1 - people.numbers("phased_working_time") / today)
        fall *= start > self.origin
        return np.asarray(1 - fall[:, None] * _share_from(start, first, end))

    def _past(self, people: Workforce, years: Ints, first: Months, law: LawReader) -> Floats:
        """Full-time pay in each past year."""
        salary, age = np.nan_to_num(people.salary) / self.working_time(people), self.age(people)
        younger = age[:, None] + np.minimum(years - self.origin // 12, 0)
        ageing = change(self.profiles, people, age, younger)
        if (ageing < 1).any():
            # Whoever is near the SMIC today did not start far below it.
            lowest = np.minimum(ratio(full_time_smic(self.date, law), salary), 1)
            ageing = np.maximum(ageing, lowest[:, None])
        pay = salary[:, None] * ageing * self._past_index(years, int(first.min()) // 12, law)
        return pay * self._early_career(pay, years, first, law)

    def _past_index(self, years: Ints, earliest: int, law: LawReader) -> Floats:
        """Average pay in each past year as a multiple of today's."""
        today = self.origin // 12
        later = np.arange(earliest + 1, today + 1)
        rises = np.full(len(later), self.wage_growth)
        if self.past_pay == "average-wage":
            rises = law.number("economy.average_wage", new_year(later))
        index = np.append(1 / np.cumprod(1 + rises[::-1])[::-1], 1.0)
        return index[np.clip(years, earliest, today) - earliest]

    def _early_career(self, pay: Floats, years: Ints, first: Months, law: LawReader) -> Floats:
        """High earners did not start high: they climb evenly from one ceiling to today's level."""
        first_year = first // 12
        opening = pay[np.arange(len(pay)), first_year - years[0]]
        ceiling = law.number("social_security.pass", new_year(first_year))
        low = np.minimum(ratio(ceiling, opening), 1)[:, None]
        length = (self.origin // 12 - first_year)[:, None]
        remaining = np.clip(ratio(self.origin // 12 - years, length), 0, 1)
        return np.asarray(1 - (1 - low) * remaining)


def _month_of(dates: Dates, otherwise: int) -> Months:
    return np.where(np.isnat(dates), otherwise, next_first(dates))


def _share_from(month: Months, first: Months, end: Months) -> Floats:
    """How much of each period, from `first` until `end`, comes in or after each person's month."""
    return np.asarray(np.clip((end - month[:, None]) / np.maximum(end - first, 1), 0, 1))

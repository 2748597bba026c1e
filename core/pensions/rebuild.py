"""A whole career, guessed from today's age and pay."""

from datetime import date
from typing import Literal

import numpy as np
from attrs import frozen

from perenne.core.arrays import Floats, Ints, ratio
from perenne.core.dates import Months, new_year, next_first
from perenne.core.model.workforce import Workforce
from perenne.core.pensions.careers import Careers, Spells
from perenne.core.pensions.series import first_known
from perenne.core.rules.reader import LawReader


@frozen
class PayPath:
    """How pay is taken to have moved, and to move on, around a valuation date."""

    date: date
    career_start_age: float
    wage_growth: float
    past_pay: Literal["average-wage", "wage-growth"] = "average-wage"

    @property
    def origin(self) -> int:
        """The first month of the projection: that of the first 1st on or after the date."""
        return int(next_first(self.date))

    def index(self, months: Months) -> Floats:
        """Pay in these months as a multiple of today's. It rises on each anniversary."""
        return np.asarray(
            (1 + self.wage_growth) ** (np.maximum(months - self.origin, 0) // 12).astype(float)
        )

    def final_pay(self, workforce: Workforce, start: Months) -> Floats:
        """The pay of the twelve months before a pension starts."""
        last_months = start[:, None] - np.arange(1, 13)
        return np.asarray(workforce.salary * np.asarray(self.index(last_months).mean(axis=1)))

    def first_month(self, workforce: Workforce, law: LawReader) -> Months:
        """When work began: at the assumed age, or earlier if they are already at work."""
        age = workforce.numbers("career_start_age", otherwise=self.career_start_age)
        first = next_first(workforce.birth_date) + np.rint(age * 12).astype(np.int64)
        hired = workforce.dates("hire_date")
        hired = np.where(np.isnat(hired), np.datetime64(self.date), hired)
        first = np.minimum(first, np.minimum(next_first(hired), self.origin))
        # The oldest employees began before the series do, and have quarters to spare.
        return np.maximum(first, first_known("economy.average_wage", law).year * 12)

    def rebuild(self, workforce: Workforce, years: Ints, law: LawReader) -> Careers:
        """Unbroken work under today's status, from the first month to the end of `years`."""
        first = self.first_month(workforce, law)
        months = 12.0 - np.clip(first[:, None] - years * 12, 0, 12)
        salary: Floats = np.nan_to_num(workforce.salary)[:, None]
        calendar = years[:, None] * 12 + np.arange(12)
        coming = np.where(calendar >= self.origin, self.index(calendar), 0).sum(axis=1) / 12
        months_past = np.maximum(months - (calendar >= self.origin).sum(axis=1), 0)
        past = salary * self._past_index(years, int(first.min()) // 12, law)
        pay = past * self._early_career(past, years, first, law) * months_past / 12
        pay += salary * coming
        status = workforce.status[:, None]
        spells = {
            str(name): Spells(pay * (status == name), months * (status == name))
            for name in np.unique(status)
        }
        return Careers(years, len(workforce), spells)

    def _past_index(self, years: Ints, earliest: int, law: LawReader) -> Floats:
        """Pay in each past year as a multiple of today's."""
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

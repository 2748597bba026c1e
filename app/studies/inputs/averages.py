"""A workforce known by its averages alone, and people made up to match them.

The four rebuilds are those of the PERU thesis: two shapes of ages, by two shapes of pay.
"""

from collections.abc import Mapping
from datetime import date
from math import comb
from typing import Literal, TypeAlias

import numpy as np
from attrs import evolve, field, frozen

from perenne.core.arrays import Dates, Floats, Ints, round_half_up
from perenne.core.bounds import between
from perenne.core.dates import add_years, as_days
from perenne.core.errors import require, some
from perenne.core.model import by_category
from perenne.core.model.pay_profile import FLAT, Profiles
from perenne.core.model.workforce import WORKING_AGES, Workforce
from perenne.core.shapes import Hidden, Shaped
from perenne.core.typecheck import checked

Ages: TypeAlias = Literal["uniform", "binomial"]
Pay: TypeAlias = Literal["flat", "rising"]

MOST_PEOPLE = 100_000

_MEANS = ("women", "mean_age", "mean_pay")
_a_headcount = between(0, MOST_PEOPLE, "For more people, give a census")
_a_share = between(0, 1, "Write 0.4 for 40%")
_a_pay = between(1000, 10_000_000, "Give gross pay for a year, in euros")
_an_age = between(*WORKING_AGES, "Give an age in years")


@checked
@frozen
class Figures:
    """What is said of some people. None is left to the table above, or below."""

    headcount: int | None = field(default=None, validator=_a_headcount)
    women: float | None = field(default=None, validator=_a_share)
    mean_age: float | None = field(default=None, validator=_an_age)
    mean_pay: float | None = field(default=None, validator=_a_pay)
    pension_status: str | None = None


@frozen
class Group(Shaped):
    """One category, with all of its figures."""

    category: str
    headcount: int
    women: float
    mean_age: float
    mean_pay: float
    pension_status: Hidden[str]


@checked
@frozen
class Averages(Figures):
    """The [workforce] table of a study. `ages` and `pay` choose the rebuild."""

    category: str | None = None
    categories: Mapping[str, Figures] = field(factory=dict)
    ages: Ages = "uniform"
    pay: Pay = "rising"
    youngest: int = field(default=20, validator=_an_age)
    oldest: int = field(default=64, validator=_an_age)

    def __attrs_post_init__(self) -> None:
        require(self.youngest <= self.oldest, "youngest", "is above `oldest`", "Swap them")
        both = self.categories and self.category is not None
        require(not both, "category", "does not go with `categories`", "Remove it")
        total = sum(group.headcount for group in self.groups)
        where = "categories" if self.categories else "headcount"
        require(total, where, "there is nobody in the workforce", "Give a headcount of 1 or more")
        message = f"{total:,} people are over the limit of {MOST_PEOPLE:,}"
        require(total <= MOST_PEOPLE, where, message, "For more people, give a census")
        message = f"is not that of the categories, which add up to {total:,}"
        require(self.headcount in (None, total), "headcount", message, "Correct it, or remove it")

    @property
    def groups(self) -> list[Group]:
        """The categories that have people, by name."""
        if not self.categories:
            name = "non-cadre" if self.category is None else self.category
            return [self._group(name, self, "")] if self.headcount != 0 else []
        parts = sorted(item for item in self.categories.items() if item[1].headcount != 0)
        for key in _MEANS:
            own = [name for name, part in parts if getattr(part, key) is not None]
            message, remedy = f"is also given for {some(own)}", "Give it once, or in each category"
            require(getattr(self, key) is None or not own, key, message, remedy)
        return [self._group(name, part, f"categories.{name}.") for name, part in parts]

    def _group(self, name: str, part: Figures, at: str) -> Group:
        require(name.strip(), "categories" if at else "category", "a name is empty", "Give one")
        require(part.headcount, f"{at}headcount", "is missing", "Add it")
        means = {key: getattr(self if getattr(part, key) is None else part, key) for key in _MEANS}
        for key, value in means.items():
            require(value is not None, at + key, "is missing", "Add it")
        require(
            self.youngest <= means["mean_age"] <= self.oldest,
            "mean_age" if part.mean_age is None else f"{at}mean_age",
            f"nobody aged {self.youngest} to {self.oldest} can average {means['mean_age']:g}",
            "Correct it, or widen `youngest` and `oldest`",
        )
        status = part.pension_status or self.pension_status or ""
        return Group(name, part.headcount or 0, **means, pension_status=status)

    def rebuild(self, on: date, wage_growth: float, profiles: Profiles = FLAT) -> Workforce:
        """People with these averages on a date.

        Rising pay follows the profile or, where that is flat, `wage_growth` for each year of age.
        """
        groups = self.groups
        sizes = [group.headcount for group in groups]
        ages = np.concatenate([self._ages(group) for group in groups])
        # Women are spread evenly through the ages, and rounded on the running count.
        women = round_half_up(np.cumsum(np.repeat([group.women for group in groups], sizes)))
        status = np.repeat([group.pension_status for group in groups], sizes)
        people = Workforce(
            [f"rebuilt-{n}" for n in range(1, sum(sizes) + 1)],
            _birth_dates(ages, on),
            np.where(np.diff(women, prepend=0) > 0, "F", "M"),
            np.repeat([group.category for group in groups], sizes),
            np.repeat([group.mean_pay for group in groups], sizes),
            {"pension_status": status} if (status != "").any() else {},
        )
        if self.pay == "flat":
            return people
        scale = (1 + wage_growth) ** np.floor(ages)
        for who, profile in by_category.groups(profiles, people):
            if not profile.is_flat:
                scale[who] = profile.at(ages[who])
        shares = [part / part.mean() for part in np.split(scale, np.cumsum(sizes)[:-1])]
        return evolve(people, salary=people.salary * np.concatenate(shares))

    def _ages(self, group: Group) -> Floats:
        """Rising, and whole but for the youngest, who takes the fraction that the mean needs."""
        span, mean = self.oldest - self.youngest, group.mean_age - self.youngest
        shape = _two_blocks if self.ages == "uniform" else _binomial
        shares = shape(span, mean) if mean < span else np.eye(span + 1)[-1]
        whole, fraction = divmod(round(group.headcount * mean, 6), 1)
        # The numbers of people past each age add up to the sum of ages, so it is they that are
        # rounded.
        past = _apportioned(group.headcount * np.cumsum(shares[:0:-1])[::-1], int(whole))
        counts = -np.diff(past, prepend=group.headcount, append=0)
        ages = np.repeat(np.arange(self.youngest, self.oldest + 1.0), counts)
        ages[0] += fraction
        return ages


def _two_blocks(span: int, mean: float) -> Floats:
    """Shares of 0 to `span`: even up to the mean, and even above it."""
    last = int(mean)
    upper = (2 * mean - last) / (span + 1)  # the blocks' own means are (span + 1) / 2 apart
    return np.repeat([(1 - upper) / (last + 1), upper / (span - last)], [last + 1, span - last])


def _binomial(span: int, mean: float) -> Floats:
    p = mean / span
    return np.array([comb(span, k) * p**k * (1 - p) ** (span - k) for k in range(span + 1)])


def _apportioned(quotas: Floats, total: int) -> Ints:
    """Whole numbers that add up to `total`, by largest remainder. Falling quotas still fall."""
    whole, remainder = np.divmod(quotas.round(9), 1)
    whole[np.argsort(-remainder, kind="stable")[: total - int(whole.sum())]] += 1
    return np.asarray(whole, dtype=np.int64)


def _birth_dates(ages: Floats, on: date) -> Dates:
    """Birthdays fall on the date, so that a whole age is both exact and at the last birthday."""
    day = on.replace(day=28) if (on.month, on.day) == (2, 29) else on
    birthdays = np.array([add_years(day, -n) for n in range(int(ages.max()) + 2)], "datetime64[D]")
    last, before = birthdays[ages.astype(int)], birthdays[ages.astype(int) + 1]
    days = (last - before).astype(int)
    return as_days(last - np.minimum(np.rint(ages % 1 * days).astype(int), days - 1))

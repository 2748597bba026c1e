"""Working lives, year by year. Every matrix is people × calendar years."""

from collections.abc import Collection, Mapping
from functools import cached_property, reduce

import numpy as np
from attrs import evolve, field, frozen

from perenne.core.arrays import Floats, Ints, Mask, Texts, ratio
from perenne.core.dates import Months, month_of
from perenne.core.model.income import AGREED_RATES
from perenne.core.model.workforce import Workforce

# The fact that holds the part of pay outside an index scale, which bears other contributions.
OUTSIDE_SCALE = "pay_outside_scale"
# The fact, of a year or of a person, that part-time work is insured as if it were full time.
KEPT_WHOLE = "full_time_contributions"
# Facts that are the same over any part of their year. All others are sums over it.
_NOT_SUMS = {"working_time", KEPT_WHOLE, "unemployment_daily_pay", "births", *AGREED_RATES}
_MOST_OVERTIME = 2  # a working time above it can only be a percentage


def share_of_full_time(time: Floats) -> Floats:
    """Overtime counts as full time, and so does a share that is nil or not given."""
    return np.where((time > 0) & (time < 1), time, 1.0)


def shifted(years: Floats | Mask, by: int) -> Floats:
    """What each year's neighbour holds: the year before for 1, and the year after for -1."""
    moved = np.roll(years, by, axis=1).astype(float)
    moved[:, 0 if by > 0 else -1] = 0
    return moved


def latest(years: Mask) -> Ints:
    """For each year, the column of the last such year up to it; -1 before the first."""
    return np.maximum.accumulate(np.where(years, np.arange(years.shape[1]), -1), axis=1)


@frozen(eq=False)
class Spells:
    """Work under one status: the pay of each year, and the months in which it was earned."""

    pay: Floats
    months: Floats

    def scaled(self, share: Floats | Mask) -> "Spells":
        return Spells(self.pay * share, self.months * share)


@frozen(eq=False)
class Jobs:
    """The jobs of the years that have several, one by one. `months` are of full time."""

    person: Ints
    year: Ints
    status: Texts
    pay: Floats
    months: Floats


@frozen(eq=False)
class Leaves:
    """Maternity leaves: their years, the children born in each, and their days."""

    shown: Mask
    born: Floats
    goes_on: Mask  # from the year before
    days: Floats
    is_assumed: Mask  # the legal length stands in for the days

    @cached_property
    def _first(self) -> Ints:
        """The flat index of the year in which each year's leave began."""
        return latest(~self.goes_on) + np.arange(0, self.days.size, self.days.shape[1])[:, None]

    def total(self, values: Floats | Mask) -> Floats:
        """In each year, the sum over all the years of its leave."""
        return np.bincount(self._first.ravel(), values.ravel()).astype(float)[self._first]

    def earlier(self, values: Floats) -> Floats:
        """In each year, the sum over the earlier years of its leave."""
        before = np.cumsum(values, axis=1) - values
        return np.asarray(before - before.ravel()[self._first])


@frozen(eq=False)
class Careers:
    """`facts` hold what else a year can bring, such as `unemployment_quarters`."""

    years: Ints
    size: int
    spells: Mapping[str, Spells]
    facts: Mapping[str, Floats] = field(factory=dict)
    jobs: Jobs | None = None
    leaves: Leaves | None = None

    def blank(self) -> Floats:
        return np.zeros((self.size, len(self.years)))

    def under(self, statuses: Collection[str]) -> Spells:
        """All jobs under these statuses together."""
        spells = [spell for status, spell in self.spells.items() if status in statuses]
        return self.work if len(spells) == len(self.spells) else self._together(spells)

    def assessed(self, statuses: Collection[str]) -> Spells:
        """The same as it bears contributions: pay, and the months of ceiling that go with it.

        A year's own part time shrinks its ceiling (CSS R242-2), unless contributions were kept at
        full time, which raises its pay instead (L241-3-1).
        """
        work = self.under(statuses)
        if (time := self.facts.get("working_time")) is None:
            return work
        time = share_of_full_time(time)
        if (kept := self.facts.get(KEPT_WHOLE)) is None:
            return Spells(work.pay, work.months * time)
        return Spells(work.pay / np.where(kept, time, 1), work.months * np.where(kept, 1, time))

    def with_choices_of(self, people: Workforce) -> "Careers":
        """A person's choice of full-time contributions holds from `phased_start`, or hiring."""
        if KEPT_WHOLE not in people.facts:
            return self
        phased, hired = people.dates("phased_start"), people.dates("hire_date")
        since = np.where(np.isnat(phased), np.fmax(hired, people.birth_date), phased)
        chosen = people.numbers(KEPT_WHOLE, otherwise=0)[:, None]
        kept = chosen * (self.years >= month_of(since)[:, None] // 12)
        return evolve(self, facts={**self.facts, KEPT_WHOLE: kept + self.facts.get(KEPT_WHOLE, 0)})

    @cached_property
    def work(self) -> Spells:
        return self._together(list(self.spells.values()))

    def _together(self, spells: list[Spells]) -> Spells:
        if len(spells) <= 1:
            return spells[0] if spells else Spells(self.blank(), self.blank())
        pay = reduce(np.add, (spell.pay for spell in spells))
        months = reduce(np.add, (spell.months for spell in spells))
        return Spells(pay, np.minimum(months, 12))

    def share_before(self, month: Months) -> Floats:
        """The share of each year's pay earned before `month`. Work is taken to start in January."""
        year, elapsed = np.divmod(month, 12)
        share = (self.years < year[:, None]).astype(float)
        rows = np.flatnonzero((year >= self.years[0]) & (year <= self.years[-1]))
        cells = rows, year[rows] - self.years[0]
        months = self.work.months[cells]
        share[cells] = np.minimum(elapsed[rows] / np.where(months > 0, months, 12), 1)
        return share

    def has_pay_between(self, first: Months, end: Months) -> Mask:
        share = self.share_before(end) - self.share_before(first)
        return np.asarray((self.work.pay * share).any(axis=1))

    def working_time(self, people: Workforce) -> Floats:
        """Each year's share of full time: its own, or else the person's, or else 1."""
        time = people.numbers("working_time", otherwise=1)[:, None]
        if (own := self.facts.get("working_time")) is not None:
            time = np.where(own != 0, own, time)
        unreal = np.asarray(
            (((time < 0) | (time > _MOST_OVERTIME)) & (self.work.pay > 0)).any(axis=1)
        )
        people.refuse(unreal, "working_time", "is not a share", "Write 0.8 for 80%, once a year")
        return share_of_full_time(time)

    def last_paid_year(self) -> Ints:
        """Each person's last year with pay; the year before the first column if they have none."""
        return np.asarray(np.where(self.work.pay > 0, self.years, self.years[0] - 1).max(axis=1))

    def scaled(self, share: Floats) -> "Careers":
        """That share of each year: its pay, its months and its facts."""
        spells = {name: spell.scaled(share) for name, spell in self.spells.items()}
        facts = {n: f if n in _NOT_SUMS else f * share for n, f in self.facts.items()}
        leaves = self.leaves and evolve(self.leaves, days=self.leaves.days * share)
        return evolve(self, spells=spells, facts=facts, leaves=leaves)

    def completed_by(self, other: "Careers", where: Mask) -> "Careers":
        """These careers, plus the cells of `other` that `where` selects. Both span one period."""
        spells = dict(self.spells)
        for status, extra in other.spells.items():
            own = spells.get(status, Spells(self.blank(), self.blank()))
            spells[status] = Spells(own.pay + extra.pay * where, own.months + extra.months * where)
        extras = {name: self.facts.get(name, 0) + f * where for name, f in other.facts.items()}
        return evolve(self, spells=spells, facts={**self.facts, **extras})


@frozen(eq=False)
class CareerRows:
    """Careers as a file gives them: a row for a person, a year and a job, sorted by person.

    `person` indexes the workforce and `status` indexes `statuses`.
    """

    person: Ints
    year: Ints
    status: Ints
    statuses: Texts
    pay: Floats
    months: Floats
    facts: Mapping[str, Floats] = field(factory=dict)

    def take(self, rows: Ints | slice) -> "CareerRows":
        columns = {n: getattr(self, n)[rows] for n in ("person", "year", "status", "pay", "months")}
        return evolve(self, **columns, facts={n: fact[rows] for n, fact in self.facts.items()})

    def of(self, first: int, count: int) -> "CareerRows":
        """The rows of `count` consecutive people, renumbered from nought."""
        rows = self.take(slice(*np.searchsorted(self.person, [first, first + count])))
        return evolve(rows, person=rows.person - first)

    def spread(self, size: int, years: Ints) -> Careers:
        """As matrices. Rows of one cell add up, as several jobs in a year do."""
        cells = self.person * len(years) + (self.year - years[0])

        def total(values: Floats, rows: Mask | slice = slice(None)) -> Floats:
            sums = np.bincount(cells[rows], values[rows], minlength=size * len(years))
            return sums.astype(float, copy=False).reshape(size, len(years))

        spells = {}
        for code in np.flatnonzero(np.bincount(self.status)):
            rows = self.status == code
            months = np.minimum(total(self.months, rows), 12)
            spells[str(self.statuses[code])] = Spells(total(self.pay, rows), months)
        facts = {name: total(values) for name, values in self.facts.items()}
        if (cells[1:] > cells[:-1]).all():
            return Careers(years, size, spells, facts)

        time = self.facts.get("working_time", np.zeros(len(cells)))
        time = np.where(time > 0, time, 1)
        if "working_time" in facts:
            # Jobs held at once add up, and those held in turn average out.
            share = ratio(total(self.months * time), np.minimum(total(self.months), 12))
            facts["working_time"] = np.minimum(share, 1) * (facts["working_time"] > 0)
        for name in facts.keys() & AGREED_RATES:
            covered = total(self.pay, self.facts[name] > 0)
            facts[name] = ratio(total(self.pay * self.facts[name]), covered)
            facts[f"{name}_uncovered"] = total(self.pay) - covered
        if "unemployment_daily_pay" in facts:
            given = total(np.sign(self.facts["unemployment_daily_pay"]))
            facts["unemployment_daily_pay"] = ratio(facts["unemployment_daily_pay"], given)
        rows = total(np.sign(self.pay)).ravel()[cells] > 1
        status, insured = self.statuses[self.status[rows]], (self.months * time)[rows]
        jobs = Jobs(self.person[rows], self.year[rows], status, self.pay[rows], insured)
        return Careers(years, size, spells, facts, jobs)

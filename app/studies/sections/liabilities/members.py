"""The employees whom a promise covers, and what is assumed of them."""

from collections.abc import Collection, Mapping
from functools import cached_property

import numpy as np
from attrs import evolve, frozen

from perenne.core.actuarial.mortality import chance_after
from perenne.core.actuarial.presence import presence, presence_table
from perenne.core.arrays import Floats, Ints, Mask
from perenne.core.dates import Months, first_day, months_between
from perenne.core.errors import require, suggest
from perenne.core.model.liabilities import Leavers, Valuation
from perenne.core.model.plan import AnnuityTerms
from perenne.core.model.turnover import Leaving, Turnover
from perenne.core.model.workforce import STATUS_OF_CATEGORY, WORKING_AGES, Workforce
from perenne.studies.projection import Projection

_MEAN_TIME = "average_working_time"  # from hire until the study's date


@frozen(eq=False)
class Members:
    projection: Projection
    valuation: Valuation
    rows: Ints  # in the census

    def where(self, who: Mask) -> "Members":
        return evolve(self, rows=self.rows[who])

    def of(self, categories: Collection[str] | None, key: str) -> "Members":
        """Those in some categories, or all. `key` is where the study file names them."""
        if categories is None:
            return self
        self.check_categories(categories, key)
        who = np.isin(self.workforce.category, list(categories))
        require(who.any(), key, "covers nobody", suggest("", set(self.workforce.category.tolist())))
        return self.where(who)

    def employees(self, key: str) -> "Members":
        """Without company officers, whom neither the Code du travail nor an agreement covers."""
        people, remedy = self.workforce, "Remove it, or correct the census's officer column"
        require(not people.is_officer.all(), key, "covers only company officers", remedy)
        self.projection.law.note(
            "Company officers have no contract of employment, and get no retirement indemnity.",
            people.ids[people.is_officer],
        )
        return self.where(~people.is_officer)

    def check_categories(self, names: Collection[str], key: str) -> None:
        known = {*STATUS_OF_CATEGORY, *self.workforce.category.tolist()}
        for name in names:
            require(name in known, key, f"nobody has the category {name!r}", suggest(name, known))

    def by_id(self, amounts: Mapping[str, float], key: str) -> Floats:
        """Amounts given for some members. The others have none."""
        ids = self.workforce.ids.tolist()
        for name in sorted(amounts.keys() - set(ids)):
            require(False, key, f"no member has the id {name!r}", suggest(name, ids))
        return np.array([amounts.get(name, 0.0) for name in ids])

    @cached_property
    def workforce(self) -> Workforce:
        return self.projection.study.workforce.take(self.rows)

    @property
    def start(self) -> Months:
        return self.projection.start[self.rows]

    @property
    def horizon(self) -> Ints:
        return self.projection.horizon[self.rows]

    @property
    def year_starts(self) -> Ints:
        """The months from today at which each year begins, until the last member retires."""
        return np.arange(0, int(self.horizon.max()), 12)

    @property
    def pay(self) -> Floats:
        """A full year's pay: people × years."""
        return self.projection.path.plan_years(self.workforce, len(self.year_starts))

    @property
    def worked(self) -> Floats:
        """The part of each year that comes before retirement: people × years."""
        return np.asarray(np.clip((self.horizon[:, None] - self.year_starts) / 12, 0, 1))

    @property
    def discount_rate(self) -> float:
        own, study = self.valuation.discount_rate, self.projection.study
        if own is None and "discount_rate" in study.defaulted:
            self.projection.law.warn(
                "Liabilities use the default discount rate: give valuation.discount_rate."
            )
        return study.assumptions.discount_rate if own is None else own

    def leavers(self, table: str) -> Leavers:
        """The members on retiring. `table` is the part of the study file that needs them."""
        people, on = self.workforce, first_day(self.start)
        hired = people.dates("hire_date")
        remedy = f"[{table}] counts service from it: give it in a hire_date column of the census"
        people.refuse(np.isnat(hired), "hire_date", "is missing", remedy)
        # Someone about to join is no fault: they have earned nothing yet.
        people.refuse(hired >= on, "hire_date", "is not before retirement", "Check the year")
        youngest = WORKING_AGES[0]
        early = people.age_in_months(hired) < 12 * youngest
        people.refuse(early, "hire_date", f"is before the age of {youngest}", "Check the year")
        service, study = months_between(hired, on), self.projection.study
        time = self._working_time(service)
        weight = time / self.projection.path.working_time(people)

        def pay(months: Ints) -> Floats:
            return np.asarray(self._average_pay(months) * weight)

        idcc, share = study.employer.idcc, study.employer.payroll_tax_share
        months = np.minimum((self.start - 1) % 12 + 1, np.maximum(service, 1))
        year_pay = self._average_pay(months) * months if share else 0.0
        return Leavers(people, on, service, pay, time, idcc, study.date, share, year_pay)

    def doubt_part_time(self) -> None:
        people, path = self.workforce, self.projection.path
        is_told = ~np.isnat(people.dates("part_time_since")) | (people.numbers(_MEAN_TIME) > 0)
        unsaid = people.ids[(path.working_time(people) < 1) & ~is_told & ~path.is_phased(people)]
        if path.part_time == "from-today":
            self.projection.law.warn(
                "The indemnity counts each period at its working time. Part-timers are taken to "
                "have worked full time until now, which may overstate it: give part_time_since or "
                "average_working_time.",
                unsaid,
            )
        else:
            self.projection.law.warn(
                "The indemnity counts each period at its working time. Part-timers are taken to "
                "have always worked part time, which may understate it: give part_time_since or "
                "average_working_time.",
                unsaid,
            )

    def present(self, months: Ints) -> Floats:
        """The chance of being alive and in the company after `months`: people × dates."""
        return self._chance(self._presence, months)

    def alive(self, months: Ints) -> Floats:
        return self._chance(self._survival, months)

    def annuity_price(self, terms: AnnuityTerms | None, age_shift: int) -> Floats:
        """The price of one euro a year from retirement. Without `terms`, on those of the plan."""
        terms = terms or self.projection.study.plan.annuity
        return self.projection.price_of(terms, self.workforce, self.start, age_shift)

    def _working_time(self, service: Ints) -> Floats:
        """The mean share of full time from hire to retirement (Code du travail L3123-5)."""
        people, path = self.workforce, self.projection.path
        hired = self.start - np.maximum(service, 1)
        today = np.clip(path.origin, hired, self.start)
        bounds = np.stack([hired, today, self.start], axis=1)
        past, coming = path.time_worked(people, bounds[:, :-1], bounds[:, 1:]).T
        past = people.numbers(_MEAN_TIME, otherwise=past)
        unreal = (today > hired) & ((past <= 0) | (past > 1 + 1e-9))
        people.refuse(unreal, _MEAN_TIME, "is not a share of full time", "Write 0.8 for 80%")
        return np.asarray(coming + (past - coming) * (today - hired) / (self.start - hired))

    def _average_pay(self, months: Ints) -> Floats:
        back = np.arange(1, int(months.max()) + 1)
        pay = self.projection.path.pay(self.workforce, self.start[:, None] - back)
        return np.asarray((pay * (back <= months[:, None])).sum(axis=1) / 12 / months)

    @cached_property
    def _age(self) -> Ints:
        """In months, on the first day of the projection."""
        return self.workforce.age_in_months(first_day(self.projection.path.origin))

    def _chance(self, table: Floats, months: Ints) -> Floats:
        return chance_after(table, self._age % 12, months)

    def _staying(self, turnover: Leaving) -> Floats:
        names = self.projection.study.assumptions.mortality
        tables = {sex: self.projection.law.source.table(name) for sex, name in names.items()}
        # From the last birthday to the one that follows retirement.
        years = len(self.year_starts) + 2
        today = first_day(self.projection.path.origin)
        return presence(self.workforce, today, years, tables, turnover)

    @cached_property
    def _survival(self) -> Floats:
        return self._staying(Turnover.flat(0))

    @cached_property
    def _presence(self) -> Floats:
        factor, causes = self.valuation.turnover_factor, self._causes
        if not causes:
            assumptions = self.projection.study.assumptions
            return self._staying(assumptions.with_turnover_times(factor).leaving)
        ages = self._age[:, None] // 12 + np.arange(self._survival.shape[1] - 1)
        total = factor * np.sum([cause.at(ages) for cause in causes], axis=0)
        return presence_table(self._survival, np.minimum(total, 1))

    @property
    def _causes(self) -> list[Turnover]:
        given = (self.valuation.resignation, self.valuation.dismissal)
        return [r if isinstance(r, Turnover) else Turnover.flat(r) for r in given if r is not None]

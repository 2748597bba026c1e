"""What given terms cost and bring, by the full projection."""

import itertools
from collections.abc import Iterator
from functools import cached_property

import numpy as np
from attrs import field, frozen

from perenne.core.arrays import Floats, Ints, Mask, ratio
from perenne.core.model.contributions import Contributions
from perenne.core.model.origin import Origin
from perenne.core.notices import Notice
from perenne.core.rules.reader import LawReader
from perenne.studies.benefits.plan_income import net_of_tax
from perenne.studies.projection import Projection
from perenne.studies.sections.cost import weights
from perenne.studies.sections.design.terms import Terms


@frozen(eq=False)
class Outcome:
    paid: Contributions
    budget: float
    first_year_cost: float
    commitment: float
    net_income: float
    replacement: Floats  # by category
    not_exempt: list[Notice]


def not_exempt(law: LawReader) -> list[Notice]:
    """Its warnings that a payment counts as pay: those that have a `cause`."""
    return [notice for notice in law.record()[1] if "cause" in notice.values]


@frozen(eq=False)
class Appraiser:
    """Employees' own payments stay as the study assumes them, whatever the terms."""

    projection: Projection
    _passes: Iterator[int] = field(factory=lambda: itertools.count(1), init=False)

    @cached_property
    def categories(self) -> list[str]:
        return list(np.unique(self.projection.study.workforce.category).tolist())

    @cached_property
    def group(self) -> Ints:
        """Each employee's rank in `categories`."""
        return np.searchsorted(self.categories, self.projection.study.workforce.category)

    @cached_property
    def headcounts(self) -> Ints:
        return np.bincount(self.group)

    @cached_property
    def counted(self) -> Ints:
        """How many of each category count in its means."""
        return np.bincount(self.group[self.projection.in_means], minlength=len(self.categories))

    def means(self, values: Floats) -> Floats:
        """NaN for a category of which nobody counts."""
        sums = np.bincount(self.group, values * self.projection.in_means)
        return np.where(self.counted > 0, ratio(sums, self.counted), np.nan)

    def first_year(self, amounts: Floats) -> Floats:
        return np.asarray(amounts[:, 0] * self.projection.charged[:, 0])

    @cached_property
    def years(self) -> int:
        """How many years the commitment counts."""
        return min(self.projection.study.goal.horizon or 100, self.projection.years)

    @cached_property
    def presence(self) -> Floats:
        """How much each employee counts in each year; nil beyond the goal's horizon."""
        return weights(self.projection) * (np.arange(self.projection.years) < self.years)

    def falls_short(self, amounts: Floats, abondement: float) -> Mask:
        """The ceiling does not grow quite as the plan's amounts do, which is no cut."""
        payroll = self.projection.payroll
        return np.asarray(amounts < 0.95 * abondement * payroll.index * (payroll.pay > 0))

    def paid(self, abondement: float, rate: float, law: LawReader | None = None) -> Contributions:
        """Under trial terms, which leave no trace in the result."""
        projection, terms = self.projection, Terms(abondement, dict.fromkeys(self.categories, rate))
        return terms.paid(projection.study.plan, projection.payroll, law or projection.law.aside())

    @cached_property
    def without_employer(self) -> Contributions:
        return self.paid(0, 0)

    @cached_property
    def own(self) -> Floats:
        return self.without_employer.total_paid_in

    def commitments(self, paid: Contributions) -> Floats:
        """What each employee costs, charges included, discounted."""
        rate = self.projection.study.assumptions.discount_rate
        discount = (1 + rate) ** -np.arange(self.projection.years, dtype=float)
        return np.asarray((paid.total_cost * self.presence * self.projection.charged) @ discount)

    def project(self, payments: list[Floats], paid: list[Contributions]) -> tuple[Floats, Floats]:
        """For each employee: the replacement rate that each of `payments` buys at the goal's
        confidence, the first with the opening balance; and the net income from each of `paid`."""
        projection, count = self.projection, len(payments)
        # Income is set against cost, so it counts the same payments: those likely to be made.
        # The levies on mandatory payments come out of pay, which is as much of a loss.
        likely = [
            amounts * self.presence
            for one in paid
            for amounts in (
                one.abondement - one.abondement_levies,
                one.mandatory_employer - one.mandatory_levies,
            )
        ]
        streams = [*payments, *likely]
        live = [rank for rank, stream in enumerate(streams) if rank < count or stream.any()]
        yearly = np.stack([streams[rank] for rank in live], axis=1)
        opening, found = np.zeros(yearly.shape[:2]), np.zeros(yearly.shape[:2])
        opening[:, 0] = projection.held
        level, done = 1 - projection.study.goal.confidence, 0
        task = f"Designing the plan, pass {next(self._passes)}"
        for rows, capital in projection.kernel.capitals(yearly, projection.horizon, opening):
            found[rows, :count] = _quantile(capital[:, :count], level)
            found[rows, count:] = capital[:, count:].mean(axis=-1)
            projection.progress(task, done := done + len(rows), len(found))
        annuity = np.zeros((len(streams), len(found)))
        annuity[live] = found.T / projection.annuity_price
        income = [self._net(*annuity[rank : rank + 2]) for rank in range(count, len(streams), 2)]
        return annuity[:count] / projection.pensions["final_salary"], np.array(income)

    def outcome(self, terms: Terms, law: LawReader) -> Outcome:
        paid = terms.paid(self.projection.study.plan, self.projection.payroll, law)
        (replacement,), (income,) = self.project([self.own + paid.from_employer], [paid])
        return Outcome(
            paid,
            budget=float(self.first_year(paid.abondement + paid.mandatory_employer).sum()),
            first_year_cost=float(self.first_year(paid.total_cost).sum()),
            commitment=float(self.commitments(paid).sum()),
            net_income=float(income.sum()),
            replacement=self.means(self.projection.mandatory_replacement + replacement),
            not_exempt=not_exempt(law),
        )

    def _net(self, from_abondement: Floats, from_mandatory: Floats) -> Floats:
        """Annuities net of tax, in today's euros."""
        projection = self.projection
        annuities = {Origin.EMPLOYEE_SAVINGS: from_abondement, Origin.MANDATORY: from_mandatory}
        prices = (1 + projection.study.assumptions.inflation) ** (projection.horizon / 12)
        return np.asarray(net_of_tax(projection, annuities) / prices)


def _quantile(capital: Floats, level: float) -> Floats:
    """As numpy's, with one partition in place of two."""
    position = level * (capital.shape[-1] - 1)
    rank = int(np.ceil(position))
    split = np.partition(capital, rank, axis=-1)
    above, below = split[..., rank], split[..., : max(rank, 1)].max(axis=-1)
    return np.asarray(above - (above - below) * (rank - position))

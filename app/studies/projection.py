"""What the sections of a study share. Each part is computed once, when first needed."""

from collections.abc import Callable
from contextlib import suppress
from functools import cached_property, wraps
from typing import Any, TypeAlias, TypeVar

import numpy as np
from attrs import evolve, frozen

from perenne.core.actuarial.annuity import Reversion
from perenne.core.actuarial.kernels import Kernels
from perenne.core.actuarial.mortality import MortalityTable
from perenne.core.actuarial.presence import presence
from perenne.core.arrays import Floats, Ints, Mask, Texts, ratio
from perenne.core.dates import Months, month_of, next_first
from perenne.core.errors import InputError, LawError
from perenne.core.model.by_category import each
from perenne.core.model.contributions import Contributions, Payroll, PlanRegime
from perenne.core.model.income import PensionIncome
from perenne.core.model.origin import Origin
from perenne.core.model.plan import AnnuityTerms
from perenne.core.model.plan_law import require_lawful_names, require_sound_amounts
from perenne.core.model.workforce import Workforce
from perenne.core.pensions.claim import Claim, Record
from perenne.core.pensions.rebuild import PayPath
from perenne.core.pensions.start_dates import earliest_start, first_full_rate_start, legal_age_start
from perenne.core.rules.reader import LawReader
from perenne.studies import reuse
from perenne.studies.budget import match_share
from perenne.studies.columns import Columns, joined
from perenne.studies.inputs.study import Study
from perenne.studies.investment import Investment, investments
from perenne.studies.member.annuity import NEAREST_GENERATION, OTHER_SEX, factors
from perenne.studies.pensions import phased, unused
from perenne.studies.pensions.atypical import atypical, in_means
from perenne.studies.pensions.mandatory import gross_income, pension_columns
from perenne.studies.pensions.records import records

T = TypeVar("T")
_FAR_FROM_RETIREMENT = 50  # years of age. Not law: a bound under every early retirement
RETIRING = (
    "Some employees have already reached the retirement age assumed, and are taken to retire in a "
    "month, when their cost ends. If they stay, give their retirement_date."
)

# Told what is being done, how much is done, and out of how much.
Progress: TypeAlias = Callable[[str, int, int], None]


def silently(task: str, done: int, total: int) -> None:
    """Report no progress."""


def _unmoved_by(keys: reuse.Keys) -> "Callable[[Callable[[Any], T]], cached_property[T]]":
    """A part that a what-if shares with its origin, if only these keys differ between them."""

    def part(compute: Callable[[Any], T]) -> "cached_property[T]":
        @wraps(compute)
        def find(projection: "Projection") -> Any:
            origin, changed = projection._origin or (None, keys)
            shared = origin and changed <= keys
            return getattr(origin, compute.__name__) if shared else compute(projection)

        return cached_property(find)

    return part


@frozen(eq=False)
class Projection:
    study: Study
    law: LawReader
    progress: Progress = silently
    statuses: tuple[str, ...] = ()  # of colleagues computed elsewhere, whose schemes need columns
    _origin: "tuple[Projection, reuse.Keys] | None" = None  # of a what-if, and what has changed

    def __attrs_post_init__(self) -> None:
        try:
            require_lawful_names(self.study.plan, self.law.source)
            require_sound_amounts(self.study.plan, self.study.date, self.law)
        except InputError as error:
            raise self.study.placed(error) from None

    def what_if(self, study: Study) -> "Projection":
        """Another study. It shares the parts that still hold, and its own leave no trace here."""
        law = self.law.source.reader(study.assumptions.growth)
        return Projection(study, law, origin=(self, reuse.changes(self.study, study)))

    @cached_property
    def path(self) -> PayPath:
        return self.study.assumptions.pay_path(self.study.date)

    @_unmoved_by(reuse.AFTER_CAREERS)
    def records(self) -> list[Record]:
        """Everyone's career, in batches."""
        batches = records(self.study.staff, None, self.path, self.law, self.statuses)
        return [record for _, record in batches]

    @_unmoved_by(reuse.AFTER_RETIREMENT)
    def claims(self) -> list[Claim]:
        """Everyone's claim to their mandatory pensions, in batches."""
        claims, first = [], 0
        for record in self.records:
            claims.append(claim := Claim(record, self._start(record), self.law))
            given = self.study.workforce.take(slice(first, first := first + len(claim.start)))
            unused.check(claim, given, np.zeros(len(given), dtype=bool))
            if phased.is_asked(given):
                phased.check(claim)
        return claims

    @_unmoved_by(reuse.AFTER_RETIREMENT)
    def start(self) -> Months:
        """The month in which each employee retires."""
        return np.concatenate([claim.start for claim in self.claims])

    @property
    def horizon(self) -> Ints:
        """Months of work left: at least one."""
        return self.start - self.path.origin

    @property
    def years(self) -> int:
        """How many plan years it takes for everyone to retire."""
        return -(-int(self.horizon.max()) // 12)

    @property
    def worked(self) -> Floats:
        """The share of each plan year that each employee works."""
        return np.clip(self.horizon[:, None] / 12 - np.arange(self.years), 0, 1)

    @property
    def charged(self) -> Floats:
        """The share of each plan year that the employer is taken to pay for."""
        return np.ceil(self.worked) if self.study.assumptions.last_year == "whole" else self.worked

    @cached_property
    def take_up(self) -> Floats:
        """Each employee's chance of making voluntary payments. Those of the census are certain."""
        assumed = each(self.study.assumptions.take_up, self.study.workforce)
        return np.where(self.study.has_own_saving, 1.0, assumed)

    @cached_property
    def weights(self) -> Floats:
        """Each employee's chance of being at work on the first day of each year."""
        study, years, assumed = self.study, self.years, self.study.assumptions
        tables = {sex: self.law.source.table(name) for sex, name in assumed.mortality.items()}
        staying = presence(study.workforce, study.date, years, tables, assumed.leaving)
        return np.asarray(staying * (self.horizon[:, None] > 12 * np.arange(years)))

    @_unmoved_by(reuse.AFTER_RETIREMENT)
    def out_of_means(self) -> Texts:
        """Why each employee counts in no mean replacement rate; empty for those who do."""
        return atypical(self.study, self.path, self.start, self.law)

    @property
    def in_means(self) -> Mask:
        return in_means(self.out_of_means)

    @_unmoved_by(reuse.AFTER_RETIREMENT)
    def _awards(self) -> list[tuple[Columns, PensionIncome]]:
        found = []
        for claim in self.claims:
            awarded, pay = claim.pensions(), self.path.final_pay(claim.workforce, claim.start)
            found.append((pension_columns(claim, awarded, pay), gross_income(claim, awarded)))
        return found

    @_unmoved_by(reuse.AFTER_RETIREMENT)
    def pensions(self) -> Columns:
        return joined(columns for columns, _ in self._awards)

    @_unmoved_by(reuse.AFTER_RETIREMENT)
    def pension_income(self) -> PensionIncome:
        names = ("base", "complementary", "complementary_child_bonus")
        batches = ({name: getattr(income, name) for name in names} for _, income in self._awards)
        return PensionIncome(**joined(batches))

    @property
    def mandatory_pension(self) -> Floats:
        return self.pension_income.base + self.pension_income.complementary

    @property
    def mandatory_replacement(self) -> Floats:
        return ratio(self.mandatory_pension, self.pensions["final_salary"])

    @cached_property
    def regime(self) -> PlanRegime:
        regime: PlanRegime = self.law.source.one("perenne_plan_regime")
        return regime

    @_unmoved_by(reuse.AFTER_PAY)
    def whole_payroll(self) -> Payroll:
        """Before any budget cuts the matches."""
        pay = self.path.plan_years(self.study.workforce, self.years)
        return evolve(self.study.payroll(pay * (self.worked > 0)), horizon=self.horizon)

    @_unmoved_by(reuse.AFTER_PAYMENTS)
    def payroll(self) -> Payroll:
        plan, payroll = self.study.plan, self.whole_payroll
        if plan.abondement.budget is None:
            return payroll
        staff = payroll, self.weights * self.charged, self.take_up
        return evolve(payroll, match_share=match_share(plan, [staff], self.law))

    @_unmoved_by(reuse.AFTER_RETIREMENT)
    def _first_worked(self) -> Floats:
        """The first year of `worked`, from the careers of those who may be about to retire."""
        people, aside = self.study.staff, Projection(self.study, self.law.aside())
        is_near = people.age_in_months(self.study.date) >= 12 * _FAR_FROM_RETIREMENT
        worked = np.ones(len(people))
        # A plan can be checked for people whose pensions, and so whose cost, cannot be worked out.
        with suppress(InputError, LawError):
            batches = (
                records(people.take(is_near), None, self.path, aside.law) if is_near.any() else ()
            )
            if starts := [aside._start(record) for _, record in batches]:
                worked[is_near] = np.minimum((np.concatenate(starts) - self.path.origin) / 12, 1)
        return worked

    def first_payroll(self, pay: Floats) -> Payroll:
        """Of one year. It waits for few retirement dates, unless the plan's terms need all."""
        payroll, terms = self.study.payroll(pay[:, None].copy()), self.study.plan.abondement
        charged = 1.0 if self.study.assumptions.last_year == "whole" else self._first_worked
        payroll = evolve(payroll, take_up=self.take_up, charged=charged)
        if terms.budget is None and "years_to_retirement" not in terms.conditions:
            return payroll
        share = np.ravel(self.payroll.match_share)[:1]
        return evolve(payroll, horizon=self.horizon, match_share=share)

    @_unmoved_by(reuse.AFTER_CAREERS)
    def opening(self) -> dict[Origin, Floats]:
        """What each employee already holds in the plan, by the census."""
        people = self.study.workforce
        held = np.array([people.numbers(origin.balance_column) for origin in Origin])
        if not (blank := np.isnan(held).all(axis=0)).all():
            self.law.warn("Those with no opening balance start from nothing.", people.ids[blank])
        return dict(zip(Origin, np.nan_to_num(held), strict=True))

    @property
    def held(self) -> Floats:
        """The same, all origins together."""
        return np.asarray(np.sum(list(self.opening.values()), axis=0))

    @_unmoved_by(reuse.AFTER_PAYMENTS)
    def contributions(self) -> Contributions:
        plan, people = self.study.plan, self.study.workforce
        left_out = ~plan.mandatory.covers(people.category)
        for category in np.unique(people.category[left_out]).tolist():
            self.law.note(
                "The plan gives the category {category} no mandatory contribution.",
                category=category,
            )
        return self.regime.contributions(plan, self.payroll, self.law)

    @_unmoved_by(reuse.AFTER_PAYMENTS)
    def without_saving(self) -> Contributions:
        """The contributions of employees who make no voluntary payment."""
        if not self.payroll.voluntary.any():
            return self.contributions
        return self.regime.contributions(self.study.plan, self.payroll.without_saving(), self.law)

    @cached_property
    def investments(self) -> list[Investment]:
        return investments(self.study, self.path.origin, int(self.horizon.max()), self.law)

    @cached_property
    def kernel(self) -> Kernels:
        priced = [(investment.groups, investment.prices()) for investment in self.investments]
        return Kernels.of([(*group, prices) for groups, prices in priced for group in groups])

    @_unmoved_by(reuse.BESIDES_ANNUITY)
    def annuity_price(self) -> Floats:
        """The capital that buys each employee one euro a year, loading included."""
        return self.price_of(self.study.plan.annuity, self.study.workforce, self.start)

    def price_of(
        self, terms: AnnuityTerms, people: Workforce, start: Months, shift: int = 0
    ) -> Floats:
        """The same on any terms, reading the table `shift` years older."""
        birth_year = month_of(people.birth_date) // 12
        age, gap = start - next_first(people.birth_date) + 12 * shift, terms.spouse_age_gap
        tables = {sex: self._annuity_table(terms.table, sex) for sex in OTHER_SEX}
        groups = {sex: people.sex == sex for sex in tables}
        if tables["F"].name == tables["M"].name:
            groups = {"F": np.ones(len(people), dtype=bool)}
        price = np.empty(len(people))
        for sex, who in groups.items():
            if who.any():
                table, spouse = (
                    tables[sex],
                    Reversion(terms.reversion, tables[OTHER_SEX[sex]], gap, 12 * gap),
                )
                lacking = people.ids[who & table.lacks(birth_year)]
                self.law.note(NEAREST_GENERATION, lacking, table=table.name)
                price[who] = factors(terms, table, birth_year[who], age[who], spouse)
        return price * (1 + terms.loading)

    def _annuity_table(self, name: str, sex: str) -> MortalityTable:
        study = self.study
        if study.own_table and name == study.plan.annuity.table:
            return study.own_table
        return self.regime.annuity_table(name, sex, study.date, self.law)

    def _start(self, record: Record) -> Months:
        """The date that the assumption asks for, moved on where it is past or not yet lawful."""
        law, people, wish = self.law, record.workforce, self.study.assumptions.retirement_age
        # Everyone in the census is at work on the study's date.
        soonest = self.path.origin + 1
        own = people.dates("retirement_date")
        if isinstance(wish, str):
            search = first_full_rate_start if wish == "full-rate" else legal_age_start
            wished = search(record, law, not_before=soonest - 1)
        else:
            wished = record.month_at_age(round(wish * 12))
        wished = np.maximum(wished, phased.soonest_retirement(people))
        wished = np.where(np.isnat(own), wished, next_first(own))
        start = earliest_start(record, law, not_before=np.maximum(wished, soonest))
        law.note(RETIRING, people.ids[(wished < soonest) & (start == soonest)])
        law.warn(
            "The retirement age assumed is too early for some employees, who are taken to retire "
            "on their earliest lawful date.",
            people.ids[start > np.maximum(wished, soonest)],
        )
        return start

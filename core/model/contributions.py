"""Money going into a plan, and the protocol of the law that governs it."""

from collections.abc import Callable, Mapping
from datetime import date
from typing import TYPE_CHECKING, Any, Protocol, TypeVar, runtime_checkable

import numpy as np
from attrs import evolve, field, frozen

from perenne.core.arrays import Dates, Floats, Ints, Mask
from perenne.core.dates import months_between
from perenne.core.errors import require
from perenne.core.model.abondement import PAY
from perenne.core.model.employer import Employer
from perenne.core.model.origin import Origin
from perenne.core.model.plan import AnnuityTerms, Compartment, Plan
from perenne.core.model.workforce import Workforce
from perenne.core.rules.reader import LawReader

if TYPE_CHECKING:
    from perenne.core.actuarial.mortality import MortalityTable
    from perenne.core.model.account import Account, Transfer, Transferred
    from perenne.core.model.deduction import Deduction, DeductionCase
    from perenne.core.model.exits import Exit, Payout
    from perenne.core.model.findings import Finding, Floor, Reminder
    from perenne.core.model.income import Household, PensionIncome

T = TypeVar("T")
NIL: Floats = np.zeros(())


@frozen(eq=False)
class Payroll:
    """Pay and saving in each coming plan year, were everyone to stay. Matrices: people × years."""

    workforce: Workforce
    headcount: int
    dates: Dates  # the first day of each plan year
    pay: Floats
    voluntary: Floats
    index: Floats  # what the plan's own amounts in euros are multiplied by in each year
    employer: Employer = field(factory=Employer)
    headcount_growth: float = 0.0  # a year, for the legal thresholds
    unclaimed_share: float = 1.0  # of intéressement and PPV: paid in, unless the plan says
    horizon: Ints | None = None  # each person's months of work left, if they were worked out
    match_share: Floats | float = 1.0  # of each year's matches, that the plan's budget pays for
    is_made_up: bool = False  # hires, or people rebuilt from averages: they have no columns
    is_trial: bool = False  # only what reaches the plan is wanted, so other levies may be left out
    # For a check's prices: each person's chance of saving, and the share of the year paid for.
    take_up: Floats | float = 1.0
    charged: Floats | float = 1.0
    _known: dict[object, Any] = field(factory=dict, init=False, repr=False)

    def saving(self, voluntary: Floats, is_trial: bool = False) -> "Payroll":
        """With other voluntary payments."""
        other = evolve(self, voluntary=voluntary, is_trial=is_trial)
        object.__setattr__(other, "_known", self._known)
        return other

    def once(
        self, work: Callable[[Plan, "Payroll", LawReader], T], plan: Plan, law: LawReader
    ) -> T:
        """Slow work that no voluntary payment can change, and that each `saving` so shares."""
        terms = plan, law.source, law.growth
        if self._known.get(work, [None])[0] != terms:
            aside = law.aside()
            found = work(plan, self.saving(self.voluntary), aside)
            self._known[work] = terms, found, aside.record()
        _, found, record = self._known[work]
        law.absorb(*record)
        return found

    def first_year(self) -> "Payroll":
        yearly = ("dates", "pay", "voluntary", "index", "match_share")
        cut: dict[str, Any] = {key: np.atleast_1d(getattr(self, key))[..., :1] for key in yearly}
        return evolve(self, **cut)

    def without_saving(self) -> "Payroll":
        return self.saving(np.zeros(self.pay.shape))

    def own(self, column: str) -> Floats | None:
        """A census column of euros a year, which grow like each person's pay. Blanks are NaN."""
        people = self.workforce
        if column not in people.facts:
            return None
        return (people.numbers(column) / people.salary)[:, None] * self.pay

    def base(self, column: str) -> Floats:
        """The pay that mandatory rates apply to."""
        own = None if column in PAY else self.own(column)
        return self.pay if own is None else np.where(np.isnan(own), self.pay, own)

    def figure(self, name: str) -> Floats:
        """What a line's `when` reads on the first day of each year. NaN is in no range."""
        people = self.workforce
        if name in PAY:
            return self.pay
        if name == "age":
            return months_between(people.birth_date[:, None], self.dates) / 12
        if name == "seniority":
            return self._seniority()
        if name == "years_to_retirement":
            require(self.horizon is not None, name, "is not known", "Give it")
            months = np.asarray(self.horizon)[:, None] - 12 * np.arange(len(self.dates))
            return np.asarray(months / 12)
        blank = 1.0 if name == "working_time" else 0.0 if self.is_made_up else np.nan
        return people.numbers(name, otherwise=blank)[:, None]

    def _seniority(self) -> Floats:
        people, hired = self.workforce, self.workforce.dates("hire_date")
        if self.is_made_up and np.isnat(hired).all():
            age = self.figure("age")
            return age - np.minimum(people.numbers("career_start_age")[:, None], age[:, :1])
        people.refuse(np.isnat(hired), "hire_date", "is missing", "Give it")
        return np.maximum(months_between(hired[:, None], self.dates), 0) / 12


@frozen(eq=False)
class Envelopes:
    """The mandatory payments that are exempt: the employer's from contributions, both from tax."""

    social: Floats
    tax: Floats


@frozen(eq=False)
class Award:
    """A bonus or rest days, which the employer owes with or without a plan. Amounts are gross."""

    amount: Floats
    paid_in: Floats  # the part that goes to the plan
    net: Floats  # what is left of that part, once the employee's levies are withheld
    forfait_social: Floats  # on the whole amount, as are the next two
    charges: Floats = NIL  # the employer's contributions, and the general reduction that it loses
    payroll_tax: Floats = NIL
    taxed: Floats = NIL  # the part of `paid_in` that counts as pay, and so bears income tax
    taxed_net: Floats = NIL  # its part of `net`

    @property
    def employer_cost(self) -> Floats:
        return self.amount + self.forfait_social + self.charges + self.payroll_tax

    @property
    def untaxed(self) -> Floats:
        return self.paid_in - self.taxed


@frozen(eq=False)
class Contributions:
    """What is paid for each person in each plan year."""

    voluntary: Floats
    abondement: Floats  # as the employer pays it
    abondement_levies: Floats  # CSG and CRDS, withheld before it is invested
    mandatory_employer: Floats
    mandatory_employee: Floats
    forfait_social: Floats  # on abondement and mandatory payments
    mandatory_levies: Floats  # what is withheld from pay on the employer's mandatory payment
    envelopes: Envelopes
    social_excess: Floats
    tax_excess: Floats
    excess_charges: Floats  # the employer's ordinary contributions on what counts as pay
    voluntary_deducted: Floats  # the part of `voluntary` that leaves the plan as deducted
    other_savings: Mapping[str, Floats]  # bonuses and rest days paid in, net of levies
    awards: Mapping[str, Award] = field(factory=dict)  # the same, as the employer sees them
    abondement_taxed: Floats = NIL  # all of it, in a year when it is not exempt
    mandatory_charges: Floats = NIL  # the part of `excess_charges` that is on `social_excess`
    excess_levies: Floats = NIL  # the part of `mandatory_levies` that is on `social_excess`
    payroll_tax: Floats = NIL  # the taxe sur les salaires on abondement and mandatory payments
    disputed_tax: Mapping[str, Floats] = field(factory=dict)  # that on unconfirmed law, by source
    match: Floats = NIL  # the part of `abondement` that matches

    @property
    def employer_cost(self) -> dict[str, Floats]:
        return {
            "abondement": self.abondement,
            "mandatory": self.mandatory_employer,
            "forfait_social": self.forfait_social,
            "excess_charges": self.excess_charges,
            "payroll_tax": self.payroll_tax,
        }

    @property
    def total_cost(self) -> Floats:
        return np.asarray(sum(self.employer_cost.values()))

    @property
    def paid_in(self) -> dict[Compartment, Floats]:
        """What reaches the plan, before its entry fee."""
        savings = sum(self.other_savings.values(), self.abondement - self.abondement_levies)
        return {
            Compartment.VOLUNTARY: self.voluntary,
            Compartment.EMPLOYEE_SAVINGS: savings,
            Compartment.MANDATORY: self.mandatory_employer + self.mandatory_employee,
        }

    @property
    def from_employer(self) -> Floats:
        """The part of it that the employer pays because of the plan. Bonuses are owed anyway."""
        return self.abondement - self.abondement_levies + self.mandatory_employer

    @property
    def occupational(self) -> Floats:
        """What work pays in free of tax, and so comes off the envelope for voluntary payments."""
        days = self.awards["rest_days"].untaxed if "rest_days" in self.awards else 0.0
        mandatory = self.mandatory_employer + self.mandatory_employee - self.tax_excess
        return mandatory + self.abondement - self.abondement_taxed + days

    @property
    def total_paid_in(self) -> Floats:
        return np.asarray(np.sum(list(self.paid_in.values()), axis=0))

    @property
    def by_origin(self) -> dict[Origin, Floats]:
        """The same, by the way in which it will be taxed."""
        paid_in = self.paid_in
        taxed = sum((it.taxed_net for it in self.awards.values()), np.zeros(self.voluntary.shape))
        if self.abondement_taxed.any():
            taxed += (self.abondement - self.abondement_levies) * (self.abondement_taxed > 0)
        return {
            Origin.VOLUNTARY_DEDUCTED: self.voluntary_deducted,
            Origin.VOLUNTARY: self.voluntary - self.voluntary_deducted,
            Origin.EMPLOYEE_SAVINGS: paid_in[Compartment.EMPLOYEE_SAVINGS] - taxed,
            Origin.EMPLOYEE_SAVINGS_TAXED: taxed,
            Origin.MANDATORY: paid_in[Compartment.MANDATORY],
        }


@frozen(eq=False)
class NetAnnuity:
    """An annuity less its own levies, then less the tax that it adds.

    `with_pensions` is all the household's income net of tax. It alone counts what the pensions
    lose where the annuity lifts them into a `higher_band` of levies.
    """

    net: Floats
    net_of_tax: Floats
    with_pensions: Floats
    higher_band: Mask


class PlanRegime(Protocol):
    """The law of company retirement plans. Arrays of amounts and of dates broadcast together."""

    def contributions(self, plan: Plan, payroll: Payroll, law: LawReader) -> Contributions:
        """What the plan promises, within the legal caps, with the levies on it."""

    def envelopes(
        self, pay: Floats, abondement: Floats, on: Dates, law: LawReader, days: Floats | float = 0.0
    ) -> Envelopes:
        """What is left of each envelope after abondement and the value of rest `days` paid in."""

    def forfait_rate(
        self, plan: Plan, source: str, headcount: Ints | int, on: Dates, law: LawReader
    ) -> Floats:
        """On "abondement", "mandatory", "interessement", "participation" or "ppv"."""

    def deduction_envelope(
        self, taxable_pay: Floats, occupational: Floats, on: Dates, law: LawReader
    ) -> Floats:
        """What may be deducted in the year of `on`. Both amounts are of the year before."""

    def deduction(self, case: "DeductionCase", on: date, law: LawReader) -> "Deduction":
        """One person's deduction, with what is carried forward and pooled."""

    def check(self, plan: Plan, payroll: Payroll, law: LawReader) -> "list[Finding]":
        """All that there is to say of a plan on the payroll's first date."""

    def checklist(self, plan: Plan, payroll: Payroll, law: LawReader) -> "list[Reminder]":
        """The duties of this company and plan that turn on facts which no study holds."""

    def grid_floors(self, plan: Plan, on: date, law: LawReader) -> "list[Floor]":
        """What each grid holds in low-risk funds at each horizon, and what it must."""

    def check_annuity(
        self, terms: AnnuityTerms, kind: str, on: date, law: LawReader
    ) -> "list[Finding]":
        """The same, of the way in which a kind of plan prices annuities."""

    def annuity_table(self, name: str, sex: str, on: date, law: LawReader) -> "MortalityTable":
        """A table by its name, or the one that "by-sex" or "unisex" stands for."""

    def transfer(
        self, account: "Account", terms: "Transfer", on: date, law: LawReader
    ) -> "Transferred":
        """What arrives in a PER when an account is moved to it."""

    def payout(self, case: "Exit", on: date, law: LawReader) -> "Payout":
        """Whether an exit is open, and what it leaves."""

    def net_annuity(
        self,
        annuities: Mapping[Origin, Floats],
        age: Ints,
        pensions: "PensionIncome",
        household: "Household",
        on: Dates,
        law: LawReader,
    ) -> NetAnnuity:
        """What is left of annuities that come on top of a household's pensions."""


@runtime_checkable
class LumpSumRegime(Protocol):
    """What a `PlanRegime` may add. Without it, a study gives no net capital."""

    def net_capital(
        self,
        capital: Mapping[Origin, Floats],
        paid: Mapping[Origin, Floats],
        annuities: Mapping[Origin, Floats],
        pensions: "PensionIncome",
        household: "Household",
        on: Dates,
        law: LawReader,
    ) -> Floats:
        """What may leave at once as capital, net of levies and tax.

        `paid` is what went in, and `annuities` decide what is small enough to be bought out.
        """

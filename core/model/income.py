"""Gross, net and net of tax, and the protocol of the law that leads from one to the next."""

from typing import Any, Protocol, runtime_checkable

import numpy as np
from attrs import frozen

from perenne.core.arrays import Dates, Floats, Ints, Mask, Texts
from perenne.core.model.workforce import Workforce
from perenne.core.rules.reader import LawReader

AGREED_RATES = ("agirc_arrco_rate", "agirc_arrco_rate_2")
# Not law: no employer's Agirc-Arrco rate comes near it, so a higher one is a slip.
HIGHEST_AGREED_RATE = 0.3
AGREED_RATE_REMEDY = "Write 0.08 for 8%, before the call rate"


def agreed_rates(workforce: Workforce) -> tuple[Floats, ...]:
    if workforce.facts.keys().isdisjoint(AGREED_RATES):
        return ()
    return tuple(workforce.numbers(name, otherwise=0) for name in AGREED_RATES)


def employer_cost(
    pay: Floats,
    time: Floats,
    people: Workforce,
    rows: Any,
    size: int,
    on: Dates,
    law: LawReader,
    apprentices: float | None,
) -> Floats:
    """Of these `rows`. The SMIC and the PASS are prorated for part time, as if pay were scaled."""
    taxation: Taxation = law.source.one("perenne_taxation")
    time = np.where(time > 0, time, 1)
    rates = tuple(rate[rows] for rate in agreed_rates(people))
    agreed: Any = {"agreed_rates": rates} if rates else {}  # a plugin's may predate that argument
    cost = time * taxation.employer_cost(pay / time, people.status[rows], size, on, law, **agreed)
    if (who := people.is_officer[rows]).any():
        facts = (pay / time)[who], people.status[rows][who], size, on[who]
        cost[who] += time[who] * law.figures("payroll.officer", on[who], on[who].shape, *facts)
    return cost + pay * apprenticeship_rate(size, apprentices, on, law)


def payroll_tax(base: Floats, share: float | None, on: Dates, law: LawReader) -> Floats:
    """The taxe sur les salaires on each one's year, of which the employer owes that `share`."""
    return share * law.figures("payroll.tax", on, base.shape, base, on) if share else 0 * base


def apprenticeship_rate(size: int, share: float | None, on: Dates, law: LawReader) -> Floats:
    """Of the extra levy on pay. It is not counted while the `share` of apprentices is not known."""
    if share is None:
        return np.zeros(on.shape)
    return law.number("payroll.extra_apprenticeship", on, size, np.asarray(share), otherwise=0)


@frozen(eq=False)
class Household:
    """Each person's tax household. Theirs is taken to be its only income.

    `agreed_rates` are their employer's own Agirc-Arrco rates, by tranche; nil where it has none.
    """

    couple: Mask
    children: Floats  # those who are still dependent
    age: Floats
    agreed_rates: tuple[Floats, ...] = ()

    @classmethod
    def of(cls, workforce: Workforce, on: Dates) -> "Household":
        """Single and without a dependent child, unless the workforce says otherwise."""
        couple = workforce.numbers("couple", otherwise=0) != 0
        year_end = on.astype("datetime64[Y]") + np.timedelta64(1, "Y") - np.timedelta64(1, "D")
        age = workforce.age_in_months(year_end) // 12
        children = workforce.numbers("dependent_children", otherwise=0)
        return cls(couple, children, age.astype(float), agreed_rates(workforce))


@frozen(eq=False)
class Income:
    """A year's income. `reference` is the revenu fiscal de référence."""

    gross: Floats
    net: Floats
    taxable: Floats
    reference: Floats
    tax: Floats
    band: Ints | None = None  # of the levies on pensions, counted from the lowest

    @property
    def net_of_tax(self) -> Floats:
        return self.net - self.tax


@frozen(eq=False)
class PensionIncome:
    """A year's gross pensions, by the way in which they are levied."""

    base: Floats
    complementary: Floats
    complementary_child_bonus: Floats  # the part of `complementary` that is spared the health levy
    unlevied: Floats | float = 0.0  # taxed as a pension, but outside its levies and its gross
    other_taxable: Floats | float = 0.0  # taxed with no allowance, and likewise outside


class Taxation(Protocol):
    """Social levies and income tax."""

    def covers(self, on: Dates, law: LawReader) -> Mask:
        """On which of these dates the rules allow a net figure."""

    def pay(
        self,
        gross: Floats,
        status: Texts,
        household: Household,
        on: Dates,
        law: LawReader,
        bonuses: Floats | None = None,
    ) -> Income:
        """Net pay. `bonuses` is the part of a civil servant's pay outside the index scale."""

    def pensions(
        self,
        gross: PensionIncome,
        household: Household,
        on: Dates,
        law: LawReader,
        earlier_income: Floats | None = None,
        band: Ints | None = None,
    ) -> Income:
        """Net pensions: in a levy `band`, in that of `earlier_income`, or in their own in time."""

    def income_tax(self, income: Floats, household: Household, on: Dates, law: LawReader) -> Floats:
        """The tax on a household's taxable income, after its allowances."""

    def employer_cost(
        self,
        gross: Floats,
        status: Texts,
        headcount: int,
        on: Dates,
        law: LawReader,
        accident_rate: float | None = None,
        agreed_rates: tuple[Floats, ...] = (),
    ) -> Floats:
        """Gross pay with the employer's contributions, less their reductions."""


@runtime_checkable
class QuotientTaxation(Protocol):
    """What a `Taxation` may add, for income that does not recur."""

    def tax_with_quotient(
        self, income: Floats, exceptional: Floats, household: Household, on: Dates, law: LawReader
    ) -> Floats:
        """The tax on both incomes together."""

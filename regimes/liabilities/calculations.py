"""One person's indemnity or pension, for the worked examples beside the rules."""

from collections.abc import Mapping
from datetime import date
from typing import Any

import numpy as np
from attrs import field, frozen

from perenne.core.actuarial.obligation import Benefits
from perenne.core.agreements.scales import Departure
from perenne.core.arrays import cents
from perenne.core.bounds import a_fraction, a_growth, an_amount, between
from perenne.core.calculation import Calculation
from perenne.core.dates import add_years, as_days, first_day, month_of, months_between
from perenne.core.model.liabilities import Article39, Ifc, Leavers, VestedPlan
from perenne.core.model.workforce import Employee, Workforce
from perenne.core.rules.reader import LawReader
from perenne.regimes.liabilities import article39, ifc, vested


@frozen(kw_only=True)
class _Leaver:
    """Someone who retires on the example's date."""

    birth_date: date
    hire_date: date
    monthly_pay: float = field(validator=an_amount)
    category: str = "cadre"

    def leaving(self, on: date) -> Leavers:
        facts = {"hire_date": self.hire_date}
        person = Employee("1", self.birth_date, "F", self.category, 12 * self.monthly_pay, facts)
        days = as_days(on).reshape(1)
        service = months_between(self.hire_date, days)
        return Leavers(person.alone(), days, service, lambda _: np.array([self.monthly_pay]))


@frozen(kw_only=True)
class IndemnityInputs(_Leaver):
    """The obligation is valued `months_before` retirement."""

    ifc: Ifc = field(factory=Ifc)
    months_before: int = field(default=0, validator=between(0, 900))
    probability: float = field(default=1.0, validator=a_fraction)
    discount_rate: float = field(default=0.0, validator=a_growth)


@frozen(kw_only=True)
class ScaleInputs:
    """People on a steady pay, who retire on the example's date after each of these `years`."""

    idcc: int
    years: tuple[float, ...]
    monthly_pay: float = field(validator=an_amount)
    category: str = "non-cadre"
    departure: Departure = "voluntary"
    facts: Mapping[str, float | date] = field(factory=dict)  # columns of the census


@frozen(kw_only=True)
class Article39Inputs(_Leaver):
    article39: Article39
    other_pensions: float = field(default=0.0, validator=an_amount)


@frozen
class VestedInputs:
    """One year of one member, whose id in `rights` is "1"."""

    vested_plan: VestedPlan
    pay: float = field(validator=an_amount)
    premium: float = field(default=0.0, validator=an_amount)


def _indemnity(given: IndemnityInputs, on: date, law: LawReader) -> dict[str, Any]:
    found = ifc.indemnity(given.ifc, given.leaving(on), law)
    due = np.array([given.months_before])
    chance = np.array([given.probability])
    benefits = Benefits(found.cost, chance, due, due - found.earning_months, due)
    return _in_cents(
        indemnity=found.amount,
        tax_exempt=found.tax_exempt,
        contribution_exempt=found.contribution_exempt,
        csg_base=found.csg_base,
        levy=found.levy,
        cost=found.cost,
        obligation=benefits.obligation(given.discount_rate),
        service_cost=benefits.service_cost(given.discount_rate),
    )


def _branch_scale(given: ScaleInputs, on: date, law: LawReader) -> dict[str, Any]:
    service = np.rint(np.array(given.years) * 12).astype(np.int64)
    born, pay = add_years(on, -70), given.monthly_pay
    people = Workforce.of(
        Employee(str(n), born, "F", given.category, 12 * pay, {**given.facts, "hire_date": hired})
        for n, hired in enumerate(first_day(month_of(on) - service).tolist())
    )
    days, each = np.full(len(people), first_day(month_of(on))), np.ones(len(people))
    leavers = Leavers(people, days, service, lambda _: pay * each, idcc=given.idcc)
    found = ifc.indemnity(Ifc("branch", given.departure), leavers, law)
    return {"agreed": found.agreed, "indemnity": found.amount, "branch_fund": found.branch_fund}


def _article39(given: Article39Inputs, on: date, law: LawReader) -> dict[str, Any]:
    terms, leavers = given.article39, given.leaving(on)
    _, earning = article39.earning_service(terms, leavers, law)
    full = terms.pension(leavers.workforce.salary, given.other_pensions)
    pension = full * earning / np.maximum(leavers.service, 1)
    levy = article39.beneficiary_levy(pension, leavers.on, law)
    rate = article39.employer_levy(terms, leavers.on, law)
    return _in_cents(pension=pension, beneficiary_levy=levy) | {"levy_rate": rate.item()}


def _vested(given: VestedInputs, on: date, law: LawReader) -> dict[str, Any]:
    terms, own = given.vested_plan, law.aside()
    member, days = Employee("1", on, "F", "cadre", given.pay).alone(), as_days(on).reshape(1)
    pay, whole_year = np.array([[given.pay]]), np.ones((1, 1))
    # `own` holds this example's warnings alone; `law` must still record what was read.
    found = vested.accrual(terms, member, days, pay, whole_year, own)
    vested.check_conditions(terms, on, own)
    law.absorb(*own.record())
    figures = _in_cents(pension=found.pensions, levy=given.premium * found.levy_rate)
    return figures | {"warnings": len(own.notices)}


def _in_cents(**figures: Any) -> dict[str, Any]:
    return {name: cents(figure).item() for name, figure in figures.items()}


CALCULATIONS = (
    Calculation("ifc", "Retirement indemnity and its obligation", IndemnityInputs, _indemnity),
    Calculation("branch_ifc", "A branch's scale, by years of service", ScaleInputs, _branch_scale),
    Calculation("article39", "Article 39 pension and its levies", Article39Inputs, _article39),
    Calculation("vested_plan", "A year in a vested-rights plan", VestedInputs, _vested),
)

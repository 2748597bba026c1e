"""A career across schemes, with what it paid in, for the worked examples beside the rules."""

from collections.abc import Mapping
from datetime import date
from typing import Any, Literal

import numpy as np
from attrs import field, frozen

from perenne.core.arrays import cents
from perenne.core.bounds import an_amount, between
from perenne.core.calculation import Calculation
from perenne.core.dates import next_first
from perenne.core.errors import require
from perenne.core.model.workforce import Employee
from perenne.core.pensions.careers import Careers, Spells
from perenne.core.pensions.claim import Claim, Record
from perenne.core.pensions.regime import Contributory
from perenne.core.pensions.reversion import survivors_pensions
from perenne.core.rules.reader import LawReader

_YEAR = between(1900, 2150)


@frozen(kw_only=True)
class Job:
    """Whole years under one status; `months` is for those that are not."""

    from_: int = field(validator=_YEAR)
    to: int = field(validator=_YEAR)
    status: str
    salary: float = field(validator=an_amount)
    months: float = field(default=12, validator=between(1, 12))


@frozen(kw_only=True)
class PublicCareer:
    """`facts` are further columns of a file of people, such as `bonus_share`."""

    birth_date: date
    sex: Literal["F", "M"]
    jobs: tuple[Job, ...]
    facts: Mapping[str, Any] = field(factory=dict)

    def __attrs_post_init__(self) -> None:
        require(self.jobs, "jobs", "is empty", "List the jobs, the present one last")


def _public_career(given: PublicCareer, on: date, law: LawReader) -> dict[str, Any]:
    years = np.arange(min(job.from_ for job in given.jobs), on.year + 1)
    careers = Careers(years, 1, {})
    for job in given.jobs:
        whole = Spells(careers.blank() + job.salary, careers.blank() + job.months)
        held = (years >= job.from_) & (years <= job.to)
        careers = careers.completed_by(Careers(years, 1, {job.status: whole}), held[None])
    status, facts = given.jobs[-1].status, {**given.facts, "retirement_date": on}
    person = Employee("the person", given.birth_date, given.sex, status, np.nan, facts).alone()
    claim = Claim(Record.of(person, careers, law), next_first(on).reshape(1), law)
    require(claim.standing.is_open.all(), "date", "is before the pension opens", "Start later")
    figures: dict[str, Any] = {"quarters": claim.quarters}
    awarded = claim.pensions()
    for name, pension in awarded.items():
        figures |= {f"{name}_pension": pension.amount, **pension.figures}
        if pension.deferred:
            figures[f"{name}_deferred"] = pension.deferred.amount
    for regime in claim.record.regimes:
        if isinstance(regime, Contributory):
            paid = regime.paid(claim)
            figures[f"{regime.name}_employee_paid"] = cents(paid.employee.sum())
            figures[f"{regime.name}_employer_paid"] = cents(paid.employer.sum())
    if "survivor_start" in facts:
        amounts, _ = survivors_pensions(claim, awarded)
        figures |= {f"{name}_survivor": amount for name, amount in amounts.items()}
    return {name: np.asarray(figure).item() for name, figure in figures.items()}


CALCULATIONS = (
    Calculation("public_career", "A career across schemes", PublicCareer, _public_career),
)

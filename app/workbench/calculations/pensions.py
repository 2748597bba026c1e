"""One person's mandatory pensions, for examples. They take the path of `perenne pension`."""

from datetime import date
from typing import Any, Literal

import numpy as np
from attrs import asdict, field, frozen

from perenne.core.bounds import a_fraction, an_amount, between
from perenne.core.errors import require
from perenne.core.model.workforce import STATUS_OF_CATEGORY, Employee
from perenne.core.pensions.careers import CareerRows
from perenne.core.rules.reader import LawReader
from perenne.studies.columns import rows_of
from perenne.studies.pensions import mandatory, phased, possible_starts, survivors
from perenne.studies.pensions.case import PensionCase
from perenne.studies.pensions.records import records

_QUARTERS, _DAYS, _YEAR = between(0, 4), between(0, 366), between(1900, 2150)


@frozen(kw_only=True)
class Years:
    """Like years of a career, from `from` to `to`. The keys are those of a careers file."""

    from_: int = field(validator=_YEAR)
    to: int | None = field(default=None, validator=_YEAR)
    salary: float = field(validator=an_amount)
    category: str = ""
    months: float | None = field(default=None, validator=between(1, 12))
    credited_quarters: int = field(default=0, validator=_QUARTERS)
    maternity_quarters: int = field(default=0, validator=_QUARTERS)
    service_quarters: int = field(default=0, validator=_QUARTERS)
    sickness_quarters: int = field(default=0, validator=_QUARTERS)
    unemployment_quarters: int = field(default=0, validator=_QUARTERS)
    invalidity_quarters: int = field(default=0, validator=_QUARTERS)
    carer_quarters: int = field(default=0, validator=_QUARTERS)
    sickness_days: int = field(default=0, validator=_DAYS)
    unemployment_days: int = field(default=0, validator=_DAYS)
    maternity_days: int = field(default=0, validator=_DAYS)
    unemployment_daily_pay: float = field(default=0, validator=an_amount)
    maternity_benefit: float = field(default=0, validator=an_amount)
    births: int = field(default=0, validator=between(0, 9))
    carer_pay: float = field(default=0, validator=an_amount)
    working_time: float = field(default=0, validator=a_fraction)
    full_time_contributions: bool = False
    agirc_arrco_rate: float = field(default=0, validator=a_fraction)
    agirc_arrco_rate_2: float = field(default=0, validator=a_fraction)
    bought_back: bool = False

    def __attrs_post_init__(self) -> None:
        require((self.to or self.from_) >= self.from_, "to", "is before `from`", "Swap them")


@frozen(kw_only=True)
class Person:
    """A career, a statement's totals, or both. The keys are those of a file of people."""

    birth_date: date
    sex: Literal["F", "M"]
    category: str
    children: int | None = field(default=None, validator=between(0, 30))
    dependent_children: int | None = field(default=None, validator=between(0, 30))
    career: tuple[Years, ...] = ()
    statement_date: date | None = None
    quarters: int | None = field(default=None, validator=between(0, 300))
    contributed_quarters: int | None = field(default=None, validator=between(0, 300))
    reference_salary: float | None = field(default=None, validator=an_amount)
    points: float | None = field(default=None, validator=an_amount)
    unfit: bool | None = None
    carer: bool | None = None
    csg_band: Literal["exempt", "reduced", "median", "full"] | None = None
    first_pension_date: date | None = None
    disabled: bool | None = None
    disabled_since: date | None = None
    incapacity_rate: float | None = field(default=None, validator=a_fraction)
    incapacity_exposed: bool | None = None
    constant_attendance: bool | None = None
    phased_start: date | None = None
    phased_working_time: float | None = field(default=None, validator=a_fraction)
    phased_coefficient: float | None = field(default=None, validator=a_fraction)
    complementary_start: date | None = None
    retired_pay: float | None = field(default=None, validator=an_amount)
    retired_until: date | None = None


@frozen(kw_only=True)
class Survivor:
    birth_date: date
    married: bool
    remarried: bool
    own_pensions: float = field(validator=an_amount)
    earnings: float = field(validator=an_amount)
    other_income: float = field(validator=an_amount)
    in_couple: bool | None = None
    invalid: bool | None = None
    children: int | None = field(default=None, validator=between(0, 30))
    dependent_children: int | None = field(default=None, validator=between(0, 30))
    share: float | None = field(default=None, validator=a_fraction)
    partner_income: float | None = field(default=None, validator=an_amount)


@frozen(kw_only=True)
class Couple(Person):
    """The deceased, with the date on which they retired or were to, and their survivor."""

    retirement_date: date
    death_date: date | None = None
    survivor: Survivor


def pension(person: Person, on: date, law: LawReader) -> dict[str, Any]:
    (claim,) = _case(person, on, {"retirement_date": on}).claims(law)
    awarded = claim.pensions()
    gross = mandatory.gross_income(claim, awarded)
    columns = {
        "quarters": claim.quarters,
        "base_pension": gross.base,
        "complementary_pension": gross.complementary,
    }
    for name, award in awarded.items():
        columns |= {f"{name}_pension": award.amount, **award.figures}
    return rows_of(columns | phased.pension_columns(claim))[0]


def starts(person: Person, on: date, law: LawReader) -> dict[str, Any]:
    case = _case(person, on, {})
    ((_, record),) = records(case.people, case.careers, case.path(law.source), law)
    return rows_of(possible_starts.key_dates(record, law))[0]


def survivor(couple: Couple, on: date, law: LawReader) -> dict[str, Any]:
    facts = {f"survivor_{name}": fact for name, fact in asdict(couple.survivor).items()}
    (claim,) = _case(couple, on, facts | {"survivor_start": on}).claims(law)
    return rows_of(survivors.pension_columns(claim, claim.pensions()))[0]


def _case(person: Person, on: date, more: dict[str, Any]) -> PensionCase:
    facts = asdict(person, recurse=False) | more
    born, sex, category = map(facts.pop, ("birth_date", "sex", "category"))
    given = {n: fact for n, fact in facts.items() if isinstance(fact, date | float | int | str)}
    people = Employee("the person", born, sex, category, np.nan, given).alone()
    return PensionCase(people, _rows(person, facts.get("retirement_date")), on)


def _rows(person: Person, start: date | None) -> CareerRows | None:
    years = [
        (y, span) for span in person.career for y in range(span.from_, (span.to or span.from_) + 1)
    ]
    years.sort(key=lambda row: row[0])
    if not years:
        return None

    def months(year: int, span: Years) -> float:
        """The whole year or, in the last one, the months before the pension starts."""
        elapsed = start.month - 1 if start and start.year == year else 0
        return (span.months or elapsed or 12) if span.salary else 0

    categories = [span.category or person.category for _, span in years]
    named = [STATUS_OF_CATEGORY.get(category, category) for category in categories]
    statuses, status = np.unique(named, return_inverse=True)
    rows = [asdict(span) for _, span in years]
    facts = {
        name: np.array([row[name] for row in rows], dtype=float)
        for name in rows[0].keys() - {"from_", "to", "salary", "category", "months"}
        if any(row[name] for row in rows)
    }
    return CareerRows(
        np.zeros(len(years), dtype=np.int64),
        np.array([year for year, _ in years]),
        status,
        statuses,
        np.array([span.salary for _, span in years]),
        np.array([months(*row) for row in years], dtype=float),
        facts,
    )

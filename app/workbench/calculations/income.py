"""From gross to net, and the employer's cost, for examples."""

from datetime import date

import numpy as np
from attrs import field, frozen

from perenne.core.arrays import Dates, Floats, cents
from perenne.core.bounds import a_fraction, an_amount, between
from perenne.core.errors import require
from perenne.core.model.income import Household, Income, PensionIncome, Taxation
from perenne.core.rules.reader import LawReader


@frozen(kw_only=True)
class _Taxpayer:
    age: int = field(validator=between(0, 120))
    couple: bool = False
    dependent_children: int = field(default=0, validator=between(0, 30))

    @property
    def household(self) -> Household:
        return Household(np.array([self.couple]), _one(self.dependent_children), _one(self.age))


@frozen(kw_only=True)
class Pay(_Taxpayer):
    """`bonuses` is the part of a civil servant's `gross` outside the index scale."""

    gross: float = field(validator=an_amount)
    status: str
    bonuses: float = field(default=0.0, validator=an_amount)


@frozen(kw_only=True)
class Pensions(_Taxpayer):
    """`earlier_income` is the reference tax income that sets the band of the levies."""

    base: float = field(validator=an_amount)
    complementary: float = field(default=0.0, validator=an_amount)
    earlier_income: float | None = field(default=None, validator=an_amount)


@frozen(kw_only=True)
class Job:
    """With a `rise`, the result also holds what that much more gross pay costs."""

    gross: float = field(validator=between(1, 10**12))
    status: str
    headcount: int = field(validator=between(1, 10**7))
    accident_rate: float | None = field(default=None, validator=a_fraction)
    rise: float = field(default=0.0, validator=an_amount)
    officer: bool = False


def net_pay(pay: Pay, on: date, law: LawReader) -> dict[str, float]:
    taxation, days = _taxation(on, law)
    status = np.array([pay.status])
    return _figures(
        taxation.pay(_one(pay.gross), status, pay.household, days, law, _one(pay.bonuses))
    )


def net_pension(pensions: Pensions, on: date, law: LawReader) -> dict[str, float]:
    taxation, days = _taxation(on, law)
    gross = PensionIncome(_one(pensions.base), _one(pensions.complementary), _one(0))
    earlier = None if pensions.earlier_income is None else _one(pensions.earlier_income)
    return _figures(taxation.pensions(gross, pensions.household, days, law, earlier))


def employer_cost(job: Job, on: date, law: LawReader) -> dict[str, float]:
    taxation, days = _taxation(on, law)
    gross, status = np.array([job.gross, job.gross + job.rise]), np.array([job.status] * 2)
    facts = gross, status, job.headcount, days.repeat(2)
    cost = taxation.employer_cost(*facts, law, job.accident_rate)
    if job.officer:
        cost = cents(cost + law.figures("payroll.officer", days, gross.shape, *facts))
    return {"cost": float(cost[0]), "cost_of_rise": round(float(cost[1] - cost[0]), 2)}


def _taxation(on: date, law: LawReader) -> tuple[Taxation, Dates]:
    taxation: Taxation = law.source.one("perenne_taxation")
    days = np.array([on], dtype="datetime64[D]")
    require(taxation.covers(days, law).all(), "date", "is before the first tax rules", "Move it")
    return taxation, days


def _one(figure: float) -> Floats:
    return np.array([figure], dtype=float)


def _figures(income: Income) -> dict[str, float]:
    names = ("net", "taxable", "reference", "tax", "net_of_tax")
    return {name: round(float(getattr(income, name)[0]), 2) for name in names}

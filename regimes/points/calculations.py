"""A points scheme on paper, for worked examples."""

from datetime import date

from attrs import field, frozen

from perenne.core.actuarial.yields import PointValues
from perenne.core.bounds import between
from perenne.core.calculation import Calculation
from perenne.core.errors import require
from perenne.core.rules.reader import LawReader

_POSITIVE = between(1e-9, 1e12, "Write a positive number")


@frozen
class Year:
    pay: float = field(validator=_POSITIVE)
    purchase_price: float = field(validator=_POSITIVE)


@frozen(kw_only=True)
class Design:
    """The two values are those at retirement. `years` is a typical career's length."""

    contractual_rate: float = field(validator=_POSITIVE)
    purchase_price: float = field(validator=_POSITIVE)
    service_value: float = field(validator=_POSITIVE)
    call_rate: float = field(default=1.0, validator=_POSITIVE)
    years: float | None = field(default=None, validator=_POSITIVE)
    replacement_wanted: float | None = field(default=None, validator=_POSITIVE)
    career: tuple[Year, ...] = ()
    average_pay: float | None = field(default=None, validator=_POSITIVE)
    contributors_per_retiree: float | None = field(default=None, validator=_POSITIVE)

    def __attrs_post_init__(self) -> None:
        whole = not self.contributors_per_retiree or (self.years and self.average_pay)
        require(whole, "contributors_per_retiree", "needs years and average_pay", "Give them")


def _design(given: Design, on: date, law: LawReader) -> dict[str, float]:
    rate = given.contractual_rate
    point = PointValues(given.purchase_price, given.service_value, given.call_rate)
    figures = {
        "theoretical_yield": point.theoretical_yield,
        "real_yield": point.real_yield,
        "accrual_rate": point.accrual_rate(rate),
    }
    if given.years:
        figures["replacement_rate"] = point.replacement_rate(rate, given.years)
    if given.replacement_wanted:
        figures["years_needed"] = point.years_for(given.replacement_wanted, rate)
    if given.career:
        in_prices = sum(year.pay / year.purchase_price for year in given.career)
        figures |= {
            "points": rate * in_prices,
            "pension": rate * in_prices * point.service_value,
            "annuity_scheme_pension": point.accrual_rate(rate) * in_prices * point.purchase_price,
            "contributions": rate * point.call_rate * sum(year.pay for year in given.career),
        }
    # In a mature scheme, the year's contributions pay for the year's pensions.
    if (contributors := given.contributors_per_retiree) and given.years and given.average_pay:
        earned = rate * given.average_pay / point.purchase_price  # by a contributor, in the year
        held = earned * given.years  # by a retiree
        paid = rate * point.call_rate * contributors * given.average_pay
        figures["equilibrium_yield"] = contributors * earned / held
        figures["equilibrium_service_value"] = paid / held
    return figures


CALCULATIONS = (Calculation("points_design", "A points scheme's yields", Design, _design),)

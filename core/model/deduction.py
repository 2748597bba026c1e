"""One person's voluntary payments of a year, and what they take off taxable income."""

from collections.abc import Mapping

from attrs import field, frozen

from perenne.core.bounds import a_fraction, an_amount, between
from perenne.core.errors import require
from perenne.core.typecheck import checked


@checked
@frozen
class DeductionCase:
    """Pay, profit and `occupational` savings are last year's. Envelopes are keyed by year."""

    payment: float = field(validator=an_amount)
    taxable_pay: float | None = field(default=None, validator=an_amount)
    occupational: float = field(default=0.0, validator=an_amount)
    unused: Mapping[str, float] = field(factory=dict, validator=an_amount)
    spouse_unused: Mapping[str, float] = field(factory=dict, validator=an_amount)  # if pooled
    age: float | None = field(default=None, validator=between(0, 120))
    waived: bool = False
    marginal_rate: float | None = field(default=None, validator=a_fraction)
    profit: float | None = field(default=None, validator=an_amount)  # taxable, if self-employed

    def __attrs_post_init__(self) -> None:
        earned = (self.taxable_pay, self.profit) != (None, None)
        require(earned, "taxable_pay", "is missing", "Give last year's pay or profit, or 0")
        for key in ("unused", "spouse_unused"):
            years = all(str(year).isdecimal() for year in getattr(self, key))
            require(years, key, "is not keyed by year", "Write it as { 2025 = 500 }")


@frozen
class Deduction:
    """`unused` is what can still be used next year, and `usable_through` until when."""

    envelope: float
    deducted: float
    not_deducted: float
    leaves_as_deducted: bool  # true even of payments above the envelope, unless waived
    tax_saved: float | None
    unused: Mapping[str, float]
    spouse_unused: Mapping[str, float]
    usable_through: Mapping[str, int]

"""The algebra of a pay-as-you-go points scheme (COR, 2009).

A yield is a year's pension for each euro contributed. It is not a rate of return.
"""

from attrs import frozen


@frozen
class PointValues:
    """The two values of a point on one date, and what is paid for each euro that buys points."""

    purchase_price: float
    service_value: float
    call_rate: float = 1.0

    @property
    def theoretical_yield(self) -> float:
        return self.service_value / self.purchase_price

    @property
    def real_yield(self) -> float:
        return self.theoretical_yield / self.call_rate

    def accrual_rate(self, contractual_rate: float) -> float:
        """That of the equivalent annuity scheme, which revalues past pay like the price."""
        return contractual_rate * self.theoretical_yield

    def replacement_rate(self, contractual_rate: float, years: float) -> float:
        """For a career whose pay follows the price."""
        return years * self.accrual_rate(contractual_rate)

    def years_for(self, replacement_rate: float, contractual_rate: float) -> float:
        return replacement_rate / self.accrual_rate(contractual_rate)

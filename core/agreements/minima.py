"""The least that a branch has its employers pay into a retirement plan."""

from itertools import pairwise

from attrs import field, frozen

from perenne.core.bounds import a_fraction, an_amount, between
from perenne.core.errors import require
from perenne.core.notices import Bilingual


@frozen
class Slice:
    """A rate on what lies `above` a bound, up to the next. Pay is in PASS, savings in euros."""

    above: float = field(validator=an_amount)
    rate: float = field(default=0.0, validator=between(0, 3, "Write 0.01 for 1%"))


def _require_order(slices: tuple[Slice, ...]) -> None:
    in_order = all(one.above < later.above for one, later in pairwise(slices))
    require(in_order, "rates", "are out of order", "List them by `above`")


@frozen
class LeastContribution:
    """`rates` are the employer's and the employee's together."""

    rates: tuple[Slice, ...]
    employer_share: float = field(validator=a_fraction)
    categories: tuple[str, ...] | None = None  # or pension statuses
    seniority_months: int = field(default=0, validator=between(0, 120, "Give months of service"))
    in_branch: bool = False  # whether service with the branch's other employers counts
    on_main_pay: bool = False  # narrower than gross pay; the minimum is then on the total

    def __attrs_post_init__(self) -> None:
        _require_order(self.rates)
        highest = max((one.rate for one in self.rates), default=0)
        remedy = "Write fractions, as [{ above = 0, rate = 0.01 }] for 1% of all pay"
        require(0 < highest < 0.5, "rates", "hold no likely rate", remedy)
        remedy = "Give it in PASS: 8 for eight times the ceiling"
        require(self.rates[-1].above <= 12, "rates", "have a bound that looks like euros", remedy)
        require(self.categories != (), "categories", "is empty", "Leave it out to cover everyone")


@frozen
class BranchMinimum:
    """A value of a rule `branch.minimum.IDCC`. With no contribution, a duty of unknown rate."""

    contributions: tuple[LeastContribution, ...] = ()
    omits: str | Bilingual = ""


@frozen
class BranchTopUp:
    """A value of a rule `branch.top_up.IDCC`: the least match of voluntary payments.

    It binds only an employer that uses the branch's own plan, and chooses to match them.
    """

    rates: tuple[Slice, ...] = ()
    floor: float = field(default=0.0, validator=an_amount)
    up_to_pass: float | None = field(default=None, validator=a_fraction)  # of the payment
    omits: str | Bilingual = ""

    def __attrs_post_init__(self) -> None:
        _require_order(self.rates)
        asks = self.floor or any(one.rate for one in self.rates)
        require(asks, "", "asks for nothing", "Give `rates` or `floor`")

"""The company that sets up the plan."""

from collections.abc import Mapping

import numpy as np
from attrs import field, frozen

from perenne.core.bounds import between
from perenne.core.errors import require
from perenne.core.model.by_category import OTHERS, each
from perenne.core.model.income import AGREED_RATE_REMEDY, AGREED_RATES, HIGHEST_AGREED_RATE
from perenne.core.model.workforce import Workforce
from perenne.core.typecheck import checked

_a_rate = between(0, HIGHEST_AGREED_RATE, AGREED_RATE_REMEDY)
_an_idcc = between(1, 9999, "Give the agreement's IDCC, as on a payslip, not its brochure number")


@checked
@frozen
class Employer:
    """The company. None is a fact that is not known."""

    name: str = ""
    headcount: int | None = field(default=None, validator=between(1, 10_000_000))
    earlier_headcounts: tuple[int, ...] = ()  # in the years before, the latest first
    has_representatives: bool | None = None
    has_plan_for_all: bool | None = None  # another PER, open to every employee
    has_profit_sharing: bool = False  # intéressement, or participation that is not compulsory
    # Its contractual rates, up to and above the ceiling, if it pays more than the legal minimum.
    agirc_arrco_rate: float | Mapping[str, float] | None = field(default=None, validator=_a_rate)
    agirc_arrco_rate_2: float | Mapping[str, float] | None = field(default=None, validator=_a_rate)
    idcc: int | None = field(default=None, validator=_an_idcc)  # its collective agreement

    def __attrs_post_init__(self) -> None:
        counts = min(self.earlier_headcounts, default=0) >= 0
        require(counts, "earlier_headcounts", "holds a negative number", "Correct it")

    def size(self, workforce: Workforce) -> int:
        """The headcount that legal thresholds look at: the declared one, or else the census's."""
        return len(workforce) if self.headcount is None else self.headcount

    def staff(self, workforce: Workforce) -> Workforce:
        """These people, with its own Agirc-Arrco rates where the census gives none."""
        facts = {}
        for name in AGREED_RATES:
            if (rate := getattr(self, name)) is not None:
                # A category that a table leaves out pays the legal minimum.
                rate = {OTHERS: np.nan, **rate} if isinstance(rate, Mapping) else rate
                own = workforce.numbers(name)
                facts[name] = np.where(np.isnan(own), each(rate, workforce), own)
        return workforce.with_facts(**facts) if facts else workforce

"""The company that sets up the plan."""

from collections.abc import Mapping
from datetime import date
from typing import Literal

import numpy as np
from attrs import evolve, field, frozen

from perenne.core.bounds import a_fraction, between
from perenne.core.errors import require
from perenne.core.model.by_category import OTHERS, each
from perenne.core.model.income import AGREED_RATE_REMEDY, AGREED_RATES, HIGHEST_AGREED_RATE
from perenne.core.model.workforce import Workforce
from perenne.core.rules.reader import LawReader
from perenne.core.typecheck import checked

_a_rate = between(0, HIGHEST_AGREED_RATE, AGREED_RATE_REMEDY)
_a_headcount = between(1, 10_000_000)
_an_idcc = between(1, 9999, "Give the agreement's IDCC, as on a payslip, not its brochure number")


@checked
@frozen
class Employer:
    """The company. None is a fact that is not known."""

    name: str = ""
    headcount: int | None = field(default=None, validator=_a_headcount)
    earlier_headcounts: tuple[int, ...] = ()  # in the years before, the latest first
    has_representatives: bool | None = None
    has_plan_for_all: bool | None = None  # another PER, open to every employee
    has_profit_sharing: bool = False  # intéressement, or participation that is not compulsory
    # Its contractual rates, up to and above the ceiling, if it pays more than the legal minimum.
    agirc_arrco_rate: float | Mapping[str, float] | None = field(default=None, validator=_a_rate)
    agirc_arrco_rate_2: float | Mapping[str, float] | None = field(default=None, validator=_a_rate)
    idcc: int | None = field(default=None, validator=_an_idcc)  # its collective agreement
    payroll_tax_share: float | None = field(default=None, validator=a_fraction)
    corporate_tax_rate: Literal["standard", "reduced"] | float | None = field(
        default=None, validator=a_fraction
    )
    apprentice_share: float | None = field(default=None, validator=a_fraction)  # of the headcount
    ues_headcount: int | None = field(default=None, validator=_a_headcount)  # of its whole UES
    has_cet: bool | None = None  # a compte épargne-temps
    in_branch_plan: bool | None = None  # whether the plan is its branch's own, not the company's

    def __attrs_post_init__(self) -> None:
        counts = min(self.earlier_headcounts, default=0) >= 0
        require(counts, "earlier_headcounts", "holds a negative number", "Correct it")
        fits = not self.ues_headcount or self.ues_headcount >= (self.headcount or 0)
        require(fits, "ues_headcount", "is under the firm's own", "Count the whole UES")

    def size(self, workforce: Workforce) -> int:
        """The headcount that legal thresholds look at: the declared one, or else the census's."""
        return self.headcount or max(int(_full_timers(workforce)[0]), 1)

    def settled(self, workforce: Workforce) -> "Employer":
        """With what its whole staff says of it, for computing on a part or on other people."""
        share = self.apprentice_share
        if share is None and not np.isnan(workforce.numbers("apprentice")).all():
            others, apprentices = _full_timers(workforce)
            share = min(apprentices / max(others, 1), 1)
        shares_profits = (
            self.has_profit_sharing or (workforce.numbers("payment_interessement") > 0).any()
        )
        return evolve(
            self,
            headcount=self.size(workforce),
            apprentice_share=share,
            has_profit_sharing=bool(shares_profits),
        )

    def may_owe_payroll_tax(self, on: date, law: LawReader) -> bool:
        """Whether it has not said, in a branch where most do."""
        is_open = self.idcc and self.payroll_tax_share is None
        return bool(is_open and law.lists("payroll.tax.usual_branches", on, str(self.idcc)))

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


def _full_timers(workforce: Workforce) -> tuple[float, float]:
    """Those who count in a headcount, part-timers pro rata, and apprentices (CSS R130-1)."""
    time = np.minimum(workforce.numbers("working_time", otherwise=1), 1)
    time = time * ~workforce.is_officer
    is_apprentice = workforce.numbers("apprentice", otherwise=0) != 0
    return round(float(time @ ~is_apprentice), 6), round(float(time @ is_apprentice), 6)

"""What an employer promises besides the plan, and the protocol of the law that governs it."""

from collections.abc import Callable, Mapping
from datetime import date
from typing import Literal, Protocol

import numpy as np
from attrs import field, frozen

from perenne.core.agreements.scales import (
    Departure,
    Scale,
    Segments,
    Steps,
    a_count_of_payments,
    segments,
)
from perenne.core.agreements.scales import ScaleStep as ScaleStep
from perenne.core.arrays import Dates, Floats, Ints, Mask, Texts
from perenne.core.bounds import a_fraction, a_growth, an_amount, between
from perenne.core.errors import require
from perenne.core.model.plan import AnnuityTerms, Plan
from perenne.core.model.turnover import Turnover
from perenne.core.model.workforce import Workforce
from perenne.core.notices import Notice
from perenne.core.rules.reader import LawReader
from perenne.core.typecheck import checked

_a_fee = between(0, 0.2, "Write fees as fractions: 0.03 for 3%")
_an_age_shift = between(-15, 15, "Give the years added to each age")


@checked
@frozen
class Valuation:
    """Assumptions for liabilities alone. What is left out comes from the study's own."""

    discount_rate: float | None = field(default=None, validator=a_growth)
    resignation: float | Turnover | None = field(default=None, validator=a_fraction)
    dismissal: float | Turnover | None = field(default=None, validator=a_fraction)
    turnover_factor: float = field(default=1.0, validator=between(0, 10))

    def __attrs_post_init__(self) -> None:
        paired = (self.resignation is None) == (self.dismissal is None)
        missing = "dismissal" if self.dismissal is None else "resignation"
        require(paired, missing, "is missing", "Give both rates, even if one is 0, or neither")


@checked
@frozen
class Funding:
    """A fund that pays a promise, fed by a share of payroll."""

    return_rate: float = field(validator=a_growth)
    fund: float = field(default=0.0, validator=an_amount)
    loading: float = field(default=0.0, validator=_a_fee)
    timing: Literal["start", "middle", "end"] = "end"
    years: int = field(default=20, validator=between(2, 80))
    target: Literal["obligation", "zero"] = "obligation"


def along(scale: Segments, years: Floats) -> Floats:
    """What a scale gives for these years of service."""
    found = np.zeros(years.shape)
    for start, opening, slope in scale:
        found = np.where(years > start - 1e-9, opening + slope * (years - start), found)
    return found


@checked
@frozen
class Ifc:
    """The indemnité de fin de carrière: a lump sum paid on retiring from the company.

    `base`, `payments` and `whole_years` bear on every agreed scale, and never on the law's.
    """

    scale: Literal["legal", "branch"] | Steps | Mapping[str, Steps] = "legal"
    departure: Departure = "voluntary"
    attribution: Literal["ifric", "whole-career"] = "ifric"
    employer_charges: float | None = field(default=None, validator=a_fraction)
    funding: Funding | None = None
    scales: tuple[Scale, ...] = ()  # those that take more than steps to write
    categories: tuple[str, ...] | None = None
    base: str = "salary"
    payments: float | None = field(default=None, validator=a_count_of_payments)
    whole_years: bool | None = None

    def __attrs_post_init__(self) -> None:
        if isinstance(self.scale, Mapping):
            for name, steps in self.scale.items():
                segments(steps, f"scale.{name}")
        elif not isinstance(self.scale, str):
            segments(self.scale, "scale")
        elif self.scale == "legal" and not self.scales:
            said = {"base": self.base != "salary", "whole_years": self.whole_years}
            for key, is_said in (said | {"payments": self.payments not in (None, 12)}).items():
                remedy = "Give the agreement's `scale`, or remove this key"
                require(not is_said, key, "cannot change the legal indemnity", remedy)

    @property
    def columns(self) -> dict[str, str]:
        """The columns of the census that it names, each with its key."""
        keys = {scale.base: f"scales[{n}].base" for n, scale in enumerate(self.scales, 1)}
        return {name: key for name, key in (keys | {self.base: "base"}).items() if name != "salary"}

    def steps_by_category(self, category: Texts) -> list[tuple[Steps, Mask]]:
        """The steps written under `scale`, and whom they are for."""
        if isinstance(self.scale, Mapping):
            return [(steps, category == name) for name, steps in self.scale.items()]
        return [] if isinstance(self.scale, str) else [(self.scale, np.ones(category.shape, bool))]

    def agreed_months(self, category: Texts, service: Ints) -> Floats:
        """The months of pay that those steps give, for a plugin's own `LiabilityRegime`."""
        months = np.zeros(service.shape)
        for steps, who in self.steps_by_category(category):
            months = np.where(who, along(segments(steps)[0], service / 12), months)
        return months


@checked
@frozen
class Article39:
    """A pension for those who end their career in the company: a share of final pay.

    An additive plan pays that share; a chapeau plan tops the other pensions up to it.
    """

    kind: Literal["additive", "chapeau"]
    rate: float = field(validator=a_fraction)
    categories: tuple[str, ...] | None = None
    closed_on: date | None = None
    levy: Literal["annuities", "premiums", "provisions"] | None = None
    annuity: AnnuityTerms | None = None
    age_shift: int = field(default=0, validator=_an_age_shift)
    funding: Funding | None = None

    def pension(self, final_pay: Floats, other_pensions: Floats | float) -> Floats:
        offset = other_pensions if self.kind == "chapeau" else 0.0
        return np.maximum(self.rate * final_pay - offset, 0)


@checked
@frozen
class VestedRights:
    """What one member holds already: a pension from this plan, and points from every employer."""

    pension: float = field(validator=an_amount)
    points: float = field(validator=between(0, 100, "Write 4 for two years at 2%"))


@checked
@frozen
class VestedPlan:
    """A pension that grows by a share of each year's pay, and is kept on leaving (L137-11-2)."""

    accrual: float = field(validator=a_fraction)
    categories: tuple[str, ...] | None = None
    revaluation: float = field(default=0.0, validator=between(0, 0.25, "Write 0.01 for 1%"))
    performance_conditions: bool = False
    officers: tuple[str, ...] = ("dirigeant",)  # the categories of company officers
    vesting_years: float = field(default=0.0, validator=between(0, 50))
    minimum_age: float = field(default=0.0, validator=between(0, 70))
    rights: Mapping[str, VestedRights] = field(factory=dict)
    annuity: AnnuityTerms | None = None
    age_shift: int = field(default=0, validator=_an_age_shift)


@checked
@frozen
class Article83:
    """Defined contributions at a fixed return: a share of pay, plus a sum a year."""

    return_rate: float = field(validator=a_growth)
    rate: float = field(default=0.0, validator=a_fraction)
    amount: float = field(default=0.0, validator=an_amount)
    categories: tuple[str, ...] | None = None
    entry_fee: float = field(default=0.0, validator=_a_fee)
    savings: Mapping[str, float] = field(factory=dict, validator=an_amount)
    annuity: AnnuityTerms | None = None
    age_shift: int = field(default=0, validator=_an_age_shift)

    def __attrs_post_init__(self) -> None:
        paid = self.rate or self.amount or self.savings
        require(paid, "", "holds no money", "Give `rate`, `amount` or `savings`")


@checked
@frozen(kw_only=True)
class Promises:
    """The tables of a study file that its liabilities come from."""

    ifc: Ifc | None = None
    article39: Article39 | None = None
    vested_plan: VestedPlan | None = None
    article83: Article83 | None = None
    valuation: Valuation = Valuation()


@frozen(eq=False)
class Leavers:
    """People on the day that they retire."""

    workforce: Workforce
    on: Dates
    service: Ints  # complete months
    # A month, over each person's last so many months, brought to their mean `working_time`.
    average_pay: Callable[[Ints], Floats]
    working_time: Floats | float = 1.0  # the mean share of full time, over all their service
    idcc: int | None = None  # the employer's
    today: date | None = None  # the date of the study's own euros
    payroll_tax_share: float | None = None  # the employer's
    year_pay: Floats | float = 0.0  # in the calendar year of their last day, up to that day


@frozen(eq=False)
class Indemnity:
    months_of_pay: Floats
    amount: Floats
    tax_exempt: Floats
    contribution_exempt: Floats
    csg_base: Floats
    levy: Floats
    cost: Floats  # to the employer, with charges and levy
    earning_months: Ints  # the last months of service, to which it is attributed
    legal: Floats | float = np.nan  # what the law alone would give
    agreed: Floats | float = np.nan  # and the agreement alone
    branch_fund: Floats | float = 0.0  # the part of `amount` that the employer does not bear
    remarks: tuple[Notice, ...] = ()  # on the scales used
    payroll_tax: Floats | float = 0.0  # the part of `cost` that is taxe sur les salaires


@frozen(eq=False)
class Accrual:
    """What a vested-rights plan grants, within the law's caps."""

    pensions: Floats  # people × years: the yearly pension that each year adds
    revaluation: float
    levy_rate: Floats  # on each year's funding


class LiabilityRegime(Protocol):
    """The law of the employer's other promises."""

    def indemnity(self, terms: Ifc, leavers: Leavers, law: LawReader) -> Indemnity:
        """The better of the legal and the agreed indemnity, and what is levied on it."""

    def article39_service(
        self, terms: Article39, leavers: Leavers, law: LawReader
    ) -> tuple[Mask, Ints]:
        """Who joined before the plan closed, and how many months of their service earn rights."""

    def article39_levy(self, terms: Article39, on: Dates, law: LawReader) -> Floats:
        """The employer's levy, as a rate of the base that it chose."""

    def beneficiary_levy(self, pension: Floats, start: Dates, law: LawReader) -> Floats:
        """What a pensioner owes on the first year of a defined benefit pension."""

    def accrual(
        self,
        terms: VestedPlan,
        members: Workforce,
        dates: Dates,
        pay: Floats,
        worked: Floats,
        law: LawReader,
    ) -> Accrual:
        """`pay` is a full year's and `worked` the part of it worked: people × `dates`."""

    def check_vested_plan(
        self, terms: VestedPlan, plan: Plan, staff: Workforce, on: date, law: LawReader
    ) -> None:
        """Warn of terms that the law does not allow."""

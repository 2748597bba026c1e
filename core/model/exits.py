"""Money leaving a plan: what is asked for, and what it leaves after tax."""

from collections.abc import Mapping
from datetime import date
from typing import Literal, TypeAlias

from attrs import field, frozen

from perenne.core.bounds import a_fraction, an_amount, between
from perenne.core.errors import InputError, Problem, require, suggest
from perenne.core.model.origin import Origin
from perenne.core.shapes import Shaped, Shown
from perenne.core.typecheck import checked

# How a capital's income tax is worked out. "best" is the cheapest of those that are open.
Election: TypeAlias = Literal["scale", "quotient", "flat", "best"]


def period_of(name: str) -> tuple[date, date]:
    """The first and last days of a year or a day, as dated gains are keyed."""
    try:
        if len(name) == 4:
            return date(int(name), 1, 1), date(int(name), 12, 31)
        return date.fromisoformat(name), date.fromisoformat(name)
    except ValueError:
        fault, remedy = f"{name!r} is neither a year nor a day", "Write 2007, or 2011-10-01"
        raise InputError(Problem(fault, remedy, field="dated_gains")) from None


def _origin(name: str) -> Origin:
    require(name in list(Origin), "source", f"there is no origin {name!r}", suggest(name, Origin))
    return Origin(name)


@checked
@frozen
class Exit:
    """Amounts are euros. None is a fact that is not known.

    Tax is at `marginal_rate`, or on the scale on top of the household's `other_income`, which is
    taxable income after allowances. `age` is at the first annuity payment, at release or at death.
    """

    source: Origin = field(converter=_origin)
    form: str = "capital"
    paid: float | None = field(default=None, validator=an_amount)
    gains: float | None = field(default=None, validator=between(-(10**12), 10**12))
    annuity: float | None = field(default=None, validator=an_amount)
    age: float | None = field(default=None, validator=between(0, 120))
    marginal_rate: float | None = field(default=None, validator=a_fraction)
    other_income: float | None = field(default=None, validator=an_amount)
    other_pensions: float = field(default=0.0, validator=an_amount)  # taxable, before allowance
    couple: bool = False
    children: int = field(default=0, validator=between(0, 30))
    gains_on_scale: bool = False
    csg_band: str | None = None
    matured: bool | None = None
    annuity_chosen: bool = False  # irrevocably
    reason: str | None = None  # of a hardship
    years: int = field(default=1, validator=between(1, 40))  # over which capital is staged
    beneficiaries: int = field(default=1, validator=between(1, 100))
    to_spouse: bool = False
    securities: bool = False  # a compte-titres, not an insured plan
    regular_years: int = field(default=0, validator=between(0, 80))  # for a PERIN's annuity
    election: Election = "scale"
    product: str | None = None  # an older one that still holds the savings; else they are in a PER
    # The part of `gains` that a PERCO made on its oldest sums, by year or by day.
    dated_gains: Mapping[str, float] = field(factory=dict, validator=an_amount, hash=False)
    transferred_on: date | None = None  # when that PERCO moved to a collective PER

    def __attrs_post_init__(self) -> None:
        one = self.marginal_rate is None or self.other_income is None
        require(one, "marginal_rate", "is given with other_income", "Keep one of the two")
        covered = self.paid is None or self.gains is None or self.paid + self.gains >= 0
        require(covered, "gains", "the loss is more than what was paid", "Check both amounts")
        for name in self.dated_gains:
            period_of(name)
        within = self.gains is None or sum(self.dated_gains.values()) <= max(self.gains, 0) + 1e-6
        remedy = "Count them in the gains, and net of any later loss"
        require(within, "dated_gains", "add up to more than the gains", remedy)
        moved = self.product is None or self.transferred_on is None
        require(moved, "transferred_on", "is given with a product", "Keep one of the two")


@frozen
class Payout(Shaped):
    """An annuity's figures are for a year, and staged capital's for all its years together.

    `taxable` goes on the income tax scale, and `estate` into inheritance duty, which is not
    worked out. An exit with a `refusal` has no figures.
    """

    form: str
    gross: float | None = None
    taxable: float | None = None
    income_tax: float | None = None
    social_levies: float | None = None
    death_levy: float | None = None
    estate: float | None = None
    net: float | None = None
    refusal: str = ""
    reference: str = ""
    election: str = "scale"
    elections: Mapping[str, float] = field(factory=dict, hash=False)
    staging_saves: float | None = None

    @property
    def open(self) -> Shown[bool]:
        return not self.refusal

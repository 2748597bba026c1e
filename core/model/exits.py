"""Money leaving a plan: what is asked for, and what it leaves after tax."""

from attrs import field, frozen

from perenne.core.bounds import a_fraction, an_amount, between
from perenne.core.errors import require, suggest
from perenne.core.model.origin import Origin
from perenne.core.shapes import Shaped, Shown
from perenne.core.typecheck import checked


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

    def __attrs_post_init__(self) -> None:
        one = self.marginal_rate is None or self.other_income is None
        require(one, "marginal_rate", "is given with other_income", "Keep one of the two")
        covered = self.paid is None or self.gains is None or self.paid + self.gains >= 0
        require(covered, "gains", "the loss is more than what was paid", "Check both amounts")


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

    @property
    def open(self) -> Shown[bool]:
        return not self.refusal

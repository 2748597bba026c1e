"""What a mandatory pension scheme must do, and what it hands back."""

from collections.abc import Collection, Iterable, Mapping
from datetime import date
from typing import TYPE_CHECKING, Any, Literal, Protocol, TypeAlias, runtime_checkable

from attrs import define, field, frozen

from perenne.core.arrays import Floats, Ints, Mask, Texts
from perenne.core.dates import Months
from perenne.core.model.workforce import Workforce
from perenne.core.pensions.careers import Careers
from perenne.core.pensions.quarters import Quarters
from perenne.core.pensions.survivors import Survivors
from perenne.core.rules.reader import LawReader

if TYPE_CHECKING:
    from perenne.core.pensions.claim import Claim

# Why else a pension is worked out: for a phased retirement, or a death before retirement.
Occasion: TypeAlias = Literal["phased", "death"]


@frozen(eq=False)
class Step:
    """One deciding step, told from the very arrays that the computation used.

    `sentence` is a template over `figures`. `rules` are the names, or prefixes, of the rules
    behind it. It is shown for the people that `when` selects. If a plugin has replaced a
    `formula` that it describes, `outcome` is told in its place.
    """

    title: str
    sentence: str
    rules: tuple[str, ...]
    figures: Mapping[str, Any]
    when: Mask | bool = True
    formula: str | tuple[str, ...] = ""
    outcome: str = ""


@define
class Story:
    """A scheme's steps. They share `figures`, concern `holders`, and cite rules under `prefix`."""

    figures: Mapping[str, Any]
    holders: Mask
    prefix: str = ""
    steps: tuple[Step, ...] = ()

    def tell(
        self,
        title: str,
        sentence: str,
        rules: tuple[str, ...] = (),
        when: Mask | bool = True,
        formula: str | tuple[str, ...] = "",
        outcome: str = "",
    ) -> None:
        rules, when = tuple(self.prefix + rule for rule in rules), self.holders & when
        self.steps += (Step(title, sentence, rules, self.figures, when, formula, outcome),)


@frozen(eq=False)
class Pension:
    """A scheme's gross yearly pension for each person. `figures` become columns of the result.

    A figure whose name is taken is given the scheme's name as a prefix.
    """

    amount: Floats
    figures: Mapping[str, Any] = field(factory=dict)
    steps: tuple[Step, ...] = ()
    child_bonus: Floats | float = 0.0  # included in `amount`
    workings: Any = None  # for the scheme's own later use, as in a survivor's pension
    levy_free: Floats | float = 0.0  # spared the health levy, besides the child bonus
    # Set at liquidation, where the scheme may open after the start: `amount` is then nil.
    deferred: "Deferred | None" = None
    surcote: Floats | float = 0.0  # in `amount`, for work past both the legal age and duration


@frozen(eq=False)
class Deferred:
    """The month from which a scheme pays, and the pension of those for whom that is later."""

    start: Months
    amount: Floats


@frozen(eq=False)
class Paid:
    """Contributions paid before the start (people × years)."""

    employee: Floats
    employer: Floats

    def __add__(self, other: "Paid") -> "Paid":
        return Paid(self.employee + other.employee, self.employer + other.employer)


@frozen(eq=False)
class Standing:
    """Where each person stands with their base scheme on a start date."""

    is_open: Mask
    has_full_rate: Mask
    has_legal_age: Mask
    missing_quarters: Ints  # short of the required duration
    quarters_to_full_rate_age: Ints


class Regime(Protocol):
    """A mandatory scheme. It computes everyone at once, and pays nil to those it does not cover."""

    @property
    def name(self) -> str: ...

    @property
    def title(self) -> str: ...

    @property
    def tier(self) -> Literal["base", "complementary"]: ...

    def pension(self, claim: "Claim", awarded: Mapping[str, Pension]) -> Pension:
        """`awarded` holds the pensions already computed: complementary schemes come first."""


@runtime_checkable
class BaseRegime(Regime, Protocol):
    """A base scheme also counts quarters, and says when a pension may start."""

    @property
    def statuses(self) -> Collection[str]: ...

    def quarters(self, careers: Careers, law: LawReader) -> Quarters: ...

    def child_quarters(self, claim: "Claim") -> Ints: ...

    def standing(self, claim: "Claim") -> Standing:
        """Between two turning points, a right that is open must stay open as time passes."""

    def turning_points(self, law: LawReader) -> list[date]:
        """The first start date that the rules cover, then each on which `standing` changes law."""


@runtime_checkable
class PaysSurvivors(Protocol):
    """A scheme with a survivor's pension (réversion)."""

    def survivor_pension(
        self, claim: "Claim", pension: Pension, survivors: Survivors, others: Floats
    ) -> Floats:
        """`others` is the sum of the survivor's pensions already computed."""


@runtime_checkable
class AidsSurvivors(Protocol):
    """A scheme with a temporary allowance for survivors too young for its pension."""

    def allowance(
        self, claim: "Claim", pension: Pension, survivors: Survivors, others: Floats
    ) -> Floats: ...


@runtime_checkable
class ServesOccasions(Protocol):
    """A scheme whose formulas heed `Record.is_for`, and so go beyond plain retirement."""

    @property
    def occasions(self) -> Collection[Occasion]: ...


@runtime_checkable
class PhasesRetirement(Protocol):
    """A base scheme that says who may have a phased retirement."""

    def phased_faults(self, claim: "Claim") -> Mapping[str, tuple[Mask, str]]:
        """For each thing that may be wrong with a `phased_start`: who has it, and the remedy."""


def serves(regime: Regime, occasion: Occasion) -> bool:
    return isinstance(regime, ServesOccasions) and occasion in regime.occasions


@runtime_checkable
class OptionalRegime(Regime, Protocol):
    """A scheme that is left out, columns and all, when nobody has one of its statuses."""

    @property
    def is_optional(self) -> bool: ...

    @property
    def statuses(self) -> Collection[str]: ...


@runtime_checkable
class RegimeFamily(Protocol):
    """One formula that stands for as many schemes as the rules declare."""

    @property
    def name(self) -> str: ...

    def declared(self, law: LawReader) -> Iterable[Regime]: ...


@runtime_checkable
class PreparesCareers(Protocol):
    """A scheme that works on careers before quarters are counted, as to hand on unvested years."""

    @property
    def leads_to(self) -> Collection[str]:
        """The statuses to which it may move people and years."""

    def prepare(
        self, people: Workforce, status: Texts, careers: Careers, law: LawReader
    ) -> tuple[Texts, Careers]:
        """Each person's present status, and their careers. New facts must be sums over a year."""


@runtime_checkable
class GrantsChildrenFirst(Protocol):
    """A base scheme that grants child quarters even to some who have left it."""

    def grants_children(self, careers: Careers) -> Mask: ...


@runtime_checkable
class FollowsBase(Protocol):
    """A complementary scheme that opens with one base scheme, and reads the standing in it."""

    @property
    def follows(self) -> str: ...


@runtime_checkable
class OpensLater(Protocol):
    """A scheme with an opening age of its own."""

    def first_month(self, claim: "Claim") -> Months | None:
        """When it opens under the law of the claim's dates; None if it has no such age."""


@runtime_checkable
class Contributory(Protocol):
    """A scheme whose return can be measured."""

    def paid(self, claim: "Claim") -> Paid: ...

    def reversion_rate(self, claim: "Claim") -> Floats:
        """The share of the pension that goes on to a spouse who meets every condition."""

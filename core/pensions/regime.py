"""What a mandatory pension scheme must do, and what it hands back."""

from collections.abc import Collection, Mapping
from datetime import date
from typing import TYPE_CHECKING, Any, Literal, Protocol, runtime_checkable

from attrs import field, frozen

from perenne.core.arrays import Floats, Ints, Mask
from perenne.core.pensions.careers import Careers
from perenne.core.pensions.quarters import Quarters
from perenne.core.rules.reader import LawReader

if TYPE_CHECKING:
    from perenne.core.pensions.claim import Claim
    from perenne.core.pensions.survivors import Survivors


@frozen(eq=False)
class Step:
    """One deciding step, told from the very arrays that the computation used.

    `sentence` is a template over `figures`. `rules` are the names, or prefixes, of the rules
    behind it. It is shown for the people that `when` selects.
    """

    title: str
    sentence: str
    rules: tuple[str, ...]
    figures: Mapping[str, Any]
    when: Mask | bool = True


@frozen(eq=False)
class Pension:
    """A scheme's gross yearly pension for each person. `figures` become columns of the result."""

    amount: Floats
    figures: Mapping[str, Any] = field(factory=dict)
    steps: tuple[Step, ...] = ()
    child_bonus: Floats | float = 0.0  # included in `amount`
    workings: Any = None  # for the scheme's own later use, as in a survivor's pension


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
        self, claim: "Claim", pension: Pension, survivors: "Survivors", others: Floats
    ) -> Floats:
        """`others` is the sum of the survivor's pensions already computed."""

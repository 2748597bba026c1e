"""A member's balances, in whole cents. Every operation gives a new account."""

from collections.abc import Mapping
from datetime import date

from attrs import field, frozen

from perenne.core.arrays import cents
from perenne.core.bounds import a_fraction, an_amount, between
from perenne.core.errors import require
from perenne.core.model.exits import Exit
from perenne.core.model.origin import Origin
from perenne.core.model.plan import Compartment
from perenne.core.typecheck import checked


def _require_cents(amount: int, key: str, least: float = 0) -> None:
    whole = isinstance(amount, int) and not isinstance(amount, bool) and amount >= least
    require(whole, key, f"{amount!r} is not possible here", "Give a whole number of cents")


@frozen
class Pocket:
    """Savings of one origin: what was `paid`, and the `gains` on it, negative after a loss."""

    paid: int = 0
    gains: int = 0

    def __attrs_post_init__(self) -> None:
        _require_cents(self.paid, "paid")
        _require_cents(self.gains, "gains", -self.paid)

    @property
    def value(self) -> int:
        return self.paid + self.gains

    def __add__(self, other: "Pocket") -> "Pocket":
        return Pocket(self.paid + other.paid, self.gains + other.gains)

    def split(self, amount: int) -> tuple["Pocket", "Pocket"]:
        """`amount`, drawn pro rata on payments and gains, and what is left."""
        _require_cents(amount, "amount")
        message = f"{amount} cents is more than the balance of {self.value}"
        require(amount <= self.value, "amount", message, "Take no more than there is")
        paid = (2 * self.paid * amount + self.value) // (2 * self.value) if amount else 0
        return Pocket(paid, amount - paid), Pocket(self.paid - paid, self.gains - (amount - paid))


@checked
@frozen
class Account:
    """A member's savings, by origin."""

    pockets: Mapping[Origin, Pocket] = field(factory=dict)

    @classmethod
    def in_euros(cls, source: str, paid: float, gains: float) -> "Account":
        """Savings of one origin."""
        origin = Exit(source, paid=paid, gains=gains).source  # which checks all three
        return cls({origin: Pocket(*(round(float(cents(x)) * 100) for x in (paid, gains)))})

    def __getitem__(self, origin: Origin) -> Pocket:
        return self.pockets.get(origin, Pocket())

    @property
    def value(self) -> int:
        return sum(pocket.value for pocket in self.pockets.values())

    def balance(self, compartment: Compartment) -> int:
        return sum(self[origin].value for origin in Origin if origin.compartment == compartment)

    def pay_in(self, origin: Origin, amount: int) -> "Account":
        return self.receive(Account({origin: Pocket(amount)}))

    def earn(self, origin: Origin, gain: int) -> "Account":
        """A gain, or a loss if negative."""
        held = self[origin]
        return Account({**self.pockets, origin: Pocket(held.paid, held.gains + gain)})

    def withdraw(self, origin: Origin, amount: int) -> tuple["Account", Pocket]:
        """What is left, and what was taken."""
        taken, left = self[origin].split(amount)
        return Account({**self.pockets, origin: left}), taken

    def receive(self, other: "Account") -> "Account":
        """With another account's savings, each under its own origin."""
        return Account({o: self[o] + other[o] for o in (*self.pockets, *other.pockets)})


@checked
@frozen
class Transfer:
    """The facts that decide a transfer. `fee` and `reduction` are what the provider asks for."""

    product: str  # a kind of PER, an older product that the law lists, or "assurance-vie"
    first_payment: date
    fee: float = field(default=0.0, validator=a_fraction)
    reduction: float = field(default=0.0, validator=a_fraction)  # of euro rights
    employed: bool | None = None  # still in the company, or bound to its plan
    last_transfer: date | None = None
    matured: bool = False
    separable: bool = True  # whether an article 83 tells voluntary payments from the others
    years_to_legal_age: float | None = None
    couple: bool = False
    into: str | None = None  # the kind of PER
    # What prices the advantages that are lost: as in an `Exit`, and in euros.
    annuity: float | None = field(default=None, validator=an_amount)
    dated_gains: Mapping[str, float] = field(factory=dict, validator=an_amount, hash=False)
    marginal_rate: float | None = field(default=None, validator=a_fraction)
    other_income: float | None = field(default=None, validator=an_amount)
    other_pensions: float = field(default=0.0, validator=an_amount)
    children: int = field(default=0, validator=between(0, 30))
    csg_band: str | None = None


@frozen
class Loss:
    """An advantage that a transfer ends, priced in euros as if all were paid out on that day."""

    advantage: str
    reference: str
    euros: float | None = None
    tax_if_kept: float | None = None
    tax_if_moved: float | None = None
    levies_if_kept: float | None = None
    levies_if_moved: float | None = None

    def priced(self, tax: float, new_tax: float, levies: float, new_levies: float) -> "Loss":
        figures = cents([new_tax + new_levies - tax - levies, tax, new_tax, levies, new_levies])
        return Loss(self.advantage, self.reference, *figures.tolist())


@frozen
class Transferred:
    """In cents. If there is a `refusal`, nothing has moved."""

    arrived: Account = Account()
    fee: int = 0
    reduction: int = 0
    exempt_gains: int = 0  # of a life policy, under the doubled allowance
    refusal: str = ""
    lost: tuple[Loss, ...] = ()

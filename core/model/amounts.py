"""A plan's amounts, which an agreement writes in euros or as a share of the PASS."""

from collections.abc import Mapping
from typing import Any, ClassVar, TypeAlias

import numpy as np
from attrs import field, frozen

from perenne.core.arrays import Floats
from perenne.core.bounds import between
from perenne.core.errors import require
from perenne.core.typecheck import checked


@checked
@frozen
class InPass:
    """So many times each year's PASS: `{ pass = 0.08 }` in a file."""

    pass_: float = field(validator=between(0, 10**6, "Write 0.08 for 8% of the PASS"))
    in_a_file: ClassVar[str] = "a share of the PASS such as { pass = 0.08 }"

    def __bool__(self) -> bool:
        return bool(self.pass_)


Amount: TypeAlias = float | InPass


@frozen(eq=False)
class Euros:
    """What amounts are worth in each year: those in euros grow with `index`."""

    index: Floats | float = 1.0
    ceiling: Floats | float = np.nan  # the PASS

    def __call__(self, amount: Amount | None) -> Floats:
        """None is a limit that is not set."""
        if isinstance(amount, InPass):
            return np.asarray(amount.pass_ * self.ceiling)
        return np.asarray((np.inf if amount is None else amount) * self.index)

    def exceeds(self, one: Amount | None, other: Amount | None, or_meets: bool = False) -> bool:
        """Of one year. Without its PASS, only amounts of one kind can be compared."""
        worth = Euros(1, 1) if isinstance(one, InPass) and isinstance(other, InPass) else self
        return bool(worth(one) >= worth(other) if or_meets else worth(one) > worth(other))


def is_share(amount: Amount | None) -> bool:
    """No agreement counts in cents: its author meant a share of pay, or of the PASS."""
    return isinstance(amount, int | float) and 0 < amount < 1


def require_euros(given: Amount | Mapping[str, Amount] | None, key: str) -> None:
    if isinstance(given, Mapping):
        for name, amount in given.items():
            require_euros(amount, f"{key}.{name}")
    elif is_share(given):
        remedy = f"Give euros, or {{ pass = {given:g} }} for that share of the PASS"
        require(False, key, f"{given:g} is less than a euro", remedy)


def require_for_one(given: Any, key: str) -> None:
    """Refuse a percentage of the PASS, where one person's payment cannot be so many times it."""
    if isinstance(given, Mapping):
        for name, amount in given.items():
            require_for_one(amount, f"{key}.{name}")
    elif isinstance(given, InPass):
        remedy = f"Write {given.pass_ / 100:g} for {given.pass_:g}% of the PASS"
        require(given.pass_ <= 1, key, f"is {given.pass_:g} times the PASS", remedy)

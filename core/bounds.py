"""The bounds of a field's numbers, as attrs validators."""

from collections.abc import Callable, Mapping
from typing import Any

import attrs

from perenne.core.errors import require


@attrs.frozen
class Between:
    """An attrs validator for a number, or for each number of a table. Other values pass."""

    low: float
    high: float
    remedy: str

    def __call__(self, _: object, attribute: "attrs.Attribute[Any]", value: Any) -> None:
        entries = value if isinstance(value, Mapping) else {"": value}
        for key, number in entries.items():
            if isinstance(number, int | float):
                require(
                    self.low <= number <= self.high,
                    f"{attribute.name.removesuffix('_')}.{key}".removesuffix("."),
                    f"{number:g} is not between {self.low:,} and {self.high:,}",
                    self.remedy or "Correct it",
                )


def between(low: float, high: float, remedy: str = "") -> Callable[[Any, Any, Any], None]:
    return Between(low, high, remedy)


_AS_FRACTION = "Write rates as fractions: 0.02 for 2%"
a_fraction = between(0, 1, _AS_FRACTION)
a_growth = between(-0.25, 0.25, _AS_FRACTION)
an_amount = between(0, 10**12, "Give an amount in euros")
some_months = between(0, 600, "Give a number of months")

"""What the employer wants of a design, and what employees aim at."""

from collections.abc import Mapping
from typing import Literal, TypeAlias

from attrs import field, frozen

from perenne.core.bounds import a_fraction, an_amount, between
from perenne.core.errors import require
from perenne.core.model.mandatory import Rate
from perenne.core.typecheck import checked

Objective: TypeAlias = Literal["commitment", "income", "replacement", "budget"]

_a_replacement = between(0, 2, "Write 0.7 for 70%")


@checked
@frozen
class Goal:
    """Replacement rates are gross, and count the mandatory pensions with the plan's annuity."""

    budget: float | None = field(default=None, validator=an_amount)
    objective: Objective = "commitment"
    by_category: bool = False
    max_rate: Rate | None = field(default=None, validator=a_fraction)
    replacement: float | None = field(default=None, validator=_a_replacement)
    confidence: float = field(default=0.5, validator=between(0.01, 0.99, "Write 0.9 for 90%"))
    floors: Mapping[str, float] = field(factory=dict, validator=_a_replacement)
    min_rate: Rate = field(default=0.0, validator=a_fraction)
    max_abondement: float | None = field(default=None, validator=an_amount)
    within_envelope: bool = True
    horizon: int | None = field(default=None, validator=between(1, 100, "Give a number of years"))

    def __attrs_post_init__(self) -> None:
        if self.objective == "budget":
            remedy = "Give `replacement`, or `floors` by category"
            require(self.allows_design, "objective", "has no target to reach", remedy)
        elif self.objective != "commitment" or self.floors:
            key = "floors" if self.objective == "commitment" else "objective"
            remedy = 'Give `budget`, or set objective = "budget" to find the least one'
            require(self.allows_design, key, "cannot be met without a budget", remedy)
        for key in ("min_rate", "max_rate"):
            fits = self.by_category or not isinstance(getattr(self, key), Mapping)
            require(fits, key, "is by category", "Set by_category = true, or give one number")
        for category in ("", *self.named("min_rate"), *self.named("max_rate")):
            least, most = self.rate_limits(category)
            require(least <= most, "min_rate", f"{least:g} is above max_rate", "Lower it")

    @property
    def allows_design(self) -> bool:
        if self.objective == "budget":
            return self.replacement is not None or bool(self.floors)
        return self.budget is not None

    def named(self, key: str) -> list[str]:
        """The categories that a key names."""
        value = getattr(self, key)
        return list(value) if isinstance(value, Mapping) else []

    def rate_limits(self, category: str) -> tuple[float, float]:
        least, most = self.min_rate, 1.0 if self.max_rate is None else self.max_rate
        return (
            least.get(category, 0.0) if isinstance(least, Mapping) else least,
            most.get(category, 1.0) if isinstance(most, Mapping) else most,
        )

    def floor(self, category: str) -> float | None:
        """The replacement rate that a design must give a category."""
        return self.floors.get(category, self.replacement if self.objective == "budget" else None)

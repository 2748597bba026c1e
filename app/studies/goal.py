"""What the employer wants of a design."""

from attrs import field, frozen

from perenne.core.files.structure import a_fraction, an_amount, between


@frozen
class Goal:
    """What the employer wants of a design."""

    budget: float | None = field(default=None, validator=an_amount)
    objective: str = "commitment"
    by_category: bool = False
    max_rate: float | None = field(default=None, validator=a_fraction)
    replacement: float | None = field(default=None, validator=between(0, 2, "Write 0.7 for 70%"))

"""The company that sets up the plan."""

from attrs import field, frozen

from perenne.core.errors import require
from perenne.core.files.structure import between
from perenne.core.model.workforce import Workforce


@frozen
class Employer:
    name: str = ""
    headcount: int | None = field(default=None, validator=between(1, 10_000_000))
    earlier_headcounts: tuple[int, ...] = ()  # in the years before, the latest first
    has_representatives: bool | None = None
    has_plan_for_all: bool | None = None  # another PER, open to every employee
    has_profit_sharing: bool = False  # intéressement, or participation that is not compulsory

    def __attrs_post_init__(self) -> None:
        counts = min(self.earlier_headcounts, default=0) >= 0
        require(counts, "earlier_headcounts", "holds a negative number", "Correct it")

    def size(self, workforce: Workforce) -> int:
        """The headcount that legal thresholds look at: the declared one, or else the census's."""
        return len(workforce) if self.headcount is None else self.headcount

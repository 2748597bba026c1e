"""The company that sets up the plan."""

from attrs import field, frozen

from perenne.core.files.structure import between
from perenne.core.model.workforce import Workforce


@frozen
class Employer:
    name: str = ""
    headcount: int | None = field(default=None, validator=between(1, 10_000_000))

    def size(self, workforce: Workforce) -> int:
        """The headcount that legal thresholds look at: the declared one, or else the census's."""
        return len(workforce) if self.headcount is None else self.headcount

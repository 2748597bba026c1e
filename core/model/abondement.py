"""The abondement: what the employer adds to employees' own payments."""

from typing import Literal, TypeAlias

import numpy as np
from attrs import field, frozen

from perenne.core.arrays import Floats, Mask, Texts
from perenne.core.bounds import an_amount, between, some_months
from perenne.core.errors import require
from perenne.core.typecheck import checked

Matched: TypeAlias = Literal["voluntary", "interessement", "participation", "ppv"]

MOST_MATCH = 10  # not law: a higher one is a slip
_a_match = between(0, MOST_MATCH, "Write 1.0 for a 100% match")


@checked
@frozen
class Tier:
    """The match on the slice of a year's payments `up_to` so many euros."""

    up_to: float = field(validator=an_amount)
    match: float = field(validator=_a_match)


@checked
@frozen
class Abondement:
    """What the employer adds: `match` for each euro paid in, up to `cap`, plus `unilateral`.

    With `tiers`, `match` applies only beyond the last of them.
    """

    match: float = field(default=0.0, validator=_a_match)
    cap: float | None = field(default=None, validator=an_amount)
    unilateral: float = field(default=0.0, validator=an_amount)
    tiers: tuple[Tier, ...] = ()
    applies_to: tuple[Matched, ...] = ("voluntary",)
    categories: tuple[str, ...] | None = None  # everyone, unless given
    seniority_months: int = field(default=0, validator=some_months)

    def __attrs_post_init__(self) -> None:
        limits = [tier.up_to for tier in self.tiers]
        remedy = "List them by rising `up_to`, each once"
        require(limits == sorted(set(limits)), "tiers", "are out of order", remedy)

    @property
    def has_match(self) -> bool:
        return self.cap != 0 and bool(self.match or any(tier.match for tier in self.tiers))

    @property
    def is_offered(self) -> bool:
        return self.has_match or bool(self.unilateral)

    def covers(self, category: Texts) -> Mask:
        if self.categories is None:
            return np.ones(category.shape, dtype=bool)
        return np.isin(category, self.categories)

    def matched(self, payment: Floats, index: Floats) -> Floats:
        """The match on a year's payment. The cap and the tiers grow with `index`."""
        added, start = np.zeros(()), 0.0
        for tier in self.tiers:
            added = added + tier.match * np.clip(
                payment - start * index, 0, (tier.up_to - start) * index
            )
            start = tier.up_to
        added = added + self.match * np.maximum(payment - start * index, 0)
        return np.minimum(added, np.inf if self.cap is None else self.cap * index)

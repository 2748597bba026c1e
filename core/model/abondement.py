"""The abondement: what the employer adds to employees' own payments.

Each payment goes to the first of its lines that fits. The table's own rates are the last line.
"""

from collections.abc import Iterator, Mapping
from functools import cached_property
from itertools import combinations, product
from typing import Literal, TypeAlias

import numpy as np
from attrs import evolve, field, frozen

from perenne.core.arrays import Floats, Mask, Texts
from perenne.core.bounds import an_amount, between, some_months
from perenne.core.errors import require
from perenne.core.model.amounts import Amount, Euros, require_euros, require_for_one
from perenne.core.model.workforce import WORKING_AGES
from perenne.core.typecheck import Infinite, checked

Matched: TypeAlias = Literal["voluntary", "interessement", "participation", "ppv", "rest_days"]
Range: TypeAlias = tuple[Amount | Infinite, ...]  # from, and below

# What `when` may name besides the columns of the census.
IN_YEARS = ("age", "seniority", "years_to_retirement")
PAY = ("pay", "salary")

_ALL = (-np.inf, np.inf)
_ANY = np.array(1e12)  # euros, or days: enough to reach any cap

MOST_MATCH = 10  # not law: a higher one is a slip
_a_match = between(0, MOST_MATCH, "Write 1.0 for a 100% match")


@checked
@frozen
class Tier:
    """The match on the slice of a year's payments `up_to` so many euros."""

    up_to: Amount = field(validator=an_amount)
    match: float = field(validator=_a_match)

    def __attrs_post_init__(self) -> None:
        require_for_one(self.up_to, "up_to")


@checked
@frozen
class Line:
    """One formula of an abondement, for those whose figures are in all the ranges of `when`."""

    when: Mapping[str, Range] = field(factory=dict, hash=False)
    applies_to: tuple[Matched, ...] | None = None  # the table's, unless given
    match: float = field(default=0.0, validator=_a_match)
    tiers: tuple[Tier, ...] = ()
    per_day: Amount = field(default=0.0, validator=an_amount)
    floor: Amount = field(default=0.0, validator=an_amount)
    cap: Amount | None = field(default=None, validator=an_amount)
    shared_cap: Amount | None = field(default=None, validator=an_amount)

    def __attrs_post_init__(self) -> None:
        require(self.applies_to != (), "applies_to", "is empty", "Name a payment, or remove it")
        for name, ends in self.when.items():
            _require_range(name, ends)
        _require_sound(self, Euros())

    @property
    def sources(self) -> tuple[Matched, ...]:
        """What it applies to, once it is among `Abondement.all_lines`."""
        return self.applies_to or ()

    @property
    def highest_match(self) -> float:
        return max((self.match, *(tier.match for tier in self.tiers)))

    @property
    def has_rates(self) -> bool:
        return bool(self.highest_match or self.per_day)

    @property
    def has_match(self) -> bool:
        return self.has_rates and not _is_capped_at_nil(self)

    def drawn(self, payment: Floats, days: Floats | float, euros: Euros) -> Floats:
        """What its rates give, before its floor and caps. `days` are among the payments."""
        added, start = euros(self.per_day) * days, np.zeros(())
        for tier in self.tiers:
            # Limits in fixed euros and in PASS may cross as the years go by.
            end = np.maximum(euros(tier.up_to), start)
            added, start = added + tier.match * np.clip(payment - start, 0, end - start), end
        return np.asarray(added + self.match * np.maximum(payment - start, 0))


@checked
@frozen(slots=False)
class Abondement:
    """What the employer adds: `match` for each euro paid in, up to `cap`, plus `unilateral`.

    With `tiers`, `match` applies only beyond the last of them. `lines` come before these rates,
    and the floor and caps bear on all lines together.
    """

    match: float = field(default=0.0, validator=_a_match)
    cap: Amount | None = field(default=None, validator=an_amount)
    unilateral: Amount = field(default=0.0, validator=an_amount)
    tiers: tuple[Tier, ...] = ()
    applies_to: tuple[Matched, ...] = ("voluntary",)
    categories: tuple[str, ...] | None = None  # everyone, unless given
    seniority_months: int = field(default=0, validator=some_months)
    lines: tuple[Line, ...] = ()
    per_day: Amount = field(default=0.0, validator=an_amount)
    floor: Amount = field(default=0.0, validator=an_amount)
    shared_cap: Amount | None = field(default=None, validator=an_amount)  # with a PEE
    budget: Amount | None = field(default=None, validator=an_amount)  # for the whole company
    seed: Amount = field(default=0.0, validator=an_amount)  # paid once, in the first year
    indexed: bool = True

    def __attrs_post_init__(self) -> None:
        for key in ("budget", "seed"):
            require_euros(getattr(self, key), key)
        for key in ("unilateral", "seed"):
            require_for_one(getattr(self, key), key)
        for at, terms in self._parts():
            sources = self.applies_to if terms.applies_to is None else terms.applies_to
            remedy = 'Add "rest_days" to `applies_to`, or remove it'
            takes_days = "rest_days" in sources or not terms.per_day
            require(takes_days, f"{at}per_day", "is paid on rest days, and none is matched", remedy)
            has_rates = terms.has_rates if at else any(line.has_rates for line in self.all_lines)
            message = "is the least match for who draws one, and nobody does"
            remedy = "Give a match or tiers; for a payment to all, write `unilateral`"
            require(has_rates or not terms.floor, f"{at}floor", message, remedy)
        # The table's own cap and tiers may be under a euro in stored studies: they get a warning.
        for key, amount in self.limits():
            if key.startswith("lines"):
                require_euros(amount, key)
        self.require_sound(Euros())

    def require_sound(self, euros: Euros) -> None:
        """Refuse limits that contradict one another, on a date whose PASS is known or not."""
        for at, terms in self._parts():
            _require_sound(terms, euros, at)
            for key in ("cap", "shared_cap"):
                is_above = euros.exceeds(terms.floor, getattr(self, key))
                message = f"is above the `{key}` of the whole abondement"
                require(not is_above, f"{at}floor", message, "Lower it, or raise that cap")

    def _parts(self) -> "Iterator[tuple[str, Line | Abondement]]":
        """Each line and then the table, with the start of their keys."""
        yield from ((f"lines[{n}].", line) for n, line in enumerate(self.lines, 1))
        yield "", self

    def limits(self) -> Iterator[tuple[str, Amount | None]]:
        """Each cap and each end of a tier, with its key."""
        for at, terms in self._parts():
            yield f"{at}cap", terms.cap
            yield from ((f"{at}tiers[{n}].up_to", t.up_to) for n, t in enumerate(terms.tiers, 1))

    @cached_property
    def all_lines(self) -> tuple[Line, ...]:
        """The lines, each with its sources, then the table's own rates if it has any."""
        if not self.applies_to:
            return tuple(line for line in self.lines if line.sources)
        own = Line(match=self.match, tiers=self.tiers, per_day=self.per_day)
        lines = (*self.lines, own) if own.has_rates else self.lines
        return tuple(evolve(line, applies_to=line.sources or self.applies_to) for line in lines)

    @property
    def has_rates(self) -> bool:
        return any(line.has_rates for line in self.all_lines)

    @property
    def sources(self) -> tuple[Matched, ...]:
        """The payments that can draw a match."""
        lines = () if _is_capped_at_nil(self) else self.all_lines
        return tuple(dict.fromkeys(s for line in lines if line.has_match for s in line.sources))

    @property
    def conditions(self) -> dict[str, str]:
        """Each figure that a `when` names, with the first key that does."""
        found: dict[str, str] = {}
        for n, line in enumerate(self.lines, 1):
            found = {name: f"lines[{n}].when.{name}" for name in line.when} | found
        return found

    @property
    def has_match(self) -> bool:
        return bool(self.sources)

    @property
    def is_offered(self) -> bool:
        return self.has_match or bool(self.unilateral or self.seed)

    def covers(self, category: Texts) -> Mask:
        if self.categories is None:
            return np.ones(category.shape, dtype=bool)
        return np.isin(category, self.categories)

    def largest_match(self, euros: Euros) -> float:
        """The most that its own limits let one person draw in a year, over all lines.

        A rate with no cap stops at the law's, and counts for nothing here.
        """
        largest = 0.0
        for lines in self.outcomes(euros):
            drawn = [bounded(line, line.drawn(_ANY, _ANY, euros), 0.0, euros) for line in lines]
            if self.cap is None and self.shared_cap is None:
                drawn = [most for most in drawn if most < _ANY / 1e4]
            largest = max(largest, float(bounded(self, np.array(sum(drawn)), 0.0, euros)))
        return largest

    def outcomes(self, euros: Euros) -> set[tuple[Line, ...]]:
        """Each set of lines that can take one person's payments together, in a year."""
        lines = self.all_lines
        kinds = {tuple(range(len(lines)))}  # of people, by the lines that they fit
        for name in self.conditions:
            worth = euros if name in PAY else Euros()
            ranges = [[float(worth(end)) for end in line.when.get(name, _ALL)] for line in lines]
            ends = {end for both in ranges for end in both} - {np.inf}
            kinds = {
                tuple(n for n in kind if ranges[n][0] <= end < ranges[n][1])
                for kind, end in product(kinds, ends)
            }
        firsts = ({name: n for n in reversed(kind) for name in lines[n].sources} for kind in kinds)
        return {tuple(lines[n] for n in sorted(set(first.values()))) for first in firsts}

    def matched(self, payment: Floats, index: Floats, ceiling: Floats | float = np.nan) -> Floats:
        """What the table's own rates give on a year's payment. Its euros grow with `index`."""
        euros = Euros(index if self.indexed else 1.0, ceiling)
        own = Line(match=self.match, tiers=self.tiers)
        return bounded(self, own.drawn(payment, 0.0, euros), 0.0, euros)


def bounded(terms: Line | Abondement, match: Floats, pee: Floats | float, euros: Euros) -> Floats:
    """A match raised to its floor, then cut to its caps. `pee` is the top-up drawn in the PEE."""
    if terms.floor:
        match = np.where(match > 0, np.maximum(match, euros(terms.floor)), 0)
    if terms.shared_cap is not None:
        match = np.minimum(match, np.maximum(euros(terms.shared_cap) - pee, 0))
    return match if terms.cap is None else np.minimum(match, euros(terms.cap))


def _is_capped_at_nil(terms: Line | Abondement) -> bool:
    return any(cap is not None and not cap for cap in (terms.cap, terms.shared_cap))


def _require_range(name: str, ends: Range) -> None:
    key, remedy = f"when.{name}", "Write [from, below], as [5, 10] or [40, inf]"
    require(len(ends) == 2, key, "is not a range", remedy)
    if name in PAY:
        for end in ends:
            require_euros(end, key)
        return
    numbers = [end for end in ends if isinstance(end, int | float)]
    require(len(numbers) == 2, key, "is not an amount of pay", "Give numbers, without `pass`")
    if name in IN_YEARS:
        require(min(numbers) >= 0 or numbers[0] == -np.inf, key, "is negative", "Start from 0")
        message = f"starts at {numbers[0]:g} years, which nobody reaches"
        require(numbers[0] <= WORKING_AGES[1], key, message, "Give years, not months")


def _require_sound(terms: Line | Abondement, euros: Euros, at: str = "") -> None:
    for key in ("per_day", "floor", "shared_cap"):
        require_euros(getattr(terms, key), at + key)
    for key in ("per_day", "floor", "shared_cap", "cap"):
        require_for_one(getattr(terms, key), at + key)
    for lower, upper in combinations(terms.tiers, 2):
        in_order = not euros.exceeds(lower.up_to, upper.up_to, or_meets=True)
        remedy = "List them by rising `up_to`, each once"
        require(in_order, f"{at}tiers", "are out of order", remedy)
    for key in ("cap", "shared_cap"):
        is_above = euros.exceeds(terms.floor, getattr(terms, key))
        require(not is_above, f"{at}floor", f"is above `{key}`", "Lower it, or raise the cap")
    for name, (low, high) in terms.when.items() if isinstance(terms, Line) else ():
        remedy = "Write [from, below], the lower first: [1, 2] holds for 1, and not for 2"
        is_empty = euros.exceeds(low, high, or_meets=True)
        require(not is_empty, f"{at}when.{name}", "holds for nobody", remedy)

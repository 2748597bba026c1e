"""Scales of the retirement indemnity: a branch's in its rule, or a company's own in a study."""

from itertools import pairwise
from typing import Literal, TypeAlias

from attrs import field, frozen

from perenne.core.bounds import a_fraction, an_amount, between
from perenne.core.errors import require
from perenne.core.notices import Bilingual
from perenne.core.typecheck import checked

Departure: TypeAlias = Literal["voluntary", "employer"]

_in_months = between(0, 60, "Give months of pay")
a_count_of_payments = between(12, 18, "Write 13 if a month is a thirteenth of a year's pay")


@checked
@frozen
class ScaleStep:
    """From these years of service: `months` of pay, and `per_year` more for each further year.

    `amount` and `amount_per_year` are the same in euros. Without `months` or `amount`, the step
    carries on from where the one before ended.
    """

    from_: float = field(validator=between(0, 70, "Give years of service"))
    months: float | None = field(default=None, validator=_in_months)
    per_year: float = field(default=0.0, validator=between(0, 3, "Give months of pay a year"))
    amount: float | None = field(default=None, validator=an_amount)
    amount_per_year: float = field(default=0.0, validator=an_amount)


Steps: TypeAlias = tuple[ScaleStep, ...]
# From these years of service, so much, and so much more a year.
Segments: TypeAlias = list[tuple[float, float, float]]


def segments(steps: Steps, key: str = "steps") -> tuple[Segments, Segments]:
    """The steps with nothing left unsaid: in months of pay, and in euros."""
    require(steps, key, "has no step", "Add steps such as { from = 5, months = 1 }")
    in_order = all(step.from_ < later.from_ for step, later in pairwise(steps))
    require(in_order, key, "steps are out of order", "List them by `from`")
    months = [(step.from_, step.months, step.per_year) for step in steps]
    euros = [(step.from_, step.amount, step.amount_per_year) for step in steps]
    return _filled(months, key, "months", "months of pay"), _filled(euros, key, "amount", "euros")


def _filled(
    steps: list[tuple[float, float | None, float]], key: str, name: str, unit: str
) -> Segments:
    found = [(0.0, 0.0, 0.0)]
    for start, given, slope in steps:
        before, opening, rise = found[-1]
        reached = opening + rise * (start - before)
        if given is not None and given < reached - 1e-9:
            fault = f"falls from {reached:g} {unit} at {start:g} years"
            require(False, key, fault, f"Raise `{name}`, or leave it out")
        found.append((start, reached if given is None else given, slope))
    return found[1:]


@checked
@frozen
class FundOnTop:
    """A branch's fund that pays the scale's sum on top of the legal indemnity.

    The sum is cut so that both stay within `ceiling`. The fund also refunds the legal indemnity,
    up to the share `refund` of that sum.
    """

    refund: float = field(validator=a_fraction)
    ceiling: float = field(validator=an_amount)


@checked
@frozen
class Scale:
    """One scale. Someone gets the best of those that cover them, and of the law's."""

    steps: Steps
    departure: Departure | None = None
    categories: tuple[str, ...] | None = None  # or pension statuses
    service: Literal["company", "branch"] = "company"
    whole_years: bool = False
    part_time: Literal["pay", "service"] = "pay"  # what past part time reduces
    base: str = "salary"
    reference_months: tuple[int, ...] | None = None  # the best of these averages of pay
    payments: float = field(default=12.0, validator=a_count_of_payments)
    floor: float = field(default=0.0, validator=_in_months)
    cap: float | None = field(default=None, validator=_in_months)
    floor_amount: float = field(default=0.0, validator=an_amount)
    cap_amount: float | None = field(default=None, validator=an_amount)
    grows_with: Literal["prices", "ceiling"] | None = None  # what its euros follow
    # What a branch's fund pays: the scale's sum, or the legal indemnity too if that is more.
    fund: Literal["scale", "all"] | FundOnTop | None = None

    def __attrs_post_init__(self) -> None:
        months, euros = (any(so or more for _, so, more in s) for s in segments(self.steps))
        remedy = "Give a step `months`, `per_year` or `amount`"
        require(months or euros or self.floor or self.floor_amount, "steps", "pay nothing", remedy)
        require(self.categories != (), "categories", "is empty", "Leave it out to cover everyone")
        if (periods := self.reference_months) is not None:
            remedy = "List months from 1 to 60, as [12, 3] for the better of those two averages"
            fits = periods and all(1 <= period <= 60 for period in periods)
            require(fits, "reference_months", "names no period of pay", remedy)
        for key, cap, floor in (
            ("cap", self.cap, self.floor),
            ("cap_amount", self.cap_amount, self.floor_amount),
        ):
            require(cap != 0, key, "leaves nothing to pay", "Leave it out for no cap")
            require((cap or floor) >= floor, key, "is under the floor", "Correct one of the two")
        has_euros = euros or self.floor_amount or self.cap_amount
        remedy = "Remove it: months of pay follow pay"
        require(has_euros or not self.grows_with, "grows_with", "has no euros to index", remedy)


@frozen
class BranchScales:
    """A value of a rule `branch.ifc.IDCC`. `omits` tells what of the text is not modelled."""

    scales: tuple[Scale, ...]
    omits: str | Bilingual = ""

    def __attrs_post_init__(self) -> None:
        remedy = "Add one, such as { steps = [{ from = 5, months = 1 }] }"
        require(self.scales, "scales", "is empty", remedy)

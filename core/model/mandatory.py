"""The compulsory payments that a plan sets, for the employer and the employee."""

from collections.abc import Mapping
from typing import Literal, TypeAlias

import numpy as np
from attrs import field, frozen

from perenne.core.arrays import Floats, Mask, Texts
from perenne.core.bounds import a_fraction, between, some_months
from perenne.core.errors import require
from perenne.core.typecheck import checked

Rate: TypeAlias = float | Mapping[str, float]
Criterion: TypeAlias = Literal[
    "status", "pay", "classification", "sub-classification", "usage",
    "working-time", "contract", "age", "seniority",
]  # fmt: skip


@checked
@frozen
class Bracket:
    """The rates on the slice of pay `above` so many PASS, up to the next bracket."""

    above: float = field(validator=between(0.01, 100, "Give a multiple of the PASS, such as 1"))
    employer_rate: Rate = field(default=0.0, validator=a_fraction)
    employee_rate: Rate = field(default=0.0, validator=a_fraction)


@checked
@frozen
class Mandatory:
    """Compulsory payments, as shares of pay: one rate for all, or one for each category covered.

    The rates apply to all pay, or up to the first of the `brackets`.
    """

    employer_rate: Rate = field(default=0.0, validator=a_fraction)
    employee_rate: Rate = field(default=0.0, validator=a_fraction)
    brackets: tuple[Bracket, ...] = ()
    seniority_months: int = field(default=0, validator=some_months)
    criteria: tuple[Criterion, ...] = ()  # what the categories are defined by
    pay_thresholds: tuple[float, ...] = ()  # in PASS: where each category by pay starts

    def __attrs_post_init__(self) -> None:
        limits = [bracket.above for bracket in self.brackets]
        remedy = "List them by rising `above`, each once"
        require(limits == sorted(set(limits)), "brackets", "are out of order", remedy)

    @property
    def categories(self) -> set[str]:
        """The categories named, if the rates are by category."""
        parts: list[Mandatory | Bracket] = [self, *self.brackets]
        rates = [rate for part in parts for rate in (part.employer_rate, part.employee_rate)]
        return {name for rate in rates if isinstance(rate, Mapping) for name in rate}

    def covers(self, category: Texts) -> Mask:
        """A category that the employer's rates leave out is outside this part of the plan."""
        if isinstance(self.employer_rate, Mapping):
            return np.isin(category, list(self.employer_rate))
        return np.ones(category.shape, dtype=bool)

    def rates(self, category: Texts, bracket: Bracket | None = None) -> tuple[Floats, Floats]:
        """The employer's and the employee's rate for each person: on the first slice of pay."""
        part, covered = bracket or self, self.covers(category)
        employer = _by_category(part.employer_rate, category) * covered
        return employer, _by_category(part.employee_rate, category) * covered

    def amounts(self, category: Texts, pay: Floats, ceiling: Floats) -> tuple[Floats, Floats]:
        """What the employer and the employee pay. `pay` is people × years."""
        rates = np.array(self.rates(category))[..., None]
        due = rates * pay
        for bracket in self.brackets:
            below, rates = rates, np.array(self.rates(category, bracket))[..., None]
            due += (rates - below) * np.maximum(pay - bracket.above * ceiling, 0)
        return due[0], due[1]


def is_paid(rate: Rate) -> bool:
    """Whether it is above nil for any category."""
    return any(rate.values()) if isinstance(rate, Mapping) else bool(rate)


def _by_category(rate: float | Mapping[str, float], category: Texts) -> Floats:
    if not isinstance(rate, Mapping):
        return np.full(category.shape, float(rate))
    names, rows = np.unique(category, return_inverse=True)
    return np.array([rate.get(name, 0.0) for name in names], dtype=float)[rows]

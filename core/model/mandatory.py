"""The compulsory payments that a plan sets, for the employer and the employee."""

from collections.abc import Mapping
from typing import Literal, TypeAlias

import numpy as np
from attrs import field, frozen

from perenne.core.arrays import Floats, Mask, Texts
from perenne.core.bounds import a_fraction, an_amount, between, some_months
from perenne.core.errors import require
from perenne.core.model.amounts import Amount, Euros, require_euros, require_for_one
from perenne.core.typecheck import checked

Rate: TypeAlias = float | Mapping[str, float]
Criterion: TypeAlias = Literal[
    "status", "pay", "classification", "sub-classification", "usage",
    "compulsory-scheme", "agreed-category",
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

    The rates apply to all of the `base`, or up to the first of the `brackets`. Flat amounts come
    on top.
    """

    employer_rate: Rate = field(default=0.0, validator=a_fraction)
    employee_rate: Rate = field(default=0.0, validator=a_fraction)
    brackets: tuple[Bracket, ...] = ()
    seniority_months: int | Mapping[str, int] = field(default=0, validator=some_months)
    criteria: tuple[Criterion, ...] = ()  # what the categories are defined by
    pay_thresholds: tuple[float, ...] = ()  # in PASS: where each category by pay starts
    base: str = "salary"  # a column of the census
    employer_amount: Amount | Mapping[str, Amount] = field(default=0.0, validator=an_amount)
    employee_amount: Amount | Mapping[str, Amount] = field(default=0.0, validator=an_amount)
    indexed: bool = True

    def __attrs_post_init__(self) -> None:
        limits = [bracket.above for bracket in self.brackets]
        remedy = "List them by rising `above`, each once"
        require(limits == sorted(set(limits)), "brackets", "are out of order", remedy)
        require(self.base.strip(), "base", "is empty", "Name a column of the census, or remove it")
        for key in ("employer_amount", "employee_amount"):
            require_euros(getattr(self, key), key)
            require_for_one(getattr(self, key), key)

    @property
    def tables(self) -> dict[str, Mapping[str, object]]:
        """Each term that is given by category, by its key."""
        keys = ("employer_rate", "employee_rate", "employer_amount", "employee_amount")
        terms = {key: getattr(self, key) for key in (*keys, "seniority_months")}
        for n, bracket in enumerate(self.brackets, 1):
            terms |= {f"brackets[{n}].{key}": getattr(bracket, key) for key in keys[:2]}
        return {key: term for key, term in terms.items() if isinstance(term, Mapping)}

    @property
    def categories(self) -> set[str]:
        """The categories named, if any term is by category."""
        return {name for table in self.tables.values() for name in table}

    @property
    def has_employer_rate(self) -> bool:
        parts: list[Mandatory | Bracket] = [self, *self.brackets]
        return any(is_paid(part.employer_rate) for part in parts)

    @property
    def is_paid(self) -> bool:
        """Whether its terms have either side pay anything, for anyone."""
        parts: list[Mandatory | Bracket] = [self, *self.brackets]
        terms = [self.employer_amount, self.employee_amount, *(p.employee_rate for p in parts)]
        return self.has_employer_rate or any(map(is_paid, terms))

    def covers(self, category: Texts) -> Mask:
        """A category that the employer's tables leave out is outside this part of the plan."""
        rates, amounts = self.employer_rate, self.employer_amount
        tables = [table for table in (rates, amounts) if isinstance(table, Mapping)]
        if not tables or (self.has_employer_rate and not isinstance(rates, Mapping)):
            return np.ones(category.shape, dtype=bool)
        return np.isin(category, [name for table in tables for name in table])

    def waits(self, category: Texts) -> Floats:
        """The months of service that each person needs."""
        return _by_category(self.seniority_months, category)

    def flat(self, category: Texts, euros: Euros) -> Floats:
        """The employer's and the employee's flat amounts: 2 × people × years."""
        due = np.zeros((2, len(category), np.size(euros.index)))
        for side, given in zip(due, (self.employer_amount, self.employee_amount), strict=True):
            if isinstance(given, Mapping):
                for name, amount in given.items():
                    side[category == name] = euros(amount)
            else:
                side[:] = euros(given)
        return due * self.covers(category)[:, None]

    def rates(self, category: Texts, bracket: Bracket | None = None) -> tuple[Floats, Floats]:
        """The employer's and the employee's rate for each person: on the first slice of pay."""
        part, covered = bracket or self, self.covers(category)
        employer = _by_category(part.employer_rate, category) * covered
        return employer, _by_category(part.employee_rate, category) * covered

    def amounts(self, category: Texts, pay: Floats, ceiling: Floats) -> tuple[Floats, Floats]:
        """What the rates have the employer and the employee pay. `pay` is people × years."""
        rates = np.array(self.rates(category))[..., None]
        due = rates * pay
        for bracket in self.brackets:
            below, rates = rates, np.array(self.rates(category, bracket))[..., None]
            due += (rates - below) * np.maximum(pay - bracket.above * ceiling, 0)
        return due[0], due[1]


def is_paid(rate: Amount | Mapping[str, Amount]) -> bool:
    """Whether it is above nil for any category."""
    return any(rate.values()) if isinstance(rate, Mapping) else bool(rate)


def _by_category(rate: float | Mapping[str, float], category: Texts) -> Floats:
    if not isinstance(rate, Mapping):
        return np.full(category.shape, float(rate))
    names, rows = np.unique(category, return_inverse=True)
    return np.array([rate.get(name, 0.0) for name in names], dtype=float)[rows]

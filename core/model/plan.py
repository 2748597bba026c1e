"""A company retirement plan: who pays what, how it is invested, and how it is paid out."""

from collections.abc import Mapping
from enum import StrEnum
from typing import Any, Literal, TypeAlias

import numpy as np
from attrs import Factory, evolve, field, frozen

from perenne.core.arrays import Floats, Mask, Texts
from perenne.core.bounds import a_fraction, an_amount, between
from perenne.core.errors import InputError, Problem, require, suggest
from perenne.core.model import defaults
from perenne.core.model.grid import Fund, Grid
from perenne.core.typecheck import checked

Frequency: TypeAlias = Literal["monthly", "quarterly", "half-yearly", "annual"]
MONTHS_IN: dict[Frequency, int] = {"monthly": 1, "quarterly": 3, "half-yearly": 6, "annual": 12}

_a_fee = between(0, 0.2, "Write fees as fractions: 0.005 for 0.5%")


class Compartment(StrEnum):
    """The three parts of every PER, by where the money came from."""

    VOLUNTARY = "voluntary"
    EMPLOYEE_SAVINGS = "employee_savings"
    MANDATORY = "mandatory"


Rate: TypeAlias = float | Mapping[str, float]
Criterion: TypeAlias = Literal[
    "status", "pay", "classification", "sub-classification", "usage",
    "working-time", "contract", "age", "seniority",
]  # fmt: skip
Matched: TypeAlias = Literal["voluntary", "interessement", "participation", "ppv"]

_months = between(0, 600, "Give a number of months")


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
    seniority_months: int = field(default=0, validator=_months)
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
    seniority_months: int = field(default=0, validator=_months)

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


@checked
@frozen
class Bonus:
    """A yearly award of `rate` × pay plus `amount`, of which the share `invested` is paid in."""

    rate: float = field(default=0.0, validator=a_fraction)
    amount: float = field(default=0.0, validator=an_amount)
    invested: float | None = field(default=None, validator=a_fraction)

    def __bool__(self) -> bool:
        return bool(self.rate or self.amount)

    def awarded(self, pay: Floats, index: Floats | float = 1.0) -> Floats:
        return np.asarray(self.rate * pay + self.amount * index * (pay > 0))


@checked
@frozen
class Savings:
    """What employees pay in besides the mandatory rate."""

    deducted: bool = True  # whether voluntary payments are deducted from taxable income
    interessement: Bonus = Bonus()
    participation: Bonus = Bonus()
    ppv: Bonus = Bonus()
    rest_days: float = field(default=0.0, validator=between(0, 100, "Give days a year"))
    paid_days: float = field(default=260.0, validator=between(100, 366))  # pay / this = a day

    @property
    def bonuses(self) -> dict[str, Bonus]:
        """Those that the company awards."""
        names = ("interessement", "participation", "ppv")
        return {name: bonus for name in names if (bonus := getattr(self, name))}


@checked
@frozen
class Setup:
    """How the plan came about. None is a fact that is not known."""

    instrument: (
        Literal[
            "collective-agreement", "union-agreement", "works-council",
            "ratification", "referendum", "unilateral",
        ]
        | None
    ) = None  # fmt: skip
    negotiated: bool | None = None
    months_since_pay_ended: int | None = field(default=None, validator=_months)
    free_choice: bool = False  # members may also pick their own funds


@checked
@frozen
class AnnuityTerms:
    """How capital becomes a life annuity, paid in arrears.

    After `step_years` the annuity changes by `step`. `reversion` is the share that goes on to a
    spouse, who in a study is `spouse_age_gap` years younger.
    """

    table: str = Factory(lambda: defaults.read("plan")["plan"]["annuity"]["table"])
    frequency: Frequency = "annual"
    loading: float = field(default=0.0, validator=_a_fee)
    technical_rate: float = field(default=0.0, validator=between(0, 0.1, "Write 0.01 for 1%"))
    reversion: float = field(default=0.0, validator=between(0, 2, "Write 0.6 for 60%"))
    spouse_age_gap: int = field(default=0, validator=between(-40, 40))
    guaranteed_years: int = field(default=0, validator=between(0, 50))
    step: float = field(default=0.0, validator=between(-0.9, 3, "Write -0.2 for a fall of 20%"))
    step_years: int = field(default=0, validator=between(0, 50))
    certified: bool | None = None  # of a table that is not an official one

    def __attrs_post_init__(self) -> None:
        both = bool(self.step) == bool(self.step_years)
        require(both, "step", "goes with `step_years`", "Give both, or neither")


def bundled_funds() -> dict[str, Fund]:
    return {name: Fund(**table) for name, table in defaults.read("plan")["funds"].items()}


def _bundled_grids() -> dict[str, Grid]:
    return {name: Grid(**table) for name, table in defaults.read("plan")["grids"].items()}


def _usual_grid(plan: "Plan") -> str:
    only = len(plan.grids) == 1
    return next(iter(plan.grids)) if only else str(defaults.read("plan")["plan"]["default_grid"])


@checked
@frozen
class Plan:
    """A PER: the [plan] of a study file, with its [funds] and [grids].

    `grids` replace the bundled ones, and may hold bundled funds besides those of `funds`.
    """

    annuity: AnnuityTerms = Factory(AnnuityTerms)
    funds: Mapping[str, Fund] = Factory(bundled_funds)
    grids: Mapping[str, Grid] = Factory(_bundled_grids)
    default_grid: str = Factory(_usual_grid, takes_self=True)
    kind: str = "PERU"  # one of the law's
    frequency: Frequency = "annual"
    rebalancing: Frequency = "quarterly"
    entry_fee: float = field(default=0.0, validator=_a_fee)
    management_fee: float = field(default=0.0, validator=_a_fee)
    mandatory: Mandatory = Mandatory()
    abondement: Abondement = Abondement()
    savings: Savings = Savings()
    setup: Setup = Setup()

    def __attrs_post_init__(self) -> None:
        missing = f"there is no grid {self.default_grid!r}"
        remedy = suggest(self.default_grid, self.grids)
        require(self.default_grid in self.grids, "default_grid", missing, remedy)
        if any(fund not in self.funds for grid in self.grids.values() for fund in grid.funds):
            object.__setattr__(self, "funds", {**bundled_funds(), **self.funds})
        for name, grid in self.grids.items():
            for fund in grid.funds:
                if fund not in self.funds:
                    key, remedy = f"grids.{name}.steps", suggest(fund, self.funds)
                    raise InputError(Problem(f"there is no fund {fund!r}", remedy, field=key))

    @property
    def grid(self) -> Grid:
        return self.grids[self.default_grid]

    @property
    def matches_saving(self) -> bool:
        return self.abondement.has_match and "voluntary" in self.abondement.applies_to

    @property
    def matched_bonuses(self) -> dict[str, Bonus]:
        matched = self.abondement.applies_to if self.abondement.has_match else ()
        return {name: bonus for name, bonus in self.savings.bonuses.items() if name in matched}

    def with_bonuses_invested(self, share: float) -> "Plan":
        """The plan if employees pay in that share of each bonus that is matched."""
        changed: dict[str, Any] = {
            name: evolve(bonus, invested=share) for name, bonus in self.matched_bonuses.items()
        }
        return evolve(self, savings=evolve(self.savings, **changed))

    @property
    def costs_employer(self) -> bool:
        """Whether its terms have the employer pay anything, for anyone."""
        parts: list[Mandatory | Bracket] = [self.mandatory, *self.mandatory.brackets]
        return self.abondement.is_offered or any(is_paid(part.employer_rate) for part in parts)

    @property
    def assets(self) -> list[str]:
        """The assets that the default grid holds, through its funds."""
        return sorted({asset for name in self.grid.funds for asset in self.funds[name].mix})

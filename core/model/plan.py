"""A company retirement plan: who pays what, how it is invested, and how it is paid out."""

from collections.abc import Mapping
from datetime import date
from enum import StrEnum
from typing import Any, Literal, TypeAlias

import numpy as np
from attrs import Factory, evolve, field, frozen

from perenne.core.arrays import Floats
from perenne.core.bounds import a_fraction, an_amount, between, some_months
from perenne.core.errors import InputError, Problem, require, suggest
from perenne.core.model import defaults
from perenne.core.model.abondement import IN_YEARS, PAY, Abondement
from perenne.core.model.grid import Fund, Grid
from perenne.core.model.mandatory import Mandatory, is_paid
from perenne.core.typecheck import checked

Frequency: TypeAlias = Literal["monthly", "quarterly", "half-yearly", "annual"]
MONTHS_IN: dict[Frequency, int] = {"monthly": 1, "quarterly": 3, "half-yearly": 6, "annual": 12}
BONUSES = ("interessement", "participation", "ppv")

_a_fee = between(0, 0.2, "Write fees as fractions: 0.005 for 0.5%")


class Compartment(StrEnum):
    """The three parts of every PER, by where the money came from."""

    VOLUNTARY = "voluntary"
    EMPLOYEE_SAVINGS = "employee_savings"
    MANDATORY = "mandatory"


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
        return {name: bonus for name in BONUSES if (bonus := getattr(self, name))}


@checked
@frozen
class Setup:
    """How the plan came about. None is a fact that is not known."""

    instrument: str | None = None  # one of the law's
    negotiated: bool | None = None
    months_since_pay_ended: int | None = field(default=None, validator=some_months)
    free_choice: bool = False  # members may also pick their own funds
    since: date | None = None  # when it took effect
    filed: bool | None = None  # with the labour administration
    opt_outs: tuple[str, ...] | None = None  # the grounds on which its deed lets people stay out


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
    mandatory: Mandatory = Factory(Mandatory)
    abondement: Abondement = Factory(Abondement)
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
        return "voluntary" in self.abondement.sources

    @property
    def matched_bonuses(self) -> dict[str, Bonus]:
        matched = self.abondement.sources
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
        terms = self.mandatory
        pays = terms.has_employer_rate or is_paid(terms.employer_amount)
        return pays or self.abondement.is_offered

    @property
    def columns(self) -> dict[str, str]:
        """Each column of the census that its terms name, with a key that does."""
        named = self.abondement.conditions.items()
        found = {name: f"abondement.{key}" for name, key in named if name not in (*IN_YEARS, *PAY)}
        base = self.mandatory.base
        return found if base in PAY else found | {base: "mandatory.base"}

    @property
    def categories(self) -> dict[str, set[str]]:
        """The categories that its terms name, by key."""
        named = {f"mandatory.{key}": set(table) for key, table in self.mandatory.tables.items()}
        given = self.abondement.categories
        return named if given is None else named | {"abondement.categories": set(given)}

    @property
    def assets(self) -> list[str]:
        """The assets that the default grid holds, through its funds."""
        return sorted({asset for name in self.grid.funds for asset in self.funds[name].mix})

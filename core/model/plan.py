"""A company retirement plan: who pays what, how it is invested, and how it is paid out."""

from collections.abc import Mapping
from enum import StrEnum
from typing import Literal, TypeAlias

import numpy as np
from attrs import field, frozen

from perenne.core.arrays import Floats, Mask, Texts
from perenne.core.errors import require, suggest
from perenne.core.files.structure import a_fraction, an_amount, between
from perenne.core.model.grid import Fund, Grid

Frequency: TypeAlias = Literal["monthly", "quarterly", "half-yearly", "annual"]
MONTHS_IN: dict[Frequency, int] = {"monthly": 1, "quarterly": 3, "half-yearly": 6, "annual": 12}

_a_fee = between(0, 0.2, "Write fees as fractions: 0.005 for 0.5%")


class Compartment(StrEnum):
    """The three parts of every PER, by where the money came from."""

    VOLUNTARY = "voluntary"
    EMPLOYEE_SAVINGS = "employee_savings"
    MANDATORY = "mandatory"


@frozen
class Mandatory:
    """Compulsory payments, as shares of pay: one rate for all, or one for each category covered."""

    employer_rate: float | Mapping[str, float] = field(default=0.0, validator=a_fraction)
    employee_rate: float | Mapping[str, float] = field(default=0.0, validator=a_fraction)

    @property
    def categories(self) -> set[str]:
        """The categories named, if the rates are by category."""
        rates = (self.employer_rate, self.employee_rate)
        return {name for rate in rates if isinstance(rate, Mapping) for name in rate}

    def covers(self, category: Texts) -> Mask:
        """A category that the employer's rates leave out is outside this part of the plan."""
        if isinstance(self.employer_rate, Mapping):
            return np.isin(category, list(self.employer_rate))
        return np.ones(category.shape, dtype=bool)

    def rates(self, category: Texts) -> tuple[Floats, Floats]:
        """The employer's and the employee's rate for each person."""
        employee = _by_category(self.employee_rate, category) * self.covers(category)
        return _by_category(self.employer_rate, category), employee


def _by_category(rate: float | Mapping[str, float], category: Texts) -> Floats:
    if not isinstance(rate, Mapping):
        return np.full(category.shape, float(rate))
    names, rows = np.unique(category, return_inverse=True)
    return np.array([rate.get(name, 0.0) for name in names], dtype=float)[rows]


@frozen
class Abondement:
    """What the employer adds: `match` for each euro paid in, up to `cap`, plus `unilateral`."""

    match: float = field(default=0.0, validator=between(0, 10, "Write 1.0 for a 100% match"))
    cap: float | None = field(default=None, validator=an_amount)
    unilateral: float = field(default=0.0, validator=an_amount)

    def matched(self, payment: Floats, index: Floats) -> Floats:
        """The match on a year's payment. The cap grows with `index`."""
        return np.minimum(self.match * payment, np.inf if self.cap is None else self.cap * index)


@frozen
class AnnuityTerms:
    """How capital becomes a life annuity, paid in arrears."""

    table: str
    frequency: Frequency = "annual"
    loading: float = field(default=0.0, validator=_a_fee)
    technical_rate: float = field(default=0.0, validator=between(0, 0.1, "Write 0.01 for 1%"))


@frozen
class Plan:
    annuity: AnnuityTerms
    funds: Mapping[str, Fund]
    grids: Mapping[str, Grid]
    default_grid: str
    kind: Literal["PERIN", "PERCOL", "PERO", "PERU"] = "PERU"
    frequency: Frequency = "annual"
    rebalancing: Frequency = "quarterly"
    entry_fee: float = field(default=0.0, validator=_a_fee)
    management_fee: float = field(default=0.0, validator=_a_fee)
    mandatory: Mandatory = Mandatory()
    abondement: Abondement = Abondement()

    def __attrs_post_init__(self) -> None:
        missing = f"there is no grid {self.default_grid!r}"
        remedy = suggest(self.default_grid, self.grids)
        require(self.default_grid in self.grids, "default_grid", missing, remedy)
        for name, grid in self.grids.items():
            for fund in grid.funds:
                key, remedy = f"grids.{name}.steps", suggest(fund, self.funds)
                require(fund in self.funds, key, f"there is no fund {fund!r}", remedy)

    @property
    def grid(self) -> Grid:
        return self.grids[self.default_grid]

    @property
    def assets(self) -> list[str]:
        """The assets that the default grid holds, through its funds."""
        return sorted({asset for name in self.grid.funds for asset in self.funds[name].mix})

"""A design, as its reader gets it."""

from collections.abc import Mapping
from typing import Any

import numpy as np
from attrs import frozen

from perenne.core.arrays import Floats, Ints, ratio
from perenne.core.notices import Notice
from perenne.studies.columns import Columns, rows_of
from perenne.studies.inputs.goal import Objective


def mean_rate(by_category: Floats, counted: Ints) -> float:
    return round(float(np.average(np.nan_to_num(by_category), weights=counted)), 6)


@frozen(eq=False)
class Design:
    """Where the goal is not `feasible`, this is the nearest design, and `reasons` say why."""

    objective: Objective
    abondement: float
    rates: Mapping[str, float]
    budget: float  # first-year contributions, before charges
    first_year_cost: float
    commitment: float
    horizon: int
    net_income: float
    categories: Columns
    decided_by: Notice
    reasons: tuple[Notice, ...]
    notes: tuple[Notice, ...]
    solver_gap: float  # in replacement, between the solver's model and the full projection
    frontier: list[dict[str, Any]]

    @property
    def feasible(self) -> bool:
        return not self.reasons

    @property
    def income_per_euro(self) -> float:
        return float(ratio(self.net_income, self.commitment).round(8))

    @property
    def worst_replacement(self) -> float:
        return float(np.nanmin(self.categories["replacement"]))

    @property
    def mean_replacement(self) -> float:
        return mean_rate(self.categories["replacement"], self.categories["in_means"])

    def to_data(self) -> dict[str, Any]:
        return {
            "objective": self.objective,
            "feasible": self.feasible,
            "abondement": self.abondement,
            "rates": dict(self.rates),
            "budget": self.budget,
            "first_year_cost": self.first_year_cost,
            "commitment": self.commitment,
            "horizon": self.horizon,
            "net_income": self.net_income,
            "income_per_euro": self.income_per_euro,
            "worst_replacement": self.worst_replacement,
            "mean_replacement": self.mean_replacement,
            "categories": rows_of(self.categories),
            "decided_by": self.decided_by.sentence,
            "reasons": [notice.sentence for notice in self.reasons],
            "notes": [notice.sentence for notice in self.notes],
            "solver_gap": self.solver_gap,
            "frontier": self.frontier,
        }

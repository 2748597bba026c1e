"""A design, as its reader gets it."""

from collections.abc import Mapping
from typing import Annotated, Any

import numpy as np
from attrs import frozen

from perenne.core.arrays import Floats, Ints, ratio
from perenne.core.notices import Notice
from perenne.core.shapes import Key, Shaped, Shown
from perenne.studies.columns import Columns, rows
from perenne.studies.inputs.goal import Objective


def mean_rate(by_category: Floats, counted: Ints) -> float:
    return round(float(np.average(np.nan_to_num(by_category), weights=counted)), 6)


@frozen(eq=False)
class Design(Shaped):
    """Where the goal is not `feasible`, this is the nearest design, and `reasons` say why."""

    objective: Objective
    abondement: float
    rates: Mapping[str, float]
    budget: float
    first_year_cost: float
    commitment: float
    horizon: int
    net_income: float
    categories: Annotated[Columns, rows("DesignCategory")]
    decided_by: Notice
    reasons: tuple[Notice, ...]
    notes: tuple[Notice, ...]
    solver_gap: float
    frontier: Annotated[list[dict[str, Any]], Key(shape="FrontierPoint")]

    @property
    def feasible(self) -> Shown[bool]:
        return not self.reasons

    @property
    def income_per_euro(self) -> Shown[float]:
        return float(ratio(self.net_income, self.commitment).round(8))

    @property
    def worst_replacement(self) -> Shown[float]:
        return float(np.nanmin(self.categories["replacement"]))

    @property
    def mean_replacement(self) -> Shown[float]:
        return mean_rate(self.categories["replacement"], self.categories["in_means"])

"""What the plan costs the employer, year by year, on today's staff."""

from typing import TYPE_CHECKING, Any

import numpy as np
from attrs import frozen

from perenne.core.actuarial.presence import presence
from perenne.core.arrays import Floats, cents
from perenne.studies.columns import Columns, frame_of, rows_of
from perenne.studies.mandatory import in_todays_euros
from perenne.studies.projection import Projection

if TYPE_CHECKING:
    import pandas as pd


@frozen(eq=False)
class Cost:
    table: Columns

    @property
    def years(self) -> "pd.DataFrame":
        return frame_of(self.table)

    @property
    def commitment(self) -> float:
        """The discounted cost of all years."""
        return float(cents(self.table["discounted"].sum()))

    def to_data(self) -> dict[str, Any]:
        return {"years": rows_of(self.table), "commitment": self.commitment}


def weights(projection: Projection) -> Floats:
    """How much each employee counts in each year: in full in a year that they start at work."""
    study, years = projection.study, projection.years
    assumptions = study.assumptions
    tables = {sex: projection.law.source.table(name) for sex, name in assumptions.mortality.items()}
    staying = presence(study.workforce, study.date, years, tables, assumptions.leaving)
    return np.asarray(staying * (projection.horizon[:, None] > 12 * np.arange(years)))


def compute(projection: Projection) -> Cost:
    assumptions = projection.study.assumptions
    year, weight = np.arange(projection.years), weights(projection)
    sources = {
        name: cents((amounts * weight).sum(axis=0))
        for name, amounts in projection.contributions.employer_cost.items()
    }
    total = cents(sum(sources.values()))
    columns = {
        "year": year,
        "headcount": weight.sum(axis=0).round(6),
        **sources,
        "total": total,
        "discounted": cents(total / (1 + assumptions.discount_rate) ** year),
        "total_real": in_todays_euros(total, 12 * year, assumptions.inflation),
    }
    return Cost(columns)

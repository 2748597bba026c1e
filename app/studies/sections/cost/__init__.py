"""What the plan costs the employer, year by year: on today's staff, and with those to be hired."""

from typing import TYPE_CHECKING, Any

from attrs import frozen

from perenne.core.arrays import cents
from perenne.studies.columns import Columns, frame_of, rows_of
from perenne.studies.projection import Projection
from perenne.studies.sections.cost.bonuses import bonus_table
from perenne.studies.sections.cost.hires import open_group
from perenne.studies.sections.cost.ranges import CostRange, cost_range
from perenne.studies.sections.cost.staff import Outlay, weights, yearly_sums, yearly_table

if TYPE_CHECKING:
    import pandas as pd

__all__ = ["Cost", "closed", "compute", "weights", "yearly_sums", "yearly_table"]


@frozen(eq=False)
class Yearly:
    """Expected amounts, a row for each plan year."""

    table: Columns

    @property
    def years(self) -> "pd.DataFrame":
        return frame_of(self.table)

    @property
    def first_year(self) -> float:
        return float(self.table["total"][0])

    @property
    def commitment(self) -> float:
        """The discounted cost of all years."""
        return float(cents(self.table["discounted"].sum()))

    def to_data(self) -> dict[str, Any]:
        return {"years": rows_of(self.table), "commitment": self.commitment}


@frozen(eq=False)
class OpenGroup(Yearly):
    hires: Columns  # who is taken to be hired, a row for each category

    def to_data(self) -> dict[str, Any]:
        return super().to_data() | {"hires": rows_of(self.hires)}


@frozen(eq=False)
class Cost(Yearly):
    """Its own table is that of today's staff."""

    range: CostRange
    maximum: Yearly  # were everyone to draw the whole abondement
    open: OpenGroup
    bonuses: Yearly | None  # owed with or without the plan, and so in no other total

    @property
    def can_be_more(self) -> bool:
        """Whether the maximum is above what is expected, by more than rounding."""
        return self.maximum.commitment > self.commitment + 1

    def to_data(self) -> dict[str, Any]:
        return super().to_data() | {
            "range": self.range.to_data(),
            "maximum": {
                "first_year": self.maximum.first_year,
                "commitment": self.maximum.commitment,
            },
            "open": self.open.to_data(),
            "bonuses": self.bonuses and self.bonuses.to_data(),
        }


def closed(projection: Projection) -> Yearly:
    """The expected cost of today's staff alone: all that a what-if needs."""
    return Yearly(yearly_table(yearly_sums(projection), projection.study.assumptions))


def compute(projection: Projection) -> Cost:
    assumptions = projection.study.assumptions
    weight, outlay = weights(projection), Outlay.of_staff(projection)
    bonuses = bonus_table(projection.contributions.awards, weight * projection.charged, assumptions)
    return Cost(
        table=yearly_table(outlay.sums(weight), assumptions),
        range=cost_range(outlay, weight, assumptions.discount_rate),
        maximum=Yearly(yearly_table(Outlay.at_most(projection).sums(weight), assumptions)),
        open=OpenGroup(*open_group(projection, outlay, weight)),
        bonuses=Yearly(bonuses) if bonuses else None,
    )

"""What the plan costs the employer, year by year: on today's staff, and with those to be hired."""

from datetime import date
from typing import TYPE_CHECKING, Annotated

import numpy as np
from attrs import frozen

from perenne.core.arrays import cents
from perenne.core.dates import add_years
from perenne.core.model.employer import Employer
from perenne.core.notices import Notice
from perenne.core.rules.reader import LawReader
from perenne.core.shapes import Hidden, Shaped, Shown, parts
from perenne.studies.columns import Columns, frame_of, rows
from perenne.studies.projection import Projection
from perenne.studies.sections.cost.bonuses import bonus_table
from perenne.studies.sections.cost.doubts import Doubts, doubt_prices
from perenne.studies.sections.cost.hires import open_group
from perenne.studies.sections.cost.ranges import CostRange, cost_range
from perenne.studies.sections.cost.staff import Outlay, weights, yearly_sums, yearly_table

if TYPE_CHECKING:
    import pandas as pd

__all__ = [
    "Cost",
    "Doubts",
    "closed",
    "compute",
    "doubt_prices",
    "weights",
    "yearly_sums",
    "yearly_table",
]


@frozen(eq=False)
class Yearly(Shaped):
    """Expected amounts, a row for each plan year."""

    table: Annotated[Columns, rows("CostYear", "years")]

    @property
    def years(self) -> "pd.DataFrame":
        return frame_of(self)

    @property
    def first_year(self) -> float:
        return float(self.table["total"][0])

    @property
    def commitment(self) -> Shown[float]:
        """The discounted cost of all years."""
        return float(cents(self.table["discounted"].sum()))


@frozen(eq=False)
class OpenGroup(Yearly):
    hires: Annotated[Columns, rows("Hires")]


@frozen(eq=False)
class Bonuses(Yearly):
    """Owed with or without the plan, and so in no other total."""

    table: Annotated[Columns, rows("BonusYear", "years")]


@frozen
class AfterTax(Shaped):
    """For an employer that deducts every year's cost from a taxed profit."""

    rate: float
    first_year: float
    commitment: float

    @classmethod
    def of(
        cls, table: Columns, employer: Employer, start: date, law: LawReader
    ) -> "AfterTax | None":
        if (given := employer.corporate_tax_rate) is None:
            return None
        on = np.array([add_years(start, n) for n in table["year"].tolist()], "datetime64[D]")
        rate = law.number("corporate_tax.rate", on, given) if isinstance(given, str) else given
        kept = 1 - np.broadcast_to(np.asarray(rate, dtype=float), on.shape)
        first, whole = cents([table["total"][0] * kept[0], table["discounted"] @ kept]).tolist()
        return cls(round(float(1 - kept[0]), 9), first, whole)


@frozen(eq=False)
class Cost(Yearly):
    """Its own table is that of today's staff."""

    range: CostRange
    maximum: Annotated[Yearly, parts("first_year", "commitment", under="maximum")]
    open: OpenGroup
    bonuses: Bonuses | None
    after_corporate_tax: AfterTax | None
    legal_headcount: int
    doubts: Hidden[tuple[Notice, ...]]

    @property
    def can_be_more(self) -> bool:
        """Whether the maximum is above what is expected, by more than rounding."""
        return self.maximum.commitment > self.commitment + 1


def closed(projection: Projection) -> Yearly:
    """The expected cost of today's staff alone: all that a what-if needs."""
    return Yearly(yearly_table(yearly_sums(projection), projection.study.assumptions))


def compute(projection: Projection) -> Cost:
    assumptions = projection.study.assumptions
    weight, outlay = weights(projection), Outlay.of_staff(projection)
    bonuses = bonus_table(projection.contributions.awards, weight * projection.charged, assumptions)
    table, law = yearly_table(outlay.sums(weight), assumptions), projection.law
    doubts = Doubts.of(projection.study, law)
    notices = tuple(doubts.notices(doubt_prices(projection, doubts.others), law))
    law.absorb((), notices)
    most = yearly_table(Outlay.at_most(projection).sums(weight), assumptions)
    # A budget shared among more people can go to some whose charges are lower.
    is_less = most["total"] < table["total"]
    return Cost(
        table=table,
        range=cost_range(projection, outlay),
        maximum=Yearly({key: np.where(is_less, table[key], most[key]) for key in most}),
        open=OpenGroup(*open_group(projection, outlay, weight)),
        bonuses=Bonuses(bonuses) if bonuses else None,
        after_corporate_tax=AfterTax.of(table, doubts.employer, doubts.on, law),
        legal_headcount=projection.payroll.headcount,
        doubts=notices,
    )

"""The figures met on the way to a points pension, and how to tell them."""

import numpy as np
from attrs import asdict, frozen

from perenne.core.arrays import Floats, Mask
from perenne.core.pensions.regime import Step, Story


@frozen(eq=False)
class Workings:
    points: Floats
    service_value: Floats
    kept: Floats  # the part of the coefficient that an early start causes
    coefficient: Floats
    child_bonus: Floats
    amount: Floats
    is_lump_sum: Mask
    lump_sum: Floats

    def steps(self, scheme: str) -> tuple[Step, ...]:
        figures = asdict(self, recurse=False) | {"whole": self.points * self.service_value}
        story = Story(figures, self.points > 0, f"{scheme}.")
        story.tell(
            "Points",
            "Each year's base × the contractual rate / that year's price of a point gives "
            "{points:,.2f} points.",
            ("base", "contractual_rate", "purchase_price"),
        )
        story.tell(
            "Value",
            "At €{service_value:.5f} a point, they are worth €{whole:,.2f} a year.",
            ("service_value",),
        )
        story.tell(
            "Coefficient",
            "For that start date, this is multiplied by {coefficient:.4f}.",
            ("reduction", "age_factor", "surcote"),
            when=self.coefficient != 1,
        )
        story.tell(
            "Child bonus",
            "Children add €{child_bonus:,.2f}.",
            ("child_bonus",),
            when=self.child_bonus > 0,
        )
        story.tell("Pension", "€{amount:,.2f} a year, gross.")
        story.tell(
            "Lump sum",
            "So few points are paid once instead: €{lump_sum:,.2f}.",
            ("lump_sum",),
            when=~np.isnan(self.lump_sum),
        )
        return story.steps

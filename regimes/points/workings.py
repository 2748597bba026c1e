"""The figures met on the way to a points pension, and how to tell them."""

import numpy as np
from attrs import asdict, frozen

from perenne.core.arrays import Floats, Mask
from perenne.core.pensions.regime import Step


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
        holds = self.points > 0
        return tuple(
            Step(title, sentence, tuple(f"{scheme}.{t}" for t in terms), figures, holds & when)
            for title, sentence, terms, when in (
                (
                    "Points",
                    "Each year's base × the contractual rate / that year's price of a point gives "
                    "{points:,.2f} points.",
                    ("base", "contractual_rate", "purchase_price"),
                    True,
                ),
                (
                    "Value",
                    "At €{service_value:.5f} a point, they are worth €{whole:,.2f} a year.",
                    ("service_value",),
                    True,
                ),
                (
                    "Coefficient",
                    "For that start date, this is multiplied by {coefficient:.4f}.",
                    ("reduction", "age_factor", "surcote"),
                    self.coefficient != 1,
                ),
                (
                    "Child bonus",
                    "Children add €{child_bonus:,.2f}.",
                    ("child_bonus",),
                    self.child_bonus > 0,
                ),
                ("Pension", "€{amount:,.2f} a year, gross.", (), True),
                (
                    "Lump sum",
                    "So few points are paid once instead: €{lump_sum:,.2f}.",
                    ("lump_sum",),
                    ~np.isnan(self.lump_sum),
                ),
            )
        )

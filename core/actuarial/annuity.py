"""The price of a life annuity."""

import numpy as np

from perenne.core.actuarial.mortality import AGES, MortalityTable
from perenne.core.arrays import Floats, Ints


def annuity_factor(
    table: MortalityTable,
    birth_year: Ints,
    age_in_months: Ints,
    rate: float = 0.0,
    months_apart: int = 12,
) -> Floats:
    """The capital that buys one euro a year for life, paid in arrears every `months_apart` months.

    Discounted survivors are taken as linear between birthdays. At a whole age that is the
    usual a(x) + (m − 1) / 2m for m payments a year.
    """
    # Few pairs of generation and age occur, however many people there are.
    pairs, rows = np.unique(birth_year * 10_000 + age_in_months, return_inverse=True)
    generation, months = np.divmod(pairs, 10_000)
    age, part = np.divmod(months, 12)
    span = AGES - int(age.min()) + 1
    discounted = table.survival(generation, age, span + 1) / (1 + rate) ** np.arange(span + 1)
    year, month = np.divmod(part[:, None] + np.arange(0, (span - 1) * 12, months_apart), 12)
    before, after = (np.take_along_axis(discounted, year + step, axis=1) for step in (0, 1))
    alive = before + (after - before) * month / 12
    factor: Floats = (alive[:, 1:].sum(axis=1) / alive[:, 0] * months_apart / 12)[rows]
    return factor

"""The price of a life annuity."""

import numpy as np
from attrs import frozen

from perenne.core.actuarial.mortality import AGES, MortalityTable, alive
from perenne.core.arrays import Floats, Ints


@frozen
class Reversion:
    """The `share` that goes on to a spouse, born so many calendar years and months later."""

    share: float
    table: MortalityTable
    years_later: int = 0
    months_younger: int = 0


@frozen
class Shape:
    """What sets an annuity apart from a level one on a single life.

    Payments due within `guaranteed_years` are made in full whoever is alive. Those after
    `step_years` are 1 + `step` times the first.
    """

    reversion: Reversion | None = None
    guaranteed_years: int = 0
    step: float = 0.0
    step_years: int = 0


_LEVEL = Shape()


def annuity_factor(
    table: MortalityTable,
    birth_year: Ints,
    age_in_months: Ints,
    rate: float = 0.0,
    months_apart: int = 12,
    shape: Shape = _LEVEL,
) -> Floats:
    """The capital that buys one euro a year for life, paid in arrears every `months_apart` months.

    Discounted survivors are taken as linear between birthdays. At a whole age that is the
    usual a(x) + (m − 1) / 2m for m payments a year. Two lives are independent.
    """
    # Few pairs of generation and age occur, however many people there are.
    pairs, rows = np.unique(birth_year * 10_000 + age_in_months, return_inverse=True)
    generation, months = np.divmod(pairs, 10_000)
    spouse = shape.reversion
    youngest = int(months.min()) - (max(spouse.months_younger, 0) if spouse else 0)
    years = max(AGES - youngest // 12, shape.guaranteed_years)
    due = np.arange(months_apart, years * 12 + 1, months_apart)
    certain = (1 + rate) ** (-due / 12)
    worth = alive(table, generation, months, due, rate)
    if spouse:
        born, age = generation + spouse.years_later, months - spouse.months_younger
        widowed = alive(spouse.table, born, age, due, rate) * (1 - worth / certain)
        worth = worth + spouse.share * widowed
    worth = np.where(due <= 12 * shape.guaranteed_years, certain, worth)
    size = 1 + shape.step * (due > 12 * shape.step_years)
    factor: Floats = ((worth * size).sum(axis=1) * months_apart / 12)[rows]
    return factor

"""How far the cost of today's staff can fall from its mean, by who dies, leaves and saves."""

from typing import Annotated

import numpy as np
from attrs import frozen

from perenne.core.actuarial.random_sums import quantiles_of_sum
from perenne.core.arrays import Floats, round_half_up
from perenne.core.shapes import Key, Shaped
from perenne.studies.benefits.capital import QUANTILES
from perenne.studies.columns import Columns, rows
from perenne.studies.sections.cost.staff import Outlay


@frozen(eq=False)
class CostRange(Shaped):
    """Quantiles of each year's total and of the commitment, in whole euros."""

    table: Annotated[Columns, rows("RangeYear", "years")]
    commitment: Annotated[dict[str, float], Key(shape="Quantiles")]


def cost_range(outlay: Outlay, weight: Floats, discount_rate: float) -> CostRange:
    levels, year = list(QUANTILES.values()), np.arange(weight.shape[1])
    totals = [sum(case.values(), np.zeros(weight.shape)) for case in outlay.cases]

    # In one year an employee is gone and costs nothing, or is there in one of the cases.
    yearly = []
    for n in year:
        who = np.flatnonzero(weight[:, n])
        there = weight[who, n]
        amounts = np.array([np.zeros(len(who)), *(total[who, n] for total in totals)])
        chances = np.array([1 - there, *(there * chance[who] for chance in outlay.chances)])
        yearly.append(quantiles_of_sum(amounts, chances, levels))

    # Over all years they stay in one case, and cost what has added up by their last year.
    last = -np.diff(weight, axis=1, append=0)
    discount = (1 + discount_rate) ** -year
    amounts = np.vstack([np.cumsum(total * discount, axis=1).T for total in totals])
    chances = np.vstack([last.T * chance for chance in outlay.chances])
    commitment = round_half_up(quantiles_of_sum(amounts, chances, levels)).tolist()
    return CostRange(
        {"year": year, **dict(zip(QUANTILES, round_half_up(yearly).T, strict=True))},
        dict(zip(QUANTILES, commitment, strict=True)),
    )

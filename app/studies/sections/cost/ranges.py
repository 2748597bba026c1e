"""How far the cost of today's staff can fall from its mean, by who dies, leaves and saves."""

from typing import Annotated

import numpy as np
from attrs import frozen

from perenne.core.actuarial.random_sums import quantiles_of_sum
from perenne.core.arrays import Floats, round_half_up
from perenne.core.model.plan_law import forfait_rate
from perenne.core.shapes import Key, Shaped
from perenne.studies.benefits.capital import QUANTILES
from perenne.studies.budget import yearly_budget
from perenne.studies.columns import Columns, rows
from perenne.studies.projection import Projection
from perenne.studies.sections.cost.staff import Outlay


@frozen(eq=False)
class CostRange(Shaped):
    """Quantiles of each year's total and of the commitment, in whole euros."""

    table: Annotated[Columns, rows("RangeYear", "years")]
    commitment: Annotated[dict[str, float], Key(shape="Quantiles")]


def cost_range(projection: Projection, outlay: Outlay) -> CostRange:
    weight, discount_rate = projection.weights, projection.study.assumptions.discount_rate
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
    most = _within_budget(projection, outlay, totals)
    whole = np.minimum(quantiles_of_sum(amounts, chances, levels), most @ discount)
    commitment = round_half_up(whole).tolist()
    ends = round_half_up(np.minimum(np.transpose(yearly), most))
    return CostRange(
        {"year": year, **dict(zip(QUANTILES, ends, strict=True))},
        dict(zip(QUANTILES, commitment, strict=True)),
    )


def _within_budget(projection: Projection, outlay: Outlay, totals: list[Floats]) -> Floats:
    """The most that each year can cost. The matches are cut by their expected total, so more
    savers than expected would otherwise seem to draw more than the budget."""
    plan, payroll, law = projection.study.plan, projection.payroll, projection.law
    if plan.abondement.budget is None:
        return np.full(projection.years, np.inf)
    charged = 1 + forfait_rate(plan, payroll, "abondement", law).max(axis=0)
    cases = zip(totals, outlay.cases, strict=True)
    rest = np.max([total - charged * case["abondement"] for total, case in cases], axis=0)
    # Unilateral payments are made even if they pass it.
    given = (
        projection.contributions.abondement - projection.contributions.match
    ) * projection.charged
    spent = np.maximum(yearly_budget(plan, payroll, law), given.sum(axis=0))
    return np.asarray(np.maximum(rest, 0).sum(axis=0) + charged * spent)

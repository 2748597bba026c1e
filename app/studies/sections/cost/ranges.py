"""How far the cost of today's staff can fall from its mean, by who dies, leaves and saves."""

from collections.abc import Iterator
from typing import Annotated

import numpy as np
from attrs import evolve, frozen

from perenne.core.actuarial.random_sums import quantiles_of_sum
from perenne.core.arrays import Floats, ratio, round_half_up
from perenne.core.model.abondement import Abondement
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
    discount = (1 + discount_rate) ** -year
    totals = [sum(case.values(), np.zeros(weight.shape)) for case in outlay.cases]

    def ends(costs: list[Floats], levels: list[float], certain: Floats) -> Floats:
        """Levels × years, then the commitment."""
        # Over all years an employee stays in one case, and costs what adds up by their last year.
        last = -np.diff(weight, axis=1, append=0)
        amounts = np.vstack([np.cumsum(cost * discount, axis=1).T for cost in costs])
        chances = np.vstack([last.T * chance for chance in outlay.chances])
        whole = quantiles_of_sum(amounts, chances, levels) + certain @ discount
        return np.column_stack([_yearly(costs, outlay, weight, levels) + certain, whole])

    if projection.study.plan.abondement.budget is None:
        found = ends(totals, levels, np.zeros(len(year)))
    else:
        damped = zip(levels, _within_budget(projection, outlay, totals, levels), strict=True)
        found = np.vstack([ends(costs, [level], certain) for level, (costs, certain) in damped])
    found = round_half_up(np.sort(found, axis=0))
    return CostRange(
        {"year": year, **dict(zip(QUANTILES, found[:, :-1], strict=True))},
        dict(zip(QUANTILES, found[:, -1].tolist(), strict=True)),
    )


def _yearly(costs: list[Floats], outlay: Outlay, weight: Floats, levels: list[float]) -> Floats:
    """In one year an employee is gone and costs nothing, or is there in one of the cases."""
    yearly = []
    for n in range(weight.shape[1]):
        who = np.flatnonzero(weight[:, n])
        there = weight[who, n]
        amounts = np.array([np.zeros(len(who)), *(cost[who, n] for cost in costs)])
        chances = np.array([1 - there, *(there * chance[who] for chance in outlay.chances)])
        yearly.append(quantiles_of_sum(amounts, chances, levels))
    return np.transpose(yearly)


def _within_budget(
    projection: Projection, outlay: Outlay, totals: list[Floats], levels: list[float]
) -> Iterator[tuple[list[Floats], Floats]]:
    """For each level: what each employee costs in each case, and a yearly sum that is certain.

    The company pays the lesser of its budget and all that is drawn, which is no sum over people.
    Each year takes the straight line from the mean of what is drawn to that level's quantile:
    flat where both pass the budget, and of slope 1 where neither does.
    """
    plan, payroll, law = projection.study.plan, projection.whole_payroll, projection.law.aside()
    weight, cases = projection.weights, (payroll, payroll.without_saving())[: len(totals)]
    uncut = [projection.regime.contributions(plan, case, law) for case in cases]
    drawn = [paid.abondement * projection.charged for paid in uncut]
    given = (uncut[0].abondement - uncut[0].match) * projection.charged
    budget = yearly_budget(plan, payroll, law)

    def expected(amounts: list[Floats]) -> Floats:
        both = zip(amounts, outlay.chances, strict=True)
        return sum((chance @ (amount * weight) for amount, chance in both), np.zeros(()))

    # Each euro of abondement is charged as it is on average.
    bare = evolve(plan, abondement=Abondement())
    rest = projection.regime.contributions(bare, payroll, law).total_cost * projection.charged
    rests, paid = [rest] * len(totals), expected([case["abondement"] for case in outlay.cases])
    charged, mean = ratio(expected(totals) - expected(rests), paid), expected(drawn)
    given_ends = _yearly([given] * len(totals), outlay, weight, levels)
    for end, given_end in zip(_yearly(drawn, outlay, weight, levels), given_ends, strict=True):
        # Unilateral payments are made even if they pass the budget.
        spent, gap = np.maximum(np.minimum(end, budget), given_end), end - mean
        slope = np.where(abs(gap) > 0.005, np.clip(ratio(spent - paid, gap), 0, 1), mean < budget)
        costs = [rest + charged * slope * amount for amount in drawn]
        # Where the budget is out of reach, each employee's own charges hold.
        is_free = np.maximum(end, mean) <= budget
        costs = [np.where(is_free, *both) for both in zip(totals, costs, strict=True)]
        yield costs, np.where(is_free, 0, charged * (spent - slope * end))

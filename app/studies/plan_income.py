"""What the plan's annuity adds to each employee's income, after levies and after tax."""

import numpy as np

from perenne.core.arrays import Floats, ratio
from perenne.core.dates import first_day
from perenne.core.model.income import Household, PensionIncome, Taxation
from perenne.core.model.origin import Origin
from perenne.core.model.plan import MONTHS_IN
from perenne.studies.projection import Projection


def origin_shares(projection: Projection) -> dict[Origin, Floats]:
    """Each origin's share of the expected capital, taken to hold in every scenario."""
    plan, horizon = projection.study.plan, projection.horizon
    assets = projection.study.assumptions.assets
    mean = {name: np.exp(np.array(asset.drift / 12)) for name, asset in assets.items()}
    funds = np.array([plan.funds[name].monthly_growth(mean) for name in plan.grid.funds])
    steps = plan.grid.weights @ funds * (1 - plan.management_fee) ** (1 / 12)
    # What a euro is expected to become, by months left.
    grown = np.cumprod(np.append(1, steps[plan.grid.step_at(np.arange(horizon.max()) + 1)]))
    # A year's payments are made, on average, this many months into it.
    paid_at = 12 * np.arange(projection.years) + (12 + MONTHS_IN[plan.frequency]) // 2
    worth = grown[np.maximum(horizon[:, None] - paid_at, 0)] * projection.worked
    worth *= 1 - plan.entry_fee
    expected = {
        origin: (paid * worth).sum(axis=1) + projection.opening[origin] * grown[horizon]
        for origin, paid in projection.contributions.by_origin.items()
    }
    total = sum(expected.values())
    return {origin: ratio(amount, total) for origin, amount in expected.items()}


def net_annuities(projection: Projection, annuity: Floats) -> Floats:
    """Three matrices like `annuity`, which is people × cases: net, net of tax, and with pensions.

    They are NaN where the tax rules do not reach.
    """
    law, on, people = projection.law, first_day(projection.start), projection.study.workforce
    taxation: Taxation = law.source.one("perenne_taxation")
    result = np.full((3, *annuity.shape), np.nan)
    covered = np.flatnonzero(taxation.covers(on, law))
    if len(covered):
        rows, gross = covered.repeat(annuity.shape[1]), annuity[covered].ravel()
        home, pensions = Household.of(people, on), projection.pension_income
        found = projection.regime.net_annuity(
            {origin: share[rows] * gross for origin, share in origin_shares(projection).items()},
            people.age_in_months(on)[rows] // 12,
            PensionIncome(
                pensions.base[rows],
                pensions.complementary[rows],
                pensions.complementary_child_bonus[rows],
            ),
            Household(home.couple[rows], home.children[rows], home.age[rows]),
            on[rows],
            law,
        )
        law.warn(
            "The annuity can lift some employees into a higher CSG band. What their pensions "
            "then lose is counted only in total_replacement_net_of_tax.",
            people.ids[np.unique(rows[found.higher_band])],
        )
        amounts = (found.net, found.net_of_tax, found.with_pensions)
        result[:, covered] = np.reshape(amounts, (3, len(covered), -1))
    return result

"""What the plan's annuity adds to each employee's income, after levies and after tax."""

from collections.abc import Mapping

import numpy as np

from perenne.core.actuarial.markets import Market
from perenne.core.arrays import Floats, Ints, ratio
from perenne.core.dates import first_day
from perenne.core.model.contributions import NetAnnuity
from perenne.core.model.income import Household, PensionIncome, Taxation
from perenne.core.model.origin import Origin
from perenne.core.model.plan import MONTHS_IN, Plan
from perenne.studies.projection import Projection


def _expected_growth(plan: Plan, market: Market) -> Floats:
    """What a euro is expected to become, by months left."""
    mean = {name: np.exp(np.array(asset.drift / 12)) for name, asset in market.assets.items()}
    funds = np.array([plan.funds[name].monthly_growth(mean) for name in plan.grid.funds])
    steps = plan.grid.weights @ funds * (1 - plan.management_fee) ** (1 / 12)
    return np.cumprod(np.append(1, steps[plan.grid.step_at(np.arange(market.months) + 1)]))


def origin_shares(projection: Projection) -> dict[Origin, Floats]:
    """Each origin's share of the expected capital, taken to hold in every scenario."""
    horizon = projection.horizon
    worth, held = np.empty((len(horizon), projection.years)), np.empty(len(horizon))
    for investment in projection.investments:
        for rows, plan in investment.groups:
            grown = _expected_growth(plan, investment.market)
            # A year's payments are made, on average, this many months into it.
            paid_at = 12 * np.arange(projection.years) + (12 + MONTHS_IN[plan.frequency]) // 2
            left = np.maximum(horizon[rows, None] - paid_at, 0)
            worth[rows], held[rows] = grown[left] * (1 - plan.entry_fee), grown[horizon[rows]]
    worth *= projection.worked
    expected = {
        origin: (paid * worth).sum(axis=1) + projection.opening[origin] * held
        for origin, paid in projection.contributions.by_origin.items()
    }
    total = sum(expected.values())
    return {origin: ratio(amount, total) for origin, amount in expected.items()}


def net_annuities(projection: Projection, annuity: Floats) -> Floats:
    """Three matrices like `annuity`, which is people × cases: net, net of tax, and with pensions.

    They are NaN where the tax rules do not reach.
    """
    shares = origin_shares(projection)
    rows, cases = _covered(projection).repeat(annuity.shape[1]), annuity.shape[1]
    result = np.full((3, *annuity.shape), np.nan)
    if len(rows):
        gross = annuity[rows[::cases]].ravel()
        found = _taxed(
            projection, {key: share[rows] * gross for key, share in shares.items()}, rows
        )
        projection.law.note(
            "The annuity can lift some employees into a higher CSG band. What their pensions "
            "then lose is counted only in total_replacement_net_of_tax.",
            projection.study.workforce.ids[np.unique(rows[found.higher_band])],
        )
        amounts = (found.net, found.net_of_tax, found.with_pensions)
        result[:, rows[::cases]] = np.reshape(amounts, (3, -1, cases))
    return result


def net_of_tax(projection: Projection, annuities: Mapping[Origin, Floats]) -> Floats:
    """What each employee keeps of these annuities, on top of their mandatory pensions."""
    return _taxed(projection, annuities, np.arange(len(projection.start))).net_of_tax


def _covered(projection: Projection) -> Ints:
    taxation: Taxation = projection.law.source.one("perenne_taxation")
    return np.flatnonzero(taxation.covers(first_day(projection.start), projection.law))


def _taxed(projection: Projection, annuities: Mapping[Origin, Floats], rows: Ints) -> NetAnnuity:
    on, people = first_day(projection.start), projection.study.workforce
    home, pensions = Household.of(people, on), projection.pension_income
    return projection.regime.net_annuity(
        annuities,
        people.age_in_months(on)[rows] // 12,
        PensionIncome(
            pensions.base[rows],
            pensions.complementary[rows],
            pensions.complementary_child_bonus[rows],
        ),
        Household(home.couple[rows], home.children[rows], home.age[rows]),
        on[rows],
        projection.law,
    )

"""What the plan's annuity or capital leaves each employee, after levies and after tax."""

from collections.abc import Mapping
from typing import TypeAlias

import numpy as np

from perenne.core.actuarial.markets import Market
from perenne.core.arrays import Dates, Floats, Ints, ratio
from perenne.core.dates import first_day
from perenne.core.model.contributions import LumpSumRegime, NetAnnuity
from perenne.core.model.income import Household, PensionIncome, Taxation
from perenne.core.model.origin import Origin
from perenne.core.model.plan import MONTHS_IN, Plan
from perenne.studies.projection import Projection

Shares: TypeAlias = Mapping[Origin, Floats]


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


def net_annuities(projection: Projection, annuity: Floats, shares: Shares) -> Floats:
    """Three matrices like `annuity`, which is people × cases: net, net of tax, and with pensions.

    They are NaN where the tax rules do not reach.
    """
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


def net_capitals(projection: Projection, capital: Floats, shares: Shares) -> Floats:
    """What may leave at once of `capital`, low, median and high, net of levies and tax."""
    regime, result, cases = projection.regime, np.full(capital.shape, np.nan), capital.shape[1]
    rows = _covered(projection).repeat(cases)
    if len(rows) and isinstance(regime, LumpSumRegime):
        gross, worked = capital[rows[::cases]].ravel(), projection.worked
        paid = {
            origin: ((amounts * worked).sum(axis=1) + projection.opening[origin])[rows]
            for origin, amounts in projection.contributions.by_origin.items()
        }
        parts = {origin: share[rows] * gross for origin, share in shares.items()}
        # Only a small annuity can be bought out, so more savings can mean less capital. To keep
        # the range in order, the low case takes no buy-out that the median lacks.
        annuity = np.maximum(capital, capital[:, 1:2]) / projection.annuity_price[:, None]
        tested = {o: share[rows] * annuity[rows[::cases]].ravel() for o, share in shares.items()}
        net = regime.net_capital(
            parts, paid, tested, *_households(projection, rows), projection.law
        )
        result[rows[::cases]] = np.maximum.accumulate(net.reshape(-1, cases), axis=1)
    return result


def net_of_tax(projection: Projection, annuities: Mapping[Origin, Floats]) -> Floats:
    """What each employee keeps of these annuities, on top of their mandatory pensions."""
    return _taxed(projection, annuities, np.arange(len(projection.start))).net_of_tax


def _covered(projection: Projection) -> Ints:
    taxation: Taxation = projection.law.source.one("perenne_taxation")
    return np.flatnonzero(taxation.covers(first_day(projection.start), projection.law))


def _taxed(projection: Projection, annuities: Mapping[Origin, Floats], rows: Ints) -> NetAnnuity:
    age = projection.study.workforce.age_in_months(first_day(projection.start))[rows] // 12
    homes = _households(projection, rows)
    return projection.regime.net_annuity(annuities, age, *homes, projection.law)


def _households(projection: Projection, rows: Ints) -> tuple[PensionIncome, Household, Dates]:
    """Of these employees, with the day on which each retires."""
    on, pensions = first_day(projection.start), projection.pension_income
    home = Household.of(projection.study.workforce, on)
    amounts = (pensions.base, pensions.complementary, pensions.complementary_child_bonus)
    return (
        PensionIncome(*(amount[rows] for amount in amounts)),
        Household(home.couple[rows], home.children[rows], home.age[rows]),
        on[rows],
    )

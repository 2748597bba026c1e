"""Savings the obvious way: one account, month by month. The kernel's oracle and baseline."""

import numpy as np

MONTHS = {"monthly": 1, "quarterly": 3, "half-yearly": 6, "annual": 12}


def fund_growth(plan, assets, months, scenarios):
    """What a euro in each of the grid's funds becomes in each month: months × funds × scenarios."""
    growth = np.empty((months, len(plan.grid.funds), scenarios))
    for rank, name in enumerate(plan.grid.funds):
        fund = plan.funds[name]
        if fund.rate is None:
            gross = sum(
                share * np.array([month[asset] for month in assets[:months]])
                for asset, share in fund.mix.items()
            )
        else:
            gross = (1 + fund.rate) ** (1 / 12)
        growth[:, rank] = gross * ((1 - fund.fee) * (1 - plan.management_fee)) ** (1 / 12)
    return growth


def accumulate(plan, growth, yearly, horizon, opening=0.0, until=None):
    """One compartment of one employee, in every scenario at once."""
    names = plan.grid.funds
    steps = [
        (step.above * 12, np.array([[step.shares.get(name, 0.0)] for name in names]))
        for step in plan.grid.steps
    ]
    rebalancing, interval = MONTHS[plan.rebalancing], MONTHS[plan.frequency]
    holdings = np.zeros(growth.shape[1:])
    holdings[0] = opening
    owed = 0.0
    for month in range(horizon if until is None else until):
        if month % rebalancing == 0:
            shares = next(shares for above, shares in steps if horizon - month > above)
            holdings = shares * holdings.sum(axis=0)
        holdings *= growth[month]
        owed += yearly[month // 12] / 12
        if (month + 1) % interval == 0 or month + 1 == horizon:
            holdings += shares * owed * (1 - plan.entry_fee)
            owed = 0.0
    return holdings.sum(axis=0)

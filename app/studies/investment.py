"""How each employee's savings are invested: in their own grid, or else the plan's default."""

from collections.abc import Iterator

import numpy as np
from attrs import evolve, frozen

from perenne.core.actuarial.accumulation import fund_prices
from perenne.core.actuarial.markets import ManagedModel, Market, MarketModel
from perenne.core.actuarial.markets.supplied import SCENARIO_FILE
from perenne.core.arrays import Floats, Ints
from perenne.core.errors import require, suggest
from perenne.core.model.plan import Plan
from perenne.core.rules.reader import LawReader
from perenne.studies.inputs.study import Study


@frozen(eq=False)
class Investment:
    """Plans that differ only by the grid that they follow, so that they share their funds' prices.

    `groups` has each plan, with the rows of the employees who are in its grid.
    """

    model: MarketModel
    market: Market
    groups: list[tuple[Ints, Plan]]

    @property
    def plan(self) -> Plan:
        """Any of them, for its funds and fees."""
        return self.groups[0][1]

    def asset_growth(self) -> Iterator[dict[str, Floats]]:
        """Monthly growth of the assets in each scenario, until the last retirement."""
        return self.model.growth(self.market, self.plan.assets)

    def prices(self) -> Floats:
        market = self.market
        return fund_prices(self.plan, self.asset_growth(), market.months, market.scenarios)


def investments(study: Study, origin: int, months: int, law: LawReader) -> list[Investment]:
    """One for everybody, unless the market model manages savings: it has funds for each grid."""
    plan, assumed, supplied = study.plan, study.assumptions, study.own_scenarios
    models: dict[str, MarketModel] = law.source.named("perenne_market_models")
    name = SCENARIO_FILE if supplied else assumed.market
    require(name in models, "assumptions.market", f"no model {name!r}", suggest(name, models))
    draws = assumed.scenarios, assumed.seed
    model = models[name]
    market = Market(assumed.assets, origin, months, *draws, assumed.inflation, supplied)
    followed = study.grids
    rows = {grid: np.flatnonzero(followed == grid) for grid in np.unique(followed).tolist()}
    if not isinstance(model, ManagedModel):
        funds = {fund for grid in rows for fund in plan.grids[grid].funds}
        plan = evolve(plan, grids={**plan.grids, **{g: plan.grids[g].over(funds) for g in rows}})
        return [Investment(model, market, [(rows[g], evolve(plan, default_grid=g)) for g in rows])]
    found = []
    for grid, who in rows.items():
        law.warn(
            "Under the market model {model}, savings follow its own path for the profile "
            "{profile}: the plan's funds, their fees and the grid's steps play no part.",
            model=name,
            profile=plan.grids[grid].profile,
        )
        managed, its_market = model.invested(evolve(plan, default_grid=grid), market)
        found.append(Investment(model, its_market, [(who, managed)]))
    return found

"""The Chaire TDTE's model: a managed account's mean return and volatility, by years left.

The kernel shares its work between people by mixing funds whose prices are the same for all. So each
year's mean and volatility are met, exactly, by a mix of one risky fund and two sure ones.
"""

from collections.abc import Iterator
from pathlib import Path

import numpy as np
from attrs import evolve, frozen

from perenne.core.actuarial.markets import Asset, BlackScholes, Market
from perenne.core.arrays import Floats
from perenne.core.errors import require
from perenne.core.files.toml_file import TomlFile
from perenne.core.model.grid import Fund, Grid, GridStep
from perenne.core.model.plan import Plan

_RISKY = "tdte"
_HEADROOM = 1.1  # the risky fund is this much riskier than any year, which leaves room for the rest


@frozen
class Tdte:
    figures: Path
    name: str = "tdte"

    def moments(self, profile: str) -> tuple[Floats, Floats]:
        """The mean and the standard deviation of the real return, with 1, 2, ... years left."""
        data = TomlFile.read(self.figures).data
        message = f"{self.name} has no path for the profile {profile}"
        remedy = f"Use a grid whose profile is {' or '.join(data['profiles'])}, or another market"
        require(profile in data["profiles"], "assumptions.market", message, remedy)
        path = {key: np.array(row) / 100 for key, row in data["profiles"][profile].items()}
        risks = {name: path[name] * size for name, size in data["volatility"].items()}
        together = 2 * data["equity_bond_correlation"] * risks["equity"] * risks["bonds"]
        return path["mean"], np.sqrt(sum(risk**2 for risk in risks.values()) + together)

    def invested(self, plan: Plan, market: Market) -> tuple[Plan, Market]:
        mean, deviation = self.moments(plan.grid.profile)
        top, spread = mean[deviation.argmax()], _HEADROOM * deviation.max()
        risky = deviation / spread
        sure = (mean - risky * top) / (1 - risky)  # what the rest of the account must earn
        high = (1 - risky) * (sure - sure.min()) / np.ptp(sure)
        shares = np.column_stack([risky, high, np.maximum(1 - risky - high, 0)]).tolist()
        steps = [
            GridStep(year, dict(zip((_RISKY, "high", "low"), row, strict=True)))
            for year, row in enumerate(shares)
        ]
        prices = 1 + market.inflation
        funds = {
            _RISKY: Fund({_RISKY: 1.0}),
            "high": Fund(rate=(1 + sure.max()) * prices - 1),
            "low": Fund(rate=(1 + sure.min()) * prices - 1),
        }
        asset = Asset(np.log((1 + top) * prices), np.sqrt(np.log1p((spread / (1 + top)) ** 2)))
        grids = {plan.default_grid: Grid(tuple(steps), plan.grid.profile)}
        managed = evolve(plan, funds=funds, grids=grids, rebalancing="annual")
        return managed, evolve(market, assets={_RISKY: asset})

    def growth(self, market: Market, wanted: list[str]) -> Iterator[dict[str, Floats]]:
        return BlackScholes().growth(market, wanted)

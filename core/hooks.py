"""The hooks through which every plugin, bundled or not, extends Perenne."""

from collections.abc import Iterable
from pathlib import Path
from typing import TYPE_CHECKING, Protocol

import pluggy

if TYPE_CHECKING:
    from perenne.core.actuarial.markets import MarketModel
    from perenne.core.actuarial.mortality import MortalityTable
    from perenne.core.calculation import Calculation
    from perenne.core.model.contributions import PlanRegime
    from perenne.core.model.grid import RiskIndicator
    from perenne.core.model.income import Taxation
    from perenne.core.pensions.regime import Regime
    from perenne.core.rules.formulas import Formula

PROJECT = "perenne"
hookimpl = pluggy.HookimplMarker(PROJECT)
_hookspec = pluggy.HookspecMarker(PROJECT)


class Hooks(Protocol):
    @_hookspec
    def perenne_rulesets(self) -> Iterable[Path]:
        """Folders of rules, beyond the one that holds the plugin's plugin.toml."""

    @_hookspec
    def perenne_formulas(self) -> "Iterable[Formula]":
        """Steps of the law that are code, each from its date."""

    @_hookspec
    def perenne_regimes(self) -> "Iterable[Regime]":
        """Mandatory pension schemes. One with the name of an earlier one replaces it."""

    @_hookspec
    def perenne_mortality_tables(self) -> "Iterable[MortalityTable]":
        """Mortality tables, which studies choose by name."""

    @_hookspec
    def perenne_market_models(self) -> "Iterable[MarketModel]":
        """Generators of market scenarios, which studies choose by name."""

    @_hookspec
    def perenne_risk_indicators(self) -> "Iterable[RiskIndicator]":
        """Ways of classing funds by risk. The rule per.grid.risk_indicator names the one used."""

    @_hookspec
    def perenne_calculations(self) -> "Iterable[Calculation]":
        """Computations that rule examples can name."""

    @_hookspec(firstresult=True)
    def perenne_liabilities(self) -> object:
        """The law of the employer's other promises, such as the retirement indemnity."""

    @_hookspec(firstresult=True)
    def perenne_plan_regime(self) -> "PlanRegime":
        """The law of the company plan. The last plugin to answer wins."""

    @_hookspec(firstresult=True)
    def perenne_taxation(self) -> "Taxation":
        """The way from gross to net and net of tax. The last plugin to answer wins."""

"""Base law and its regimes, registered through the same hooks as any other plugin."""

from importlib.resources import files
from pathlib import Path
from typing import TYPE_CHECKING

from perenne.core.hooks import hookimpl

# Formulas are imported when asked for, so that looking up a rule starts fast.
if TYPE_CHECKING:
    from perenne.core.actuarial.markets import MarketModel
    from perenne.core.actuarial.mortality import MortalityTable
    from perenne.core.calculation import Calculation
    from perenne.core.model.contributions import PlanRegime
    from perenne.core.model.grid import RiskIndicator
    from perenne.core.model.income import Taxation
    from perenne.core.pensions.regime import Regime
    from perenne.core.rules.formulas import Formula

_RULESETS = Path(str(files("perenne.rulesets")))
_NOT_RULES = ("defaults", "mortality")


@hookimpl
def perenne_rulesets() -> list[Path]:
    return [path for path in sorted(_RULESETS.glob("*/")) if path.name not in _NOT_RULES]


@hookimpl
def perenne_formulas() -> "list[Formula]":
    from perenne.regimes.agirc_arrco import formulas as agirc_arrco
    from perenne.regimes.cnav import formulas as cnav
    from perenne.regimes.income import formulas as income
    from perenne.regimes.per import formulas as per

    return [*per.FORMULAS, *cnav.FORMULAS, *agirc_arrco.FORMULAS, *income.FORMULAS]


@hookimpl
def perenne_regimes() -> "list[Regime]":
    from perenne.regimes.agirc_arrco import AgircArrco
    from perenne.regimes.cnav import Cnav

    return [Cnav(), AgircArrco()]


@hookimpl
def perenne_mortality_tables() -> "list[MortalityTable]":
    from perenne.core.actuarial.mortality import MortalityTable

    paths = sorted(_RULESETS.glob("mortality/*.toml"))
    return [MortalityTable.read(path, is_bundled=True) for path in paths]


@hookimpl
def perenne_market_models() -> "list[MarketModel]":
    from perenne.core.actuarial.markets import BlackScholes
    from perenne.core.actuarial.markets.supplied import ScenarioFile
    from perenne.core.actuarial.markets.tdte import Tdte

    return [BlackScholes(), Tdte(_RULESETS / "defaults" / "tdte.toml"), ScenarioFile()]


@hookimpl
def perenne_plan_regime() -> "PlanRegime":
    from perenne.regimes.per import Per

    return Per()


@hookimpl
def perenne_taxation() -> "Taxation":
    from perenne.regimes.income import FrenchTaxation

    return FrenchTaxation()


@hookimpl
def perenne_risk_indicators() -> "list[RiskIndicator]":
    from perenne.regimes.per.grids import Srri

    return [Srri()]


@hookimpl
def perenne_calculations() -> "list[Calculation]":
    from perenne.regimes.per.calculations import CALCULATIONS

    return [*CALCULATIONS]

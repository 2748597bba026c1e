"""The files that a study's market assumptions name: price histories, or whole scenarios."""

from typing import Any

import numpy as np

from perenne.core.actuarial.markets import Asset, Scenarios
from perenne.core.actuarial.markets.calibration import (
    FEWEST_RETURNS,
    Estimate,
    correlation_of,
    estimate,
)
from perenne.core.errors import InputError, Problem
from perenne.core.files.toml_file import TomlFile
from perenne.core.model.grid import PriceHistory
from perenne.core.model.plan import Plan
from perenne.core.notices import Notice
from perenne.readers.beside import Beside
from perenne.readers.grids import read_prices
from perenne.readers.mortality import names_a_file
from perenne.readers.scenarios import read_scenarios
from perenne.studies.inputs.assumptions import MAX_SCENARIOS, Assumptions
from perenne.studies.inputs.defaults import bundled

_CALIBRATED = (
    "The drift of {asset}, {drift}, is estimated from {years} years of prices: "
    "its standard error is {error}, which the ranges do not include."
)


def supplied(
    assumed: Assumptions, plan: Plan, file: TomlFile, beside: Beside
) -> tuple[Scenarios | None, dict[str, Any], tuple[Notice, ...]]:
    """The file of scenarios that `market` names, the assumptions that it settles, and warnings."""
    if not names_a_file(assumed.market):
        return None, {}, ()
    if "assets" not in assumed.sources:
        remedy = "Remove it: the scenario file gives every asset's returns"
        raise InputError(file.problem(("assumptions", "assets"), "would play no part", remedy))
    offered = sorted({asset for fund in plan.funds.values() for asset in fund.mix})
    scenarios, notices = read_scenarios(beside(assumed.market), offered, plan.assets)
    # These only sum the file up, in results and in the split of an annuity by origin.
    assets = {name: _summary(scenarios, name) for name in scenarios.growth}
    count = assumed.scenarios
    if "scenarios" in assumed.sources:
        count = min(scenarios.shape[1], MAX_SCENARIOS)
    return scenarios, {"assets": assets, "scenarios": count, "seed": assumed.seed}, notices


def table_in(data: Any, key: str) -> dict[str, Any]:
    """A setting of another shape is passed over: an object, or a fault to refuse with the rest."""
    found = data.get(key) if isinstance(data, dict) else None
    return found if isinstance(found, dict) else {}


def _summary(scenarios: Scenarios, asset: str) -> dict[str, float]:
    log_returns = np.log(scenarios.growth[asset]).ravel()
    found = Estimate.of(log_returns, np.full(len(log_returns), scenarios.months_apart / 12))
    remedy = "Give each period's return, as 0.05 or 5%, and not a price or an index"
    return _plausible(_figures(found), scenarios.file, remedy, asset)


def _figures(found: Estimate) -> dict[str, float]:
    return {"drift": round(found.drift, 6), "volatility": round(found.volatility, 6)}


def _plausible(figures: dict[str, float], file: str, remedy: str, field: str) -> dict[str, float]:
    for key, figure in figures.items():
        try:
            Asset(**{"drift": 0.0, "volatility": 0.0, key: figure})  # type: ignore[arg-type]
        except InputError:
            message = f"implies a {key} of {figure:.0%} a year"
            raise InputError(Problem(message, remedy, file, field=field)) from None
    return figures


def calibrate(assumed: dict[str, Any], file: TomlFile, beside: Beside) -> tuple[Notice, ...]:
    """Fill in the assets that a file gives in part: from their `prices`, or else the defaults."""
    if not (said := table_in(assumed, "assets")):
        return ()
    usual = bundled("assumptions")["assets"]["value"]
    assets = assumed["assets"] = usual | {
        name: usual.get(name, {}) | own if isinstance(own, dict) else own
        for name, own in said.items()
    }
    histories, notices = {}, []
    for name in [name for name in assets if "prices" in table_in(assets, name)]:
        if not isinstance(path := assets[name].pop("prices"), str):
            place, remedy = ("assumptions", "assets", name, "prices"), 'Write prices = "prices.csv"'
            raise InputError(file.problem(place, "does not fit here", remedy))
        histories[name] = history = read_prices(source := beside(path))
        if len(history.prices) <= FEWEST_RETURNS:
            remedy = f"Give at least {FEWEST_RETURNS + 1} prices, over as many years as you can"
            raise InputError(Problem("is too short to calibrate on", remedy, str(source)))
        found, own = estimate(history), said[name]
        figures = {key: value for key, value in _figures(found).items() if key not in own}
        remedy = f"Check its prices, or give that figure under [assumptions.assets.{name}]"
        assets[name] |= _plausible(figures, str(source), remedy, "price")
        if "drift" in figures:
            shown = {"drift": f"{found.drift:.1%}", "error": f"{found.drift_error:.1%}"}
            notices.append(
                Notice(_CALIBRATED, {"asset": name, "years": f"{found.years:.1f}"} | shown)
            )
    _correlate(assets, histories, file)
    return tuple(notices)


def _correlate(assets: dict[str, Any], histories: dict[str, PriceHistory], file: TomlFile) -> None:
    names = list(histories)
    unsaid = [
        (row, column)
        for row, name in enumerate(names)
        for column, other in enumerate(names[:row])
        if other not in table_in(assets[name], "correlation")
        and name not in table_in(assets[other], "correlation")
    ]
    if not unsaid:
        return
    if (matrix := correlation_of(list(histories.values()))) is None:
        message = f"the prices of {', '.join(names)} share too few dates to be correlated"
        remedy = f"Quote them on {FEWEST_RETURNS + 1} common dates, or give each correlation"
        raise InputError(file.problem(("assumptions", "assets", names[-1]), message, remedy))
    for row, column in unsaid:
        if isinstance(given := assets[names[row]].setdefault("correlation", {}), dict):
            given[names[column]] = float(matrix[row, column])

"""The formula behind every scheme that rules declare under `points_schemes`."""

from typing import TYPE_CHECKING

from perenne.core.hooks import hookimpl

# Formulas are imported when asked for, so that looking up a rule starts fast.
if TYPE_CHECKING:
    from perenne.core.calculation import Calculation
    from perenne.core.pensions.regime import RegimeFamily


@hookimpl
def perenne_regimes() -> "list[RegimeFamily]":
    from perenne.regimes.points import PointsSchemes

    return [PointsSchemes()]


@hookimpl
def perenne_calculations() -> "list[Calculation]":
    from perenne.regimes.points.calculations import CALCULATIONS

    return list(CALCULATIONS)

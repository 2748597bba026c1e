"""The civil pension. The RAFP and Ircantec need no code: their rules declare them."""

from typing import TYPE_CHECKING

from perenne.core.hooks import hookimpl

# Formulas are imported when asked for, so that looking up a rule starts fast.
if TYPE_CHECKING:
    from perenne.core.calculation import Calculation
    from perenne.core.pensions.regime import Regime


@hookimpl
def perenne_regimes() -> "list[Regime]":
    from perenne.regimes.civil_service import CivilService

    return [CivilService()]


@hookimpl
def perenne_calculations() -> "list[Calculation]":
    from perenne.regimes.civil_service.calculations import CALCULATIONS

    return list(CALCULATIONS)

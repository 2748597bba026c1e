"""The retirement indemnity and defined benefit pensions."""

from typing import TYPE_CHECKING

from perenne.core.hooks import hookimpl

# Formulas are imported when asked for, so that looking up a rule starts fast.
if TYPE_CHECKING:
    from perenne.core.calculation import Calculation
    from perenne.core.model.liabilities import LiabilityRegime


@hookimpl
def perenne_liabilities() -> "LiabilityRegime":
    from perenne.regimes.liabilities import FrenchLiabilities

    return FrenchLiabilities()


@hookimpl
def perenne_calculations() -> "list[Calculation]":
    from perenne.regimes.liabilities.calculations import CALCULATIONS

    return list(CALCULATIONS)

"""Notional accounts, in the place of the general scheme's formula."""

from typing import TYPE_CHECKING

from perenne.core.hooks import hookimpl

# Formulas are imported when asked for, so that looking up a rule starts fast.
if TYPE_CHECKING:
    from perenne.core.pensions.regime import Regime


@hookimpl
def perenne_regimes() -> "list[Regime]":
    from perenne.regimes.notional import NotionalCnav

    return [NotionalCnav()]

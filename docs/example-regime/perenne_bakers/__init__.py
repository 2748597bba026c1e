"""An invented scheme, to show how a package adds a regime to Perenne."""

from typing import TYPE_CHECKING

from perenne import hookimpl

if TYPE_CHECKING:
    from perenne import Regime


@hookimpl
def perenne_regimes() -> "list[Regime]":
    # Imported only now, so that looking up a rule does not wait for numpy.
    from perenne_bakers.regime import Bakers

    return [Bakers()]

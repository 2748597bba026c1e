"""Agirc-Arrco: the complementary points pension of private-sector employees."""

from typing import Literal

from attrs import frozen

from perenne.core.arrays import Floats
from perenne.core.pensions.claim import Claim
from perenne.core.pensions.regime import Occasion
from perenne.regimes.agirc_arrco import contributions, pension, survivor


@frozen
class AgircArrco:
    name: str = "agirc_arrco"
    title: str = "Agirc-Arrco"
    tier: Literal["complementary"] = "complementary"
    follows: str = "cnav"
    occasions: tuple[Occasion, ...] = ("phased", "death")

    pension = staticmethod(pension.compute)
    paid = staticmethod(contributions.paid)
    survivor_pension = staticmethod(survivor.compute)

    def reversion_rate(self, claim: Claim) -> Floats:
        return claim.law.number("agirc_arrco.survivor.rate", claim.on)

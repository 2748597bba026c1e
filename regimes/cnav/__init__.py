"""The general scheme (régime général, CNAV): the base pension of private-sector employees."""

from collections.abc import Mapping
from typing import Literal

from attrs import frozen

from perenne.core.arrays import Floats, Ints
from perenne.core.pensions.affiliation import insured_by
from perenne.core.pensions.careers import Careers
from perenne.core.pensions.claim import Claim
from perenne.core.pensions.quarters import Quarters
from perenne.core.pensions.regime import Occasion, Paid, Pension
from perenne.core.pensions.survivors import Survivors
from perenne.core.rules.reader import LawReader
from perenne.regimes.cnav import contributions, opening, pension, phased, quarters, survivor


@frozen
class Cnav:
    name: str = "cnav"
    title: str = "Régime général (CNAV)"
    tier: Literal["base"] = "base"
    statuses: tuple[str, ...] = ("non-cadre", "cadre")
    occasions: tuple[Occasion, ...] = ("phased", "death")

    standing = staticmethod(opening.standing)
    turning_points = staticmethod(opening.turning_points)
    phased_faults = staticmethod(phased.conditions)

    def quarters(self, careers: Careers, law: LawReader) -> Quarters:
        return quarters.count(careers, insured_by(self, careers.spells, law), law)

    def child_quarters(self, claim: Claim) -> Ints:
        return quarters.for_children(claim, claim.record.quarters[self.name])

    def pension(self, claim: Claim, awarded: Mapping[str, Pension]) -> Pension:
        record = claim.record
        own, statuses = record.quarters[self.name], self._insured(claim)
        return pension.compute(claim, own, statuses, record.grantors[self], awarded)

    def paid(self, claim: Claim) -> Paid:
        return contributions.paid(claim, self._insured(claim))

    def reversion_rate(self, claim: Claim) -> Floats:
        return claim.law.number("cnav.survivor.rate", claim.on)

    def _insured(self, claim: Claim) -> tuple[str, ...]:
        return insured_by(self, claim.record.careers.spells, claim.law)

    def survivor_pension(
        self, claim: Claim, pension: Pension, survivors: Survivors, others: Floats
    ) -> Floats:
        return survivor.compute(claim, pension.workings, survivors, others)

    def allowance(
        self, claim: Claim, pension: Pension, survivors: Survivors, others: Floats
    ) -> Floats:
        own = claim.record.quarters[self.name]
        return survivor.allowance(claim, own, pension.workings, survivors, others)

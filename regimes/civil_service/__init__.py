"""The pension of tenured civil servants: one formula, whether the SRE or the CNRACL pays it."""

from collections.abc import Mapping
from datetime import date
from typing import Literal

from attrs import frozen

from perenne.core.arrays import Floats, Ints, Texts, cents
from perenne.core.model.workforce import Workforce
from perenne.core.pensions.careers import Careers
from perenne.core.pensions.claim import Claim
from perenne.core.pensions.quarters import Quarters, Source, Tally
from perenne.core.pensions.regime import Pension, Standing
from perenne.core.pensions.series import law_changes
from perenne.core.pensions.survivors import Survivors
from perenne.core.rules.reader import LawReader
from perenne.regimes.civil_service import children, pay, pension, service
from perenne.regimes.civil_service.rights import Rights

_DECIDING_RULES = tuple(f"civil_service.{p}." for p in ("age", "quarters", "children", "decote"))


@frozen
class CivilService:
    name: str = service.SCHEME
    title: str = "Civil service (SRE, CNRACL)"
    tier: Literal["base"] = "base"
    statuses: tuple[str, ...] = service.STATUSES
    leads_to: tuple[str, ...] = (service.UNVESTED,)
    is_optional: bool = True

    grants_children = staticmethod(service.has_served)
    paid = staticmethod(pay.contributions)

    def prepare(
        self, people: Workforce, status: Texts, careers: Careers, law: LawReader
    ) -> tuple[Texts, Careers]:
        return service.hand_on_unvested(people, status, pay.split(people, careers, law), law)

    def quarters(self, careers: Careers, law: LawReader) -> Quarters:
        months = careers.under(self.statuses).months
        return Quarters(Tally(careers.years, (Source(months / 3, months),)))

    def child_quarters(self, claim: Claim) -> Ints:
        return children.quarters(claim).insurance

    def standing(self, claim: Claim) -> Standing:
        return Rights.of(claim).standing

    def turning_points(self, law: LawReader) -> list[date]:
        return law_changes("civil_service.age.opening.sedentary", _DECIDING_RULES, law)

    def pension(self, claim: Claim, awarded: Mapping[str, Pension]) -> Pension:
        return pension.compute(claim)

    def reversion_rate(self, claim: Claim) -> Floats:
        return claim.law.number("civil_service.survivor.rate", claim.on)

    def survivor_pension(
        self, claim: Claim, pension: Pension, survivors: Survivors, others: Floats
    ) -> Floats:
        """No age and no means test; any new union suspends it."""
        law, on = claim.law, survivors.start
        own = pension.workings.amount * pay.revaluation(claim.on, on, law)
        share = law.number("civil_service.survivor.rate", on) * survivors.share
        return cents(own * share * (survivors.married & ~survivors.in_couple))

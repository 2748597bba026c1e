"""One member's affairs: a transfer into a PER, and the deduction of a year's payments."""

from datetime import date
from typing import Any

from attrs import asdict, frozen

from perenne.core.model.account import Account, Transfer, Transferred
from perenne.core.model.contributions import PlanRegime
from perenne.core.model.deduction import Deduction, DeductionCase
from perenne.core.rules.law import Law
from perenne.studies.result import Provenance


@frozen
class TransferResult:
    transfer: Transferred
    law: Provenance

    def to_data(self) -> dict[str, Any]:
        """Amounts are whole cents."""
        pockets = self.transfer.arrived.pockets
        arrived = {str(origin): asdict(pocket) for origin, pocket in pockets.items()}
        return asdict(self.transfer) | {"arrived": arrived} | self.law.to_data()


@frozen
class DeductionResult:
    deduction: Deduction
    law: Provenance

    def to_data(self) -> dict[str, Any]:
        return asdict(self.deduction) | self.law.to_data()


def compute_transfer(account: Account, terms: Transfer, on: date, law: Law) -> TransferResult:
    reader = law.reader()
    regime: PlanRegime = law.one("perenne_plan_regime")
    return TransferResult(regime.transfer(account, terms, on, reader), Provenance.of(reader))


def compute_deduction(case: DeductionCase, on: date, law: Law) -> DeductionResult:
    reader = law.reader()
    regime: PlanRegime = law.one("perenne_plan_regime")
    return DeductionResult(regime.deduction(case, on, reader), Provenance.of(reader))

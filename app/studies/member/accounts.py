"""One member's affairs: a transfer into a PER, and the deduction of a year's payments."""

from datetime import date
from typing import Annotated

from attrs import frozen

from perenne.core.model.account import Account, Transfer, Transferred
from perenne.core.model.contributions import PlanRegime
from perenne.core.model.deduction import Deduction, DeductionCase
from perenne.core.rules.law import Law
from perenne.core.shapes import Inline, Key, Shaped, parts
from perenne.studies.result import Provenance, UnderLaw


@frozen
class TransferResult(Shaped):
    """Amounts are whole cents."""

    transfer: Annotated[Transferred, Key(inline=True), parts("arrived.pockets as arrived")]
    law: UnderLaw


@frozen
class DeductionResult(Shaped):
    deduction: Inline[Deduction]
    law: UnderLaw


def compute_transfer(account: Account, terms: Transfer, on: date, law: Law) -> TransferResult:
    reader = law.reader()
    regime: PlanRegime = law.one("perenne_plan_regime")
    return TransferResult(regime.transfer(account, terms, on, reader), Provenance.of(reader))


def compute_deduction(case: DeductionCase, on: date, law: Law) -> DeductionResult:
    reader = law.reader()
    regime: PlanRegime = law.one("perenne_plan_regime")
    return DeductionResult(regime.deduction(case, on, reader), Provenance.of(reader))

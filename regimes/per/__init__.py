"""The plan d'épargne retraite (PER) of the loi PACTE."""

from datetime import date
from typing import TYPE_CHECKING

from perenne.regimes.per import annuities, exemptions, forfait, money_in

if TYPE_CHECKING:
    from perenne.core.model.account import Account, Transfer, Transferred
    from perenne.core.model.contributions import Payroll
    from perenne.core.model.deduction import Deduction, DeductionCase
    from perenne.core.model.exits import Exit, Payout
    from perenne.core.model.findings import Finding, Floor
    from perenne.core.model.plan import AnnuityTerms, Plan
    from perenne.core.rules.reader import LawReader


class Per:
    """A `PlanRegime`. What a projection does not need is imported when it is asked for."""

    contributions = staticmethod(money_in.contributions)
    envelopes = staticmethod(exemptions.envelopes)
    forfait_rate = staticmethod(forfait.forfait_rate)
    annuity_table = staticmethod(annuities.annuity_table)
    net_annuity = staticmethod(annuities.net_annuity)
    deduction_envelope = staticmethod(exemptions.deduction_envelope)

    def deduction(self, case: "DeductionCase", on: date, law: "LawReader") -> "Deduction":
        from perenne.regimes.per.deduction import deduction

        return deduction(case, on, law)

    def check(self, plan: "Plan", payroll: "Payroll", law: "LawReader") -> "list[Finding]":
        from perenne.regimes.per.checks import check

        return check(plan, payroll, law)

    def grid_floors(self, plan: "Plan", on: date, law: "LawReader") -> "list[Floor]":
        from perenne.regimes.per.checks import grid_floors

        return grid_floors(plan, on, law)

    def check_annuity(
        self, terms: "AnnuityTerms", kind: str, on: date, law: "LawReader"
    ) -> "list[Finding]":
        from perenne.regimes.per.checks import check_annuity

        return check_annuity(terms, kind, on, law)

    def transfer(
        self, account: "Account", terms: "Transfer", on: date, law: "LawReader"
    ) -> "Transferred":
        from perenne.regimes.per.transfers import transfer

        return transfer(account, terms, on, law)

    def payout(self, case: "Exit", on: date, law: "LawReader") -> "Payout":
        from perenne.regimes.per.exits import payout

        return payout(case, on, law)

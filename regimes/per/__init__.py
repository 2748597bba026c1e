"""The plan d'épargne retraite (PER) of the loi PACTE."""

from attrs import frozen

from perenne.core.model.contributions import Contributions, Payroll
from perenne.core.model.plan import Plan
from perenne.core.rules.reader import LawReader
from perenne.regimes.per.money_in import contributions


@frozen
class Per:
    def contributions(self, plan: Plan, payroll: Payroll, law: LawReader) -> Contributions:
        return contributions(plan, payroll, law)

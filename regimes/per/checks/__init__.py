"""Checking a plan against the law of one date."""

from datetime import date

from perenne.core.model.contributions import Payroll
from perenne.core.model.findings import Audit, Finding, Floor
from perenne.core.model.plan import AnnuityTerms, Plan
from perenne.core.model.plan_law import is_individual
from perenne.core.rules.reader import LawReader
from perenne.regimes.per import conditions
from perenne.regimes.per.checks import annuity, branch, coverage, investment, payments
from perenne.regimes.per.checks.prices import Bill, priced


def check(plan: Plan, payroll: Payroll, law: LawReader) -> list[Finding]:
    audit = Audit(law, payroll.dates[0].item())
    conditions.check(plan, payroll, audit)
    bill = Bill(plan, payroll, law, frozenset(conditions.lost(audit.findings)))
    if not is_individual(plan.kind, audit.on, law):
        coverage.check(bill, audit)
    payments.check(bill, audit)
    branch.check(plan, payroll, audit)
    investment.check(plan, audit)
    annuity.check(plan.annuity, plan.kind, audit)
    return priced(audit.findings, bill)


def grid_floors(plan: Plan, on: date, law: LawReader) -> list[Floor]:
    return investment.floors(plan, Audit(law, on))


def check_annuity(terms: AnnuityTerms, kind: str, on: date, law: LawReader) -> list[Finding]:
    audit = Audit(law, on)
    if audit.applies("per.annuity.max_technical_rate"):  # there was no PER before
        annuity.check(terms, kind, audit)
    return audit.findings

"""What may be paid into a plan, and the most that each kind of payment can be."""

from datetime import date

import numpy as np

from perenne.core.arrays import Floats
from perenne.core.model.contributions import Payroll
from perenne.core.model.plan import Plan
from perenne.core.rules.reader import LawReader
from perenne.regimes.per.exemptions import PASS


def allowed_sources(plan: Plan, on: date, law: LawReader) -> tuple[str, ...]:
    return tuple(law.value("per.plan.sources", on, plan.kind))


def abondement_cap(plan: Plan, payroll: Payroll, law: LawReader) -> Floats:
    return law.number("per.abondement.cap", payroll.dates) * law.number(PASS, payroll.dates)


def max_match(plan: Plan, payroll: Payroll, law: LawReader) -> Floats:
    return law.number("per.abondement.max_match", payroll.dates)


def unilateral_cap(plan: Plan, payroll: Payroll, law: LawReader) -> Floats:
    on = payroll.dates
    early = law.number("per.unilateral.cap_in_pass", on, otherwise=0) * law.number(PASS, on)
    late = law.number("per.unilateral.cap", on, _level(plan, payroll), otherwise=np.nan)
    return np.where(np.isnan(late), early, late)


def bonus_cap(plan: Plan, payroll: Payroll, source: str, law: LawReader) -> Floats:
    """Nil for a PPV before it could be paid into a plan."""
    if source == "ppv":
        return law.number("per.ppv.cap", payroll.dates, _level(plan, payroll), otherwise=0)
    return law.number(f"per.{source}.cap", payroll.dates) * law.number(PASS, payroll.dates)


def payroll_cap(plan: Plan, payroll: Payroll, law: LawReader) -> Floats:
    return law.number("per.interessement.payroll_cap", payroll.dates)


def _level(plan: Plan, payroll: Payroll) -> str:
    shares_profits = payroll.employer.has_profit_sharing or plan.savings.interessement
    return "higher" if shares_profits else "standard"

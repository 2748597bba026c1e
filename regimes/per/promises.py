"""What a plan's terms have each side pay, within the legal caps. Matrices are people × years."""

import numpy as np

from perenne.core.arrays import Floats
from perenne.core.dates import months_between
from perenne.core.model import plan_law
from perenne.core.model.contributions import Payroll
from perenne.core.model.plan import Plan
from perenne.core.rules.reader import LawReader
from perenne.regimes.per.caps import warn_of_cut
from perenne.regimes.per.exemptions import PASS


def mandatory(plan: Plan, payroll: Payroll, law: LawReader) -> tuple[Floats, Floats]:
    """The employer's and the employee's compulsory payments."""
    terms, ceiling = plan.mandatory, law.number(PASS, payroll.dates)
    member = _membership(terms.seniority_months, payroll, law)
    employer, employee = terms.amounts(payroll.workforce.category, payroll.pay, ceiling)
    return employer * member, employee * member


def _membership(months: int, payroll: Payroll, law: LawReader) -> Floats:
    """The share of each year in which each person meets a seniority condition."""
    if not months:
        return np.ones(())
    hired = payroll.workforce.dates("hire_date")
    unknown = np.isnat(hired)
    law.warn(
        "Those with no hire date are taken to meet the plan's seniority condition.",
        payroll.workforce.ids[unknown],
    )
    served = months_between(np.where(unknown, payroll.dates[0], hired)[:, None], payroll.dates)
    return np.where(unknown[:, None], 1.0, np.clip(1 - (months - served) / 12, 0, 1))


def voluntary(plan: Plan, payroll: Payroll, law: LawReader) -> tuple[Floats, Floats]:
    """Voluntary payments, and those of them that will be taxed at exit as deducted."""
    on = payroll.dates
    age = months_between(payroll.workforce.birth_date[:, None], on) / 12
    minor = age < law.number("per.plan.minimum_age", on, otherwise=0)
    law.note(
        "Minors may make no voluntary payment: none is counted until they come of age.",
        payroll.workforce.ids[(minor & (payroll.voluntary > 0)).any(axis=1)],
    )
    paid = payroll.voluntary * ~minor
    deductible = age < law.number("per.deduction.age_limit", on, otherwise=np.inf)
    return paid, paid * deductible * plan.savings.deducted


def abondement(plan: Plan, payroll: Payroll, paid: dict[str, Floats], law: LawReader) -> Floats:
    terms = plan.abondement
    base = sum(
        (paid[name] for name in paid if name in terms.applies_to), np.zeros(payroll.pay.shape)
    )
    matched = terms.matched(base, payroll.index)
    unilateral = terms.unilateral * payroll.index * (payroll.pay > 0)
    lawful = np.minimum(matched, base * plan_law.max_match(plan, payroll, law))
    if terms.unilateral:
        lawful += np.minimum(unilateral, plan_law.unilateral_cap(plan, payroll, law))
    member = _membership(terms.seniority_months, payroll, law)
    member = member * terms.covers(payroll.workforce.category)[:, None]
    lawful = np.minimum(lawful, plan_law.abondement_cap(plan, payroll, law)) * member
    warn_of_cut("abondement", (matched + unilateral) * member, lawful, payroll, law)
    return np.asarray(lawful)

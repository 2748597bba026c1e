"""What goes into a plan each year, and what is levied on it."""

import numpy as np

from perenne.core.arrays import Floats
from perenne.core.model.contributions import Contributions, Payroll
from perenne.core.model.plan import Plan
from perenne.core.rules.reader import LawReader


def contributions(plan: Plan, payroll: Payroll, law: LawReader) -> Contributions:
    on = payroll.dates
    employer_rate, employee_rate = plan.mandatory.rates(payroll.workforce.category)
    mandatory = payroll.pay * employer_rate[:, None]
    abondement = _abondement(plan, payroll, law)
    is_liable = payroll.headcount >= law.number("per.forfait_social.abondement_headcount", on)
    forfait_base = mandatory + abondement * is_liable
    return Contributions(
        voluntary=payroll.voluntary,
        abondement=abondement,
        abondement_levies=abondement * law.number("per.csg_crds", on),
        mandatory_employer=mandatory,
        mandatory_employee=payroll.pay * employee_rate[:, None],
        forfait_social=forfait_base * law.number("per.forfait_social.rate", on),
    )


def _abondement(plan: Plan, payroll: Payroll, law: LawReader) -> Floats:
    on, terms = payroll.dates, plan.abondement
    matched = terms.matched(payroll.voluntary, payroll.index)
    unilateral = terms.unilateral * payroll.index
    most_matched = payroll.voluntary * law.number("per.abondement.max_match", on)
    cap = law.number("per.abondement.cap", on) * law.number("social_security.pass", on)
    lawful = np.minimum(np.minimum(matched, most_matched) + unilateral, cap)
    law.warn(
        "The abondement promised passes its legal cap, and was cut to it.",
        payroll.workforce.ids[(matched + unilateral - lawful > 0.005).any(axis=1)],
    )
    return np.asarray(lawful)

"""What goes into a plan each year, and what is levied on it. Matrices are people × years."""

from collections.abc import Collection

import numpy as np

from perenne.core.arrays import ratio
from perenne.core.model import plan_law
from perenne.core.model.contributions import NIL, Contributions, Envelopes, Payroll
from perenne.core.model.plan import Plan
from perenne.core.rules.reader import LawReader
from perenne.regimes.per import conditions, promises
from perenne.regimes.per.awards import awarded
from perenne.regimes.per.exemptions import envelopes
from perenne.regimes.per.payslips import Payslips


def contributions(
    plan: Plan, payroll: Payroll, law: LawReader, as_pay: Collection[str] | None = None
) -> Contributions:
    """A what-if names the employer's payments that count `as_pay`. Otherwise the law does."""
    on, slips = payroll.dates, Payslips(payroll, law)
    employer, employee = promises.mandatory(plan, payroll, law)
    voluntary, deducted = promises.voluntary(plan, payroll, law)
    awards = awarded(plan, payroll, slips, law)
    net = {name: award.net for name, award in awards.items()}
    count = (
        ratio(awards["rest_days"].paid_in, payroll.pay / plan.savings.paid_days)
        if "rest_days" in awards
        else 0.0
    )
    abondement, match = promises.abondement(
        plan, payroll, {"voluntary": voluntary, **net}, count, law
    )

    days = awards["rest_days"].untaxed if "rest_days" in awards else 0.0
    paid = {"mandatory": employer, "abondement": abondement}
    if as_pay is None:
        lost = conditions.years_as_pay(plan, payroll, paid, law)
    else:
        lost = {source: np.asarray(source in as_pay) for source in paid}
    taxed = abondement * lost["abondement"] if lost["abondement"].any() else NIL
    room = envelopes(payroll.pay, abondement - taxed, on, law, days)
    if lost["mandatory"].any():
        room = Envelopes(room.social * ~lost["mandatory"], room.tax * ~lost["mandatory"])
    exempt = np.minimum(employer, room.social)
    on_mandatory = slips.add("mandatory", exempt, as_pay=employer - exempt)
    on_abondement = slips.add("abondement", abondement - taxed, as_pay=taxed)
    return Contributions(
        voluntary=voluntary,
        abondement=abondement,
        abondement_levies=on_abondement.withheld,
        mandatory_employer=employer,
        mandatory_employee=employee,
        forfait_social=exempt * plan_law.forfait_rate(plan, payroll, "mandatory", law)
        + (abondement - taxed) * plan_law.forfait_rate(plan, payroll, "abondement", law),
        mandatory_levies=on_mandatory.withheld,
        envelopes=room,
        social_excess=employer - exempt,
        tax_excess=np.maximum(employer + employee - room.tax, 0),
        excess_charges=on_mandatory.charges + on_abondement.charges,
        voluntary_deducted=deducted,
        other_savings=net,
        awards=awards,
        match=match,
        abondement_taxed=taxed,
        mandatory_charges=on_mandatory.charges,
        excess_levies=on_mandatory.pay_withheld,
        payroll_tax=on_mandatory.payroll_tax + on_abondement.payroll_tax,
        disputed_tax=slips.disputed_tax,
    )

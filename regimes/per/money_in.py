"""What goes into a plan each year, and what is levied on it. Matrices are people × years."""

import numpy as np

from perenne.core.arrays import Floats
from perenne.core.model import plan_law
from perenne.core.model.contributions import Contributions, Payroll
from perenne.core.model.income import employer_cost
from perenne.core.model.plan import Plan
from perenne.core.rules.reader import LawReader
from perenne.regimes.per import promises
from perenne.regimes.per.awards import awarded
from perenne.regimes.per.caps import HALF_CENT
from perenne.regimes.per.exemptions import envelopes


def contributions(plan: Plan, payroll: Payroll, law: LawReader) -> Contributions:
    on = payroll.dates
    levy = law.number("per.csg_crds", on)
    employer, employee = promises.mandatory(plan, payroll, law)
    voluntary, deducted = promises.voluntary(plan, payroll, law)
    awards = awarded(plan, payroll, law)
    net = {name: award.net for name, award in awards.items()}
    abondement = promises.abondement(plan, payroll, {"voluntary": voluntary, **net}, law)

    days = awards["rest_days"].paid_in if "rest_days" in awards else 0.0
    room = envelopes(payroll.pay, abondement, on, law, days)
    exempt = np.minimum(employer, room.social)
    return Contributions(
        voluntary=voluntary,
        abondement=abondement,
        abondement_levies=abondement * levy,
        mandatory_employer=employer,
        mandatory_employee=employee,
        forfait_social=exempt * plan_law.forfait_rate(plan, payroll, "mandatory", law)
        + abondement * plan_law.forfait_rate(plan, payroll, "abondement", law),
        mandatory_levies=exempt * levy,
        envelopes=room,
        social_excess=employer - exempt,
        tax_excess=np.maximum(employer + employee - room.tax, 0),
        excess_charges=_ordinary_charges(employer - exempt, payroll, law),
        voluntary_deducted=deducted,
        other_savings=net,
        awards=awards,
    )


def _ordinary_charges(excess: Floats, payroll: Payroll, law: LawReader) -> Floats:
    """The employer's contributions on what passes the social envelope, which counts as pay."""
    charges = np.zeros(excess.shape)
    rows, years = cells = np.nonzero(excess > HALF_CENT)
    if len(rows):
        people, on, size = payroll.workforce, payroll.dates[years], payroll.headcount
        time = people.numbers("working_time", otherwise=1)[rows]
        without, with_excess = (
            employer_cost(pay, time, people, rows, size, on, law)
            for pay in (payroll.pay[cells], payroll.pay[cells] + excess[cells])
        )
        charges[cells] = np.maximum(with_excess - without - excess[cells], 0)
    return charges

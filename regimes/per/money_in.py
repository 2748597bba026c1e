"""What goes into a plan each year, and what is levied on it. Matrices are people × years."""

import numpy as np

from perenne.core.arrays import Floats
from perenne.core.dates import months_between
from perenne.core.model import plan_law
from perenne.core.model.contributions import Contributions, Payroll
from perenne.core.model.income import employer_cost
from perenne.core.model.plan import Plan
from perenne.core.rules.reader import LawReader
from perenne.regimes.per.awards import awarded
from perenne.regimes.per.caps import HALF_CENT, warn_of_cut
from perenne.regimes.per.exemptions import PASS, envelopes


def contributions(plan: Plan, payroll: Payroll, law: LawReader) -> Contributions:
    on, people = payroll.dates, payroll.workforce
    levy = law.number("per.csg_crds", on)
    member = _membership(plan.mandatory.seniority_months, payroll, law)
    employer, employee = (
        amount * member
        for amount in plan.mandatory.amounts(people.category, payroll.pay, law.number(PASS, on))
    )
    voluntary, deducted = _voluntary(plan, payroll, law)
    awards = awarded(plan, payroll, law)
    net = {name: award.net for name, award in awards.items()}
    abondement = _abondement(plan, payroll, {"voluntary": voluntary, **net}, law)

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


def _voluntary(plan: Plan, payroll: Payroll, law: LawReader) -> tuple[Floats, Floats]:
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


def _abondement(plan: Plan, payroll: Payroll, paid: dict[str, Floats], law: LawReader) -> Floats:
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

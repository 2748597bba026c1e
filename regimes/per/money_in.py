"""What goes into a plan each year, and what is levied on it. Matrices are people × years."""

import numpy as np

from perenne.core.arrays import Floats, ratio
from perenne.core.dates import months_between
from perenne.core.model import plan_law
from perenne.core.model.contributions import Award, Contributions, Payroll
from perenne.core.model.income import employer_cost
from perenne.core.model.plan import Plan
from perenne.core.rules.reader import LawReader
from perenne.regimes.per.exemptions import PASS, envelopes
from perenne.regimes.per.forfait import counted_headcount

HALF_CENT = 0.005


def contributions(plan: Plan, payroll: Payroll, law: LawReader) -> Contributions:
    on, people = payroll.dates, payroll.workforce
    levy = law.number("per.csg_crds", on)
    member = _membership(plan.mandatory.seniority_months, payroll, law)
    employer, employee = (
        amount * member
        for amount in plan.mandatory.amounts(people.category, payroll.pay, law.number(PASS, on))
    )
    voluntary, deducted = _voluntary(plan, payroll, law)
    awards = _awards(plan, payroll, law)
    saved = {name: award.paid_in for name, award in awards.items()}
    net = {name: amount * (1 - levy) for name, amount in saved.items()}
    if "ppv" in saved:
        net["ppv"] = np.where(_ppv_is_levy_free(payroll, law), saved["ppv"], net["ppv"])
    abondement = _abondement(plan, payroll, {"voluntary": voluntary, **net}, law)

    room = envelopes(payroll.pay, abondement, on, law, saved.get("rest_days", 0.0))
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


def _awards(plan: Plan, payroll: Payroll, law: LawReader) -> dict[str, Award]:
    """Bonuses and rest days, each within its cap, before CSG and CRDS."""
    on, terms, pay = payroll.dates, plan.savings, payroll.pay
    awards = {}
    for name, bonus in terms.bonuses.items():
        promised = bonus.awarded(pay, payroll.index)
        lawful = np.minimum(promised, plan_law.bonus_cap(plan, payroll, name, law))
        share = np.asarray(1.0 if bonus.invested is None else bonus.invested)
        if name == "interessement":
            most = pay.sum(axis=0) * plan_law.payroll_cap(plan, payroll, law)
            lawful = lawful * np.minimum(ratio(most, lawful.sum(axis=0)), 1)
        elif name == "participation" and bonus.invested is None:
            share = law.number("per.participation.default_share", on)
        _warn_of_cut(name, promised, lawful, payroll, law)
        rate = share * plan_law.forfait_rate(plan, payroll, name, law)
        rate = rate + (1 - share) * plan_law.forfait_rate(plan, payroll, name, law, paid_in=False)
        awards[name] = Award(lawful, lawful * share, lawful * rate)
    if terms.rest_days:
        day = pay / terms.paid_days
        days = day * np.minimum(terms.rest_days, law.number("per.rest_days.cap", on))
        _warn_of_cut("payment of rest days", day * terms.rest_days, days, payroll, law)
        awards["rest_days"] = Award(days, days, np.zeros(days.shape))
    return awards


def _ppv_is_levy_free(payroll: Payroll, law: LawReader) -> Floats:
    on = payroll.dates
    headcount = counted_headcount(payroll, law)
    small = headcount < law.number("per.ppv.levy_free_headcount", on, otherwise=0)
    smic = law.number("social_security.smic", on) * law.number("payroll.reduction.hours", on)
    time = payroll.workforce.numbers("working_time", otherwise=1)[:, None]
    low = payroll.pay < np.where(time > 0, time, 1) * smic * law.number(
        "per.ppv.levy_free_pay", on, otherwise=0
    )
    return np.asarray(small & low)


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
    _warn_of_cut("abondement", (matched + unilateral) * member, lawful, payroll, law)
    return np.asarray(lawful)


def _warn_of_cut(
    name: str, promised: Floats, lawful: Floats, payroll: Payroll, law: LawReader
) -> None:
    who = payroll.workforce.ids[(promised - lawful > HALF_CENT).any(axis=1)]
    if name == "abondement":
        law.warn("The abondement promised passes its legal cap, and was cut to it.", who)
    else:
        law.warn("The {source} promised passes its legal cap, and was cut to it.", who, source=name)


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

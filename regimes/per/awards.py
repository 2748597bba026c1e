"""Bonuses and rest days: what is awarded, and what of it reaches the plan."""

import numpy as np

from perenne.core.arrays import Floats, ratio
from perenne.core.model import plan_law
from perenne.core.model.contributions import Award, Payroll
from perenne.core.model.plan import Plan
from perenne.core.rules.reader import LawReader
from perenne.regimes.per.caps import warn_of_cut
from perenne.regimes.per.forfait import counted_headcount


def awarded(plan: Plan, payroll: Payroll, law: LawReader) -> dict[str, Award]:
    """Bonuses and rest days, each within its cap."""
    on, terms, pay = payroll.dates, plan.savings, payroll.pay
    awards, levy = {}, law.number("per.csg_crds", on)
    for name, bonus in terms.bonuses.items():
        promised = bonus.awarded(pay, payroll.index)
        lawful = np.minimum(promised, plan_law.bonus_cap(plan, payroll, name, law))
        share = np.asarray(1.0 if bonus.invested is None else bonus.invested)
        if name == "interessement":
            most = pay.sum(axis=0) * plan_law.payroll_cap(plan, payroll, law)
            lawful = lawful * np.minimum(ratio(most, lawful.sum(axis=0)), 1)
        elif name == "participation" and bonus.invested is None:
            share = law.number("per.participation.default_share", on)
        warn_of_cut(name, promised, lawful, payroll, law)
        rate = share * plan_law.forfait_rate(plan, payroll, name, law)
        rate = rate + (1 - share) * plan_law.forfait_rate(plan, payroll, name, law, paid_in=False)
        free = name == "ppv" and _ppv_is_levy_free(payroll, law)
        net = lawful * share * np.where(free, 1, 1 - levy)
        awards[name] = Award(lawful, lawful * share, net, lawful * rate)
    if terms.rest_days:
        day = pay / terms.paid_days
        days = day * np.minimum(terms.rest_days, law.number("per.rest_days.cap", on))
        warn_of_cut("payment of rest days", day * terms.rest_days, days, payroll, law)
        awards["rest_days"] = Award(days, days, days * (1 - levy), np.zeros(days.shape))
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

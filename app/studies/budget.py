"""A company's budget for its abondement, beyond which all matches are cut pro rata."""

from collections.abc import Iterable

import numpy as np

from perenne.core.arrays import Floats, ratio
from perenne.core.model import plan_law
from perenne.core.model.amounts import Euros
from perenne.core.model.contributions import Payroll, PlanRegime
from perenne.core.model.plan import Plan
from perenne.core.rules.reader import LawReader

CUT = (
    "The abondement's budget cuts every match, from {year}, to as little as {share:.0%} of it. "
    "Employees' figures share the budget among today's staff alone: hires would lower them."
)
SPENT = (
    "In {year}, the unilateral and seed payments alone pass the abondement's budget. They are paid "
    "whole, and nothing is matched: raise plan.abondement.budget."
)


def yearly_budget(plan: Plan, payroll: Payroll, law: LawReader) -> Floats:
    terms = plan.abondement
    index = payroll.index if terms.indexed else np.ones(len(payroll.dates))
    return Euros(index, plan_law.ceiling(payroll.dates, law))(terms.budget)


def match_share(
    plan: Plan, groups: Iterable[tuple[Payroll, Floats, Floats]], law: LawReader
) -> Floats:
    """The share of each year's matches that the budget pays for, by the expected cost.

    Each group is a payroll, how much each row counts in each year, and its chance of saving.
    """
    regime: PlanRegime = law.source.one("perenne_plan_regime")
    whole = matched = np.zeros(())
    for payroll, weight, take_up in groups:
        for case, chance in ((payroll, take_up), (payroll.without_saving(), 1 - take_up)):
            if chance.any():
                paid = regime.contributions(plan, case, law.aside())
                whole = whole + (paid.abondement * weight * chance[:, None]).sum(axis=0)
                matched = matched + (paid.match * weight * chance[:, None]).sum(axis=0)
    left = yearly_budget(plan, payroll, law) - (whole - matched)
    share = np.where(matched > 0, np.clip(ratio(left, matched), 0, 1), left > 0)
    years = [day.year for day in payroll.dates.tolist()]
    if (is_spent := left < -0.005).any():
        law.warn(SPENT, year=str(years[is_spent.argmax()]))
    elif (is_cut := (share < 1) & (matched > 0)).any():
        law.note(CUT, year=str(years[is_cut.argmax()]), share=float(share[is_cut].min()))
    return share

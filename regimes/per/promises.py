"""What a plan's terms have each side pay, within the legal caps. Matrices are people × years."""

from collections.abc import Iterator, Mapping
from functools import cache

import numpy as np

from perenne.core.arrays import Floats, Mask
from perenne.core.dates import months_between
from perenne.core.model import plan_law
from perenne.core.model.abondement import PAY, Line, bounded
from perenne.core.model.amounts import Euros
from perenne.core.model.contributions import Payroll
from perenne.core.model.plan import Plan
from perenne.core.rules.reader import LawReader
from perenne.regimes.per import members
from perenne.regimes.per.caps import warn_of_cut
from perenne.regimes.per.exemptions import PASS


def mandatory(plan: Plan, payroll: Payroll, law: LawReader) -> tuple[Floats, Floats]:
    """The employer's and the employee's compulsory payments."""
    terms, category = plan.mandatory, payroll.workforce.category
    member = _membership(terms.waits(category), payroll, law)
    base, ceiling = payroll.base(terms.base), law.number(PASS, payroll.dates)
    employer, employee = terms.amounts(category, base, ceiling)
    if terms.employer_amount or terms.employee_amount:
        flat = terms.flat(category, worth(terms.indexed, payroll, law)) * (payroll.pay > 0)
        employer, employee = employer + flat[0], employee + flat[1]
    employer_pays, employee_pays = members.enrolled(plan, payroll, law)
    return employer * (member * employer_pays), employee * (member * employee_pays)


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


def abondement(
    plan: Plan, payroll: Payroll, paid: Mapping[str, Floats], days: Floats | float, law: LawReader
) -> tuple[Floats, Floats]:
    """The whole abondement, and the part of it that is a match. Arguments are those of `match`."""
    terms, euros = plan.abondement, worth(plan.abondement.indexed, payroll, law)
    promised, taken = match(plan, payroll, paid, days, law)
    matched = np.minimum(promised, taken * plan_law.max_match(plan, payroll, law))
    member = _membership(np.array([terms.seniority_months]), payroll, law)
    member = member * terms.covers(payroll.workforce.category)[:, None]
    if terms.is_offered:
        member = member * members.sharing(payroll, law)
    most, given = plan_law.abondement_cap(plan, payroll, law), np.zeros(())
    if terms.unilateral or terms.seed:
        # Code du travail D3334-3-2: both share one cap, and go to those who have the seniority.
        is_opening = (np.arange(len(payroll.dates)) == 0) & (member == 1)
        given = (euros(terms.unilateral) + euros(terms.seed) * is_opening) * (payroll.pay > 0)
        promised = promised + given
        given = np.minimum(given, np.minimum(plan_law.unilateral_cap(plan, payroll, law), most))
    matched, given = np.minimum(matched, most - given) * member, given * member
    warn_of_cut("abondement", promised * member, matched + given, payroll, law)
    if terms.budget is not None:
        matched = matched * payroll.match_share
    return matched + given, matched


def match(
    plan: Plan, payroll: Payroll, paid: Mapping[str, Floats], days: Floats | float, law: LawReader
) -> tuple[Floats, Floats]:
    """The match that the terms promise to a member, and the payments that its lines take.

    `paid` is what reaches the plan from each source, and `days` the count of rest days in it.
    """
    terms, euros = plan.abondement, worth(plan.abondement.indexed, payroll, law)
    pee = payroll.own("pee_abondement")
    drawn_elsewhere = 0.0 if pee is None else np.nan_to_num(pee)
    total, taken = np.zeros((2, *payroll.pay.shape))
    for line, takes in lines_taking(plan, payroll, law):
        if amounts := [paid[name] * who for name, who in takes.items() if name in paid]:
            payment = sum(amounts[1:], amounts[0])
            its_days = np.where(takes["rest_days"], days, 0.0) if line.per_day else 0.0
            drawn = line.drawn(payment, its_days, euros)
            total += bounded(line, drawn, drawn_elsewhere, euros)
            taken += payment
    return bounded(terms, total, drawn_elsewhere, euros), taken


def lines_taking(
    plan: Plan, payroll: Payroll, law: LawReader
) -> Iterator[tuple[Line, dict[str, Mask]]]:
    """Each line, and for each of its sources whose payments it is the first to fit."""
    terms, figure = plan.abondement, cache(payroll.figure)
    euros, free = worth(terms.indexed, payroll, law), dict[str, Mask]()
    for line in terms.all_lines:
        fits = np.ones((), dtype=bool)
        for name, ends in line.when.items():
            low, high = map(euros if name in PAY else Euros(), ends)
            # Pay and its thresholds may grow alike, and then rounding must not move anyone.
            found = figure(name) * (1 + 1e-12) if name in PAY else figure(name)
            fits = fits & (low <= found) & (found < high)
        takes: dict[str, Mask] = {name: fits & free.get(name, True) for name in line.sources}
        free |= {name: ~fits & free.get(name, True) for name in line.sources}
        yield line, takes


def worth(is_indexed: bool, payroll: Payroll, law: LawReader) -> Euros:
    """What the amounts of a table of the plan are worth in each year."""
    index = payroll.index if is_indexed else np.ones(len(payroll.dates))
    return Euros(index, law.number(PASS, payroll.dates))


def _membership(months: Floats, payroll: Payroll, law: LawReader) -> Floats:
    """The share of each year in which each person meets their seniority condition."""
    if not months.any():
        return np.ones(())
    hired = payroll.workforce.dates("hire_date")
    unknown = np.isnat(hired)
    law.warn(
        "Those with no hire date are taken to meet the plan's seniority condition.",
        payroll.workforce.ids[unknown & (months > 0)],
    )
    served = months_between(np.where(unknown, payroll.dates[0], hired)[:, None], payroll.dates)
    share = np.clip(1 - (months[:, None] - served) / 12, 0, 1)
    return np.where((unknown | (months == 0))[:, None], 1.0, share)

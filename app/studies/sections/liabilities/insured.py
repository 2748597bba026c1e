"""Promises paid for year by year and kept on leaving: vested-rights plans, and article 83."""

import numpy as np

from perenne.core.actuarial.deposits import accumulated
from perenne.core.actuarial.obligation import Benefits
from perenne.core.arrays import cents, ratio
from perenne.core.dates import first_day
from perenne.core.model.liabilities import Article83, LiabilityRegime, VestedPlan
from perenne.studies.sections.liabilities.members import Members
from perenne.studies.sections.liabilities.valued import Valued, listed, sensitivity, total


def value_vested_plan(staff: Members, terms: VestedPlan, regime: LiabilityRegime) -> Valued:
    study, law = staff.projection.study, staff.projection.law
    regime.check_vested_plan(terms, study.plan, study.workforce, study.date, law)
    staff.check_categories(terms.officers, "vested_plan.officers")
    members = staff.of(terms.categories, "vested_plan.categories")
    rate, due, starts = members.discount_rate, members.horizon, members.year_starts
    held = members.by_id({i: r.pension for i, r in terms.rights.items()}, "vested_plan.rights")
    if not terms.rights:
        law.warn("The vested plan is taken to start today: give vested_plan.rights if it is older.")
    dates = staff.projection.payroll.dates[: len(starts)]
    accrual = regime.accrual(terms, members.workforce, dates, members.pay, members.worked, law)

    # A year's rights are granted at its end, and revalued from then until retirement.
    years_left = np.maximum(due[:, None] - starts, 0) / 12
    earned = accrual.pensions * (1 + accrual.revaluation) ** np.maximum(years_left - 1, 0)
    held = held * (1 + accrual.revaluation) ** (due / 12)
    price = members.annuity_price(terms.annuity, terms.age_shift)
    alive = members.alive(due[:, None])
    deferred = price[:, None] * ratio(alive, members.alive(starts)) / (1 + rate) ** years_left
    premiums = earned * deferred * members.present(starts)
    levies = premiums * accrual.levy_rate
    past = np.zeros_like(due)
    vested = Benefits(held * price, alive[:, 0], due, past, past)
    pension = held + earned.sum(axis=1)

    figures = {
        "headcount": len(members.rows),
        "discount_rate": rate,
        "obligation": total(vested.obligation(rate)),
        "duration": vested.duration(rate),
        "premium": total(premiums[:, 0]),
        "levy": total(levies[:, 0]),
    }
    years = {
        "year": starts // 12,
        "premium": cents(premiums.sum(axis=0)),
        "levy": cents(levies.sum(axis=0)),
    }
    employees = listed(
        members,
        first_year_accrual=accrual.pensions[:, 0],
        pension=pension,
        beneficiary_levy=regime.beneficiary_levy(pension, first_day(members.start), law),
        obligation=vested.obligation(rate),
        premium=premiums[:, 0],
        levy=levies[:, 0],
    )
    tables = {"years": years, "sensitivity": sensitivity(vested, rate), "employees": employees}
    return Valued(figures, tables)


def value_article83(staff: Members, terms: Article83) -> Valued:
    members = staff.of(terms.categories, "article83.categories")
    paid = (terms.amount + terms.rate * members.pay) * members.worked
    deposits = paid * (1 - terms.entry_fee)
    deposits[:, 0] += members.by_id(terms.savings, "article83.savings")
    capital = accumulated(deposits, terms.return_rate, members.horizon)
    annuity = capital / members.annuity_price(terms.annuity, terms.age_shift)
    expected = (paid * members.present(members.year_starts)).sum(axis=0)
    return Valued(
        {"headcount": len(members.rows), "contribution": total(paid[:, 0])},
        {
            "years": {"year": members.year_starts // 12, "contribution": cents(expected)},
            "employees": listed(members, contribution=paid[:, 0], capital=capital, annuity=annuity),
        },
    )

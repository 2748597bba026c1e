"""Defined benefit pensions whose rights are kept on leaving (CSS L137-11-2)."""

from datetime import date

import numpy as np

from perenne.core.arrays import Dates, Floats
from perenne.core.model.liabilities import Accrual, VestedPlan
from perenne.core.model.plan import Plan
from perenne.core.model.plan_law import is_individual, outsiders
from perenne.core.model.workforce import Workforce
from perenne.core.rules.reader import LawReader


def accrual(
    terms: VestedPlan, members: Workforce, dates: Dates, pay: Floats, worked: Floats, law: LawReader
) -> Accrual:
    cap = law.number("vested_plan.accrual_cap", dates)
    if (terms.accrual > cap).any():
        law.warn("The vested plan's accrual passes its legal cap, and was cut to it.")
    # Points are percentages of a year's pay.
    wished = 100 * np.minimum(terms.accrual, cap) * (worked > 0)
    points = np.array([terms.rights[i].points if i in terms.rights else 0.0 for i in members.ids])
    granted = np.empty(pay.shape)
    for year, most in enumerate(law.number("vested_plan.lifetime_cap", dates)):
        granted[:, year] = np.clip(most - points, 0, wished[:, year])
        points = points + granted[:, year]
    law.note(
        "Some members of the vested plan reach the lifetime cap, and earn nothing after it.",
        members.ids[(wished - granted > 1e-9).any(axis=1)],
    )
    if not terms.performance_conditions:
        ceiling = law.number("social_security.pass", dates)
        high = pay > law.number("vested_plan.performance_above", dates) * ceiling
        concerned = high | np.isin(members.category, terms.officers)[:, None]
        law.warn(
            "The vested plan must set performance conditions for officers and the highest paid.",
            members.ids[(concerned & (granted > 0)).any(axis=1)],
        )
    most_revaluation = max(law.growth.get("ceiling", terms.revaluation), 0.0)
    if terms.revaluation > most_revaluation:
        law.warn("The vested plan's revaluation passes the PASS's growth, and was cut to it.")
    return Accrual(
        pensions=granted / 100 * pay * worked,
        revaluation=min(terms.revaluation, most_revaluation),
        levy_rate=law.number("vested_plan.employer_levy", dates),
    )


def check(terms: VestedPlan, plan: Plan, staff: Workforce, on: date, law: LawReader) -> None:
    check_conditions(terms, on, law)
    left_out = outsiders(plan, staff.category, on, law) | is_individual(plan.kind, on, law)
    law.warn(
        "A vested plan needs a company retirement plan for all; the study's leaves some out.",
        staff.ids[left_out],
    )


def check_conditions(terms: VestedPlan, on: date, law: LawReader) -> None:
    for key, asked in (("vesting_years", terms.vesting_years), ("minimum_age", terms.minimum_age)):
        if asked > (most := float(law.number(f"vested_plan.most_{key}", on))):
            law.warn(
                "vested_plan.{key} passes its legal limit of {most}.", key=key, most=f"{most:g}"
            )

"""The return of the company plan, beside that of the mandatory schemes."""

import numpy as np
from attrs import asdict

from perenne.core.actuarial.accumulation import instalments
from perenne.core.actuarial.returns import Stream, with_reversion
from perenne.core.arrays import Floats, Ints
from perenne.core.dates import first_day
from perenne.core.model.plan import MONTHS_IN
from perenne.core.rules.law import Law
from perenne.studies.cautions import provenance
from perenne.studies.columns import Columns
from perenne.studies.inputs.study import Study
from perenne.studies.projection import Projection
from perenne.studies.returns.measures import YEARS_OF_PENSION, Basis, Flows, Returns
from perenne.studies.returns.schemes import by_person, scheme_rows
from perenne.studies.sections import employees

PLAN = "per"


def study_returns(study: Study, law: Law, basis: Basis | None = None) -> Returns:
    """Each employee's returns. The plan's is that of its median annuity, gross of tax."""
    basis, assumptions = basis or Basis(), study.assumptions
    projection = Projection(study, law.reader(assumptions.growth))
    parts = [scheme_rows(claim, basis, assumptions.inflation) for claim in projection.claims]
    table = by_person([*parts, *_plan_rows(projection, basis)], study.workforce.ids)
    assumed = {"inflation": assumptions.inflation, "wage_growth": assumptions.wage_growth}
    return Returns(provenance(projection, ["employees"]), table, assumed | asdict(basis))


def _plan_rows(projection: Projection, basis: Basis) -> list[Columns]:
    """By groups who retire together, since their payments fall on the same dates."""
    study, paid, outcome = projection.study, projection.contributions, employees.compute(projection)
    inflation, interval = study.assumptions.inflation, MONTHS_IN[study.plan.frequency]
    theirs = paid.abondement + paid.mandatory_employer
    # Bonuses and rest days that are paid in were the employee's to take.
    own = sum(paid.other_savings.values(), paid.voluntary + paid.mandatory_employee)
    held, parts = outcome.table["opening_balance"], []
    for horizon in np.unique(projection.horizon).tolist():
        rows = np.flatnonzero(projection.horizon == horizon)
        employee, employer = (
            np.column_stack([first, instalments(yearly[rows], horizon, interval)])
            for first, yearly in ((held[rows], own), (np.zeros(len(rows)), theirs))
        )
        times = (np.minimum(np.arange(employee.shape[1]) * interval, horizon) - horizon) / 12
        annuity = outcome.table["annuity_median"][rows]
        flows = Flows(
            Stream(employee, times),
            Stream(employer, times),
            (1 + inflation) ** -times,
            annuity,
            _expected(projection, rows, annuity, basis),
        )
        pay, origin = outcome.table["final_salary"][rows], np.full(len(rows), times[0])
        who = {
            "id": study.workforce.ids[rows],
            "scheme": np.full(len(rows), PLAN),
            "retirement_date": first_day(projection.start[rows]),
        }
        parts.append(who | flows.measures(pay, origin, basis.discount_rate, inflation))
    return parts


def _expected(projection: Projection, rows: Ints, annuity: Floats, basis: Basis) -> Stream:
    """The annuity on the plan's terms: in arrears, and never revalued."""
    terms, people = projection.study.plan.annuity, projection.study.workforce.take(rows)
    apart = MONTHS_IN[terms.frequency]
    due = np.arange(apart, YEARS_OF_PENSION * 12 + 1, apart)
    lives = basis.lives(people, projection.start[rows], due, terms.spouse_age_gap, projection.law)
    share = with_reversion(*lives, np.full(len(rows), terms.reversion))
    share = np.where(due <= 12 * terms.guaranteed_years, 1, share)
    size = (1 + terms.step * (due > 12 * terms.step_years)) * apart / 12
    return Stream(annuity[:, None] * size * share, due / 12)

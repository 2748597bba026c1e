"""Promises kept only for those who stay until retirement: the indemnity, and article 39."""

from collections.abc import Mapping

import numpy as np
from attrs import evolve

from perenne.core.actuarial.obligation import Benefits
from perenne.core.arrays import Floats, ratio
from perenne.core.errors import require, suggest
from perenne.core.model.liabilities import Article39, Ifc, LiabilityRegime
from perenne.studies.sections.liabilities.members import Members
from perenne.studies.sections.liabilities.valued import Valued, by_unit_credit, listed, total


def value_ifc(staff: Members, terms: Ifc, regime: LiabilityRegime) -> Valued:
    if isinstance(terms.scale, Mapping):
        staff.check_categories(terms.scale, "ifc.scale")
    for n, scale in enumerate(terms.scales, 1):
        staff.check_categories(scale.categories or (), f"ifc.scales[{n}].categories")
    for name, key in terms.columns.items():
        remedy = f"{suggest(name, staff.workforce.facts)}, or add it in euros a year"
        fault = f"the census has no column {name!r}"
        require(name in staff.workforce.facts, f"ifc.{key}", fault, remedy)
    members = staff.of(terms.categories, "ifc.categories").employees("ifc")
    leavers, due = members.leavers("ifc"), members.horizon
    members.doubt_part_time()
    found = regime.indemnity(terms, leavers, staff.projection.law)
    benefits = Benefits(found.cost, _staying(members), due, due - found.earning_months, due)
    each = np.ones(len(due))
    employees = listed(
        members,
        indemnity=found.amount,
        legal_indemnity=found.legal * each,
        agreed_indemnity=found.agreed * each,
        branch_fund=found.branch_fund * each,
        levy=found.levy,
        payroll_tax=found.payroll_tax * each,
        cost=found.cost,
    ) | {
        "service_at_retirement": leavers.service / 12,
        "average_working_time": np.round(leavers.working_time * each, 10),
        "months_of_pay": found.months_of_pay,
    }
    valued = by_unit_credit(members, benefits, employees, terms.funding, "ifc")
    figures = dict(valued.figures)
    # Where a fund pays, the obligation no longer tells what the staff will get.
    if np.any(found.branch_fund):
        for key in ("indemnity", "branch_fund"):
            worth = evolve(benefits, cost=employees[key]).present_value(members.discount_rate)
            figures[f"{key}_value"] = total(worth)
    return evolve(valued, figures=figures, remarks=found.remarks)


def value_article39(
    staff: Members, terms: Article39, regime: LiabilityRegime, article83: Mapping[str, float]
) -> Valued:
    """`article83` holds the annuities, by id, that a chapeau plan counts with the others."""
    projection, law = staff.projection, staff.projection.law
    members = staff.of(terms.categories, "article39.categories")
    is_member, earning = regime.article39_service(terms, members.leavers("article39"), law)
    # With nobody left, the rows stay and show a nil pension.
    if is_member.any():
        members, earning = members.where(is_member), earning[is_member]
    leavers, due = members.leavers("article39"), members.horizon
    others = np.array([article83.get(name, 0.0) for name in members.workforce.ids.tolist()])
    if terms.kind == "chapeau":
        mandatory = projection.pensions
        others += (mandatory["base_pension"] + mandatory["complementary_pension"])[members.rows]
    final_pay = projection.path.final_pay(members.workforce, members.start)
    pension = terms.pension(final_pay, others) * ratio(earning, leavers.service)
    capital = pension * members.annuity_price(terms.annuity, terms.age_shift)
    # The insurer's loading is part of a premium, but of no annuity and no provision.
    loading = (terms.annuity or projection.study.plan.annuity).loading
    base = capital if terms.levy == "premiums" else capital / (1 + loading)
    levy = base * regime.article39_levy(terms, leavers.on, law)
    hired = due - leavers.service
    benefits = Benefits(capital + levy, _staying(members), due, hired, hired + earning)
    employees = listed(
        members,
        final_salary=final_pay,
        pension=pension,
        beneficiary_levy=regime.beneficiary_levy(pension, leavers.on, law),
        capital=capital,
        levy=levy,
    )
    return by_unit_credit(members, benefits, employees, terms.funding, "article39")


def _staying(members: Members) -> Floats:
    return members.present(members.horizon[:, None])[:, 0]

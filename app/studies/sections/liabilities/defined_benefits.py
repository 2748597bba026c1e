"""Promises kept only for those who stay until retirement: the indemnity, and article 39."""

from collections.abc import Mapping

import numpy as np

from perenne.core.actuarial.obligation import Benefits
from perenne.core.arrays import Floats, ratio
from perenne.core.model.liabilities import Article39, Ifc, LiabilityRegime
from perenne.studies.sections.liabilities.members import Members
from perenne.studies.sections.liabilities.valued import Valued, by_unit_credit, listed


def value_ifc(staff: Members, terms: Ifc, regime: LiabilityRegime) -> Valued:
    if isinstance(terms.scale, Mapping):
        staff.check_categories(terms.scale, "ifc.scale")
    leavers, due = staff.leavers("ifc"), staff.horizon
    found = regime.indemnity(terms, leavers, staff.projection.law)
    benefits = Benefits(found.cost, _staying(staff), due, due - found.earning_months, due)
    employees = listed(staff, indemnity=found.amount, levy=found.levy, cost=found.cost) | {
        "service_at_retirement": leavers.service / 12,
        "months_of_pay": found.months_of_pay,
    }
    return by_unit_credit(staff, benefits, employees, terms.funding, "ifc")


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

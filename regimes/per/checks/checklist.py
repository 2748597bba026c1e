"""The duties that turn on a fact which no study holds. Each is a rule under `per.checklist`."""

import re
from collections.abc import Mapping

import numpy as np

from perenne.core.errors import LawError, Problem, suggest
from perenne.core.model import plan_law
from perenne.core.model.contributions import Payroll
from perenne.core.model.findings import Audit, Reminder
from perenne.core.model.mandatory import is_paid
from perenne.core.model.plan import BONUSES, Plan
from perenne.core.rules.reader import LawReader
from perenne.regimes.per.checks.coverage import terms_by_category
from perenne.regimes.per.members import claimed_grounds

_SIZE = re.compile(r"staff *(>=|<) *(\d+)")


def checklist(plan: Plan, payroll: Payroll, law: LawReader) -> list[Reminder]:
    """Those that concern this company and plan."""
    audit, items = Audit(law, payroll.dates[0].item()), []
    if plan_law.is_individual(plan.kind, audit.on, audit.law):
        return []
    facts = _facts(plan, payroll, audit)
    size = int(plan_law.counted_headcount(payroll, audit.law)[0])
    for name in filter(audit.applies, law.names("per.checklist")):
        rule = law.source.rule(name)
        if rule.unit.name != "names" or rule.by:
            advice = 'Write unit = "names", with no `by`, and list its conditions'
            raise LawError(Problem("is no item of a checklist", advice, field=name))
        # All are read, so that a misspelt one is refused whatever the company.
        holds = [_holds(condition, facts, size, name) for condition in audit.value(name)]
        if all(holds):
            value = law.source.reading(name, audit.on).value
            words = rule.title_en or rule.title, rule.title
            items.append(Reminder(name, value.reference, *words, value.unconfirmed))
    return items


def _holds(condition: str, facts: Mapping[str, object], size: int, rule: str) -> bool:
    if bound := _SIZE.fullmatch(condition):
        return (size < int(bound[2])) == (bound[1] == "<")
    name = condition.removeprefix("no ")
    if name not in facts:
        remedy = f'{suggest(name, facts)}. A headcount is written "staff >= 50" or "staff < 50"'
        raise LawError(Problem(f"there is no condition {name!r}", remedy, field=rule))
    return bool(facts[name]) == (name == condition)


def _facts(plan: Plan, payroll: Payroll, audit: Audit) -> dict[str, object]:
    people, employer, setup, terms = payroll.workforce, payroll.employer, plan.setup, plan.mandatory
    bonuses = {
        name: getattr(plan.savings, name) or (people.numbers(f"payment_{name}") > 0).any()
        for name in (*BONUSES, "rest_days")
    }
    differ = terms.tables and len(set(terms_by_category(plan, payroll, audit).values())) > 1
    shares = [terms.employee_amount, *(part.employee_rate for part in terms.brackets)]
    is_apprentice = people.numbers("apprentice") > 0
    top_up, shares_profit = plan.abondement, bonuses["interessement"] or bonuses["participation"]
    kinds = audit.law.source.names_in(plan_law.KINDS)
    return {
        **{kind: kind == plan.kind for kind in kinds},
        **bonuses,
        "mandatory": terms.is_paid,
        "abondement": top_up.is_offered,
        "profit-sharing": employer.has_profit_sharing or shares_profit,
        "employee-share": any(map(is_paid, [terms.employee_rate, *shares])),
        "employee-amount": is_paid(terms.employee_amount),
        "cadres-apart": differ and (not terms.criteria or "status" in terms.criteria),
        "waiting": top_up.seniority_months,
        "opt-outs": setup.opt_outs or (claimed_grounds(people) != "").any(),
        "unilateral": setup.instrument == "unilateral",
        "negotiated": setup.negotiated or setup.instrument not in (None, "unilateral"),
        "filing-said": setup.filed is not None,
        "representatives": employer.has_representatives is not False,
        "idcc": employer.idcc or (people.numbers("employee_idcc") > 0).all(),
        "part-timers": ((people.numbers("working_time") < 1) | is_apprentice).any(),
        "dirigeants": np.isnan(people.numbers("officer"))[people.category == "dirigeant"].any(),
        "employee-savings": top_up.is_offered or shares_profit,
        "capped": top_up.has_match and (top_up.cap or any(line.cap for line in top_up.lines)),
        "unmatched": top_up.unilateral or top_up.seed,
    }

"""What a kind of plan may receive, whom it must cover, and how it was set up."""

import numpy as np
from attrs import evolve

from perenne.core.errors import some
from perenne.core.model.contributions import Payroll
from perenne.core.model.findings import Audit, Kind
from perenne.core.model.plan import BONUSES, Plan
from perenne.core.model.plan_law import KINDS, allowed_sources, is_individual
from perenne.core.model.workforce import STATUS_OF_CATEGORY
from perenne.regimes.per.promises import worth


def check(plan: Plan, payroll: Payroll, audit: Audit) -> None:
    categories = np.unique(payroll.workforce.category)
    terms = plan.mandatory
    # Slices of pay × the two payers × categories.
    rates = np.array([terms.rates(categories, bracket) for bracket in (None, *terms.brackets)])
    flat = terms.flat(categories, worth(terms.indexed, payroll, audit.law))[..., 0]
    _sources(plan, payroll, bool(rates.any() or flat.any()), audit)
    if is_individual(plan.kind, audit.on, audit.law):
        return
    _coverage(plan, payroll, audit)
    _instrument(plan, payroll, audit)
    _categories(
        plan,
        {str(n): rates[..., i].tobytes() + flat[:, i].tobytes() for i, n in enumerate(categories)},
        audit,
    )
    rule, rises = "per.categories.progressive_rates", np.diff(rates, axis=0)
    for bracket, (employer, employee) in zip(terms.brackets, rises, strict=True):
        worst = np.where(employer > 0, employer - employee, 0).argmax()
        more, own = float(employer[worst]), float(employee[worst])
        if audit.value(rule) and more > max(own, 0) + 1e-9:
            message = (
                "Above {above:g} PASS the employer's rate rises by {required:.2%} "
                "and the employee's by {found:.2%}"
            )
            remedy = "Raise the employee's rate on that bracket by {gap:.2%}"
            told = {"above": bracket.above, "gap": more - own}
            audit.note("breach", rule, message, remedy, own, more, **told)


def _sources(plan: Plan, payroll: Payroll, has_mandatory: bool, audit: Audit) -> None:
    terms, kind = plan.abondement, plan.kind
    used: dict[str, object] = {
        "mandatory": has_mandatory,
        "abondement": terms.has_rates or terms.unilateral or terms.seed or terms.tiers,
        "rest_days": plan.savings.rest_days,
        **plan.savings.bonuses,
    }
    for name in (*BONUSES, "rest_days"):
        used[name] = used.get(name) or (payroll.workforce.numbers(f"payment_{name}") > 0).any()
    kinds = dict.fromkeys((*audit.value(KINDS), kind))
    allowed = {k: allowed_sources(evolve(plan, kind=k), audit.on, audit.law) for k in kinds}
    for source in (name for name in used if used[name] and name not in allowed[kind]):
        rule = "per.plan.conditional_sources"
        message = "A {kind} may not receive {found} payments"
        verdict: Kind = "breach"
        told = {"kind": kind, "formula": "per.allowed_sources"}
        if source in audit.value(rule).get(kind, ()):
            if known := payroll.employer.has_plan_for_all:
                continue
            verdict = "undetermined" if known is None else "breach"
            message = (
                "A {kind} may not receive {found} payments unless the company has a plan open to "
                "all employees"
            )
            remedy = "Set employer.has_plan_for_all if it has one, or else remove them"
        else:
            rule, remedy = KINDS, "Remove them"
            if fitting := [k for k in allowed if all(n in allowed[k] for n in used if used[n])]:
                told["other"] = fitting[0]
                remedy = "Remove them, or make the plan a {other}"
        audit.note(verdict, rule, message, remedy, source, ", ".join(allowed[kind]), **told)


def _coverage(plan: Plan, payroll: Payroll, audit: Audit) -> None:
    rule, category = "per.plan.open_to_all", payroll.workforce.category
    left_out = some(np.unique(category[~plan.abondement.covers(category)]))
    if plan.kind in audit.value(rule) and left_out:
        message = "Abondement must be open to all employees, and leaves out {names}"
        remedy = "Remove plan.abondement.categories"
        audit.note("breach", rule, message, remedy, left_out, "all employees", names=left_out)
    rule = "per.plan.max_seniority"
    for part, key, months in (
        ("savings", "abondement", plan.abondement.seniority_months),
        ("mandatory", "mandatory", int(plan.mandatory.waits(category).max())),
    ):
        if months > (most := audit.value(rule, part)):
            message = (
                "The {part} part asks for {found} months' service; {required} is the most allowed"
            )
            remedy = "Set plan.{key}.seniority_months to {required}"
            audit.note("breach", rule, message, remedy, months, most, part=key, key=key)


def _instrument(plan: Plan, payroll: Payroll, audit: Audit) -> None:
    rule, setup = "per.plan.instruments", plan.setup
    allowed = audit.value(rule, plan.kind)
    choices = ", ".join(allowed)
    if setup.instrument is None:
        message = "How the plan was set up is not said"
        remedy = "Give plan.setup.instrument: {required}"
        audit.note("undetermined", rule, message, remedy, None, choices)
    elif setup.instrument not in allowed:
        message, remedy = "A {kind} cannot be set up by {found}", "Use one of: {required}"
        audit.note("breach", rule, message, remedy, setup.instrument, choices, kind=plan.kind)

    rule, represented = "per.plan.negotiation_first", payroll.employer.has_representatives
    applies = setup.instrument == "unilateral" and plan.kind in audit.value(rule)
    if applies and represented is not False and not setup.negotiated:
        message = "Where staff have representatives, a unilateral decision must follow negotiation"
        if represented and setup.negotiated is False:
            audit.note("breach", rule, message, "Negotiate first", "unilateral", "negotiation")
        else:
            remedy = "Give employer.has_representatives and plan.setup.negotiated"
            audit.note("undetermined", rule, message, remedy)

    rule, months = "per.plan.pay_replacement", setup.months_since_pay_ended
    if months is not None and months < (least := audit.value(rule)):
        message = "The plan replaces pay that ended {found} months ago; {required} must pass"
        remedy = "Wait {months} more months"
        audit.note("breach", rule, message, remedy, months, least, months=least - months)


def _categories(plan: Plan, terms_of: dict[str, bytes], audit: Audit) -> None:
    """Categories that are treated differently must be objective ones."""
    rule, terms = "per.categories.criteria", plan.mandatory
    presumed, to_justify = audit.value(rule, "presumed"), audit.value(rule, "to-justify")
    choices = ", ".join(presumed)
    for criterion in terms.criteria:
        if criterion in to_justify:
            message = "Categories by {found} are objective only if the employer shows it"
            remedy = "Keep the justification, or define them by one of: {required}"
            audit.note("undetermined", rule, message, remedy, criterion, choices)
        elif criterion not in presumed:
            message = "Categories may not be defined by {found}"
            audit.note("breach", rule, message, "Use one of: {required}", criterion, choices)

    # Cadres against non-cadres needs no saying.
    by_status = {(STATUS_OF_CATEGORY.get(name), rates) for name, rates in terms_of.items()}
    statuses = {status for status, _ in by_status}
    is_by_status = None not in statuses and len(statuses) == len(by_status)
    if len(set(terms_of.values())) > 1 and not is_by_status and set(terms.criteria) <= {"status"}:
        message = "Mandatory rates differ between {names}, on grounds that are not said"
        remedy = "Give plan.mandatory.criteria"
        audit.note("undetermined", rule, message, remedy, None, choices, names=some(terms_of))

    rule = "per.categories.pay_thresholds"
    if "pay" in terms.criteria or terms.pay_thresholds:
        allowed = sorted(audit.value(rule).values())
        if not terms.pay_thresholds:
            message = "The pay thresholds of the categories are not said"
            audit.note("undetermined", rule, message, "Give plan.mandatory.pay_thresholds")
        for threshold in terms.pay_thresholds:
            # Those above the last threshold may not be a category of their own.
            if threshold not in (0, *allowed[:-1]):
                nearest = allowed[np.abs(np.array(allowed[:-1]) - threshold).argmin()]
                message = "A category may not start at {found:g} PASS"
                audit.note("breach", rule, message, "Use {required:g} PASS", threshold, nearest)

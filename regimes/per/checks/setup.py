"""What a kind of plan may receive, whom it must cover, and how it was set up."""

import numpy as np
from attrs import evolve

from perenne.core.errors import some
from perenne.core.model.contributions import Payroll
from perenne.core.model.findings import Audit, Kind, phrase
from perenne.core.model.plan import Plan
from perenne.core.model.plan_law import KINDS, allowed_sources, is_individual
from perenne.core.model.workforce import STATUS_OF_CATEGORY


def check(plan: Plan, payroll: Payroll, audit: Audit) -> None:
    categories = np.unique(payroll.workforce.category)
    terms = plan.mandatory
    # Slices of pay × the two payers × categories.
    rates = np.array([terms.rates(categories, bracket) for bracket in (None, *terms.brackets)])
    _sources(plan, payroll, bool(rates.any()), audit)
    if is_individual(plan.kind, audit.on, audit.law):
        return
    _coverage(plan, payroll, audit)
    _instrument(plan, payroll, audit)
    _categories(plan, {str(n): rates[..., i].tobytes() for i, n in enumerate(categories)}, audit)
    rule, rises = "per.categories.progressive_rates", np.diff(rates, axis=0)
    for bracket, (employer, employee) in zip(terms.brackets, rises, strict=True):
        worst = np.where(employer > 0, employer - employee, 0).argmax()
        more, own = float(employer[worst]), float(employee[worst])
        if audit.value(rule) and more > max(own, 0) + 1e-9:
            message = phrase(
                "Above {above:g} PASS the employer's rate rises by {more:.2%} "
                "and the employee's by {own:.2%}",
                above=bracket.above,
                more=more,
                own=own,
            )
            remedy = phrase(
                "Raise the employee's rate on that bracket by {gap:.2%}", gap=more - own
            )
            audit.note("breach", rule, message, remedy, own, more)


def _sources(plan: Plan, payroll: Payroll, has_mandatory: bool, audit: Audit) -> None:
    terms, kind = plan.abondement, plan.kind
    used = {
        "mandatory": has_mandatory,
        "abondement": terms.match or terms.unilateral or terms.tiers,
        "rest_days": plan.savings.rest_days,
        **plan.savings.bonuses,
    }
    kinds = dict.fromkeys((*audit.value(KINDS), kind))
    allowed = {k: allowed_sources(evolve(plan, kind=k), audit.on, audit.law) for k in kinds}
    for source in (name for name in used if used[name] and name not in allowed[kind]):
        rule = "per.plan.conditional_sources"
        message = phrase("A {kind} may not receive {source} payments", kind=kind, source=source)
        verdict: Kind = "breach"
        if source in audit.value(rule).get(kind, ()):
            if known := payroll.employer.has_plan_for_all:
                continue
            verdict = "undetermined" if known is None else "breach"
            message = phrase(
                "{first} unless the company has a plan open to all employees", first=message
            )
            remedy = phrase("Set employer.has_plan_for_all if it has one, or else remove them")
        else:
            rule = "per.plan.sources"
            fitting = [k for k in allowed if all(n in allowed[k] for n in used if used[n])]
            remedy = phrase("Remove them")
            if fitting:
                remedy = phrase("Remove them, or make the plan a {kind}", kind=fitting[0])
        sources = ", ".join(allowed[kind])
        audit.note(verdict, rule, message, remedy, source, sources, formula="per.allowed_sources")


def _coverage(plan: Plan, payroll: Payroll, audit: Audit) -> None:
    rule, category = "per.plan.open_to_all", payroll.workforce.category
    left_out = np.unique(category[~plan.abondement.covers(category)]).tolist()
    if plan.kind in audit.value(rule) and left_out:
        message = phrase(
            "Abondement must be open to all employees, and leaves out {names}", names=some(left_out)
        )
        remedy = phrase("Remove plan.abondement.categories")
        audit.note("breach", rule, message, remedy, some(left_out), "all employees")
    rule = "per.plan.max_seniority"
    for part, key, months in (
        ("savings", "abondement", plan.abondement.seniority_months),
        ("mandatory", "mandatory", plan.mandatory.seniority_months),
    ):
        if months > (most := audit.value(rule, part)):
            message = phrase(
                "The {part} part asks for {months} months' service; {most} is the most allowed",
                part=key,
                months=months,
                most=most,
            )
            remedy = phrase("Set plan.{key}.seniority_months to {most}", key=key, most=most)
            audit.note("breach", rule, message, remedy, months, most)


def _instrument(plan: Plan, payroll: Payroll, audit: Audit) -> None:
    rule, setup = "per.plan.instruments", plan.setup
    allowed = audit.value(rule, plan.kind)
    choices = ", ".join(allowed)
    if setup.instrument is None:
        message = phrase("How the plan was set up is not said")
        remedy = phrase("Give plan.setup.instrument: {choices}", choices=choices)
        audit.note("undetermined", rule, message, remedy, None, choices)
    elif setup.instrument not in allowed:
        message = phrase(
            "A {kind} cannot be set up by {instrument}", kind=plan.kind, instrument=setup.instrument
        )
        audit.note(
            "breach",
            rule,
            message,
            phrase("Use one of: {choices}", choices=choices),
            setup.instrument,
            choices,
        )
    rule, represented = "per.plan.negotiation_first", payroll.employer.has_representatives
    applies = setup.instrument == "unilateral" and plan.kind in audit.value(rule)
    if applies and represented is not False and not setup.negotiated:
        message = phrase(
            "Where staff have representatives, a unilateral decision must follow negotiation"
        )
        if represented and setup.negotiated is False:
            audit.note(
                "breach", rule, message, phrase("Negotiate first"), "unilateral", "negotiation"
            )
        else:
            remedy = phrase("Give employer.has_representatives and plan.setup.negotiated")
            audit.note("undetermined", rule, message, remedy)
    rule, months = "per.plan.pay_replacement", setup.months_since_pay_ended
    if months is not None and months < (least := audit.value(rule)):
        message = phrase(
            "The plan replaces pay that ended {months} months ago; {least} must pass",
            months=months,
            least=least,
        )
        audit.note(
            "breach",
            rule,
            message,
            phrase("Wait {months} more months", months=least - months),
            months,
            least,
        )


def _categories(plan: Plan, terms_of: dict[str, bytes], audit: Audit) -> None:
    """Categories that are treated differently must be objective ones."""
    rule, terms = "per.categories.criteria", plan.mandatory
    presumed, to_justify = audit.value(rule, "presumed"), audit.value(rule, "to-justify")
    choices = ", ".join(presumed)
    for criterion in terms.criteria:
        if criterion in to_justify:
            message = phrase(
                "Categories by {criterion} are objective only if the employer shows it",
                criterion=criterion,
            )
            remedy = phrase(
                "Keep the justification, or define them by one of: {choices}", choices=choices
            )
            audit.note("undetermined", rule, message, remedy, criterion, choices)
        elif criterion not in presumed:
            message = phrase("Categories may not be defined by {criterion}", criterion=criterion)
            audit.note(
                "breach",
                rule,
                message,
                phrase("Use one of: {choices}", choices=choices),
                criterion,
                choices,
            )
    # Cadres against non-cadres needs no saying.
    by_status = {(STATUS_OF_CATEGORY.get(name), rates) for name, rates in terms_of.items()}
    statuses = {status for status, _ in by_status}
    is_by_status = None not in statuses and len(statuses) == len(by_status)
    if len(set(terms_of.values())) > 1 and not is_by_status and set(terms.criteria) <= {"status"}:
        message = phrase(
            "Mandatory rates differ between {names}, on grounds that are not said",
            names=some(terms_of),
        )
        audit.note(
            "undetermined", rule, message, phrase("Give plan.mandatory.criteria"), None, choices
        )

    rule = "per.categories.pay_thresholds"
    if "pay" in terms.criteria or terms.pay_thresholds:
        allowed = sorted(audit.value(rule).values())
        if not terms.pay_thresholds:
            message = phrase("The pay thresholds of the categories are not said")
            audit.note("undetermined", rule, message, phrase("Give plan.mandatory.pay_thresholds"))
        for threshold in terms.pay_thresholds:
            # Those above the last threshold may not be a category of their own.
            if threshold not in (0, *allowed[:-1]):
                nearest = allowed[np.abs(np.array(allowed[:-1]) - threshold).argmin()]
                message = phrase("A category may not start at {start:g} PASS", start=threshold)
                audit.note(
                    "breach",
                    rule,
                    message,
                    phrase("Use {nearest:g} PASS", nearest=nearest),
                    threshold,
                    nearest,
                )

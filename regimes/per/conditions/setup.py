"""What a kind of plan may receive, and how it was set up."""

from typing import Any

from attrs import evolve

from perenne.core.model.contributions import Payroll
from perenne.core.model.findings import Audit, Kind
from perenne.core.model.plan import BONUSES, Plan
from perenne.core.model.plan_law import KINDS, allowed_sources

_EMPLOYERS = ("mandatory", "abondement")  # bonuses are exempt with or without a plan
_OWN = (*BONUSES, "rest_days")  # which the census may give
_IN_DOUBT = "per.plan.instruments_in_doubt"


def check_sources(plan: Plan, payroll: Payroll, audit: Audit) -> None:
    kind = plan.kind
    given = [name for name in _OWN if (payroll.workforce.numbers(f"payment_{name}") > 0).any()]
    # Participation goes unasked only to a plan that may have it.
    unasked = dict.fromkeys(BONUSES, payroll.unclaimed_share) | {"participation": 0.0}
    used: dict[str, object] = {
        "mandatory": plan.mandatory.is_paid,
        "abondement": plan.abondement.is_offered,
        "rest_days": plan.savings.rest_days,
        **{
            name: unasked[name] if bonus.invested is None else bonus.invested
            for name, bonus in plan.savings.bonuses.items()
        },
        **dict.fromkeys(given, True),
    }
    if {name for name in used if used[name]} <= set(allowed_sources(plan, audit.on, audit.law)):
        return
    kinds = dict.fromkeys((*audit.value(KINDS), kind))
    allowed = {k: allowed_sources(evolve(plan, kind=k), audit.on, audit.law) for k in kinds}
    for source in (name for name in used if used[name] and name not in allowed[kind]):
        rule = "per.plan.conditional_sources"
        message = "A {kind} may not receive {found} payments"
        verdict: Kind = "breach"
        told: dict[str, Any] = {"kind": kind, "formula": "per.allowed_sources"}
        told["at_stake"] = [source] if source in _EMPLOYERS else []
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


def check(plan: Plan, payroll: Payroll, audit: Audit) -> None:
    rule, setup = "per.plan.instruments", plan.setup
    allowed = audit.value(rule, plan.kind)
    choices = ", ".join(allowed)
    # Of the employer's payments, only these have the procedure as a condition (CSS R242-1-1).
    told: dict[str, Any] = {"at_stake": ["mandatory"] if plan.mandatory.is_paid else []}
    if setup.instrument is None:
        message = "How the plan was set up is not said"
        remedy = "Give plan.setup.instrument: {required}"
        audit.note("undetermined", rule, message, remedy, None, choices)
    elif (told["at_stake"] or setup.instrument not in allowed) and setup.instrument in (
        audit.value(_IN_DOUBT).get(plan.kind, ())
    ):
        message = (
            "Mandatory payments need a collective agreement, a referendum of those concerned or a "
            "unilateral decision. The plan's instrument ({found}) counts only if it is one of them"
        )
        remedy = "If it is, write that as plan.setup.instrument. If not, add such a deed"
        audit.note("undetermined", _IN_DOUBT, message, remedy, setup.instrument, **told)
    elif setup.instrument not in allowed:
        message, remedy = "A {kind} cannot be set up by {found}", "Use one of: {required}"
        told["kind"] = plan.kind
        audit.note("breach", rule, message, remedy, setup.instrument, choices, **told)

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
        # The Code du travail forbids it of abondement. The CSS only withdraws its exemption.
        verdict: Kind = "breach" if plan.abondement.is_offered else "lost_exemption"
        told = {"months": least - months, "at_stake": _EMPLOYERS}
        audit.note(verdict, rule, message, remedy, months, least, **told)

    rule = "per.plan.filing"
    if setup.filed is False and plan.abondement.is_offered and (sources := audit.value(rule)):
        message = "The plan's rules were not filed with the labour administration"
        at_stake = [source for source in sources if source in _EMPLOYERS]
        audit.note("lost_exemption", rule, message, "File them", at_stake=at_stake)

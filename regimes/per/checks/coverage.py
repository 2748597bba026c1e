"""Whom the plan treats differently or leaves out, where only the staff list can tell."""

import numpy as np
from attrs import evolve

from perenne.core.errors import some
from perenne.core.model.contributions import Payroll
from perenne.core.model.findings import Audit
from perenne.core.model.mandatory import Mandatory
from perenne.core.model.plan import Plan
from perenne.core.model.plan_law import OPT_OUTS
from perenne.core.model.workforce import STATUS_OF_CATEGORY
from perenne.regimes.per import members, promises
from perenne.regimes.per.checks.prices import Bill
from perenne.regimes.per.conditions import abondement
from perenne.regimes.per.conditions.abondement import EVEN_RATIO, OPEN_TO_ALL, STAKE


def check(bill: Bill, audit: Audit) -> None:
    plan, payroll = bill.plan, bill.payroll
    _unsaid_criteria(plan, payroll, audit)
    if plan.abondement.has_match:
        _rising_tiers(plan, audit)
        _unmatched(plan, payroll, audit)
    if plan.mandatory.is_paid:
        _opt_outs(bill, audit)
    if plan.abondement.is_offered or plan.savings.interessement:
        _officers(payroll, audit)


def terms_by_category(plan: Plan, payroll: Payroll, audit: Audit) -> dict[str, bytes]:
    """What tells whether two categories of the staff have the same mandatory terms."""
    terms, names = plan.mandatory, np.unique(payroll.workforce.category)
    rates = [rate for bracket in (None, *terms.brackets) for rate in terms.rates(names, bracket)]
    flat = terms.flat(names, abondement.worth_on(audit))[..., 0]
    figures = np.array([*rates, *flat, terms.waits(names) * terms.covers(names)])
    return {name: figures[:, n].tobytes() for n, name in enumerate(names.tolist())}


def _unsaid_criteria(plan: Plan, payroll: Payroll, audit: Audit) -> None:
    if not plan.mandatory.tables or set(plan.mandatory.criteria) - {"status"}:
        return
    terms_of = terms_by_category(plan, payroll, audit)
    # Cadres against non-cadres needs no saying.
    by_status = {(STATUS_OF_CATEGORY.get(name), terms) for name, terms in terms_of.items()}
    statuses = {status for status, _ in by_status}
    is_by_status = None not in statuses and len(statuses) == len(by_status)
    if len(set(terms_of.values())) > 1 and not is_by_status:
        rule = "per.categories.criteria"
        message = "Mandatory terms differ between {names}, on grounds that are not said"
        remedy, choices = "Give plan.mandatory.criteria", ", ".join(audit.value(rule, "presumed"))
        told = {"names": some(terms_of), "at_stake": ["mandatory"]}
        audit.note("undetermined", rule, message, remedy, None, choices, **told)


def _rising_tiers(plan: Plan, audit: Audit) -> None:
    terms = plan.abondement
    lines = [line for line in terms.all_lines if line.tiers]
    if not lines or any(f.rule == EVEN_RATIO for f in audit.findings):
        return
    euros = abondement.worth_on(audit)
    payments = abondement.trial_payments(terms, euros)
    for line in lines:
        ratios = abondement.match_on(payments, line, terms, euros) / payments
        lowest = np.minimum.accumulate(ratios)
        if (rise := ratios - lowest).max() > 1e-9 and audit.value(EVEN_RATIO):
            message = (
                "The match rises with the payment, from {required:.0%} to {found:.0%} of it. It "
                "may not have the effect of rising with pay, and the better paid tend to pay more"
            )
            remedy = "Give no tier a higher match than those before it"
            figures = float(ratios[rise.argmax()]), float(lowest[rise.argmax()])
            audit.note("undetermined", EVEN_RATIO, message, remedy, *figures, **STAKE)
            return


def _unmatched(plan: Plan, payroll: Payroll, audit: Audit) -> None:
    """General rules may vary the match (L3332-12). Whether they may make it nil is a reading."""
    terms = plan.abondement
    if not terms.conditions or terms.unilateral or plan.kind not in audit.value(OPEN_TO_ALL):
        return
    if any(f.rule in (EVEN_RATIO, OPEN_TO_ALL) and f.is_fault for f in audit.findings):
        return
    served = np.zeros(payroll.pay.shape, dtype=bool)
    for line, takes in promises.lines_taking(plan, payroll, audit.law):
        for who in takes.values() if line.has_match else ():
            served |= who
    if people := tuple(payroll.workforce.ids[~served[:, 0]].tolist()):
        message = (
            "No line gives some employees any match. General rules may vary the abondement, but "
            "everyone must benefit from the plan"
        )
        remedy = "Add a last line with a match and no condition"
        audit.note("undetermined", OPEN_TO_ALL, message, remedy, people=people, **STAKE)


def _opt_outs(bill: Bill, audit: Audit) -> None:
    plan, people = bill.plan, bill.payroll.workforce
    out = members.OptOuts.of(plan, bill.payroll, audit.law)
    if out.refused.any():
        message = (
            "Some employees stay out on a ground that the deed does not allow, or that does not "
            "fit them. The study counts them as members"
        )
        remedy = "Enrol them, or correct the column opt_out or plan.setup.opt_outs"
        audit.note(
            "breach", OPT_OUTS, message, remedy, people=tuple(people.ids[out.refused].tolist())
        )
        without = bill.under(evolve(plan, mandatory=Mandatory()))
        euros = (bill.costs - without.costs)[out.refused].sum()
        missing = bill.mandatory[out.refused].sum()
        audit.findings.append(bill.with_absentees(audit.findings.pop(), euros, missing, "other"))
    needs_clause = ~np.isin(out.grounds, ["", members.OWN_SHARE])
    if plan.setup.opt_outs is None and needs_clause.any():
        message = "Some employees stay out, and whether the deed allows it is not said"
        remedy = "Give plan.setup.opt_outs"
        joined = bill.under(evolve(plan, setup=evolve(plan.setup, opt_outs=())))
        told = {"euros_otherwise": (joined.costs - bill.costs).sum()}
        ids = tuple(people.ids[needs_clause].tolist())
        audit.note("undetermined", OPT_OUTS, message, remedy, people=ids, **told)
        missing = (joined.mandatory - bill.mandatory).sum()
        audit.findings.append(bill.with_absentees(audit.findings.pop(), 0.0, missing, "papers"))


def _officers(payroll: Payroll, audit: Audit) -> None:
    if (barred := members.barred_officers(payroll, audit.law)).any():
        message = (
            "Company officers get abondement and intéressement only with {least} to {most} "
            "employees. The study gives them none"
        )
        remedy = "Leave them out, unless they also have a contract of employment"
        people = tuple(payroll.workforce.ids[barred[:, 0]].tolist())
        bounds = audit.value(members.OFFICERS)
        audit.note("lost_advantage", members.OFFICERS, message, remedy, people=people, **bounds)

"""Whom the plan treats differently or leaves out, where only the staff list can tell."""

from itertools import product

import numpy as np
from attrs import evolve

from perenne.core.arrays import Floats, Texts
from perenne.core.errors import some
from perenne.core.model.abondement import PAY
from perenne.core.model.contributions import Payroll
from perenne.core.model.findings import Audit
from perenne.core.model.mandatory import Mandatory
from perenne.core.model.plan import Plan
from perenne.core.model.plan_law import OPT_OUTS
from perenne.core.model.workforce import STATUS_OF_CATEGORY
from perenne.regimes.per import members, promises
from perenne.regimes.per.caps import HALF_CENT
from perenne.regimes.per.checks.prices import Bill
from perenne.regimes.per.conditions import abondement
from perenne.regimes.per.conditions.abondement import EVEN_RATIO, OPEN_TO_ALL, STAKE

_CRITERIA = "per.categories.criteria"
_GENERAL = (*PAY, "age", "seniority", "years_to_retirement")  # the rest are the census's columns


def check(bill: Bill, audit: Audit) -> None:
    plan, payroll = bill.plan, bill.payroll
    _unsaid_criteria(plan, payroll, audit)
    if plan.abondement.has_match:
        _rising_tiers(plan, audit)
        _unmatched(plan, payroll, audit)
        _favoured(plan, payroll, audit)
    if plan.mandatory.is_paid:
        _officers_apart(plan, payroll, audit)
        _opt_outs(bill, audit)
    _barred_officers(plan, payroll, audit)


def terms_by_category(plan: Plan, payroll: Payroll, audit: Audit) -> dict[str, bytes]:
    """What tells whether two categories of employees have the same mandatory terms."""
    people = payroll.workforce
    return _terms_of(np.unique(people.category[~people.is_officer]), plan.mandatory, audit)


def _terms_of(names: Texts, terms: Mandatory, audit: Audit) -> dict[str, bytes]:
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
        rule = _CRITERIA
        message = "Mandatory terms differ between {names}, on grounds that are not said"
        remedy, choices = "Give plan.mandatory.criteria", ", ".join(audit.value(rule, "presumed"))
        if plan.mandatory.criteria:
            message = "Mandatory terms differ between {names}, which status alone does not explain"
            remedy = "Give all cadres the same terms, or add to plan.mandatory.criteria"
        told = {"names": some(terms_of), "at_stake": ["mandatory"]}
        audit.note("undetermined", rule, message, remedy, None, choices, **told)


def _officers_apart(plan: Plan, payroll: Payroll, audit: Audit) -> None:
    """They may join a category of employees. Holding an office is none of the law's criteria."""
    people, terms = payroll.workforce, plan.mandatory
    is_officer = people.is_officer
    if is_officer.all() or not is_officer.any() or "mandatory" in _in_question(audit):
        return
    theirs = people.category[is_officer & terms.covers(people.category)]
    shared = terms_by_category(plan, payroll, audit).values()
    own = _terms_of(np.unique(theirs), terms, audit)
    if names := some(name for name in own if own[name] not in shared):
        message = (
            "Only company officers have the mandatory terms of {names}, and holding an office is "
            "no objective criterion"
        )
        remedy = "Keep the proof that any employee so placed would have them too"
        audit.note("undetermined", _CRITERIA, message, remedy, names=names, at_stake=["mandatory"])


def _in_question(audit: Audit) -> set[str]:
    """The payments for which it is already in question whom they serve."""
    rules = _CRITERIA, EVEN_RATIO, OPEN_TO_ALL
    return {source for f in audit.findings if f.rule in rules for source in f.at_stake}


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
    left_out = ~served[:, 0] & ~payroll.workforce.is_officer
    if people := tuple(payroll.workforce.ids[left_out].tolist()):
        message = (
            "No line gives some employees any match. General rules may vary the abondement, but "
            "everyone must benefit from the plan"
        )
        remedy = "Add a last line with a match and no condition"
        audit.note("undetermined", OPEN_TO_ALL, message, remedy, people=people, **STAKE)


def _favoured(plan: Plan, payroll: Payroll, audit: Audit) -> None:
    """L3332-12 is about the effect, so a column that follows pay is no way round it."""
    terms = plan.abondement
    names = some(name for name in terms.conditions if name not in _GENERAL)
    if not names or "abondement" in _in_question(audit) or not audit.value(EVEN_RATIO):
        return
    pay = payroll.pay[:, 0]
    for source, amount in product(terms.sources, (1e2, 1e3, 1e4)):
        paid: dict[str, Floats] = {source: np.full(payroll.pay.shape, amount)}
        drawn = promises.match(plan, payroll, paid, source == "rest_days", audit.law)[0][:, 0]
        if np.average(drawn, weights=pay) > drawn.mean() + HALF_CENT:
            message = (
                "Lines go by {names}, and on the whole the same payment draws more abondement for "
                "the better paid. General rules may not have that effect"
            )
            remedy = "Give the better paid no higher match, or ask Urssaf for a ruling"
            audit.note("undetermined", EVEN_RATIO, message, remedy, names=names, **STAKE)
            return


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
        finding = audit.findings.pop()
        audit.findings.append(bill.with_absentees(finding, euros, missing, "other", ~out.refused))
    needs_clause = ~np.isin(out.grounds, ["", members.OWN_SHARE])
    if plan.setup.opt_outs is None and needs_clause.any():
        message = "Some employees stay out, and whether the deed allows it is not said"
        remedy = "Give plan.setup.opt_outs"
        joined = bill.under(evolve(plan, setup=evolve(plan.setup, opt_outs=())))
        told = {"euros_otherwise": (joined.costs - bill.costs).sum()}
        ids = tuple(people.ids[needs_clause].tolist())
        audit.note("undetermined", OPT_OUTS, message, remedy, people=ids, **told)
        missing = (joined.mandatory - bill.mandatory).sum()
        finding = audit.findings.pop()
        audit.findings.append(bill.with_absentees(finding, 0.0, missing, "papers", ~out.refused))


def _barred_officers(plan: Plan, payroll: Payroll, audit: Audit) -> None:
    terms, savings = plan.abondement, plan.savings
    has_bonus = bool(savings.interessement or savings.participation)
    if not (terms.is_offered or has_bonus):
        return
    offered = terms.covers(payroll.workforce.category)[:, None] | has_bonus
    if (barred := members.barred_officers(payroll, audit.law) & offered).any():
        message = (
            "Company officers get abondement, intéressement and participation only with {least} "
            "to {most} employees. The study gives them none"
        )
        remedy = "Leave them out, unless they also have a contract of employment"
        people = tuple(payroll.workforce.ids[barred[:, 0]].tolist())
        bounds = audit.value(members.OFFICERS)
        audit.note("lost_advantage", members.OFFICERS, message, remedy, people=people, **bounds)

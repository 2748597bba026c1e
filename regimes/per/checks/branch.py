"""What the collective agreement has an employer pay, beside what the plan promises."""

from difflib import get_close_matches
from typing import Any

import numpy as np

from perenne.core.agreements.minima import BranchMinimum, BranchTopUp, LeastContribution, Slice
from perenne.core.arrays import Floats, Mask, cents
from perenne.core.dates import months_between
from perenne.core.errors import some
from perenne.core.model import branches, plan_law
from perenne.core.model.contributions import Payroll
from perenne.core.model.findings import Audit, Kind, phrase
from perenne.core.model.plan import Plan
from perenne.core.model.workforce import STATUS_OF_CATEGORY, Workforce
from perenne.regimes.per import members, promises
from perenne.regimes.per.exemptions import PASS

_HALF_CENT = 0.005


def check(plan: Plan, payroll: Payroll, audit: Audit) -> None:
    for idcc, who in branches.agreements(payroll.employer.idcc, payroll.workforce):
        who = who & ~payroll.workforce.is_officer  # an agreement binds for employees alone
        rules = [f"branch.{kind}.{idcc}" for kind in ("minimum", "top_up", "ifc")]
        if audit.law.source.rules.keys().isdisjoint(rules):
            message = "IDCC {idcc} is not a known branch, so nothing was checked against it"
            remedy = "Check the number, and read whether that agreement imposes a retirement plan"
            told = {"idcc": str(idcc), "reference": f"IDCC {idcc}"}
            audit.note("undetermined", branches.FINDING, message, remedy, **told)
            continue
        held = [
            name for name in rules[:2] if name in audit.law.source.rules and audit.applies(name)
        ]
        if not held:
            audit.law.note(
                "No least contribution or top-up is known for IDCC {idcc}.", idcc=str(idcc)
            )
        for name in held:
            terms, cited = audit.value(name).read, audit.law.source.reading(name, audit.on).value
            told = {"idcc": str(idcc), "reference": cited.reference}
            if terms.omits:
                limits = {"idcc": str(idcc), "omits": terms.omits}
                audit.law.note("Limits of the minimum of IDCC {idcc}: {omits}.", **limits)
            if isinstance(terms, BranchTopUp):
                _top_up(terms, who, plan, payroll, audit, told)
            else:
                _contributions(terms, who, cited.unconfirmed, plan, payroll, audit, told)


def _contributions(
    terms: BranchMinimum,
    who: Mask,
    is_unconfirmed: bool,
    plan: Plan,
    payroll: Payroll,
    audit: Audit,
    told: dict[str, Any],
) -> None:
    if not terms.contributions:
        message = "IDCC {idcc} imposes a plan whose rate is not known, so it was not checked"
        remedy = "Compare the plan with that agreement"
        audit.note("undetermined", branches.FINDING, message, remedy, **told)
        return
    people = payroll.workforce
    if names := some(_unmet_categories(terms, who, people)):
        message = "The minimum of IDCC {idcc} is for {names}, a category that nobody has"
        remedy = (
            "It was not checked: if it concerns anyone, use one word in the rule and the census"
        )
        audit.note("undetermined", branches.FINDING, message, remedy, names=names, **told)
    employer, employee = (paid[:, 0] for paid in promises.mandatory(plan, payroll, audit.law))
    # Nothing is due for someone who lawfully opts out, nor from one who may refuse their share.
    enrolled = members.enrolled(plan, payroll, audit.law)
    employer_pays, employee_pays = (np.broadcast_to(x, payroll.pay.shape)[:, 0] for x in enrolled)
    short, is_guessed = np.zeros(len(people)), False
    for least in terms.contributions:
        covered = who & branches.covered(least.categories, people)
        pay = payroll.pay[:, 0]
        if least.on_main_pay:
            column = plan.mandatory.base
            is_guessed |= bool(np.isnan(people.numbers(column))[covered].any())
            pay = payroll.base(column)[:, 0]
        due = _sliced(least.rates, pay, audit.value(PASS)) * _membership(least, payroll, audit)
        own = due * least.employer_share * employer_pays
        gaps = np.array([own - employer, due * employee_pays - employer - employee]) * covered
        if least.on_main_pay:  # one person's excess makes up for another's shortfall
            lacking = np.maximum(gaps.max(axis=0), 0)
            gaps = lacking[None] * max(gaps.sum(axis=1).max(), 0) / max(lacking.sum(), _HALF_CENT)
        short = np.maximum(short, gaps.max(axis=0))
    if not (is_short := short > _HALF_CENT).any():
        return
    told |= {"people": tuple(people.ids[is_short].tolist()), "euros": short[is_short].sum()}
    told["doubt"] = phrase(", which is known only second-hand") if is_unconfirmed else ""
    if is_guessed and employer[who].any():
        message = "Mandatory payments are under the minimum of IDCC {idcc} if all pay is main pay"
        remedy = "Give main pay in a column of the census, and name it as plan.mandatory.base"
        audit.note("undetermined", branches.FINDING, message, remedy, euros_otherwise=0.0, **told)
        return
    message = "Mandatory payments are under the minimum of IDCC {idcc}{doubt}"
    remedy = "Raise them to it, unless another plan of the company's pays the rest"
    paid = float(cents((employer + employee)[is_short].sum()))
    required = float(cents(paid + told["euros"]))
    audit.note("breach", branches.FINDING, message, remedy, paid, required, **told)


def _unmet_categories(terms: BranchMinimum, who: Mask, people: Workforce) -> list[str]:
    """Those that may be misspelt, or the agreement's word for some who are left with no minimum."""
    covers = [branches.covered(least.categories, people) for least in terms.contributions]
    is_anyone_out = (who & ~np.any(covers, axis=0)).any()
    known = {*STATUS_OF_CATEGORY, *np.unique(people.category).tolist()}
    return [
        name
        for least, covered in zip(terms.contributions, covers, strict=True)
        for name in (() if covered.any() else least.categories or ())
        if name not in known and (is_anyone_out or get_close_matches(name.lower(), known, 1, 0.8))
    ]


def _membership(least: LeastContribution, payroll: Payroll, audit: Audit) -> Floats:
    """The share of the year after each person's wait. With no hire date, it is taken as over."""
    people = payroll.workforce
    since = branches.entry_dates(people) if least.in_branch else people.dates("hire_date")
    if not least.seniority_months:
        return np.ones(len(people))
    served = months_between(np.where(np.isnat(since), payroll.dates[0], since), audit.on)
    share = np.clip(1 - (least.seniority_months - served) / 12, 0, 1)
    return np.where(np.isnat(since), 1.0, share)


def _top_up(
    terms: BranchTopUp, who: Mask, plan: Plan, payroll: Payroll, audit: Audit, told: dict[str, Any]
) -> None:
    is_member = payroll.employer.in_branch_plan
    if is_member is False or "voluntary" not in plan.abondement.sources:
        return
    law, people = audit.law, payroll.workforce
    most = np.inf if terms.up_to_pass is None else terms.up_to_pass * audit.value(PASS)
    highest_match = plan_law.max_match(plan, payroll, law)

    def shortfall(paid: Floats) -> Floats:
        least = np.maximum(_sliced(terms.rates, np.minimum(paid, most), 1), terms.floor)
        promised = promises.match(plan, payroll, {"voluntary": paid}, 0.0, law)[0][:, 0]
        promised = promised * plan.abondement.covers(people.category)
        return np.maximum(np.minimum(least, paid * highest_match)[:, 0] - promised, 0) * who

    # The formula must hold whatever is paid in, so each of the branch's corners is tried too.
    corners = {terms.floor, most, *(one.above for one in terms.rates)} - {0, np.inf}
    short = shortfall(payroll.voluntary)
    tried = [shortfall(np.full(payroll.pay.shape, corner)) for corner in corners]
    if not (is_short := np.max([short, *tried], axis=0) > _HALF_CENT).any():
        return
    told |= {"people": () if is_short.all() else tuple(people.ids[is_short].tolist())}
    told["euros"] = short.sum() if payroll.voluntary.any() else None
    kind: Kind = "breach" if is_member else "undetermined"
    message = "The match of voluntary payments is under the least that IDCC {idcc} sets"
    remedy = "Raise it to that"
    if not is_member:
        remedy = "Give employer.in_branch_plan: that binds only the branch's own plan"
        told["euros_otherwise"] = 0.0
    audit.note(kind, branches.FINDING, message, remedy, **told)


def _sliced(rates: tuple[Slice, ...], amounts: Floats, unit: float) -> Floats:
    due, below = np.zeros(amounts.shape), 0.0
    for one in rates:
        due, below = due + (one.rate - below) * np.maximum(amounts - one.above * unit, 0), one.rate
    return due

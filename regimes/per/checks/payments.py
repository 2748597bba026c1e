"""Caps on what is paid in, and the exemptions that the plan goes without."""

from typing import Any

import numpy as np
from attrs import astuple, evolve

from perenne.core.arrays import Floats, cents
from perenne.core.model import plan_law
from perenne.core.model.amounts import Euros, InPass
from perenne.core.model.contributions import Payroll
from perenne.core.model.findings import Audit, Kind, phrase
from perenne.core.model.plan import Plan
from perenne.regimes.per.caps import HALF_CENT
from perenne.regimes.per.checks.investment import Gap, shortfall
from perenne.regimes.per.checks.prices import Bill
from perenne.regimes.per.grids import pme_shortfalls
from perenne.regimes.per.promises import worth


def check(bill: Bill, audit: Audit) -> None:
    _abondement(bill.plan, bill.payroll, audit)
    _other_savings(bill.plan, bill.payroll, audit)
    if "mandatory" not in bill.as_pay:  # there is then no envelope to pass
        _envelopes(bill, audit)
    _reduced_forfait(bill, audit)


def _envelopes(bill: Bill, audit: Audit) -> None:
    """The tax envelope costs the employer nothing, and has no price."""
    paid, payroll = bill.paid, bill.payroll
    employer = paid.mandatory_employer[:, 0]
    both = employer + paid.mandatory_employee[:, 0]
    rate = plan_law.forfait_rate(bill.plan, payroll, "mandatory", audit.law)
    price = bill.expected(lambda it: it.mandatory_charges - it.social_excess * rate).sum()
    for part, what, amounts, room in (
        ("social", phrase("The employer's mandatory payment"), employer, paid.envelopes.social),
        ("tax", phrase("The mandatory payment"), both, paid.envelopes.tax),
    ):
        limit = phrase("the {part} envelope, and so counts as pay,", part=part)
        told = {"what": what, "limit": limit, "formula": f"per.{part}_envelope"}
        told["euros"] = price if part == "social" else None
        _over("lost_advantage", f"per.envelope.{part}.rate", amounts, room, payroll, audit, **told)


def _reduced_forfait(bill: Bill, audit: Audit) -> None:
    """The quota is an advantage only if the same plan would pay less with it."""
    if not bill.paid.forfait_social[:, 0].any():
        return
    plan, rule = bill.plan, "per.grid.pme_minimum"
    if not (shortfalls := pme_shortfalls(plan, audit.value(rule))):
        return
    funds = {name: evolve(fund, pme=1.0) for name, fund in plan.funds.items()}
    other = bill.under(evolve(plan, funds=funds))
    if (euros := (bill.costs - other.costs).sum()) < HALF_CENT:
        return
    bases = {"abondement": other.paid.abondement, "mandatory": other.paid.mandatory_employer}
    rate = max(
        (plan_law.forfait_rate(other.plan, bill.payroll, source, audit.law) * (base > 0)).max()
        for source, base in bases.items()
    )
    gain = phrase(" for a forfait social of {rate:.0%}", rate=float(rate))
    gaps, assets = [Gap(s, held, s.minimum) for s, held in shortfalls], phrase("PME-ETI securities")
    shortfall("lost_advantage", rule, plan.default_grid, gaps, assets, audit, gain, euros)


def _abondement(plan: Plan, payroll: Payroll, audit: Audit) -> None:
    terms = plan.abondement
    match = max((line.highest_match for line in terms.all_lines), default=0.0)
    if over := _above("per.max_match", match, plan, payroll, audit):
        most, cited = over
        message = "The match is {found:.0%} of a payment; {required:.0%} is the most allowed"
        remedy = "Lower it to {required:g}"
        audit.note("breach", "per.abondement.max_match", message, remedy, match, most, **cited)

    euros = Euros(*(np.ravel(x)[0] for x in astuple(worth(terms.indexed, payroll, audit.law))))
    given = float(euros(terms.unilateral) + euros(terms.seed))
    largest = terms.largest_match(euros)
    # A cap written as the law writes its own is that cap, and so has room for what is given.
    is_the_laws = terms.cap == InPass(audit.value("per.abondement.cap"))
    # What passes its own cap is a finding already.
    kept = given and min(given, float(plan_law.unilateral_cap(plan, payroll, audit.law).max()))
    promised = max(kept, largest) if is_the_laws else kept + largest
    limits = [
        ("per.abondement.cap", "per.abondement_cap", phrase("Abondement can reach"), promised)
    ]
    if given:
        rule = "per.unilateral.cap" + ("" if audit.applies("per.unilateral.cap") else "_in_pass")
        what = phrase("The unilateral payment is")
        limits.append((rule, "per.unilateral_cap", what, given))
    for rule, formula, what, amount in limits:
        if over := _above(formula, amount, plan, payroll, audit):
            most, cited = over
            message = "{what} {found:,.2f} a year; {required:,.2f} is the most allowed{whom}"
            whom = phrase(" for some of the staff") if cited["people"] else ""
            told = cited | {"what": what, "whom": whom, "excess": amount - most}
            audit.note("breach", rule, message, "Lower it by {excess:,.2f}", amount, most, **told)


def _above(
    formula: str, term: float, plan: Plan, payroll: Payroll, audit: Audit
) -> tuple[float, dict[str, Any]] | None:
    """The lowest limit that a term for all exceeds. People are named if it is not everyone's."""
    limits = plan_law.each(formula, plan, payroll, audit.law)[:, 0]
    is_rate = formula == "per.max_match"
    limits = limits if is_rate else cents(limits)
    covered = plan.abondement.covers(payroll.workforce.category) | (np.ptp(limits) == 0)
    if not (who := covered & (term > limits + (1e-9 if is_rate else HALF_CENT))).any():
        return None
    people = () if np.ptp(limits) == 0 else tuple(payroll.workforce.ids[who].tolist())
    return float(limits[who].min()), {"formula": formula, "people": people}


def _other_savings(plan: Plan, payroll: Payroll, audit: Audit) -> None:
    for name in plan_law.bonuses_paid(plan, payroll):
        if not plan_law.bonus_promised(plan, payroll, name, audit.law).any():
            continue
        rule, awarded = (
            f"per.{name}.cap",
            plan_law.bonus_promised(plan, payroll, name, audit.law)[:, 0],
        )
        if not audit.applies(rule):
            message = "The law of {on} lets no {found} be paid into a plan"
            audit.note("breach", rule, message, "Remove plan.savings.{key}", name, key=name)
            continue
        cap = plan_law.bonus_cap(plan, payroll, name, audit.law)
        kind: Kind = "lost_advantage" if name == "ppv" else "breach"
        told = {"what": phrase("The {source}", source=name), "limit": phrase("its cap")}
        _over(kind, rule, awarded, cap, payroll, audit, formula="per.bonus_cap", **told)
        if name == "interessement":
            _payroll_cap(float(awarded.sum()), plan, payroll, audit)
    rule, people = "per.rest_days.cap", payroll.workforce
    days = people.numbers("payment_rest_days", plan.savings.rest_days)
    if days.any() and (who := days > (most := audit.value(rule))).any():
        message = "Some employees pay in more rest days a year than the {required} that are exempt"
        verdict: Kind = "lost_advantage"
        if payroll.employer.has_cet is False:
            verdict = "breach"
            message = "With no CET, {required} rest days a year may be paid in; some pay in more"
        ids = tuple(people.ids[who].tolist())
        audit.note(verdict, rule, message, "Pay in {required}", days.max().item(), most, people=ids)


def _payroll_cap(awarded: float, plan: Plan, payroll: Payroll, audit: Audit) -> None:
    pay, most = payroll.pay[:, 0].sum(), float(plan_law.payroll_cap(plan, payroll, audit.law)[0])
    if (share := float(awarded / pay)) > most + 1e-9:
        message = "Intéressement is {found:.2%} of payroll; {required:.2%} is the most allowed"
        remedy = "Lower it to {required:.2%} of payroll"
        excess = f"Lower its total by {awarded - most * pay:,.2f}"
        personal = message.format(found=share, required=most), excess
        told = {"personal": personal, "formula": "per.payroll_cap"}
        audit.note("breach", "per.interessement.payroll_cap", message, remedy, share, most, **told)


def _over(
    kind: Kind,
    rule: str,
    amounts: Floats,
    limits: Floats,
    payroll: Payroll,
    audit: Audit,
    **told: Any,
) -> None:
    """One finding for all who pass a limit, with the figures of whoever passes it most."""
    excess = amounts - limits[:, 0]
    if (who := excess > HALF_CENT).any():
        worst = excess.argmax()
        found, most = cents([amounts[worst], limits[worst, 0]]).tolist()
        told["people"] = tuple(payroll.workforce.ids[who].tolist())
        told["personal"] = (
            f"{told['what']} passes {told['limit']} for {who.sum():,} of the staff, by "
            f"{excess[who].sum():,.2f} in all; at worst it is {found:,.2f} against {most:,.2f}",
            f"Lower it for them, by {(excess / payroll.pay[:, 0]).max():.3%} of pay at most",
        )
        message = "{what} passes {limit} for one or more employees"
        audit.note(kind, rule, message, "Lower it for them", found, most, **told)

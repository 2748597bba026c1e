"""Caps on what is paid in, and the exemptions that the plan goes without."""

from typing import Any

import numpy as np
from attrs import evolve

from perenne.core.arrays import Floats, Mask, cents
from perenne.core.model import plan_law
from perenne.core.model.contributions import Contributions, Payroll
from perenne.core.model.findings import Audit, Kind, phrase
from perenne.core.model.plan import Plan
from perenne.core.notices import Notice
from perenne.regimes.per.checks.investment import shortfall
from perenne.regimes.per.grids import pme_shortfalls
from perenne.regimes.per.money_in import HALF_CENT, contributions


def check(plan: Plan, payroll: Payroll, audit: Audit) -> None:
    _abondement(plan, payroll, audit)
    _other_savings(plan, payroll, audit)
    paid = contributions(plan, payroll, audit.law)
    employer = paid.mandatory_employer[:, 0]
    both = employer + paid.mandatory_employee[:, 0]
    for rule, what, amount, room in (
        (
            "social",
            phrase("The employer's mandatory payment"),
            employer,
            paid.envelopes.social[:, 0],
        ),
        ("tax", phrase("The mandatory payment"), both, paid.envelopes.tax[:, 0]),
    ):
        limit = phrase("the {part} envelope, and so counts as pay,", part=rule)
        rules = f"per.envelope.{rule}.rate", f"per.{rule}_envelope"
        _over("lost_advantage", *rules, what, limit, amount, room, payroll, audit)
    _reduced_forfait(plan, payroll, paid, audit)


def _reduced_forfait(plan: Plan, payroll: Payroll, paid: Contributions, audit: Audit) -> None:
    """The quota is an advantage only if the same plan would pay less with it."""
    if not paid.forfait_social[:, 0].any():
        return
    rule = "per.grid.pme_minimum"
    if not (shortfalls := pme_shortfalls(plan, audit.value(rule))):
        return
    funds = {name: evolve(fund, pme=1.0) for name, fund in plan.funds.items()}
    with_quota, aside = evolve(plan, funds=funds), audit.law.aside()
    other = contributions(with_quota, payroll, aside)
    audit.law.absorb(aside.record()[0], ())
    if other.forfait_social[:, 0].sum() > paid.forfait_social[:, 0].sum() - HALF_CENT:
        return
    bases = {"abondement": other.abondement, "mandatory": other.mandatory_employer}
    rate = max(
        (plan_law.forfait_rate(with_quota, payroll, source, aside) * (base > 0)).max()
        for source, base in bases.items()
    )
    gain = phrase(" for a forfait social of {rate:.0%}", rate=float(rate))
    for span, held in shortfalls:
        grid, assets = plan.default_grid, phrase("PME-ETI securities")
        shortfall("lost_advantage", rule, grid, span, held, span.minimum, assets, audit, gain)


def _abondement(plan: Plan, payroll: Payroll, audit: Audit) -> None:
    terms = plan.abondement
    match = max((terms.match, *(tier.match for tier in terms.tiers)))
    if over := _above("per.max_match", match, plan, payroll, audit):
        most, cited = over
        message = phrase(
            "The match is {match:.0%} of a payment; {most:.0%} is the most allowed",
            match=match,
            most=most,
        )
        remedy = phrase("Lower it to {most:g}", most=most)
        audit.note("breach", "per.abondement.max_match", message, remedy, match, most, **cited)

    # A match with no cap of its own stops at the law's.
    largest = float(terms.matched(np.array(1e12), np.ones(())))
    promised = terms.unilateral + (0 if terms.cap is None and terms.match else largest)
    limits = [
        ("per.abondement.cap", "per.abondement_cap", phrase("Abondement can reach"), promised)
    ]
    if terms.unilateral:
        rule = "per.unilateral.cap" + ("" if audit.applies("per.unilateral.cap") else "_in_pass")
        what = phrase("The unilateral payment is")
        limits.append((rule, "per.unilateral_cap", what, terms.unilateral))
    for rule, formula, what, amount in limits:
        if over := _above(formula, amount, plan, payroll, audit):
            most, cited = over
            message = phrase(
                "{what} {amount:,.2f} a year; {most:,.2f} is the most allowed",
                what=what,
                amount=amount,
                most=most,
            )
            if cited["people"]:
                message = phrase("{first} for some of the staff", first=message)
            remedy = phrase("Lower it by {excess:,.2f}", excess=amount - most)
            audit.note("breach", rule, message, remedy, amount, most, **cited)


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
    pay = payroll.pay[:, 0]
    for name, bonus in plan.savings.bonuses.items():
        rule, awarded = f"per.{name}.cap", bonus.awarded(pay)
        if not audit.applies(rule):
            message = phrase(
                "The law of {on} lets no {source} be paid into a plan", on=audit.on, source=name
            )
            audit.note("breach", rule, message, phrase("Remove plan.savings.{key}", key=name), name)
            continue
        cap = plan_law.bonus_cap(plan, payroll, name, audit.law)[:, 0]
        kind: Kind = "lost_advantage" if name == "ppv" else "breach"
        _over(
            kind,
            rule,
            "per.bonus_cap",
            phrase("The {source}", source=name),
            phrase("its cap"),
            awarded,
            cap,
            payroll,
            audit,
        )
        rule, share = "per.interessement.payroll_cap", float(awarded.sum() / pay.sum())
        if name != "interessement":
            continue
        if share > (most := float(plan_law.payroll_cap(plan, payroll, audit.law)[0])) + 1e-9:
            message = phrase(
                "Intéressement is {share:.2%} of payroll; {most:.2%} is the most allowed",
                share=share,
                most=most,
            )
            remedy = f"Lower its total by {(share - most) * pay.sum():,.2f}"
            impersonal = (message, phrase("Lower it to {most:.2%} of payroll", most=most))
            audit.note(
                "breach",
                rule,
                message,
                remedy,
                share,
                most,
                impersonal=impersonal,
                formula="per.payroll_cap",
            )
    rule, days = "per.rest_days.cap", plan.savings.rest_days
    if days and days > (most := audit.value(rule)):
        message = phrase(
            "{days:g} rest days are paid in each year, and only {most} are exempt",
            days=days,
            most=most,
        )
        audit.note("lost_advantage", rule, message, phrase("Pay in {most}", most=most), days, most)


def _over(
    kind: Kind,
    rule: str,
    formula: str,
    what: Notice,
    limit: Notice,
    amounts: Floats,
    limits: Floats,
    payroll: Payroll,
    audit: Audit,
) -> None:
    """One finding for all who pass a limit, with the figures of whoever passes it most."""
    excess = amounts - limits
    who: Mask = excess > HALF_CENT
    if who.any():
        worst = excess.argmax()
        found, most = cents([amounts[worst], limits[worst]]).tolist()
        message = (
            f"{what} passes {limit} for {who.sum():,} of the staff, by {excess[who].sum():,.2f} "
            f"in all; at worst it is {found:,.2f} against {most:,.2f}"
        )
        remedy = f"Lower it for them, by {(excess / payroll.pay[:, 0]).max():.3%} of pay at most"
        people = tuple(payroll.workforce.ids[who].tolist())
        impersonal = (
            phrase("{what} passes {limit} for one or more employees", what=what, limit=limit),
            phrase("Lower it for them"),
        )
        audit.note(
            kind,
            rule,
            message,
            remedy,
            found,
            most,
            people=people,
            impersonal=impersonal,
            formula=formula,
        )

"""Caps on what is paid in, and the exemptions that the plan goes without."""

import numpy as np

from perenne.core.arrays import Floats, Mask, cents
from perenne.core.model.contributions import Payroll
from perenne.core.model.findings import Audit, Kind
from perenne.core.model.plan import Plan
from perenne.regimes.per import caps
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
        ("social", "The employer's mandatory payment", employer, paid.envelopes.social[:, 0]),
        ("tax", "The mandatory payment", both, paid.envelopes.tax[:, 0]),
    ):
        limit = f"the {rule} envelope, and so counts as pay,"
        _over(
            "lost_advantage", f"per.envelope.{rule}.rate", what, limit, amount, room, payroll, audit
        )
    if paid.forfait_social[:, 0].any():
        rule = "per.grid.pme_minimum"
        gain = f" for a forfait social of {audit.value('per.forfait_social.reduced_rate'):.0%}"
        for span, held in pme_shortfalls(plan, audit.value(rule)):
            grid, assets = plan.default_grid, "PME-ETI securities"
            shortfall("lost_advantage", rule, grid, span, held, span.minimum, assets, audit, gain)


def _abondement(plan: Plan, payroll: Payroll, audit: Audit) -> None:
    terms, on, law = plan.abondement, audit.on, audit.law
    rule, match = "per.abondement.max_match", max((terms.match, *(t.match for t in terms.tiers)))
    if match > (most := audit.value(rule)):
        message = f"The match is {match:.0%} of a payment; {most:.0%} is the most allowed"
        audit.note("breach", rule, message, f"Lower it to {most:g}", match, most)
    # A match with no cap of its own stops at the law's.
    largest = float(terms.matched(np.array(1e12), np.ones(())))
    promised = terms.unilateral + (0 if terms.cap is None and terms.match else largest)
    limits = {
        "per.abondement.cap": ("Abondement can reach", promised, caps.abondement_cap(on, law))
    }
    if terms.unilateral:
        rule = "per.unilateral.cap" + ("" if audit.applies("per.unilateral.cap") else "_in_pass")
        cap = caps.unilateral_cap(plan, payroll.employer, on, law)
        limits[rule] = ("The unilateral payment is", terms.unilateral, cap)
    for rule, (what, amount, cap) in limits.items():
        if amount > (most := float(cents(cap))) + HALF_CENT:
            message = f"{what} {amount:,.2f} a year; {most:,.2f} is the most allowed"
            audit.note("breach", rule, message, f"Lower it by {amount - most:,.2f}", amount, most)


def _other_savings(plan: Plan, payroll: Payroll, audit: Audit) -> None:
    pay = payroll.pay[:, 0]
    for name, bonus in plan.savings.bonuses.items():
        rule, awarded = f"per.{name}.cap", bonus.awarded(pay)
        if not audit.applies(rule):
            message = f"The law of {audit.on} lets no {name} be paid into a plan"
            audit.note("breach", rule, message, f"Remove plan.savings.{name}", name)
            continue
        cap = caps.bonus_cap(name, plan, payroll.employer, audit.on, audit.law)
        kind: Kind = "lost_advantage" if name == "ppv" else "breach"
        _over(kind, rule, f"The {name}", "its cap", awarded, cap + 0 * pay, payroll, audit)
        rule, share = "per.interessement.payroll_cap", float(awarded.sum() / pay.sum())
        if name == "interessement" and share > (most := audit.value(rule)) + 1e-9:
            message = f"Intéressement is {share:.2%} of payroll; {most:.2%} is the most allowed"
            remedy = f"Lower its total by {(share - most) * pay.sum():,.2f}"
            audit.note("breach", rule, message, remedy, share, most)
    rule, days = "per.rest_days.cap", plan.savings.rest_days
    if days and days > (most := audit.value(rule)):
        message = f"{days:g} rest days are paid in each year, and only {most} are exempt"
        audit.note("lost_advantage", rule, message, f"Pay in {most}", days, most)


def _over(
    kind: Kind,
    rule: str,
    what: str,
    limit: str,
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
        audit.note(kind, rule, message, remedy, found, most, people=people)

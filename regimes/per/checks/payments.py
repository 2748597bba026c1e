"""Caps on what is paid in, and the exemptions that the plan goes without."""

import numpy as np

from perenne.core.arrays import Floats, Mask, cents
from perenne.core.model.contributions import Payroll
from perenne.core.model.findings import Audit, Kind, phrase
from perenne.core.model.plan import Plan
from perenne.core.notices import Notice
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
        (
            "social",
            phrase("The employer's mandatory payment"),
            employer,
            paid.envelopes.social[:, 0],
        ),
        ("tax", phrase("The mandatory payment"), both, paid.envelopes.tax[:, 0]),
    ):
        limit = phrase("the {part} envelope, and so counts as pay,", part=rule)
        _over(
            "lost_advantage", f"per.envelope.{rule}.rate", what, limit, amount, room, payroll, audit
        )
    if paid.forfait_social[:, 0].any():
        rule = "per.grid.pme_minimum"
        gain = phrase(
            " for a forfait social of {rate:.0%}",
            rate=audit.value("per.forfait_social.reduced_rate"),
        )
        for span, held in pme_shortfalls(plan, audit.value(rule)):
            grid, assets = plan.default_grid, phrase("PME-ETI securities")
            shortfall("lost_advantage", rule, grid, span, held, span.minimum, assets, audit, gain)


def _abondement(plan: Plan, payroll: Payroll, audit: Audit) -> None:
    terms, on, law = plan.abondement, audit.on, audit.law
    rule, match = "per.abondement.max_match", max((terms.match, *(t.match for t in terms.tiers)))
    if match > (most := audit.value(rule)):
        message = phrase(
            "The match is {match:.0%} of a payment; {most:.0%} is the most allowed",
            match=match,
            most=most,
        )
        audit.note("breach", rule, message, phrase("Lower it to {most:g}", most=most), match, most)
    # A match with no cap of its own stops at the law's.
    largest = float(terms.matched(np.array(1e12), np.ones(())))
    promised = terms.unilateral + (0 if terms.cap is None and terms.match else largest)
    limits = {
        "per.abondement.cap": (
            phrase("Abondement can reach"),
            promised,
            caps.abondement_cap(on, law),
        )
    }
    if terms.unilateral:
        rule = "per.unilateral.cap" + ("" if audit.applies("per.unilateral.cap") else "_in_pass")
        cap = caps.unilateral_cap(plan, payroll.employer, on, law)
        limits[rule] = (phrase("The unilateral payment is"), terms.unilateral, cap)
    for rule, (what, amount, cap) in limits.items():
        if amount > (most := float(cents(cap))) + HALF_CENT:
            message = phrase(
                "{what} {amount:,.2f} a year; {most:,.2f} is the most allowed",
                what=what,
                amount=amount,
                most=most,
            )
            audit.note(
                "breach",
                rule,
                message,
                phrase("Lower it by {excess:,.2f}", excess=amount - most),
                amount,
                most,
            )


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
        cap = caps.bonus_cap(name, plan, payroll.employer, audit.on, audit.law)
        kind: Kind = "lost_advantage" if name == "ppv" else "breach"
        _over(
            kind,
            rule,
            phrase("The {source}", source=name),
            phrase("its cap"),
            awarded,
            cap + 0 * pay,
            payroll,
            audit,
        )
        rule, share = "per.interessement.payroll_cap", float(awarded.sum() / pay.sum())
        if name == "interessement" and share > (most := audit.value(rule)) + 1e-9:
            message = phrase(
                "Intéressement is {share:.2%} of payroll; {most:.2%} is the most allowed",
                share=share,
                most=most,
            )
            remedy = f"Lower its total by {(share - most) * pay.sum():,.2f}"
            impersonal = (message, phrase("Lower it to {most:.2%} of payroll", most=most))
            audit.note("breach", rule, message, remedy, share, most, impersonal=impersonal)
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
        audit.note(kind, rule, message, remedy, found, most, people=people, impersonal=impersonal)

"""Which exits are open (Code monétaire et financier L224-4 and L224-5)."""

from datetime import date

from attrs import evolve

from perenne.core.errors import require, suggest
from perenne.core.model.exits import Exit, Payout
from perenne.core.model.plan_law import EXITS, require_listed
from perenne.core.rules.reader import LawReader
from perenne.regimes.income.pension_levies import BANDS
from perenne.regimes.per import exit_tax


def payout(case: Exit, on: date, law: LawReader) -> Payout:
    asked = case.form
    require_listed(asked, EXITS, "form", law.source)
    if case.csg_band is not None:
        require_listed(case.csg_band, BANDS, "csg_band", law.source)
    # Capital from a compartment that is closed to it can only be a small annuity bought out.
    if asked == "capital" and case.annuity is not None and not _is_open(case, on, law):
        case = evolve(case, form="buy-out")
    if refused := _refusal(case, on, law):
        rule, reason = refused
        return Payout(asked, refusal=reason, reference=law.source.reading(rule, on).value.reference)
    tax = {"annuity": exit_tax.annuity, "death": exit_tax.death}.get(case.form, exit_tax.capital)
    return evolve(tax(case, on, law), reference=law.source.reading(EXITS, on).value.reference)


def _is_open(case: Exit, on: date, law: LawReader) -> bool:
    return case.source.compartment in law.value(EXITS, on).get(case.form, ())


def _refusal(case: Exit, on: date, law: LawReader) -> tuple[str, str] | None:
    """The rule that bars an exit, and the reason."""
    form = case.form
    if form not in law.value(EXITS, on):
        return EXITS, f"The law of {on} has no exit of the form {form}."
    if not _is_open(case, on, law):
        reason = f"Savings of {case.source} origin cannot leave by the form {form}."
        if form == "capital":
            reason += " They buy an annuity, which can be bought out only if it is small."
        return EXITS, reason
    at_maturity = law.value("per.exit.at_maturity", on)
    if form in at_maturity and case.matured is False:
        return EXITS, "The plan matures only at the legal age, or with a first mandatory pension."
    if form not in (*at_maturity, "death") and case.matured:
        return EXITS, "Early release ends when the plan matures: take capital or an annuity."
    if form == "capital" and case.annuity_chosen:
        return EXITS, "The holder has irrevocably chosen an annuity."
    if form != "capital" and case.years > 1:
        return EXITS, "Only capital at maturity can be staged."
    if form == "buy-out":
        annuity = exit_tax.given(case.annuity, "annuity", "the yearly annuity to be bought out")
        most = 12 * law.value("per.exit.small_annuity", on)
        if annuity > most:
            reason = (
                f"An annuity of {annuity:,.2f} a year is too large to buy out: {most:,.2f} at most."
            )
            return "per.exit.small_annuity", reason
    if form == "minor":
        majority = law.value("per.plan.minimum_age", on)
        if exit_tax.given(case.age, "age", "the holder's age") >= majority:
            return EXITS, f"This release is for holders under {majority:g}."
    if form == "hardship" and case.reason is not None:
        rule = "per.exit.hardship"
        ever = law.source.names_in(rule)
        if case.reason not in law.value(rule, on):
            slip = case.reason not in ever and suggest(case.reason, ever).startswith("Use")
            require(not slip, "reason", f"{case.reason!r} is unknown", suggest(case.reason, ever))
            cases = ", ".join(law.value(rule, on))
            return rule, f"On {on}, {case.reason} allows no early release. These do: {cases}."
    return None

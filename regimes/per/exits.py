"""Which exits are open (Code monétaire et financier L224-4 and L224-5)."""

from datetime import date

from attrs import evolve

from perenne.core.errors import require, suggest
from perenne.core.model.exits import Exit, Payout
from perenne.core.model.origin import Origin
from perenne.core.model.plan_law import EXITS, require_listed
from perenne.core.rules.reader import LawReader
from perenne.regimes.income.pension_levies import BANDS
from perenne.regimes.per import elections, exit_tax

OLDER = "per.older.open"


def payout(case: Exit, on: date, law: LawReader) -> Payout:
    asked = case.form
    require_listed(asked, EXITS, "form", law.source)
    if case.csg_band is not None:
        require_listed(case.csg_band, BANDS, "csg_band", law.source)
    if case.product is not None:
        case = _in_older_product(case, case.product, on, law)
    # Capital from a compartment that is closed to it can only be a small annuity bought out.
    if asked == "capital" and case.annuity is not None and not _is_open(case, on, law):
        case = evolve(case, form="buy-out")
    if refused := _refusal(case, on, law):
        rule, reason = refused
        return Payout(asked, refusal=reason, reference=law.source.reading(rule, on).value.reference)
    # How these are levied outside a PER was not established.
    known = case.form != "death" or case.product is None
    known &= case.form != "hardship" or not exit_tax.is_a_pension(case, on, law)
    require(known, "form", f"is not worked out for the product {case.product}", "Ask its provider")
    tax = {"annuity": exit_tax.annuity, "death": exit_tax.death}.get(case.form, elections.capital)
    rule = EXITS if case.product is None else OLDER
    return evolve(tax(case, on, law), reference=law.source.reading(rule, on).value.reference)


def small_annuity(product: str | None, on: date, law: LawReader) -> tuple[str, float]:
    """The rule that limits a buy-out, and the largest annuity a year."""
    is_older = product is not None and law.applies("per.older.small_annuity", on)
    rule = "per.older.small_annuity" if is_older else "per.exit.small_annuity"
    return rule, 12 * law.value(rule, on)


def _in_older_product(case: Exit, product: str, on: date, law: LawReader) -> Exit:
    """Such a product does not keep origins apart: all is taxed as what it would become in a PER."""
    known = law.value(OLDER, on)
    remedy = f"{suggest(product, known)}. For a PER, leave it out"
    require(product in known, "product", f"the exits of {product!r} are not worked out", remedy)
    return evolve(case, source=Origin(law.value("per.transfer.destination", on, product)))


def _is_open(case: Exit, on: date, law: LawReader) -> bool:
    if case.product is not None:
        return case.form in law.value(OLDER, on, case.product)
    return case.source.compartment in law.value(EXITS, on).get(case.form, ())


def _refusal(case: Exit, on: date, law: LawReader) -> tuple[str, str] | None:
    """The rule that bars an exit, and the reason."""
    form = case.form
    if form not in law.value(EXITS, on):
        return EXITS, f"The law of {on} has no exit of the form {form}."
    if not _is_open(case, on, law):
        whose = f"in the product {case.product}" if case.product else f"of {case.source} origin"
        reason = f"Savings {whose} cannot leave by the form {form}."
        if form == "capital":
            reason += " They buy an annuity, which can be bought out only if it is small."
        return OLDER if case.product else EXITS, reason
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
        rule, most = small_annuity(case.product, on, law)
        if annuity > most:
            reason = (
                f"An annuity of {annuity:,.2f} a year is too large to buy out: {most:,.2f} at most."
            )
            return rule, reason
    if form == "minor":
        majority = law.value("per.plan.minimum_age", on)
        if exit_tax.given(case.age, "age", "the holder's age") >= majority:
            return EXITS, f"This release is for holders under {majority:g}."
    if form == "hardship" and case.reason is not None:
        rule = "per.exit.hardship"
        ever = law.source.names_in(rule)
        listed = law.value(rule, on)
        if case.product and (own := law.value("per.older.hardship", on).get(case.product)):
            rule, listed = "per.older.hardship", own
        if case.reason not in listed:
            slip = case.reason not in ever and suggest(case.reason, ever).startswith("Use")
            require(not slip, "reason", f"{case.reason!r} is unknown", suggest(case.reason, ever))
            cases = ", ".join(listed)
            return rule, f"On {on}, {case.reason} allows no early release. These do: {cases}."
    return None if form in ("annuity", "death") else elections.refusal(case, on, law)

"""The technical rate and the mortality table."""

from perenne.core.model.findings import Audit, Kind, phrase
from perenne.core.model.plan import AnnuityTerms
from perenne.core.model.plan_law import is_individual
from perenne.regimes.per.annuities import BY_SEX, UNISEX


def check(terms: AnnuityTerms, kind: str, audit: Audit) -> None:
    rule, rate = "per.annuity.max_technical_rate", terms.technical_rate
    if rate > (most := audit.value(rule)):
        message = phrase(
            "The technical rate is {rate:.2%}; a PER may use {most:.2%} at most",
            rate=rate,
            most=most,
        )
        audit.note("breach", rule, message, phrase("Set it to {most:g}", most=most), rate, most)

    rule, table = "per.annuity.tables", terms.table
    single = audit.value(rule, "single")
    remedy = phrase("Use the table {single}", single=single)
    if table == BY_SEX:
        if kind in audit.value("per.annuity.unisex"):
            message = phrase("A {kind} may not price annuities by sex", kind=kind)
            audit.note("breach", "per.annuity.unisex", message, remedy, table, single)
    elif table == UNISEX:
        if is_individual(kind, audit.on, audit.law) or not audit.applies("per.annuity.blend"):
            message = phrase(
                "The unisex table is not open to a {kind} on {on}", kind=kind, on=audit.on
            )
            audit.note("breach", rule, message, remedy, table, single)
    elif table != single and not terms.certified:
        is_own = table not in audit.law.source.tables
        verdict: Kind = "undetermined" if is_own and terms.certified is None else "breach"
        message = phrase(
            "One table for everyone must be {single} or a certified one, and {table} is used",
            single=single,
            table=table,
        )
        if is_own:
            remedy = phrase(
                "{first}, or have this one certified and set plan.annuity.certified", first=remedy
            )
        audit.note(verdict, rule, message, remedy, table, single)

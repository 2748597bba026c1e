"""The technical rate and the mortality table."""

from perenne.core.model.findings import Audit, Kind
from perenne.core.model.plan import AnnuityTerms
from perenne.regimes.per.annuities import BY_SEX, UNISEX


def check(terms: AnnuityTerms, kind: str, audit: Audit) -> None:
    rule, rate = "per.annuity.max_technical_rate", terms.technical_rate
    if rate > (most := audit.value(rule)):
        message = f"The technical rate is {rate:.2%}; a PER may use {most:.2%} at most"
        audit.note("breach", rule, message, f"Set it to {most:g}", rate, most)

    rule, table = "per.annuity.tables", terms.table
    single = audit.value(rule, "single")
    remedy = f"Use the table {single}"
    if table == BY_SEX:
        if kind in audit.value("per.annuity.unisex"):
            message = f"A {kind} may not price annuities by sex"
            audit.note("breach", "per.annuity.unisex", message, remedy, table, single)
    elif table == UNISEX:
        if kind == "PERIN" or not audit.applies("per.annuity.blend"):
            message = f"The unisex table is not open to a {kind} on {audit.on}"
            audit.note("breach", rule, message, remedy, table, single)
    elif table != single and not terms.certified:
        is_own = table not in audit.law.source.tables
        verdict: Kind = "undetermined" if is_own and terms.certified is None else "breach"
        message = f"One table for everyone must be {single} or a certified one, and {table} is used"
        if is_own:
            remedy += ", or have this one certified and set plan.annuity.certified"
        audit.note(verdict, rule, message, remedy, table, single)

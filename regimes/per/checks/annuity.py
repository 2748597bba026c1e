"""The technical rate and the mortality table."""

from perenne.core.model.findings import Audit, Kind
from perenne.core.model.plan import AnnuityTerms
from perenne.core.model.plan_law import is_individual
from perenne.regimes.per.annuities import BY_SEX, UNISEX


def check(terms: AnnuityTerms, kind: str, audit: Audit) -> None:
    rule, rate = "per.annuity.max_technical_rate", terms.technical_rate
    if rate > (most := audit.value(rule)):
        message = "The technical rate is {found:.2%}; a PER may use {required:.2%} at most"
        audit.note("breach", rule, message, "Set it to {required:g}", rate, most)

    rule, table = "per.annuity.tables", terms.table
    single, remedy = audit.value(rule, "single"), "Use the table {required}"
    if table == BY_SEX:
        if kind in audit.value("per.annuity.unisex"):
            message = "A {kind} may not price annuities by sex"
            audit.note("breach", "per.annuity.unisex", message, remedy, table, single, kind=kind)
    elif table == UNISEX:
        if is_individual(kind, audit.on, audit.law) or not audit.applies("per.annuity.blend"):
            message = "The unisex table is not open to a {kind} on {on}"
            audit.note("breach", rule, message, remedy, table, single, kind=kind)
    elif table != single and not terms.certified:
        is_own = table not in audit.law.source.tables
        verdict: Kind = "undetermined" if is_own and terms.certified is None else "breach"
        message = (
            "One table for everyone must be {required} or a certified one, and {found} is used"
        )
        if is_own:
            remedy = (
                "Use the table {required}, or have this one certified and set "
                "plan.annuity.certified"
            )
        audit.note(verdict, rule, message, remedy, table, single)

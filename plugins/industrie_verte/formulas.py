"""The quota of unlisted assets and the unisex table. The law's rules date each."""

from collections.abc import Callable
from datetime import date

from perenne.core.actuarial.mortality import MortalityTable
from perenne.core.dates import as_days
from perenne.core.model.findings import Audit, Finding, Kind, phrase
from perenne.core.model.plan import Plan
from perenne.core.model.plan_law import is_individual
from perenne.core.rules.formulas import Formula
from perenne.core.rules.reader import LawReader
from perenne.regimes.per import grids
from perenne.regimes.per.annuities import UNISEX
from perenne.regimes.per.checks.investment import Gap, shortfall

_UNLISTED, _BLEND = "per.grid.unlisted_minimum", "per.annuity.blend"


def unlisted_quota(
    plan: Plan, name: str, on: date, law: LawReader, replaced: Callable[..., list[Finding]]
) -> list[Finding]:
    grid, audit = plan.grids[name], Audit(law, on, list(replaced(plan, name, on, law)))
    if not audit.applies(_UNLISTED) or grid.profile not in audit.value(_UNLISTED):
        return audit.findings
    is_company = not is_individual(plan.kind, on, law)
    deadline = audit.value("per.grid.unlisted_company_deadline") if is_company else on
    kind: Kind = "breach" if on >= deadline else "upcoming"
    is_reduced = is_company and bool(grids.meets_pme_quota(plan, as_days(on), law))
    factor, core = grids.unlisted_terms(is_reduced, on, law)
    when = "" if kind == "breach" else phrase(" from {deadline}", deadline=deadline)
    gaps = []
    for span in grids.spans(grid, audit.value(_UNLISTED, grid.profile)):
        least = span.minimum * factor
        unlisted = span.share(plan.funds, lambda fund: fund.unlisted)
        small = span.share(plan.funds, lambda fund: fund.listed_small)
        held = unlisted + min(small, least * (1 - core))
        if held < least - grids.SLACK:
            gaps.append(Gap(span, held, least))
    shortfall(kind, _UNLISTED, name, gaps, phrase("unlisted assets"), audit, when)
    return audit.findings


def unisex_table(
    name: str, sex: str, on: date, law: LawReader, replaced: Callable[..., MortalityTable]
) -> MortalityTable:
    if name != UNISEX or name in law.source.tables or not law.applies(_BLEND, on):
        return replaced(name, sex, on, law)
    parts = [(law.source.table(table), weight) for table, weight in law.value(_BLEND, on).items()]
    return MortalityTable.blend(name, law.source.reading(_BLEND, on).value.reference, parts)


FORMULAS = (
    Formula("per.grid_quotas", _UNLISTED, "Loi n° 2023-973 art. 35", unlisted_quota),
    Formula("per.annuity_table", _BLEND, "Code des assurances A132-18-1", unisex_table),
)

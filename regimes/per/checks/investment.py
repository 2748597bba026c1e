"""The grids: what is offered, and what each must hold."""

from perenne.core.dates import as_days
from perenne.core.errors import some
from perenne.core.model.findings import Audit, Kind
from perenne.core.model.plan import MONTHS_IN, Plan
from perenne.regimes.per import grids
from perenne.regimes.per.grids import SLACK, Span

_LOW_RISK, _UNLISTED = "per.grid.low_risk_minimum", "per.grid.unlisted_minimum"


def check(plan: Plan, audit: Audit) -> None:
    _offer(plan, audit)
    for name, grid in plan.grids.items():
        if grid.profile in (profiles := audit.value(_LOW_RISK)):
            _low_risk(plan, name, audit)
            _unlisted(plan, name, audit)
        else:
            message = f"The law of {audit.on} has no profile {grid.profile}, so no minima for it"
            remedy = f"Give the grid one of these profiles: {', '.join(profiles)}"
            audit.note("undetermined", _LOW_RISK, message, remedy, grid.profile, grid=name)


def _offer(plan: Plan, audit: Audit) -> None:
    rule, profile = "per.grid.default_profile", plan.grid.profile
    if profile != (wanted := audit.value(rule)):
        message = f"The default grid has the profile {profile}, not {wanted}"
        remedy = f"Make a grid of the profile {wanted} the default"
        audit.note("breach", rule, message, remedy, profile, wanted, grid=plan.default_grid)
    rule, offered = "per.grid.allocations", len(plan.grids) + plan.setup.free_choice
    if offered < (least := audit.value(rule)):
        message = f"The plan must offer {least} allocations, and offers {offered}"
        remedy = "Add a grid, or set plan.setup.free_choice if members may pick their own funds"
        audit.note("breach", rule, message, remedy, offered, least)
    rule, months = "per.grid.rebalancing", MONTHS_IN[plan.rebalancing]
    if months > (most := audit.value(rule)):
        message = f"Savings are rebalanced every {months} months; {most} is the longest allowed"
        audit.note("breach", rule, message, f"Rebalance every {most} months", months, most)


def _low_risk(plan: Plan, name: str, audit: Audit) -> None:
    grid = plan.grids[name]
    low = {fund: grids.is_low_risk(plan.funds[fund], audit.on, audit.law) for fund in grid.funds}
    indicator = grids.indicator(audit.on, audit.law)
    highest = audit.value("per.grid.low_risk_class")
    funds = f"low-risk funds ({indicator.name.upper()} {highest} or less)"
    for span in grids.spans(grid, audit.value(_LOW_RISK, grid.profile)):
        shares = span.step.shares
        unknown = [fund for fund in shares if low[fund] is None and shares[fund]]
        held = sum((shares[fund] for fund in shares if low[fund]), 0.0)
        if held >= span.minimum - SLACK:
            continue
        if held + sum(shares[fund] for fund in unknown) < span.minimum - SLACK:
            shortfall("breach", _LOW_RISK, name, span, held, span.minimum, funds, audit)
        else:
            message = (
                f"Whether the grid {name} holds {span.minimum:.2%} of {funds} {span.words} "
                f"depends on the class of {some(unknown)}"
            )
            remedy = f"Give {indicator.needs} for {some(unknown)}"
            audit.note("undetermined", _LOW_RISK, message, remedy, held, span.minimum, grid=name)


def _unlisted(plan: Plan, name: str, audit: Audit) -> None:
    grid = plan.grids[name]
    if not audit.applies(_UNLISTED) or grid.profile not in audit.value(_UNLISTED):
        return
    is_company = plan.kind != "PERIN"
    deadline = audit.value("per.grid.unlisted_company_deadline") if is_company else audit.on
    kind: Kind = "breach" if audit.on >= deadline else "upcoming"
    is_reduced = is_company and bool(grids.meets_pme_quota(plan, as_days(audit.on), audit.law))
    factor, core = grids.unlisted_terms(is_reduced, audit.on, audit.law)
    when = "" if kind == "breach" else f" from {deadline}"
    for span in grids.spans(grid, audit.value(_UNLISTED, grid.profile)):
        least = span.minimum * factor
        unlisted = span.share(plan.funds, lambda fund: fund.unlisted)
        small = span.share(plan.funds, lambda fund: fund.listed_small)
        held = unlisted + min(small, least * (1 - core))
        if held < least - SLACK:
            shortfall(kind, _UNLISTED, name, span, held, least, "unlisted assets", audit, when)


def shortfall(
    kind: Kind,
    rule: str,
    grid: str,
    span: Span,
    held: float,
    least: float,
    assets: str,
    audit: Audit,
    condition: str = "",
) -> None:
    message = f"The grid {grid} holds {held:.2%} of {assets} {span.words}; {least:.2%} is required"
    remedy = f"Move {(least - held) * 100:.4g}% of the allocation into {assets} over those years"
    audit.note(kind, rule, message + condition, remedy, held, least, grid=grid)

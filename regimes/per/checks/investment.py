"""The grids: what is offered, and what each must hold."""

from datetime import date
from math import inf

from perenne.core.errors import some
from perenne.core.model.findings import Audit, Finding, Floor, Kind, phrase
from perenne.core.model.grid import Fund
from perenne.core.model.plan import MONTHS_IN, Plan
from perenne.core.notices import Notice
from perenne.core.rules.reader import LawReader
from perenne.regimes.per import grids
from perenne.regimes.per.grids import SLACK, Span

_LOW_RISK = "per.grid.low_risk_minimum"


def check(plan: Plan, audit: Audit) -> None:
    _offer(plan, audit)
    for name, grid in plan.grids.items():
        if grid.profile in (profiles := audit.value(_LOW_RISK)):
            _low_risk(plan, name, audit)
            audit.findings.extend(
                audit.law.formula("per.grid_quotas", audit.on, plan, name, audit.on)
            )
        else:
            message = phrase(
                "The law of {on} has no profile {profile}, so no minima for it",
                on=audit.on,
                profile=grid.profile,
            )
            remedy = phrase(
                "Give the grid one of these profiles: {choices}", choices=", ".join(profiles)
            )
            audit.note("undetermined", _LOW_RISK, message, remedy, grid.profile, grid=name)


def floors(plan: Plan, audit: Audit) -> list[Floor]:
    minima = audit.value(_LOW_RISK)

    def is_low(fund: Fund) -> bool:
        return bool(grids.is_low_risk(fund, audit.on, audit.law))

    return [
        Floor(name, span.above, span.share(plan.funds, is_low), span.minimum)
        for name, grid in plan.grids.items()
        if grid.profile in minima
        for span in grids.spans(grid, minima[grid.profile])
    ]


def _offer(plan: Plan, audit: Audit) -> None:
    rule, profile = "per.grid.default_profile", plan.grid.profile
    if profile != (wanted := audit.value(rule)):
        message = phrase(
            "The default grid has the profile {profile}, not {wanted}",
            profile=profile,
            wanted=wanted,
        )
        remedy = phrase("Make a grid of the profile {wanted} the default", wanted=wanted)
        audit.note("breach", rule, message, remedy, profile, wanted, grid=plan.default_grid)
    rule, offered = "per.grid.allocations", len(plan.grids) + plan.setup.free_choice
    if offered < (least := audit.value(rule)):
        message = phrase(
            "The plan must offer {least} allocations, and offers {offered}",
            least=least,
            offered=offered,
        )
        remedy = phrase(
            "Add a grid, or set plan.setup.free_choice if members may pick their own funds"
        )
        audit.note("breach", rule, message, remedy, offered, least)
    rule, months = "per.grid.rebalancing", MONTHS_IN[plan.rebalancing]
    if months > (most := audit.value(rule)):
        message = phrase(
            "Savings are rebalanced every {months} months; {most} is the longest allowed",
            months=months,
            most=most,
        )
        audit.note(
            "breach",
            rule,
            message,
            phrase("Rebalance every {most} months", most=most),
            months,
            most,
        )


def _low_risk(plan: Plan, name: str, audit: Audit) -> None:
    grid = plan.grids[name]
    low = {fund: grids.is_low_risk(plan.funds[fund], audit.on, audit.law) for fund in grid.funds}
    indicator = grids.indicator(audit.on, audit.law)
    highest = audit.value("per.grid.low_risk_class")
    funds = phrase(
        "low-risk funds ({scale} {most} or less)", scale=indicator.name.upper(), most=highest
    )
    for span in grids.spans(grid, audit.value(_LOW_RISK, grid.profile)):
        shares = span.step.shares
        unknown = [fund for fund in shares if low[fund] is None and shares[fund]]
        held = sum((shares[fund] for fund in shares if low[fund]), 0.0)
        if held >= span.minimum - SLACK:
            continue
        if held + sum(shares[fund] for fund in unknown) < span.minimum - SLACK:
            shortfall("breach", _LOW_RISK, name, span, held, span.minimum, funds, audit)
        else:
            message = phrase(
                "Whether the grid {grid} holds {least:.2%} of {assets} {span} "
                "depends on the class of {funds}",
                grid=name,
                least=span.minimum,
                assets=funds,
                span=_words(span),
                funds=some(unknown),
            )
            remedy = phrase(
                "Give {needs} for {funds}", needs=Notice(indicator.needs), funds=some(unknown)
            )
            audit.note("undetermined", _LOW_RISK, message, remedy, held, span.minimum, grid=name)


def no_quotas(plan: Plan, grid: str, on: date, law: LawReader) -> list[Finding]:
    return []


def shortfall(
    kind: Kind,
    rule: str,
    grid: str,
    span: Span,
    held: float,
    least: float,
    assets: Notice,
    audit: Audit,
    condition: Notice | str = "",
) -> None:
    message = phrase(
        "The grid {grid} holds {held:.2%} of {assets} {span}; {least:.2%} is required{condition}",
        grid=grid,
        held=held,
        assets=assets,
        span=_words(span),
        least=least,
        condition=condition,
    )
    remedy = phrase(
        "Move {points:.4g}% of the allocation into {assets} over those years",
        points=(least - held) * 100,
        assets=assets,
    )
    audit.note(kind, rule, message, remedy, held, least, grid=grid)


def _words(span: Span) -> Notice:
    if span.to == inf:
        return phrase("beyond {above:g} years from retirement", above=span.above)
    return phrase(
        "between {above:g} and {to:g} years from retirement", above=span.above, to=span.to
    )

"""The grids: what is offered, and what each must hold."""

from collections.abc import Sequence
from datetime import date
from math import inf
from typing import NamedTuple

from perenne.core.errors import some
from perenne.core.model.findings import Audit, Finding, Floor, Kind, phrase
from perenne.core.model.grid import Fund
from perenne.core.model.plan import MONTHS_IN, Plan
from perenne.core.notices import Notice
from perenne.core.rules.reader import LawReader
from perenne.regimes.per import grids
from perenne.regimes.per.grids import SLACK, Span

_LOW_RISK = "per.grid.low_risk_minimum"


class Gap(NamedTuple):
    span: Span
    held: float
    least: float

    @property
    def size(self) -> float:
        return self.least - self.held


def check(plan: Plan, audit: Audit) -> None:
    _offer(plan, audit)
    for name, grid in plan.grids.items():
        if grid.profile in (profiles := audit.value(_LOW_RISK)):
            _low_risk(plan, name, audit)
            audit.findings.extend(
                audit.law.formula("per.grid_quotas", audit.on, plan, name, audit.on)
            )
        else:
            message = "The law of {on} has no profile {found}, so no minima for it"
            remedy = "Give the grid one of these profiles: {choices}"
            told = {"grid": name, "choices": ", ".join(profiles)}
            audit.note("undetermined", _LOW_RISK, message, remedy, grid.profile, **told)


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
        message = "The default grid has the profile {found}, not {required}"
        remedy = "Make a grid of the profile {required} the default"
        audit.note("breach", rule, message, remedy, profile, wanted, grid=plan.default_grid)
    rule, offered = "per.grid.allocations", len(plan.grids) + plan.setup.free_choice
    if offered < (least := audit.value(rule)):
        message = "The plan must offer {required} allocations, and offers {found}"
        remedy = "Add a grid, or set plan.setup.free_choice if members may pick their own funds"
        audit.note("breach", rule, message, remedy, offered, least)
    rule, months = "per.grid.rebalancing", MONTHS_IN[plan.rebalancing]
    if months > (most := audit.value(rule)):
        message = "Savings are rebalanced every {found} months; {required} is the longest allowed"
        audit.note("breach", rule, message, "Rebalance every {required} months", months, most)


def _low_risk(plan: Plan, name: str, audit: Audit) -> None:
    grid = plan.grids[name]
    low = {fund: grids.is_low_risk(plan.funds[fund], audit.on, audit.law) for fund in grid.funds}
    indicator = grids.indicator(audit.on, audit.law)
    highest = audit.value("per.grid.low_risk_class")
    funds = phrase(
        "low-risk funds ({scale} {most} or less)", scale=indicator.name.upper(), most=highest
    )
    short, unsure, unclassed = [], [], dict[str, None]()
    for span in grids.spans(grid, audit.value(_LOW_RISK, grid.profile)):
        shares = span.step.shares
        unknown = [fund for fund in shares if low[fund] is None and shares[fund]]
        gap = Gap(span, sum((shares[fund] for fund in shares if low[fund]), 0.0), span.minimum)
        if gap.size > sum(shares[fund] for fund in unknown) + SLACK:
            short.append(gap)
        elif gap.size > SLACK:
            unsure.append(gap)
            unclassed |= dict.fromkeys(unknown)
    shortfall("breach", _LOW_RISK, name, short, funds, audit)
    if unsure:
        span, held, least = max(unsure, key=lambda gap: gap.size)
        message = (
            "Whether the grid {grid} holds {required:.2%} of {assets} {span} "
            "depends on the class of {funds}"
        )
        told = {"grid": name, "assets": funds, "span": _words(span), "funds": some(unclassed)}
        told["needs"] = Notice(indicator.needs)
        remedy = "Give {needs} for {funds}"
        audit.note("undetermined", _LOW_RISK, message, remedy, held, least, **told)


def no_quotas(plan: Plan, grid: str, on: date, law: LawReader) -> list[Finding]:
    return []


def shortfall(
    kind: Kind,
    rule: str,
    grid: str,
    gaps: Sequence[Gap],
    assets: Notice,
    audit: Audit,
    condition: Notice | str = "",
    euros: float | None = None,
) -> None:
    """One finding for all the horizons at which a grid falls short, with the worst's figures."""
    if not gaps:
        return
    span, held, least = max(gaps, key=lambda gap: gap.size)
    message = (
        "The grid {grid} holds {found:.2%} of {assets} {span}; {required:.2%} is "
        "required{condition}"
    )
    remedy = "Move {points:.4g}% of the allocation into {assets} {first}{others}"
    others: Notice | str = ""
    for gap in reversed(gaps[1:]):
        more = {"points": gap.size * 100, "span": _words(gap.span), "others": others}
        others = phrase(", {points:.4g}% {span}{others}", **more)
    moves = {"points": gaps[0].size * 100, "first": _words(gaps[0].span), "others": others}
    told = {"grid": grid, "assets": assets, "span": _words(span), "condition": condition}
    audit.note(kind, rule, message, remedy, held, least, euros=euros, **moves, **told)


def _words(span: Span) -> Notice:
    if span.to == inf:
        return phrase("beyond {above:g} years from retirement", above=span.above)
    return phrase(
        "between {above:g} and {to:g} years from retirement", above=span.above, to=span.to
    )

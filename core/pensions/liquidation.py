"""Asking each scheme for its pension, on the date from which it can pay."""

from typing import TYPE_CHECKING

import numpy as np
from attrs import evolve

from perenne.core.dates import Months
from perenne.core.errors import LawError, Problem
from perenne.core.pensions.regime import (
    BaseRegime,
    Deferred,
    FollowsBase,
    OpensLater,
    Pension,
    Regime,
    Step,
)
from perenne.core.pensions.search import first_month

if TYPE_CHECKING:
    from perenne.core.pensions.claim import Claim

_SHARED_COLUMNS = ("id", "retirement_date", "quarters", "final_salary")
_LAW_CHANGES = 3  # how often an opening age is read again on the date that it leads to


def liquidate(claim: "Claim") -> dict[str, Pension]:
    """Base schemes come last, and the first of them last of all: a minimum depends on the rest."""
    regimes, bases = claim.record.regimes, claim.record.members
    order = [regime for regime in regimes if regime.tier != "base"]
    order += [regime for regime in reversed(regimes) if regime.tier == "base"]
    # With one base scheme, the claim's standing is already that scheme's.
    views = {base.name: _through(claim, base) for base in bases} if len(bases) > 1 else {}
    whole: dict[str, Pension] = {}
    awarded = {}
    for regime in order:
        own = views.get(regime.follows if isinstance(regime, FollowsBase) else regime.name, claim)
        own = _when_open(claim, own, regime)
        whole[regime.name] = pension = regime.pension(own, whole)
        _check(pension, regime, len(claim.start))
        awarded[regime.name] = pension if own is claim else _deferring(pension, claim, own)
    return _with_distinct_figures(awarded, regimes)


def _check(pension: Pension, regime: Regime, size: int) -> None:
    """A plugin's slip is named here, before it spreads through totals and reports."""
    amount = np.asarray(getattr(pension, "amount", None))
    is_column = amount.shape == (size,) and amount.dtype.kind in "fiu"
    if not (is_column and np.isfinite(amount).all() and (amount >= 0).all()):
        message = (
            f"the regime {regime.name} must give one finite amount a person, and none negative"
        )
        raise LawError(Problem(message, "Return a Pension, with nil for those it does not cover"))


def _through(claim: "Claim", base: BaseRegime) -> "Claim":
    """The claim on one base scheme. Who is too young for it stops work, and waits."""
    seen = evolve(claim, record=claim.record.through(base))
    if not (waits := ~seen.standing.is_open).any():
        return seen
    stopped = evolve(
        claim, record=claim.record.stopped(claim.start, waits, claim.law).through(base)
    )
    later = first_month(
        stopped.record, claim.law, claim.start, lambda month: stopped.at(month).standing.is_open
    )
    return evolve(stopped, start=np.where(waits, later, claim.start))


def _when_open(claim: "Claim", own: "Claim", regime: Regime) -> "Claim":
    if not isinstance(regime, OpensLater) or regime.first_month(own) is None:
        return own
    start: Months = own.start
    for _ in range(_LAW_CHANGES):
        first = regime.first_month(own.at(start))
        start = own.start if first is None else np.maximum(own.start, first)
    waits = (start > own.start) & (own.start == claim.start)
    if not waits.any():
        return evolve(own, start=start)
    stopped = evolve(own.record, members=claim.record.members).stopped(claim.start, waits, own.law)
    return evolve(own, record=evolve(stopped, members=own.record.members), start=start)


def _deferring(pension: Pension, claim: "Claim", own: "Claim") -> Pension:
    now = own.start == claim.start
    later = Deferred(own.start, pension.amount * ~now)
    sentence = "This scheme opens later: it pays nothing until {start}."
    step = Step("Deferred", sentence, (), {"start": own.on}, later.amount > 0)
    return evolve(
        pension,
        amount=pension.amount * now,
        child_bonus=pension.child_bonus * now,
        levy_free=pension.levy_free * now,
        surcote=pension.surcote * now,
        steps=(*pension.steps, step),
        deferred=later,
    )


def _with_distinct_figures(
    awarded: dict[str, Pension], regimes: tuple[Regime, ...]
) -> dict[str, Pension]:
    """The first scheme to use a name keeps it, so that a plugin never hides a column."""
    taken = {*_SHARED_COLUMNS, *(f"{n}_pension" for n in (*awarded, "base", "complementary"))}
    for name in (regime.name for regime in regimes):
        own = awarded[name].figures
        figures = {f"{name}_{key}" if key in taken else key: own[key] for key in own}
        taken.update(figures)
        awarded[name] = evolve(awarded[name], figures=figures)
    return awarded

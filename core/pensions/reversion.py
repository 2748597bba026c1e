"""Asking each scheme for its survivor's pension."""

from collections.abc import Mapping

import numpy as np

from perenne.core.arrays import Dates, Floats, Mask
from perenne.core.pensions.claim import Claim
from perenne.core.pensions.regime import PaysSurvivors, Pension
from perenne.core.pensions.survivors import Survivors


def survivors_pensions(claim: Claim, awarded: Mapping[str, Pension]) -> dict[str, Floats]:
    """By scheme. NaN for those with no `survivor_start`, or one that the rules cannot serve."""
    people, regimes = claim.workforce, {regime.name: regime for regime in claim.record.regimes}
    start = people.dates("survivor_start")
    remedy = "Death before retirement is not covered"
    people.refuse(start < claim.on, "survivor_start", "is before the pension starts", remedy)
    payers = {n: regime for n in awarded if isinstance(regime := regimes[n], PaysSurvivors)}
    claims = {name: _own(claim, awarded[name]) for name in payers}
    served = ~np.isnat(start)
    for name in payers:
        served &= ~_is_too_early(name, start, claims[name], awarded[name])
    if not served.any():
        return {name: np.full(len(people), np.nan) for name in payers}
    blank = np.datetime64("NaT", "D")
    survivors = Survivors.of(people.with_facts(survivor_start=np.where(served, start, blank)))
    others, amounts = np.zeros(len(people)), {}
    for name, regime in payers.items():
        amount = regime.survivor_pension(claims[name], awarded[name], survivors, others)
        others, amounts[name] = others + amount, np.where(served, amount, np.nan)
    return amounts


def _own(claim: Claim, pension: Pension) -> Claim:
    return Claim(claim.record, pension.deferred.start, claim.law) if pension.deferred else claim


def _is_too_early(scheme: str, start: Dates, claim: Claim, pension: Pension) -> Mask:
    """Before the scheme's rules for survivors begin, or before it would have paid the deceased."""
    rules = claim.law.source.rules
    own = (rule for name, rule in rules.items() if name.startswith(f"{scheme}.survivor."))
    early = np.zeros(len(start), dtype=bool)
    if firsts := [rule.values[0].start for rule in own if rule.values]:
        early = start < np.datetime64(max(firsts))
        message = (
            "A survivor's pension that starts before {date} is not covered, and is left blank."
        )
        claim.law.warn(message, claim.workforce.ids[early], date=str(max(firsts)))
    if pension.deferred:
        unopened = (start < claim.on) & (pension.deferred.amount > 0)
        message = "A survivor's pension is left blank where death comes before a scheme opens."
        claim.law.warn(message, claim.workforce.ids[unopened])
        early |= unopened
    return early

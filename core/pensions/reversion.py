"""Asking each scheme for its survivor's pension."""

from collections.abc import Mapping

import numpy as np
from attrs import evolve

from perenne.core.arrays import Dates, Floats, Mask
from perenne.core.dates import month_of
from perenne.core.pensions.claim import Claim
from perenne.core.pensions.regime import AidsSurvivors, PaysSurvivors, Pension, serves
from perenne.core.pensions.search import turning_points
from perenne.core.pensions.survivors import Survivors, death_of

_UNOPENED = "A survivor's pension is left blank where death comes before a scheme opens."


def survivors_pensions(
    claim: Claim, awarded: Mapping[str, Pension]
) -> tuple[dict[str, Floats], Floats]:
    """The pensions by scheme, and the temporary allowances together.

    NaN for those with no `survivor_start`, or one that the rules cannot serve.
    """
    people, regimes = claim.workforce, {regime.name: regime for regime in claim.record.regimes}
    start, death = people.dates("survivor_start"), death_of(people)
    people.refuse(death > start, "death_date", "is after survivor_start", "Check both dates")
    is_unborn = people.dates("survivor_birth_date") > death
    claim.law.warn(
        "A survivor_birth_date is after the death, so that survivor's pensions are left blank: "
        "check it.",
        people.ids[is_unborn & ~np.isnat(start)],
    )
    served = ~np.isnat(start) & ~is_unborn
    # Who has no death_date is taken to have lived to retire, if their survivor's start allows it.
    last_day = np.where(np.isnat(people.dates("death_date")), start, death)
    if (early := served & (last_day < claim.on)).any():
        served &= ~_is_beyond_reach(claim, death, early)
        claim = _at_death(claim, death, early & served)
        awarded = claim.pensions()
    payers = {n: regime for n in awarded if isinstance(regime := regimes[n], PaysSurvivors)}
    later = {name: awarded[name].deferred for name in payers}
    claims = {n: evolve(claim, start=own.start) if own else claim for n, own in later.items()}
    for name in payers:
        served &= ~_is_too_early(name, start, claims[name], awarded[name])
    blank = np.full(len(people), np.nan)
    if not served.any():
        return dict.fromkeys(payers, blank), blank
    survivors = Survivors.of(
        people.with_facts(survivor_start=np.where(served, start, np.datetime64("NaT", "D")))
    )
    others, allowance, amounts = np.zeros(len(people)), np.zeros(len(people)), {}
    for name, regime in payers.items():
        amount = regime.survivor_pension(claims[name], awarded[name], survivors, others)
        others, amounts[name] = others + amount, np.where(served, amount, blank)
        if isinstance(regime, AidsSurvivors):
            allowance += regime.allowance(claims[name], awarded[name], survivors, others)
        if regimes[name].tier == "base":
            survivors = evolve(survivors, from_base_schemes=survivors.from_base_schemes + amount)
    return amounts, np.where(served, allowance, blank)


def _at_death(claim: Claim, death: Dates, who: Mask) -> Claim:
    """The claim that `who` could have made in the month of their death."""
    law, people = claim.law, claim.workforce
    law.warn(
        "Some people die before they retire: their own pensions are those that they would have "
        "had, and their survivor's rest on their rights at death.",
        people.ids[who],
    )
    law.warn(
        "Without a death_date, a death before retirement is put just before survivor_start.",
        people.ids[who & np.isnat(people.dates("death_date"))],
    )
    month = np.where(who, month_of(death), claim.start)
    record = evolve(claim.record.stopped(month, who, law), occasions={"death": who})
    return Claim(record, month, law)


def _is_beyond_reach(claim: Claim, death: Dates, who: Mask) -> Mask:
    """A death before retirement and before the rules, or in a base scheme that has none for it."""
    record = claim.record
    beyond = month_of(death) < turning_points(record, claim.law)[0]
    for base in record.members:
        if not serves(base, "death"):
            beyond |= record.quarters[base.name].validated.before(claim.start) > 0
    claim.law.warn(_UNOPENED, claim.workforce.ids[who & beyond])
    return np.asarray(who & beyond)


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
        claim.law.warn(_UNOPENED, claim.workforce.ids[unopened])
        early |= unopened
    return early

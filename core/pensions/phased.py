"""Phased retirement (retraite progressive): part of a provisional pension, beside part-time pay."""

from weakref import WeakKeyDictionary

import numpy as np
from attrs import evolve

from perenne.core.arrays import Floats, Mask, round_half_up
from perenne.core.dates import next_first
from perenne.core.model.workforce import Workforce
from perenne.core.pensions.claim import Claim
from perenne.core.pensions.regime import Pension, PhasesRetirement, serves

# Both a final pension's floor and the result ask for them. They go when their claim does.
_provisional: WeakKeyDictionary[Claim, tuple[Claim, dict[str, Pension]]] = WeakKeyDictionary()


def working_time(people: Workforce) -> Floats:
    """To the nearest point, as the law takes it (CSS R161-19-6)."""
    return round_half_up(people.numbers("phased_working_time"), 2)


def asking(claim: Claim) -> Mask:
    """Those whose `phased_start` comes before the claim's, in a base scheme that serves it."""
    asked = claim.workforce.dates("phased_start")
    served = [who for base, who in claim.record.members.items() if serves(base, "phased")]
    return np.asarray(~np.isnat(asked) & (next_first(asked) < claim.start) & np.any(served, axis=0))


def provisional(claim: Claim, who: Mask) -> Claim:
    """The claim of `who` on their `phased_start`. Everyone else's stays as it is."""
    start = np.where(who, next_first(claim.workforce.dates("phased_start")), claim.start)
    return Claim(evolve(claim.record, occasions={"phased": who}), start, claim.law)


def provisional_pensions(claim: Claim) -> tuple[Claim, dict[str, Pension]]:
    """The provisional claim of those who may have one, and what it is awarded."""
    if claim not in _provisional:
        who = asking(claim)
        for base in claim.record.members:
            if isinstance(base, PhasesRetirement):
                for at_fault, _ in base.phased_faults(provisional(claim, who)).values():
                    who = who & ~at_fault
        earlier = provisional(claim, who)
        _provisional[claim] = earlier, earlier.pensions()
    return _provisional[claim]

"""The floor under a full-rate pension (minimum contributif, CSS L351-10)."""

import numpy as np

from perenne.core.arrays import Floats, Ints, ratio
from perenne.core.pensions.claim import Claim
from perenne.core.pensions.quarters import Quarters


def floor(claim: Claim, own: Quarters, scheme_quarters: Ints, proration: Ints) -> Floats:
    """The least yearly pension, before the cap on all pensions. Nil without the full rate."""
    law, on = claim.law, claim.on
    base = law.number("cnav.minimum.base", on)
    increase = law.number("cnav.minimum.increased", on) - base
    paid_here = _contributed(claim, own)
    paid_anywhere = _contributed(claim, claim.record.all_quarters)
    base_share = np.minimum(scheme_quarters / proration, 1)
    increase_share = np.minimum(paid_here / proration, 1)

    # With several schemes and quarters to spare, each scheme pays its share of one minimum.
    required = law.integer("cnav.quarters.required", on, claim.workforce.birth_date)
    shared = (scheme_quarters < claim.quarters) & (claim.quarters > required)
    part = ratio(scheme_quarters, claim.quarters)
    base_share = np.where(shared, part, base_share)
    increase_share = np.where(
        shared, part * np.minimum(paid_anywhere / proration, 1), increase_share
    )

    is_increased = paid_anywhere >= law.number("cnav.minimum.contributed_quarters", on)
    amount = base * base_share + increase * increase_share * is_increased
    return np.asarray(amount * claim.standing.has_full_rate)


def top_up(claim: Claim, minimum: Floats, pension: Floats, besides: Floats) -> Floats:
    """What lifts `pension` to the minimum, less any excess of all pensions over the cap."""
    room = 12 * claim.law.number("cnav.minimum.cap", claim.on) - pension - besides
    return np.maximum(np.minimum(minimum - pension, room), 0)


def _contributed(claim: Claim, quarters: Quarters) -> Floats:
    """Contributed quarters, with those of a home parent or carer that count as such."""
    contributed = quarters.contributed.before(claim.start).astype(float)
    if "carer" in quarters.credited:
        caring = quarters.contributed.plus(quarters.credited["carer"]).before(claim.start)
        most = claim.law.number("cnav.minimum.carer_quarters", claim.on, otherwise=0)
        contributed += np.minimum(caring - contributed, most)
    return contributed

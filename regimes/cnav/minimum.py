"""The floor under a full-rate pension (minimum contributif, CSS L351-10)."""

from functools import partial

import numpy as np

from perenne.core.arrays import Dates, Floats, Ints, ratio
from perenne.core.pensions.claim import Claim
from perenne.core.pensions.quarters import Quarters
from perenne.core.pensions.series import indexed, risen
from perenne.core.rules.reader import LawReader


def floor(
    claim: Claim, own: Quarters, scheme_quarters: Ints, proration: Ints, law: LawReader
) -> Floats:
    """The least yearly pension, before the cap on all pensions. Nil without the full rate."""
    on = claim.on

    def rise(since: Dates, until: Dates) -> Floats:
        return law.figures("cnav.minimum_rise", until, until.shape, since, until)

    base = indexed("cnav.minimum.base", on, rise, law)
    increase = indexed("cnav.minimum.increased", on, rise, law) - base
    paid_here, paid_anywhere = (
        law.figures("cnav.minimum_quarters", on, on.shape, claim, quarters)
        for quarters in (own, claim.record.all_quarters)
    )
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


def top_up(claim: Claim, lacking: Floats, own: Floats, besides: Floats, bonus: Floats) -> Floats:
    """What the pension lacks of the minimum, less any excess of all pensions over the cap.

    The cap looks at `own` with its child `bonus`, a rate that the top-up bears too, and `besides`.
    """
    law = claim.law
    room = 12 * indexed("cnav.minimum.cap", claim.on, partial(smic_rise, law=law), law) - besides
    # The rule is read only for those whose pension it decides.
    decides = (bonus > 0) & (lacking > 0) & (own < room) & ((own + lacking) * (1 + bonus) > room)
    counted = np.zeros(len(own))
    counted[decides] = law.number("cnav.minimum.cap_counts_child_bonus", claim.on[decides])
    return np.maximum(np.minimum(lacking, room / (1 + bonus * counted) - own), 0)


def smic_rise(since: Dates, until: Dates, law: LawReader) -> Floats:
    return law.number("social_security.smic", until) / law.number("social_security.smic", since)


def rise_as_pensions(since: Dates, until: Dates, law: LawReader) -> Floats:
    return risen("cnav.revaluation", since, until, law)


def contributed(claim: Claim, quarters: Quarters, law: LawReader) -> Floats:
    return quarters.contributed.before(claim.start).astype(float)

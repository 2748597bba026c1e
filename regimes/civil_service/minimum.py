"""The minimum garanti (CPCMR L17)."""

import numpy as np

from perenne.core.arrays import Floats, Mask
from perenne.core.pensions.claim import Claim
from perenne.regimes.civil_service.rights import Rights

_RULES = "civil_service.minimum"


def floor(claim: Claim, rights: Rights, holders: Mask) -> Floats:
    """The least yearly pension, from actual service alone. Nil where it is not due."""
    law, on, years = claim.law, claim.on, rights.service / 4
    index = law.number(f"{_RULES}.index", on) / law.number(f"{_RULES}.amount_index", on)
    whole = law.number(f"{_RULES}.amount", on) * index
    threshold = law.number(f"{_RULES}.threshold", on)
    at_threshold = law.number(f"{_RULES}.share", on)
    long = at_threshold + law.marginal(f"{_RULES}.steps", on, years)
    long = np.where(years >= law.number(f"{_RULES}.full_service", on), 1, long)

    # Rights opened before the conditions came in keep the older, better rules.
    offset = law.number(f"{_RULES}.age_offset", on, rights.opening_year, otherwise=np.nan)
    is_old = np.isnan(offset)
    short = np.where(is_old, at_threshold * years / threshold, rights.service / rights.required)
    is_due = is_old | claim.is_disabled | (rights.decote_quarters == 0)
    is_due |= claim.start >= rights.decote_end - 3 * np.nan_to_num(offset)
    return np.asarray(whole * np.where(years < threshold, short, long) * (is_due & holders))

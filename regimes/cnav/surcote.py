"""The increase for working on past the legal age and the required quarters (CSS L351-1-2)."""

import numpy as np

from perenne.core.arrays import Floats, Ints
from perenne.core.dates import first_day
from perenne.core.pensions.claim import Claim


def ordinary(claim: Claim, legal_age: Ints, required: Ints) -> tuple[Ints, Floats]:
    """The quarters that earn a surcote, and the increase that they give."""
    record, law = claim.record, claim.law
    quarters, size = record.all_quarters, len(legal_age)
    # Counting runs over whole calendar quarters, from the one after the birthday.
    first = ((record.birth_month + legal_age) // 3 + 1) * 3
    end = claim.start // 3 * 3
    count, increase = np.zeros(size, dtype=np.int64), np.zeros(size)
    for offset in range(int((end // 12 - first // 12).max()) + 1):
        january = (first // 12 + offset) * 12
        stop = np.minimum(january + 12, claim.start)
        elapsed = (np.minimum(january + 12, end) - np.maximum(january, first)) // 3
        contributed = quarters.contributed.before(stop) - quarters.contributed.before(january)
        surplus = quarters.validated.before(stop) + claim.child_quarters - required
        earned = np.maximum(np.minimum(np.minimum(elapsed, contributed), surplus), 0)
        for rank in range(1, int(earned.max()) + 1):
            who = earned >= rank
            month = (stop // 3 - earned + rank - 1)[who] * 3
            on = first_day(month)
            rate = law.number("cnav.surcote.rate", on, count[who] + rank, otherwise=0)
            age = (month - record.birth_month[who] - 1) / 12
            increase[who] += np.maximum(
                rate, law.number("cnav.surcote.by_age", on, age, otherwise=0)
            )
        count += earned
    return count, increase


def parental(claim: Claim, legal_age: Ints, required: Ints) -> tuple[Ints, Floats]:
    """The same for the year before the legal age, for holders of child quarters (L351-1-2-1)."""
    law, quarters = claim.law, claim.record.all_quarters
    if not claim.child_quarters.any():
        return np.zeros_like(legal_age), np.zeros(len(legal_age))
    least_age = law.number("cnav.surcote.parental.legal_age", claim.on, otherwise=np.inf)
    most = law.number("cnav.surcote.parental.quarters", claim.on, otherwise=0).astype(np.int64)
    legal_month = claim.record.month_at_age(legal_age)
    end = np.minimum(legal_month, claim.start)
    worked = quarters.contributed.before(end) - quarters.contributed.before(legal_month - 3 * most)
    surplus = quarters.validated.before(end) + claim.child_quarters - required
    entitled = (claim.child_quarters > 0) & (legal_age >= np.rint(least_age * 12))
    count = np.clip(np.minimum(worked, surplus), 0, most) * entitled
    return count, count * law.number("cnav.surcote.parental.rate", claim.on, otherwise=0)

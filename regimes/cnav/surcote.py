"""The increase for working on past the legal age and the required quarters (CSS L351-1-2)."""

import numpy as np

from perenne.core.arrays import Floats, Ints
from perenne.core.dates import first_day
from perenne.core.pensions.claim import Claim
from perenne.core.rules.reader import LawReader


def ordinary(claim: Claim, legal_age: Ints, required: Ints, law: LawReader) -> tuple[Ints, Floats]:
    """The quarters that earn a surcote, and the increase that they give."""
    record = claim.record
    quarters, size = record.all_quarters, len(legal_age)
    # Counting runs over whole calendar quarters, from the one after the birthday.
    first = ((record.birth_month + legal_age) // 3 + 1) * 3
    end = claim.start // 3 * 3
    count, people, months, ranks = np.zeros(size, dtype=np.int64), [], [], []
    january = first // 12 * 12
    so_far = quarters.contributed.before(january)
    while (january < end).any():
        stop = np.minimum(january + 12, claim.start)
        elapsed = (np.minimum(january + 12, end) - np.maximum(january, first)) // 3
        before, so_far = so_far, quarters.contributed.before(stop)
        surplus = quarters.validated.before(stop) + claim.child_quarters - required
        earned = np.maximum(np.minimum(np.minimum(elapsed, so_far - before), surplus), 0)
        # They are the year's last quarters. Each is listed, as its rate depends on its date.
        who, rank = np.nonzero(earned[:, None] > np.arange(4))
        people.append(who)
        months.append(((stop // 3 - earned)[who] + rank) * 3)
        ranks.append(count[who] + rank + 1)
        count, january = count + earned, january + 12
    if not count.any():
        return count, np.zeros(size)
    who, month = np.concatenate(people), np.concatenate(months)
    on, age = first_day(month), (month - record.birth_month[who] - 1) / 12
    rate = np.maximum(
        law.number("cnav.surcote.rate", on, np.concatenate(ranks), otherwise=0),
        law.number("cnav.surcote.by_age", on, age, otherwise=0),
    )
    return count, np.bincount(who, rate, size).astype(float)


def none_before_legal_age(claim: Claim, legal_age: Ints, required: Ints, law: LawReader) -> Floats:
    return np.zeros((2, len(legal_age)))

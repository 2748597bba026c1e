"""When a pension can start. Found by asking the schemes, so dates and amounts cannot disagree."""

from collections.abc import Callable

import numpy as np

from perenne.core.arrays import Mask
from perenne.core.dates import Months
from perenne.core.pensions.claim import Claim, Record
from perenne.core.pensions.regime import Standing
from perenne.core.pensions.search import first_month
from perenne.core.rules.reader import LawReader


def earliest_start(record: Record, law: LawReader, not_before: Months | int = 0) -> Months:
    return _first_month(record, law, not_before, lambda standing: standing.is_open)


def full_rate_start(record: Record, law: LawReader, not_before: Months | int = 0) -> Months:
    return _first_month(record, law, not_before, lambda standing: standing.has_full_rate)


def first_full_rate_start(record: Record, law: LawReader, not_before: Months | int = 0) -> Months:
    """Likewise, but counting a full rate that does not last.

    An early start under rules that a reform let people keep has it, and a later one may not.
    """
    earliest = earliest_start(record, law, not_before)
    at_once = Claim(record, earliest, law.aside()).standing.has_full_rate
    if at_once.all():
        return earliest
    return np.where(at_once, earliest, full_rate_start(record, law, earliest))


def legal_age_start(record: Record, law: LawReader, not_before: Months | int = 0) -> Months:
    return _first_month(record, law, not_before, lambda standing: standing.has_legal_age)


def _first_month(
    record: Record, law: LawReader, not_before: Months | int, test: Callable[[Standing], Mask]
) -> Months:
    return first_month(
        record, law, not_before, lambda month: test(Claim(record, month, law.aside()).standing)
    )

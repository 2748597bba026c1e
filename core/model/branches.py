"""Who comes under which collective agreement, and what its rules say."""

from collections.abc import Collection, Iterator

import numpy as np

from perenne.core.arrays import Dates, Mask
from perenne.core.model.workforce import Workforce

FINDING = "branch.minimum"  # the rule of every finding on a branch
IDCC = "employee_idcc"
ENTRY = "branch_entry_date"


def agreements(idcc: int | None, people: Workforce) -> Iterator[tuple[int, Mask]]:
    """Each IDCC in use and whom it covers. Someone's own stands over the employer's."""
    numbers = people.numbers(IDCC, otherwise=idcc or np.nan)
    for number in np.unique(numbers[~np.isnan(numbers)]).tolist():
        yield int(number), numbers == number


def covered(categories: Collection[str] | None, people: Workforce) -> Mask:
    """Those of these categories or, as an agreement knows no company's words, pension statuses."""
    if categories is None:
        return np.ones(len(people), dtype=bool)
    return np.isin(people.category, list(categories)) | np.isin(people.status, list(categories))


def entry_dates(people: Workforce) -> Dates:
    """When service in the branch began: on being hired, unless the census says earlier."""
    entered, hired = people.dates(ENTRY), people.dates("hire_date")
    people.refuse(entered > hired, ENTRY, "is after hire_date", "Check both dates")
    remedy = "Check the year"
    people.refuse(entered <= people.birth_date, ENTRY, "is not after birth", remedy)
    return np.where(np.isnat(entered), hired, entered)

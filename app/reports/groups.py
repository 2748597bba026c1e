"""Employees' results by category, for summaries that show no one in particular."""

from typing import Any

import numpy as np

from perenne.studies.columns import Columns, rows_of

SMALLEST_GROUP = 5
EVERYONE = "All"

_MEANS = [
    "mandatory_replacement",
    "mandatory_replacement_net",
    "mandatory_replacement_net_of_tax",
    "plan_replacement_low",
    "plan_replacement_median",
    "plan_replacement_high",
    "total_replacement_median",
    "annuity_real_median",
    "loss_probability",
]


def by_category(employees: Columns, smallest: int = SMALLEST_GROUP) -> list[dict[str, Any]]:
    """Headcount and means of each category of at least `smallest` people, then of everyone.

    Everyone's row is dropped if it would give away a smaller remainder by subtraction.
    """
    category = employees["category"]
    groups = [(name, category == name) for name in np.unique(category).tolist()]
    groups = [(name, rows) for name, rows in groups if rows.sum() >= smallest]
    remainder = len(category) - sum(rows.sum() for _, rows in groups)
    if remainder >= smallest or (remainder == 0 and len(groups) > 1):
        groups.append((EVERYONE, np.ones(len(category), dtype=bool)))
    means = {name: [employees[name][rows].mean() for _, rows in groups] for name in _MEANS}
    sizes = [rows.sum() for _, rows in groups]
    return rows_of({"category": [name for name, _ in groups], "headcount": sizes, **means})

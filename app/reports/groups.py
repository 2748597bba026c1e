"""Employees' results by category, for summaries that show no one in particular."""

import pandas as pd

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


def by_category(employees: pd.DataFrame, smallest: int = SMALLEST_GROUP) -> pd.DataFrame:
    """Headcount and means of each category of at least `smallest` people, then of everyone.

    Everyone's row is dropped if it would give away a smaller remainder by subtraction.
    """
    groups = [(str(n), rows) for n, rows in employees.groupby("category") if len(rows) >= smallest]
    remainder = len(employees) - sum(len(rows) for _, rows in groups)
    if remainder >= smallest or (remainder == 0 and len(groups) > 1):
        groups.append((EVERYONE, employees))
    return pd.DataFrame(
        [{"category": name, "headcount": len(rows), **rows[_MEANS].mean()} for name, rows in groups]
    )

"""Gathering people so that no figure describes fewer than five, even by subtraction.

What is too small is pooled with its neighbours, never dropped: a total less the rows shown would
give a dropped row back.
"""

from collections.abc import Iterable, Mapping, Sequence
from typing import Any

import numpy as np

from perenne.core.arrays import Floats, Ints, Mask, Texts
from perenne.studies.columns import Columns, take
from perenne.studies.pensions.atypical import in_means

SMALLEST_GROUP = 5
MOST_GROUPS = 12
EVERYONE = "All"
OTHERS = ""  # a pool with too many categories to name; no category is empty
_LONGEST_NAME = 32

_AGES = (35, 45, 55)  # where each band after the first begins

_MEANS = [
    "mandatory_replacement",
    "mandatory_replacement_net",
    "mandatory_replacement_net_of_tax",
    "expected_employer_replacement",
    "non_saver_employer_replacement_median",
    "employer_replacement_median",
    "non_saver_replacement_median",
    "plan_replacement_low",
    "plan_replacement_median",
    "plan_replacement_high",
    "total_replacement_median",
    "annuity_real_median",
    "loss_probability_real",
    "loss_probability",
]


def is_telling(count: float, out_of: float) -> bool:
    """Whether a count of people, or the rest, is a group too small to show."""
    return any(0 < size < SMALLEST_GROUP for size in (count, out_of - count))


def pooled(sizes: Mapping[str, int]) -> dict[str, list[str]]:
    """The categories in each group that may be shown. The smallest go together."""
    if sum(sizes.values()) < SMALLEST_GROUP:
        return {}
    apart = sorted(sizes, key=lambda name: -sizes[name])
    others: list[str] = []
    while apart and (
        sizes[apart[-1]] < SMALLEST_GROUP
        or len(apart) > MOST_GROUPS
        or 0 < sum(sizes[name] for name in others) < SMALLEST_GROUP
    ):
        others.append(apart.pop())
    joint = " + ".join(others[::-1])
    joint = joint if len(joint) <= _LONGEST_NAME and joint not in apart else OTHERS
    return {name: [name] for name in sorted(apart)} | ({joint: others} if others else {})


def sizes_of(category: Texts) -> dict[str, int]:
    names, counts = np.unique(category, return_counts=True)
    return dict(zip(names.tolist(), counts.tolist(), strict=True))


def members(category: Texts) -> dict[str, Mask]:
    """Who is in each group that may be shown."""
    return {name: np.isin(category, names) for name, names in pooled(sizes_of(category)).items()}


def pooled_rows(rows: Sequence[Mapping[str, Any]], keys: Iterable[str]) -> list[dict[str, Any]]:
    """Rows of means by `category`, pooled with `headcount` as the weight."""
    found, named = [], {row["category"]: row for row in rows}
    for group, names in pooled({name: row["headcount"] for name, row in named.items()}).items():
        sizes = [named[name]["headcount"] for name in names]
        means = {
            key: float(np.average(np.array([named[n][key] for n in names], float), weights=sizes))
            for key in keys
        }
        found.append({"category": group, "headcount": sum(sizes), **means})
    return found


def runs(counts: Floats | Ints) -> list[range]:
    """Consecutive rows, joined until each column holds five or nobody. The last takes the rest."""
    table = counts.reshape(len(counts), -1)

    def is_safe(rows: Floats | Ints) -> bool:
        sums = rows.sum(axis=0)
        return bool(((sums == 0) | (sums >= SMALLEST_GROUP - 1e-6)).all())

    found, start = [], 0
    for end in range(1, len(table) + 1):
        if table[start:end].any() and is_safe(table[start:end]) and is_safe(table[end:]):
            found.append(range(start, end))
            start = end
    if start < len(table):
        found.append(range(start, len(table)))
    return found


def periods(headcount: Floats) -> list[range]:
    """Years, joined so that five people leave in each period: one leaver would show as a step.

    The first year stands alone, as it is the headline figure. In a very small firm it is all.
    """
    leavers = headcount - np.append(headcount[1:], 0)
    found = runs(leavers)
    if len(found[0]) == 1:
        return found
    if len(found) == 1 and 0 < leavers[:-1].sum() < SMALLEST_GROUP:
        return [range(1)]
    # The second period must then outlast the first five leavers, or it would set them apart.
    ends = [period.stop for period in found[1:]] or [found[0].stop]
    return [range(start, end) for start, end in zip([0, 1, *ends], [1, *ends], strict=False)]


def own_parts(rates: Mapping[str, Any]) -> dict[str, Any]:
    """What the employee's money buys: voluntary payments, and what a non-saver has too."""
    other = rates["non_saver_replacement_median"] - rates["non_saver_employer_replacement_median"]
    own = rates["plan_replacement_median"] - rates["employer_replacement_median"] - other
    return {"own_replacement": own, "other_replacement": other}


def typical(employees: Columns) -> Columns:
    """The rows that count in means."""
    return take(employees, in_means(employees["out_of_means"]))


def age_bands(age: Ints, joined: bool) -> dict[tuple[int | None, int | None], Mask]:
    """Who is in each band: from an age to below another, open at the ends. Small ones may join."""
    band, edges = np.searchsorted(_AGES, age, "right"), (None, *_AGES, None)
    counts = np.bincount(band)
    spans = runs(counts) if joined else [range(n, n + 1) for n in np.flatnonzero(counts)]
    return {(edges[span.start], edges[span.stop]): np.isin(band, span) for span in spans}


def by_category(employees: Columns) -> list[dict[str, Any]]:
    """Headcount and means of each category, however small, then of everyone."""
    category = employees["category"]
    groups = [(name, category == name) for name in np.unique(category).tolist()]
    if len(groups) > 1:
        groups.append((EVERYONE, np.ones(len(category), dtype=bool)))
    return [{"category": name} | means_of(employees, _MEANS, rows) for name, rows in groups]


def by_age(employees: Columns) -> dict[tuple[int | None, int | None], dict[str, Any]]:
    """The same for each age band."""
    bands = age_bands(employees["age"], joined=False)
    return {ends: means_of(employees, _MEANS, who) for ends, who in bands.items()}


def means_of(table: Columns, keys: Iterable[str], who: Mask) -> dict[str, Any]:
    return {"headcount": int(who.sum()), **{key: float(table[key][who].mean()) for key in keys}}

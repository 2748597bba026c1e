"""Which parts of a projection still hold when its study changes.

Each part says what it does not depend on. Any other change means computing it again, so a key that
is added to studies can never leave a stale figure.
"""

from collections.abc import Iterator
from typing import Any

from attrs import fields

from perenne.studies.inputs.study import Study

Keys = frozenset[str]


def _assumptions(names: str) -> Keys:
    return frozenset(f"assumptions.{name}" for name in names.split())


# Each set holds the one before, as its parts come earlier in the computation.
AFTER_PAYMENTS = (
    frozenset({"goal", "promises", "defaulted", "notices", "inputs", "own_scenarios"})
    | _assumptions("market assets scenarios seed discount_rate mortality turnover last_year")
    | _assumptions("take_up headcount_growth hire_age hire_pay")
)
AFTER_PAY = AFTER_PAYMENTS | {"plan", "plan.annuity", "own_table"}
AFTER_RETIREMENT = AFTER_PAY | _assumptions("voluntary_rate voluntary_amount")
AFTER_CAREERS = AFTER_RETIREMENT | _assumptions("retirement_age means_of")
BESIDES_ANNUITY = AFTER_RETIREMENT - {"plan.annuity", "own_table"}
# What moves the expected cost, and so what a budget leaves of each match.
_WHO_DRAWS = _assumptions("take_up turnover mortality last_year")


def changes(old: Study, new: Study) -> Keys:
    """The keys that differ. A plan counts as one, as a plugin's formula may read any of it."""
    found = set(_differing(old, new)) - {"assumptions"}
    found |= {f"assumptions.{name}" for name in _differing(old.assumptions, new.assumptions)}
    if new.plan.abondement.budget is not None and found & _WHO_DRAWS:
        found.add("plan")
    return frozenset(found | ({"plan.annuity"} if old.plan.annuity != new.plan.annuity else set()))


def _differing(old: Any, new: Any) -> Iterator[str]:
    for name in (field.name for field in fields(type(old)) if field.eq):
        if (was := getattr(old, name)) is not (now := getattr(new, name)) and was != now:
            yield name

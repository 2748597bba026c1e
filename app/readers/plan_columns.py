"""The optional census columns that concern the plan."""

from perenne.core.model.origin import Origin
from perenne.readers.columns import Column

PLAN_COLUMNS: tuple[Column, ...] = tuple(
    Column(origin.balance_column, "number") for origin in Origin
)

"""The optional census columns that concern the plan."""

from perenne.readers.columns import Column

PLAN_COLUMNS: tuple[Column, ...] = ()

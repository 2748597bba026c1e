"""The suspension of that reform, and the other measures of the same law."""

from typing import TYPE_CHECKING

from perenne.core.hooks import hookimpl

# Formulas are imported when asked for, so that looking up a rule starts fast.
if TYPE_CHECKING:
    from perenne.core.rules.formulas import Formula


@hookimpl
def perenne_formulas() -> "tuple[Formula, ...]":
    from perenne.plugins.suspension_2026.formulas import FORMULAS

    return FORMULAS

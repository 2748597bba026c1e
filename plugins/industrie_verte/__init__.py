"""The loi industrie verte."""

from typing import TYPE_CHECKING

from perenne.core.hooks import hookimpl

# Formulas are imported when asked for, so that looking up a rule starts fast.
if TYPE_CHECKING:
    from perenne.core.rules.formulas import Formula


@hookimpl
def perenne_formulas() -> "tuple[Formula, ...]":
    from perenne.plugins.industrie_verte.formulas import FORMULAS

    return FORMULAS

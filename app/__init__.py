"""Perenne: a rules engine for French company retirement plans.

The names in `__all__` are the public API. Each is imported on first use, so that looking up a
rule does not pay for pandas.
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

from perenne.version import VERSION

if TYPE_CHECKING:
    from perenne.core.errors import InputError, LawError, PerenneError
    from perenne.core.hooks import hookimpl
    from perenne.core.model.employer import Employer
    from perenne.core.model.grid import Fund, Grid
    from perenne.core.model.plan import Compartment, Plan
    from perenne.core.model.workforce import Employee, Workforce
    from perenne.core.pensions.regime import Pension, Regime
    from perenne.core.rules.law import Law
    from perenne.loading.law import load_law
    from perenne.readers.careers import read_pension_case
    from perenne.readers.study import read_study
    from perenne.reports.outputs import write_outputs
    from perenne.studies.explanation import explain
    from perenne.studies.pensions import compute_pensions
    from perenne.studies.run import StudyResult, run_study
    from perenne.studies.study import Study

__version__ = VERSION

__all__ = [
    "Compartment",
    "Employee",
    "Employer",
    "Fund",
    "Grid",
    "InputError",
    "Law",
    "LawError",
    "Pension",
    "PerenneError",
    "Plan",
    "Regime",
    "Study",
    "StudyResult",
    "Workforce",
    "compute_pensions",
    "explain",
    "hookimpl",
    "load_law",
    "read_pension_case",
    "read_study",
    "run_study",
    "write_outputs",
]

_HOMES = {
    "core.errors": ("InputError", "LawError", "PerenneError"),
    "core.hooks": ("hookimpl",),
    "core.model.employer": ("Employer",),
    "core.model.grid": ("Fund", "Grid"),
    "core.model.plan": ("Compartment", "Plan"),
    "core.model.workforce": ("Employee", "Workforce"),
    "core.pensions.regime": ("Pension", "Regime"),
    "core.rules.law": ("Law",),
    "loading.law": ("load_law",),
    "readers.careers": ("read_pension_case",),
    "readers.study": ("read_study",),
    "reports.outputs": ("write_outputs",),
    "studies.explanation": ("explain",),
    "studies.pensions": ("compute_pensions",),
    "studies.run": ("StudyResult", "run_study"),
    "studies.study": ("Study",),
}


def __getattr__(name: str) -> Any:
    for module, names in _HOMES.items():
        if name in names:
            return getattr(import_module(f"perenne.{module}"), name)
    raise AttributeError(f"module 'perenne' has no attribute {name!r}")

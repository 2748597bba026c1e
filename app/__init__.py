"""Perenne: a rules engine for French company retirement plans.

The names in `__all__` are the public API, which docs/embedding.md describes. Each is imported on
first use, so that looking up a rule does not pay for pandas.
"""

from importlib import import_module
from types import FunctionType
from typing import TYPE_CHECKING

from perenne.version import VERSION

if TYPE_CHECKING:
    from perenne.api.reading import read_census, read_pension_case
    from perenne.api.returns import compute_returns, read_typical_careers
    from perenne.core.errors import InputError, LawError, PerenneError, Problem
    from perenne.core.hooks import hookimpl
    from perenne.core.model.account import Account, Transfer
    from perenne.core.model.deduction import DeductionCase
    from perenne.core.model.employer import Employer
    from perenne.core.model.exits import Exit
    from perenne.core.model.grid import Fund, Grid
    from perenne.core.model.origin import Origin
    from perenne.core.model.plan import AnnuityTerms, Compartment, Plan
    from perenne.core.model.workforce import Employee, Workforce
    from perenne.core.pensions.regime import Pension, Regime
    from perenne.core.rules.law import Law
    from perenne.loading.choice import LawChoice
    from perenne.loading.law import load_law
    from perenne.portfolios.run import PortfolioResult, run_portfolio
    from perenne.readers.mortality import read_mortality
    from perenne.readers.source import MemoryFile
    from perenne.readers.study import read_study
    from perenne.reports.data import to_json
    from perenne.reports.outputs import write_outputs
    from perenne.reports.page import render_report
    from perenne.reports.workbook import render_workbook
    from perenne.studies.inputs.study import Study
    from perenne.studies.member.accounts import compute_deduction, compute_transfer
    from perenne.studies.member.annuity import AnnuityCase, compute_annuity
    from perenne.studies.member.payout import compare_exits, compute_payout
    from perenne.studies.pensions.case import PensionCase, compute_pensions
    from perenne.studies.pensions.explanation import explain
    from perenne.studies.returns.yields import compute_yields
    from perenne.studies.run import StudyResult, run_study
    from perenne.studies.sections.compliance import check_study
    from perenne.workbench.check import check_rules
    from perenne.workbench.diff import diff_dates, diff_laws
    from perenne.workbench.export import export_law
    from perenne.workbench.impact import measure_impact
    from perenne.workbench.lookup import get_rule, list_rules
    from perenne.workbench.plugins import list_plugins
    from perenne.workbench.proving import run_examples
    from perenne.workbench.scaffold import draft_reform

__version__ = VERSION

__all__ = [
    "Account",
    "AnnuityCase",
    "AnnuityTerms",
    "Compartment",
    "DeductionCase",
    "Employee",
    "Employer",
    "Exit",
    "Fund",
    "Grid",
    "InputError",
    "Law",
    "LawChoice",
    "LawError",
    "MemoryFile",
    "Origin",
    "Pension",
    "PensionCase",
    "PerenneError",
    "Plan",
    "PortfolioResult",
    "Problem",
    "Regime",
    "Study",
    "StudyResult",
    "Transfer",
    "Workforce",
    "check_rules",
    "check_study",
    "compare_exits",
    "compute_annuity",
    "compute_deduction",
    "compute_payout",
    "compute_pensions",
    "compute_returns",
    "compute_transfer",
    "compute_yields",
    "diff_dates",
    "diff_laws",
    "draft_reform",
    "explain",
    "export_law",
    "get_rule",
    "hookimpl",
    "list_plugins",
    "list_rules",
    "load_law",
    "measure_impact",
    "read_census",
    "read_mortality",
    "read_pension_case",
    "read_study",
    "read_typical_careers",
    "render_report",
    "render_workbook",
    "run_examples",
    "run_portfolio",
    "run_study",
    "to_json",
    "write_outputs",
]

_HOMES = {
    "api.reading": ("read_census", "read_pension_case"),
    "api.returns": ("compute_returns", "read_typical_careers"),
    "core.errors": ("InputError", "LawError", "PerenneError", "Problem"),
    "core.hooks": ("hookimpl",),
    "core.model.account": ("Account", "Transfer"),
    "core.model.deduction": ("DeductionCase",),
    "core.model.employer": ("Employer",),
    "core.model.exits": ("Exit",),
    "core.model.grid": ("Fund", "Grid"),
    "core.model.origin": ("Origin",),
    "core.model.plan": ("AnnuityTerms", "Compartment", "Plan"),
    "core.model.workforce": ("Employee", "Workforce"),
    "core.pensions.regime": ("Pension", "Regime"),
    "core.rules.law": ("Law",),
    "loading.choice": ("LawChoice",),
    "loading.law": ("load_law",),
    "portfolios.run": ("PortfolioResult", "run_portfolio"),
    "readers.mortality": ("read_mortality",),
    "readers.source": ("MemoryFile",),
    "readers.study": ("read_study",),
    "reports.data": ("to_json",),
    "reports.outputs": ("write_outputs",),
    "reports.page": ("render_report",),
    "reports.workbook": ("render_workbook",),
    "studies.member.accounts": ("compute_deduction", "compute_transfer"),
    "studies.member.annuity": ("AnnuityCase", "compute_annuity"),
    "studies.sections.compliance": ("check_study",),
    "studies.pensions.explanation": ("explain",),
    "studies.member.payout": ("compare_exits", "compute_payout"),
    "studies.pensions.case": ("PensionCase", "compute_pensions"),
    "studies.returns.yields": ("compute_yields",),
    "studies.run": ("StudyResult", "run_study"),
    "studies.inputs.study": ("Study",),
    "workbench.check": ("check_rules",),
    "workbench.diff": ("diff_dates", "diff_laws"),
    "workbench.export": ("export_law",),
    "workbench.impact": ("measure_impact",),
    "workbench.lookup": ("get_rule", "list_rules"),
    "workbench.plugins": ("list_plugins",),
    "workbench.proving": ("run_examples",),
    "workbench.scaffold": ("draft_reform",),
}

# Hidden from type checkers, which would otherwise accept any misspelt name.
if not TYPE_CHECKING:

    def __getattr__(name: str) -> object:
        for module, names in _HOMES.items():
            if name in names:
                found = getattr(import_module(f"perenne.{module}"), name)
                if isinstance(found, FunctionType):
                    return import_module("perenne.api.arguments").checked(found)
                return found
        raise AttributeError(f"module 'perenne' has no attribute {name!r}")


def __dir__() -> list[str]:
    return [*__all__, "__version__"]

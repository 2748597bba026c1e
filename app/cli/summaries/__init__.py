"""A study's result in a few lines of terminal: a module for each section."""

from collections.abc import Callable
from pathlib import Path

from perenne.cli.console import print_notes
from perenne.cli.summaries import (
    averages,
    compliance,
    cost,
    design,
    employees,
    liabilities,
    pay_rise,
    savings,
    sensitivities,
)
from perenne.core.errors import some
from perenne.studies.run import SectionName, StudyResult

_Show = Callable[[StudyResult], None]
# For a section asked for by name, then for one of a whole study, whose report has the rest.
SUMMARIES: dict[SectionName, tuple[_Show, _Show | None]] = {
    "cost": (cost.show, cost.show_briefly),
    "employees": (employees.show, employees.show_briefly),
    "savings": (savings.show, None),
    "design": (design.show, design.show),
    "pay_rise": (pay_rise.show, pay_rise.show),
    "sensitivities": (sensitivities.show, sensitivities.show_briefly),
    "averages": (averages.show, averages.show),
    "compliance": (compliance.show, compliance.show),
    "liabilities": (liabilities.show, liabilities.show),
}


def print_summary(result: StudyResult, written: list[Path], briefly: bool) -> None:
    study, law = result.study, result.law
    name = study.employer.name or "Study"
    staff = f"{len(study.workforce):,} employee{'s' * (len(study.workforce) != 1)}"
    print(f"{name}: {study.plan.kind} for {staff}, on {study.date}")
    for section, (whole, brief) in SUMMARIES.items():
        if section in result.sections and (show := brief if briefly else whole):
            show(result)
    print(f"\nEstimates, on the law known on {law.known_on} (fingerprint {law.mark}).")
    print_notes(law, "results.json")
    if study.defaulted:
        print(f"Defaults of format {study.format}: {some(study.defaulted, 8)}.")
    print(f"Wrote {', '.join(path.name for path in written)} in {written[0].parent}")

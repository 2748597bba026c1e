"""Whether the plan is lawful."""

from perenne.cli.findings import tally
from perenne.studies.run import StudyResult


def show(result: StudyResult) -> None:
    print(f"\n{tally(result.compliance)} `perenne check` gives the details.")
    for fault in result.compliance.faults:
        print(f"- {fault.message}")

"""`perenne check`."""

import sys
from collections.abc import Sequence
from datetime import date
from pathlib import Path

import click
from attrs import evolve

from perenne.cli.console import print_cautions, print_json, print_notes
from perenne.cli.findings import print_findings
from perenne.cli.options import DATE, LawChoice, format_option, reads_law, study_options
from perenne.readers.study import read_study
from perenne.studies.sections.compliance import check_study


@click.command()
@study_options
@click.option("--on", type=DATE, help="Read the law on this date; by default the study's.")
@format_option()
@reads_law
def check(
    choice: LawChoice, file: Path, census: Sequence[Path], on: date | None, output: str
) -> None:
    """Say whether a plan is lawful, what each fault costs, and how to mend it.

    The status is 1 if the plan is unlawful, or loses an exemption.
    """
    study = read_study(file, census)
    study = evolve(study, date=on) if on else study
    result = check_study(study, choice.load())
    print_cautions(result.law)
    if output == "json":
        print_json(result.to_data())
    else:
        print(f"{study.employer.name or 'Study'}: {study.plan.kind}, under the law of {study.date}")
        print_findings(result.compliance)
        print_notes(result.law)
    if result.compliance.faults:
        sys.exit(1)

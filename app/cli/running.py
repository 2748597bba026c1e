"""What `study` and `demo` share: running a study, writing its files and printing it."""

from collections.abc import Sequence
from pathlib import Path

import click

from perenne.cli.console import print_json, print_warnings, progress
from perenne.cli.options import LawChoice
from perenne.cli.summaries import print_summary
from perenne.reports.outputs import write_outputs
from perenne.studies.run import run_study
from perenne.studies.study import Study

_DEFAULT_OUT = Path("results")

out_option = click.option(
    "--out", type=Path, metavar="DIR", help=f"Where to write; by default {_DEFAULT_OUT}/."
)
only_option = click.option(
    "--only", multiple=True, metavar="SECTIONS", help="Some only, as cost,employees."
)


def run_and_print(
    subject: Study, choice: LawChoice, out: Path | None, only: Sequence[str], output: str
) -> None:
    sections = [name.strip() for names in only for name in names.split(",")]
    with progress() as report:
        result = run_study(subject, choice.load(), sections, report)
    written = []
    if out or output == "text":
        written = write_outputs(result, out or _DEFAULT_OUT)
    print_warnings(result.warnings)
    if output == "json":
        print_json(result.to_data())
    else:
        print_summary(result, written)

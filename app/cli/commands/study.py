"""`perenne study`."""

from collections.abc import Sequence
from pathlib import Path
from typing import Any

import click

from perenne.cli.console import print_cautions, print_json
from perenne.cli.explanation import print_explanation
from perenne.cli.options import LawChoice, format_option, reads_law, study_options
from perenne.cli.running import output_options, run_and_print
from perenne.readers.study import read_study
from perenne.studies.pensions import explanation


@click.command()
@study_options
@output_options
@click.option("--explain", metavar="ID", help="Explain one employee's mandatory pensions.")
@format_option()
@reads_law
def study(
    choice: LawChoice,
    file: Path,
    census: Sequence[Path],
    explain: str | None,
    output: str,
    **options: Any,
) -> None:
    """Work out what a plan costs the employer and gives each employee."""
    subject = read_study(file, census)
    if explain is None:
        run_and_print(subject, choice, output=output, **options)
        return
    told = explanation.explain(subject, explain, choice.load())
    print_cautions(told.law)
    if output == "json":
        print_json(explanation.ExplainedStudy(told, told.law).to_data())
    else:
        print_explanation(told)

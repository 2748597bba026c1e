"""`perenne study`."""

from collections.abc import Sequence
from pathlib import Path
from typing import Any

import click

from perenne.cli.console import print_cautions, print_json
from perenne.cli.explanation import print_explanation
from perenne.cli.options import LawChoice, reads_law
from perenne.cli.running import run_and_print, study_options
from perenne.readers.study import read_study
from perenne.studies.pensions import explanation


@click.command()
@click.argument("file", metavar="STUDY", type=Path)
@click.option("--census", type=Path, multiple=True, metavar="FILE", help="Use this staff list.")
@study_options
@click.option("--explain", metavar="ID", help="Explain one employee's mandatory pensions.")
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

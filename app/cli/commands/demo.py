"""`perenne demo`."""

import tempfile
from pathlib import Path
from typing import Any

import click

from perenne.cli.options import LawChoice, format_option, reads_law
from perenne.cli.running import output_options, run_and_print
from perenne.cli.samples import demo_files
from perenne.readers.study import read_study
from perenne.reports.files import write_files


@click.command()
@output_options
@format_option()
@reads_law
def demo(choice: LawChoice, **options: Any) -> None:
    """Run the full study of an invented company of 1,298 people."""
    with tempfile.TemporaryDirectory() as folder:
        write_files(Path(folder), demo_files())
        subject = read_study(Path(folder) / "study.toml")
    run_and_print(subject, choice, **options)

"""`perenne init`."""

from pathlib import Path

import click

from perenne.cli.console import print_json
from perenne.cli.options import format_option
from perenne.cli.samples import demo_files, starter_files, thesis_files
from perenne.core.errors import InputError, Problem, require
from perenne.reports.files import write_files


@click.command()
@click.argument("folder", metavar="DIR", type=Path)
@click.option("--demo", is_flag=True, help="Write the demo's company instead.")
@click.option("--thesis", is_flag=True, help="Write the study that replays the PERU thesis.")
@format_option()
def init(folder: Path, demo: bool, thesis: bool, output: str) -> None:
    """Write a commented study file and a small census, ready to run."""
    require(not (demo and thesis), "--thesis", "does not go with --demo", "Choose one")
    contents = demo_files() if demo else thesis_files() if thesis else starter_files()
    if taken := [folder / name for name in contents if (folder / name).exists()]:
        raise InputError(
            *(Problem("exists already", "Choose another folder", str(p)) for p in taken)
        )
    written = write_files(folder, contents)
    if output == "json":
        print_json({"files": list(map(str, written))})
    else:
        law = " --known-on 2022-01-01" if thesis else ""
        print(f"Wrote {', '.join(map(str, written[:-1]))} and {written[-1]}.")
        print(f"Next: perenne study {written[0]}{law}")

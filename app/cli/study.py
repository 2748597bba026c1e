"""`perenne study`, and the two commands that make one up: `demo` and `init`."""

import tempfile
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from perenne.cli.console import print_json, print_warnings, progress
from perenne.cli.options import Format, FormatOption, LawChoice, reads_law
from perenne.core.errors import InputError, Problem
from perenne.reports.files import write_files

if TYPE_CHECKING:
    from perenne.studies.study import Study

_DEFAULT_OUT = Path("results")

OutOption = Annotated[
    Path | None, typer.Option(metavar="DIR", help=f"Where to write; by default {_DEFAULT_OUT}/.")
]
OnlyOption = Annotated[
    list[str] | None,
    typer.Option(metavar="SECTIONS", help="Some sections only, as cost,employees."),
]


@reads_law
def study(
    choice: LawChoice,
    file: Annotated[Path, typer.Argument(metavar="STUDY", help="The study file.")],
    census: Annotated[
        list[Path] | None, typer.Option(metavar="FILE", help="Use this staff list instead.")
    ] = None,
    out: OutOption = None,
    only: OnlyOption = None,
    explain: Annotated[
        str | None, typer.Option(metavar="ID", help="Explain one employee's mandatory pensions.")
    ] = None,
    output: FormatOption = Format.TEXT,
) -> None:
    """Work out what a plan costs the employer and gives each employee."""
    from perenne.readers.study import read_study

    subject = read_study(file, census or ())
    if explain is None:
        _run(subject, choice, out, only, output)
        return
    from perenne.cli.explanation import print_explanation
    from perenne.studies import explanation

    told = explanation.explain(subject, explain, choice.load())
    print_warnings(told.law.warnings)
    if output is Format.JSON:
        print_json({"explanation": told.to_data(), **told.law.to_data()})
    else:
        print_explanation(told)


@reads_law
def demo(
    choice: LawChoice,
    out: OutOption = None,
    only: OnlyOption = None,
    output: FormatOption = Format.TEXT,
) -> None:
    """Run the full study of an invented company of 1,298 people."""
    from perenne.cli.samples import demo_files
    from perenne.readers.study import read_study

    with tempfile.TemporaryDirectory() as folder:
        write_files(Path(folder), demo_files())
        subject = read_study(Path(folder) / "study.toml")
    _run(subject, choice, out, only, output)


def init(
    folder: Annotated[Path, typer.Argument(metavar="DIR", help="Where to put the two files.")],
    demo: Annotated[bool, typer.Option("--demo", help="Write the demo's company instead.")] = False,
    output: FormatOption = Format.TEXT,
) -> None:
    """Write a commented study file and a small census, ready to run."""
    from perenne.cli.samples import demo_files, starter_files

    contents = demo_files() if demo else starter_files()
    if taken := [folder / name for name in contents if (folder / name).exists()]:
        raise InputError(
            *(Problem("exists already", "Choose another folder", str(p)) for p in taken)
        )
    written = write_files(folder, contents)
    if output is Format.JSON:
        print_json({"files": list(map(str, written))})
    else:
        print(f"Wrote {' and '.join(map(str, written))}.\nNext: perenne study {written[0]}")


def _run(
    subject: "Study", choice: LawChoice, out: Path | None, only: list[str] | None, output: Format
) -> None:
    from perenne.studies.run import run_study

    sections = [name.strip() for names in only or () for name in names.split(",")]
    with progress() as report:
        result = run_study(subject, choice.load(), sections, report)
    written = []
    if out or output is Format.TEXT:
        from perenne.reports.outputs import write_outputs

        written = write_outputs(result, out or _DEFAULT_OUT)
    print_warnings(result.warnings)
    if output is Format.JSON:
        print_json(result.to_data())
    else:
        from perenne.cli.summary import print_summary

        print_summary(result, written)

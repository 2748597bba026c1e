"""What `study` and `demo` share: running a study, writing its files and printing it."""

from collections.abc import Sequence
from pathlib import Path
from typing import Any

import click

from perenne.cli.console import print_cautions, print_json, print_warnings, progress
from perenne.cli.options import LawChoice, options
from perenne.cli.summaries import print_summary
from perenne.core.errors import require
from perenne.reports.outputs import write_outputs
from perenne.studies.inputs.study import Study
from perenne.studies.run import SECTIONS, run_study
from perenne.wording.language import LANGUAGES

_DEFAULT_OUT = Path("results")

output_options = options(
    click.option(
        "--out", type=Path, metavar="DIR", help=f"Where to write; by default {_DEFAULT_OUT}/."
    ),
    click.option(
        "--only",
        multiple=True,
        metavar="SECTIONS",
        help=f"Run some and print them whole, as cost,employees. Of: {', '.join(SECTIONS)}.",
    ),
    click.option(
        "--lang",
        type=click.Choice(LANGUAGES, case_sensitive=False),
        default="fr",
        help="The language of the report, the workbook and the statements; by default French.",
    ),
    click.option(
        "--statements", is_flag=True, help="Also write a one-page statement for each employee."
    ),
)


def run_and_print(
    subject: Study,
    choice: LawChoice,
    *,
    out: Path | None,
    only: Sequence[str],
    output: str,
    lang: str,
    statements: bool,
) -> None:
    sections: list[Any] = [name.strip() for names in only for name in names.split(",")]
    if statements:
        can_state = not sections or "employees" in sections
        require(can_state, "--statements", "needs the employees section", "Add it to --only")
    with progress() as report:
        result = run_study(subject, choice.load(), sections, report)
    written = []
    if out or statements or output == "text":
        folder = out or _DEFAULT_OUT
        files = write_outputs(result, folder, lang, statements)
        # The statements are named by their folder.
        written = list(dict.fromkeys(f if f.parent == folder else f.parent for f in files))
    print_cautions(result.law)
    print_warnings(
        f"The study has no {name} section: it needs {section.needs}."
        for name, section in SECTIONS.items()
        if name in sections
        and section.needs
        and name not in result.sections
        and not (name == "design" and subject.goal.allows_design)
    )
    if output == "json":
        print_json(result.to_data())
    else:
        print_summary(result, written, briefly=not sections)

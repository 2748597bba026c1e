"""`perenne rules new`, `check` and `test`."""

import sys
from collections.abc import Sequence
from pathlib import Path

import click
from attrs import NOTHING, fields

from perenne.cli.console import print_json, print_table, print_warnings
from perenne.cli.options import LawChoice, format_option, reads_law

_folder_argument = click.argument("folder", metavar="[DIR]", type=Path, required=False)


@click.command()
@click.argument("folder", metavar="NAME", type=Path)
@click.option("--rule", "names", multiple=True, metavar="RULE", help="A rule to change.")
@format_option()
@reads_law
def new(choice: LawChoice, folder: Path, names: Sequence[str], output: str) -> None:
    """Start a folder for a reform, filled in with the rules' present values."""
    from perenne.workbench.scaffold import draft_reform

    made = draft_reform(choice, folder, names)
    if output == "json":
        print_json(made.to_data())
        return
    for path in made.files:
        print(f"Wrote {path}")
    print(f"Edit them, then run: perenne rules check {folder}")


@click.command()
@_folder_argument
@format_option()
@reads_law
def check(choice: LawChoice, folder: Path | None, output: str) -> None:
    """Find every fault in a folder of rules, or in the whole law. Exits 1 if there is one."""
    from perenne.workbench.check import check_rules

    found = check_rules(choice, folder)
    if output == "json":
        print_json(found.to_data())
    else:
        kinds = {
            "unconfirmed": found.unconfirmed,
            "overdue": found.overdue,
            "doubtful": found.warnings,
            "faulty": found.faults,
        }
        for kind, problems in kinds.items():
            for problem in problems:
                print(f"{kind}: {problem}")
        counts = ", ".join(f"{len(problems)} {kind}" for kind, problems in reversed(kinds.items()))
        print(f"Rules checked: {found.rules}. Entries: {counts}.")
    sys.exit(1 if found.faults else 0)


@click.command()
@_folder_argument
@click.option("--plugin", metavar="NAME", help="Only this plugin's examples.")
@click.option("--calculations", "listing", is_flag=True, help="List what examples can compute.")
@format_option()
@reads_law
def test(
    choice: LawChoice, folder: Path | None, plugin: str | None, listing: bool, output: str
) -> None:
    """Run the worked examples of a folder, or of the whole law. Exits 1 if one fails."""
    from perenne.workbench.proving import run_examples

    if listing:
        _print_calculations(choice, output)
        return
    run = run_examples(choice, folder, plugin)
    print_warnings(run.warnings)
    if output == "json":
        print_json(run.to_data())
    else:
        for outcome in run.outcomes:
            print(f"{'FAILED' if outcome.failures else 'passed'}: {outcome.example.title}")
            for failure in outcome.failures:
                print(f"  {failure}")
        print(f"{run.passed} passed, {run.failed} failed.")
    sys.exit(1 if run.failed else 0)


def _print_calculations(choice: LawChoice, output: str) -> None:
    from perenne.workbench.calculations import calculations

    found = [
        {
            "name": item.name,
            "title": item.title,
            "required": [f.name.rstrip("_") for f in fields(item.inputs) if f.default is NOTHING],
            "optional": [
                f.name.rstrip("_") for f in fields(item.inputs) if f.default is not NOTHING
            ],
        }
        for item in calculations(choice.load()).values()
    ]
    if output == "json":
        print_json({"calculations": found})
        return
    rows = ([c if isinstance(c, str) else ", ".join(c) for c in row.values()] for row in found)
    print_table("", ("Calculation", "Gives", "Inputs", "Optional inputs"), rows, left=4)

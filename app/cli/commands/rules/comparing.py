"""`perenne rules diff` and `impact`."""

from collections.abc import Sequence
from datetime import date
from pathlib import Path

import click

from perenne.cli.console import print_json, print_warnings, progress
from perenne.cli.options import DATE, LawChoice, compares_laws, format_option, study_options
from perenne.core.errors import require


@click.command()
@click.option("--from", "start", type=DATE, help="The start of the period.")
@click.option("--to", "end", type=DATE, help="Its last day.")
@format_option("markdown")
@compares_laws
def diff(
    before: LawChoice, after: LawChoice, start: date | None, end: date | None, output: str
) -> None:
    """Show what changes in the next twelve months, between two dates, or between two laws.

    With --rules, --with, --without or a --before option, it compares two laws.
    """
    from perenne.cli.commands.rules.diff_text import as_markdown, as_text
    from perenne.workbench.diff import diff_dates, diff_laws

    if before == after:
        found = diff_dates(after.load(), start, end)
    else:
        found = diff_laws(before.load(), after.load(), start, end)
    if output == "json":
        print_json(found.to_data())
    else:
        print("\n".join(as_markdown(found) if output == "markdown" else as_text(found)))


@click.command()
@study_options
@click.option("--quick", is_flag=True, help="Name the rules that differ, without sizing each.")
@format_option()
@compares_laws
def impact(
    before: LawChoice,
    after: LawChoice,
    file: Path,
    census: Sequence[Path],
    quick: bool,
    output: str,
) -> None:
    """Run a study before and after a change in the law: who gains, who loses, and why."""
    from perenne.cli.commands.rules.impact_text import print_impact
    from perenne.readers.study import read_study
    from perenne.workbench.impact import measure_impact

    remedy = "Name the change with --rules, --with, --without, --before-known-on or --before-law"
    require(before != after, "", "there is only one version of the law to compare", remedy)
    with progress() as report:
        study = read_study(file, census)
        found = measure_impact(study, before.load(), after.load(), not quick, report)
    print_warnings(found.warnings)
    if output == "json":
        print_json(found.to_data())
    else:
        print_impact(found)

"""`perenne portfolio`."""

import logging
import sys
from collections.abc import Sequence
from pathlib import Path
from typing import Any

import click

from perenne.cli.console import euros, print_json, print_table, progress
from perenne.cli.options import LawChoice, format_option, reads_law
from perenne.portfolios.run import CHUNK_SIZE, SECTIONS, PortfolioResult, run_portfolio

_MOST_ROWS = 20
_MOST_PROBLEMS = 5  # for each contract


@click.command()
@click.argument("studies", metavar="STUDY_OR_FOLDER...", type=Path, nargs=-1, required=True)
@click.option("--out", type=Path, required=True, metavar="DIR", help="Where to write, and resume.")
@click.option("--only", multiple=True, metavar="SECTIONS", help=f"Some of {','.join(SECTIONS)}.")
@click.option("--scheduler", metavar="ADDRESS", help="Use this Dask cluster, not a local one.")
@click.option("--workers", type=int, metavar="N", help="Local processes; by default one a core.")
@click.option(
    "--chunk-size", default=CHUNK_SIZE, show_default=True, metavar="N", help="Members in a chunk."
)
@format_option()
@reads_law
def portfolio(choice: LawChoice, only: Sequence[str], output: str, **given: Any) -> None:
    """Run many studies, or a huge one, on Dask. The status is 2 if a contract fails."""
    # On losing its scheduler, Dask logs tracebacks that the error raised makes needless.
    logging.getLogger("distributed.client").disabled = True
    with progress() as report:
        try:
            sections = [name.strip() for names in only for name in names.split(",")]
            result = run_portfolio(law=choice.load(), only=sections, progress=report, **given)
        except KeyboardInterrupt:
            print("Interrupted. The same command resumes from here.", file=sys.stderr)
            sys.exit(130)
    if output == "json":
        print_json(result.to_data())
    else:
        _show(result)
    for name, problems in result.failures.items():
        for problem in problems[:_MOST_PROBLEMS]:
            print(f"error: contract {name}: {problem}", file=sys.stderr)
        if len(problems) > _MOST_PROBLEMS:
            print(f"error: contract {name}: portfolio.json has the others.", file=sys.stderr)
    if result.failures:
        sys.exit(2)


def _show(result: PortfolioResult) -> None:
    rows = result.to_data()["contracts"]
    done = [row for row in rows if row["status"] == "done"]
    members, warnings = (sum(row[key] for row in done) for key in ("members", "warnings"))
    print(f"Contracts: {len(done):,} done, {len(result.failures):,} failed. Members: {members:,}.")
    figures = ("members", "first_year_cost", "commitment", "breaches")
    print_table(
        "",
        ("Contract", "Status", "Members", "First year (€)", "Commitment (€)", "Breaches"),
        (
            (row["contract"], row["status"], *(euros(row[key]) for key in figures))
            for row in rows[:_MOST_ROWS]
        ),
        left=2,
    )
    if len(rows) > _MOST_ROWS:
        print(f"The first {_MOST_ROWS} of {len(rows):,}; contracts.parquet has them all.")
    print(f"Chunks: {result.computed:,} computed, {result.reused:,} reused.")
    print(f"Written to {result.folder}")
    if warnings:
        print(f"warning: read the warnings in warnings.parquet ({warnings:,}).", file=sys.stderr)

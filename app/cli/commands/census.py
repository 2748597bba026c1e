"""`perenne census`."""

from collections.abc import Sequence
from datetime import date
from pathlib import Path
from typing import Any

import click

from perenne.api.reading import read_census
from perenne.cli.console import euros, print_json, print_table, print_warnings
from perenne.cli.options import DATE, format_option

_MOST_ROWS = 20


def _pairs(_context: click.Context, option: click.Parameter, texts: Sequence[str]) -> Any:
    for text in texts:
        if "=" not in text:
            raise click.BadParameter(f"{text!r} has no equals sign. Write it as {option.metavar}.")
    return dict(text.split("=", 1) for text in texts)


@click.command()
@click.argument("files", metavar="FILE...", type=Path, nargs=-1, required=True)
@click.option("--on", type=DATE, help="When ages and leavers are read; by default today.")
@click.option(
    "--pay",
    type=click.Choice(["annual", "monthly", "hourly"]),
    help="The period of pay, if its heading does not say.",
)
@click.option("--payments", type=float, metavar="N", help="Monthly payments a year, as 13.")
@click.option("--full-time-pay/--actual-pay", default=None, help="How part-timers' pay is given.")
@click.option(
    "--column",
    "columns",
    multiple=True,
    metavar="NAME=HEADING",
    callback=_pairs,
    help="Read a column from this heading; with no heading, ignore it.",
)
@click.option(
    "--category",
    "categories",
    multiple=True,
    metavar="WORD=CATEGORY",
    callback=_pairs,
    help="What a word of the file means, as ETAM=non-cadre.",
)
@click.option("--sheet", multiple=True, metavar="NAME", help="Read this sheet of a workbook.")
@click.option("--decimal", type=click.Choice([",", "."]), help="The decimal mark, for 21.518.")
@click.option(
    "--century-ends", type=int, metavar="YEAR", help="The latest that 2-digit years mean."
)
@format_option()
def census(files: Sequence[Path], on: date | None, output: str, **reading: Any) -> None:
    """Show what is understood of staff lists or DSN: files, folders or zips."""
    data = read_census(files, on, reading).to_data()
    print_warnings(data["warnings"])
    if output == "json":
        print_json(data)
        return
    for file in data["files"]:
        title = f"{file['name']}: {file['headcount']:,} read, {file['left_out']:,} left out"
        print_table(title, ("Column", "Read from"), file["columns"].items(), left=2)
        if words := [pair for pair in file["categories"].items() if pair[0] != pair[1]]:
            print_table("Categories", ("In the file", "Read as"), words, left=2)
        print(f"\nAnnual pay: {file['pay']}.")
    print_table(
        f"Staff on {data['date']}",
        ("Category", "People", "Women", "Mean age", "Mean pay", "Payroll"),
        (
            (
                group.get("category", "All"),
                *(f"{group[count]:,}" for count in ("headcount", "women")),
                f"{group['mean_age']:.1f}",
                *(euros(group[amount]) for amount in ("mean_salary", "payroll")),
            )
            for group in (*data["categories"], data["total"])
        ),
    )
    people = data["employees"]
    print_table(
        "People",
        ("Id", "Born", "Sex", "Category", "Annual pay"),
        (
            (p["id"], str(p["birth_date"]), p["sex"], p["category"], euros(p["salary"]))
            for p in people[:_MOST_ROWS]
        ),
        left=4,
    )
    if len(people) > _MOST_ROWS:
        print(f"The first {_MOST_ROWS} of {len(people):,}. Use --format json for everyone.")

"""`perenne pension`."""

from datetime import date
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer
from attrs import evolve

from perenne.cli.console import euros, print_json, print_table, print_warnings
from perenne.cli.options import Format, FormatOption, LawChoice, date_option, reads_law
from perenne.studies.result import rows_of

if TYPE_CHECKING:
    import pandas as pd

    from perenne.studies.pensions import PensionResult

_MOST_ROWS = 200


@reads_law
def pension(
    choice: LawChoice,
    people: Annotated[Path, typer.Argument(help="A table with a row a person.")],
    careers: Annotated[
        Path | None, typer.Option(metavar="FILE", help="A table of id, year and salary.")
    ] = None,
    explain: Annotated[
        str | None, typer.Option(metavar="ID", help="Show the deciding steps for one person.")
    ] = None,
    starts: Annotated[
        bool,
        typer.Option("--starts", help="Add key dates, and the pension at each possible start."),
    ] = False,
    on: Annotated[
        date | None, date_option("--on", "When present salaries are read; by default --known-on.")
    ] = None,
    wage_growth: Annotated[float, typer.Option(help="Of future pay and of the ceiling.")] = 0.0,
    inflation: Annotated[float, typer.Option(help="Of future prices and point values.")] = 0.0,
    output: FormatOption = Format.TEXT,
) -> None:
    """Work out mandatory pensions from known careers or career statements."""
    from perenne.cli.explanation import print_explanation
    from perenne.readers.careers import read_pension_case
    from perenne.studies import explanation
    from perenne.studies.pensions import compute_pensions

    law = choice.load()
    case = evolve(
        read_pension_case(people, careers), date=on, wage_growth=wage_growth, inflation=inflation
    )
    result = compute_pensions(case if explain is None else case.only(explain), law, starts)
    print_warnings(result.law.warnings)
    told = None if explain is None else explanation.explain(case, explain, law)
    if output is Format.JSON:
        print_json(({"explanation": told.to_data()} if told else {}) | result.to_data())
        return
    if told:
        print_explanation(told)
    _print_pensions(result)


def _print_pensions(result: "PensionResult") -> None:
    people = rows_of(result.people.head(_MOST_ROWS))
    amounts = ("base_pension", "complementary_pension", "pension_net", "pension_net_of_tax")
    print_table(
        "Pensions, in euros a year",
        ("Id", "Start", "Quarters", "Rate", "Points", "Base", "Complementary", "Net", "Net of tax"),
        (
            (
                p["id"],
                str(p["retirement_date"]),
                str(p["quarters"]),
                f"{p['rate']:.3%}",
                euros(p["points"]),
                *(euros(p[n]) for n in amounts),
            )
            for p in people
        ),
    )
    if widowed := [p for p in people if p.get("survivor_base_pension") is not None]:
        tiers = ("survivor_base_pension", "survivor_complementary_pension")
        rows = ((p["id"], *(euros(p[tier]) for tier in tiers)) for p in widowed)
        print_table("Survivors' pensions", ("Id", "Base", "Complementary"), rows)
    if result.starts is not None:
        _print_starts(people, result.starts)
    if len(result.people) > _MOST_ROWS:
        print(f"The first {_MOST_ROWS} of {len(result.people):,}. Use --format json for everyone.")


def _print_starts(people: list[dict[str, Any]], starts: "pd.DataFrame") -> None:
    amounts = ("base_pension", "complementary_pension", "pension")
    for person in people:
        ladder = starts[starts["id"] == person["id"]]
        earliest, full = (person[name] or "n/a" for name in ("earliest_date", "full_rate_date"))
        # Within a quarter the pension barely moves; JSON has every month.
        print_table(
            f"{person['id']}: earliest start {earliest}, full rate {full}",
            ("Start", "Quarters", "Base", "Complementary", "Total"),
            (
                (str(row["date"]), str(row["quarters"]), *(euros(row[n]) for n in amounts))
                for rank, row in enumerate(rows_of(ladder))
                if rank == 0 or row["date"].month % 3 == 1 or row["date"] == full
            ),
        )

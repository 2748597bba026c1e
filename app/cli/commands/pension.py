"""`perenne pension`."""

from collections.abc import Mapping
from datetime import date
from typing import Any

import click

from perenne.api.reading import read_pension_case
from perenne.cli.console import euros, print_cautions, print_json, print_notes, print_table
from perenne.cli.explanation import print_explanation
from perenne.cli.options import LawChoice, format_option, people_options, reads_law
from perenne.studies.columns import Columns, rows_of, take
from perenne.studies.pensions import explanation
from perenne.studies.pensions.case import PensionResult, compute_pensions

_MOST_ROWS = 200
_TIERS = ("base", "complementary")
# Tables for the people who have any of their columns.
_EXTRAS = {
    "Phased retirement": {
        "phased_start": "Start",
        "phased_fraction": "Share paid",
        "phased_rate": "Rate",
        "phased_base_pension": "Base",
        "phased_complementary_pension": "Complementary",
    },
    "Agirc-Arrco alone": {"early_complementary_pension": "At its own start"},
    "Constant attendance": {"attendance_increase": "Increase"},
    "Work after retirement": {
        "earnings_limit": "Limit",
        "pension_withheld": "Withheld",
        "second_pension": "Second pension",
    },
    "Survivors' pensions": {
        "survivor_base_pension": "Base",
        "survivor_complementary_pension": "Complementary",
        "survivor_allowance": "Allowance",
    },
}


@click.command()
@people_options
@click.option("--explain", metavar="ID", help="Show the deciding steps for one person.")
@click.option("--starts", is_flag=True, help="Add key dates, and the pension at each start.")
@click.option("--pay-profile", metavar="NAME", help="Pay by age, for a salary: insee, cor or flat.")
@format_option()
@reads_law
def pension(
    choice: LawChoice, explain: str | None, starts: bool, output: str, **given: Any
) -> None:
    """Work out mandatory pensions from known careers or career statements."""
    law, case = choice.load(), read_pension_case(**given)
    result = compute_pensions(case if explain is None else case.only(explain), law, starts)
    print_cautions(result.law)
    told = None if explain is None else explanation.explain(case, explain, law)
    if output == "json":
        print_json(explanation.ExplainedPensions(told, result).to_data())
        return
    if told:
        print_explanation(told)
    _print_pensions(result)
    print_notes(result.law)


def _print_pensions(result: PensionResult) -> None:
    people = rows_of(take(result.table, slice(_MOST_ROWS)))
    amounts = ("base_pension", "complementary_pension", "pension_net", "pension_net_of_tax")
    print_table(
        "Pensions, in euros a year",
        ("Id", "Start", "Quarters", "Rate", "Points", "Base", "Complementary", "Net", "Net of tax"),
        (
            (
                p["id"],
                str(p["retirement_date"]),
                str(p["quarters"]),
                _rate(p, result.schemes),
                euros(p["points"]),
                *(euros(p[n]) for n in amounts),
            )
            for p in people
        ),
    )
    _print_schemes(people, result.schemes)
    for title, columns in _EXTRAS.items():
        shown = {name: heading for name, heading in columns.items() if name in result.table}
        if concerned := [p for p in people if any(p[name] is not None for name in shown)]:
            rows = ((p["id"], *(_cell(name, p[name]) for name in shown)) for p in concerned)
            print_table(title, ("Id", *shown.values()), rows)
    if result.starts_table:
        _print_starts(people, result.starts_table)
    if (count := len(result.table["id"])) > _MOST_ROWS:
        print(f"The first {_MOST_ROWS} of {count:,}. Use --format json for everyone.")


def _cell(name: str, value: Any) -> str:
    if isinstance(value, date):
        return str(value)
    return f"{value:.3%}" if name.endswith(("rate", "fraction")) and value else euros(value)


def _rate(person: dict[str, Any], schemes: Mapping[str, str]) -> str:
    """That of the first scheme to give this person one."""
    rates = (person.get(name) for name in ("rate", *(f"{scheme}_rate" for scheme in schemes)))
    return next((f"{rate:.3%}" for rate in rates if rate is not None), "n/a")


def _print_schemes(people: list[dict[str, Any]], schemes: Mapping[str, str]) -> None:
    """Where a tier adds up several schemes, or one of them opens later."""
    if len(schemes) <= len(_TIERS):
        return
    paying = [name for name in schemes if any(p[f"{name}_pension"] for p in people)]
    waits = any(p.get("deferred_pension") for p in people)
    print_table(
        "By scheme",
        ("Id", *(schemes[name] for name in paying), *("Deferred", "Until") * waits),
        (
            (
                p["id"],
                *(euros(p[f"{name}_pension"]) for name in paying),
                *((euros(p["deferred_pension"]), str(p["deferred_until"] or "")) if waits else ()),
            )
            for p in people
        ),
    )


def _print_starts(people: list[dict[str, Any]], starts: Columns) -> None:
    amounts = ("base_pension", "complementary_pension", "pension")
    for person in people:
        ladder = take(starts, starts["id"] == person["id"])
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

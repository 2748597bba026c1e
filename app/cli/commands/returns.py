"""`perenne returns`."""

from collections.abc import Sequence
from datetime import date
from pathlib import Path
from typing import Any

import click
from attrs import evolve

from perenne.api.reading import read_pension_case
from perenne.api.returns import read_typical_careers
from perenne.cli.console import euros, percent, print_cautions, print_json, print_notes, print_table
from perenne.cli.options import DATE, LawChoice, format_option, people_options, reads_law
from perenne.readers.study import read_study
from perenne.studies.columns import rows_of
from perenne.studies.returns.measures import Basis, Returns
from perenne.studies.returns.plan import study_returns
from perenne.studies.returns.schemes import MANDATORY, compute_returns
from perenne.studies.returns.typical import typical_returns
from perenne.studies.returns.yields import compute_yields

_MOST_ROWS = 400
_discount_option = click.option(
    "--discount-rate", type=float, metavar="RATE", help="Nominal, for the net present value."
)


@click.group()
def returns() -> None:
    """Measure what pension schemes and the plan return for what is paid in."""


@returns.command()
@click.argument("file", type=Path, required=False)
@click.option("--career", "careers", multiple=True, metavar="NAME", help="Only this career.")
@click.option("--scenario", "scenarios", multiple=True, metavar="NAME", help="Only this scenario.")
@click.option("--family", "families", multiple=True, metavar="NAME", help="Only this family.")
@click.option("--generation", "born", multiple=True, type=int, metavar="YEAR", help="Of birth.")
@click.option("--age", "ages", multiple=True, type=float, metavar="AGE", help="Of retirement.")
@click.option("--by-scheme", is_flag=True, help="Print each scheme, and not only their total.")
@_discount_option
@format_option()
@reads_law
def typical(
    choice: LawChoice,
    file: Path | None,
    careers: Sequence[str],
    scenarios: Sequence[str],
    families: Sequence[str],
    born: tuple[int, ...],
    ages: tuple[float, ...],
    by_scheme: bool,
    discount_rate: float | None,
    output: str,
) -> None:
    """Typical careers by generation and scenario: the bundled ones, or those of FILE."""
    cases = read_typical_careers(file).only(careers, scenarios, families)
    cases = evolve(
        cases,
        generations=born or cases.generations,
        retirement_ages=ages or cases.retirement_ages,
        basis=_at(discount_rate, cases.basis),
    )
    labels = ("scenario", "career", "status", "generation", "family", "retirement_age")
    _print(typical_returns(cases, choice.load()), labels, output, by_scheme)


@returns.command()
@people_options
@_discount_option
@format_option()
@reads_law
def people(choice: LawChoice, discount_rate: float | None, output: str, **given: Any) -> None:
    """The people and careers of `perenne pension`."""
    case = read_pension_case(**given)
    _print(compute_returns(case, choice.load(), _at(discount_rate, Basis())), ("id",), output)


@returns.command()
@click.argument("file", metavar="STUDY", type=Path)
@_discount_option
@format_option()
@reads_law
def study(choice: LawChoice, file: Path, discount_rate: float | None, output: str) -> None:
    """A study's employees: the PER beside their mandatory schemes."""
    result = study_returns(read_study(file), choice.load(), _at(discount_rate, Basis()))
    _print(result, ("id",), output)


@returns.command()
@click.option("--on", type=DATE, help="By default --known-on.")
@format_option()
@reads_law
def yields(choice: LawChoice, on: date | None, output: str) -> None:
    """The theoretical and real yield of each points scheme."""
    result = compute_yields(choice.load(), on)
    print_cautions(result.law)
    if output == "json":
        print_json(result.to_data())
        return
    print_table(
        f"Yields on {result.on}",
        ("Scheme", "Purchase price", "Service value", "Call rate", "Theoretical", "Real"),
        (
            (
                name,
                *(f"{value:g}" for value in (p.purchase_price, p.service_value, p.call_rate)),
                *(f"{rate:.2%}" for rate in (p.theoretical_yield, p.real_yield)),
            )
            for name, p in result.schemes.items()
        ),
    )
    print_notes(result.law)


def _at(discount_rate: float | None, basis: Basis) -> Basis:
    return basis if discount_rate is None else evolve(basis, discount_rate=discount_rate)


def _print(result: Returns, labels: tuple[str, ...], output: str, by_scheme: bool = True) -> None:
    print_cautions(result.law)
    if output == "json":
        print_json(result.to_data())
        return
    rows = [row for row in rows_of(result.table) if by_scheme or row["scheme"] == MANDATORY]
    labels += ("scheme",) * by_scheme
    measures = ("Replacement", "IRR", "Own IRR", "Payback", "Recovery", "NPV")
    print_table(
        "Gross returns: rates are nominal, and all but Own IRR count the employer's part",
        (*(label.split("_")[-1].capitalize() for label in labels), *measures),
        ((*(str(row[label]) for label in labels), *_figures(row)) for row in rows[:_MOST_ROWS]),
        left=len(labels),
    )
    if len(rows) > _MOST_ROWS:
        print(f"The first {_MOST_ROWS} rows of {len(rows):,}. Use --format json for all.")
    print_notes(result.law)


def _figures(row: dict[str, Any]) -> tuple[str, ...]:
    shapes = {
        "irr_global": ".2%",
        "irr_individual": ".2%",
        "payback_global": ".1f",
        "recovery_global": ".2f",
    }
    middle = ("n/a" if row[n] is None else format(row[n], shape) for n, shape in shapes.items())
    return percent(row["replacement"]), *middle, euros(row["npv_global"])

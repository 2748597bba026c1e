"""`perenne payout`."""

import sys
from collections.abc import Iterator, Sequence
from datetime import date
from typing import Any, get_args

import click
from attrs import evolve

from perenne.cli.console import print_cautions, print_json, print_notes, print_table
from perenne.cli.flags import AMOUNTS_BY_DATE, as_flags, household_options
from perenne.cli.options import DATE, LawChoice, format_option, reads_law
from perenne.core.model.exits import Election, Exit, Payout
from perenne.core.model.origin import Origin
from perenne.studies.member.payout import Comparison, compare_exits, compute_payout

_AMOUNTS = {
    "gross": "Gross",
    "income_tax": "Income tax",
    "social_levies": "Social levies",
    "death_levy": "Death levy",
    "net": "Net",
    "estate": "Enters the estate",
}


@click.command()
@click.option("--on", type=DATE, help="The day of payment; by default --known-on.")
@click.option(
    "--source", type=click.Choice([*map(str, Origin)]), required=True, help="Of the savings."
)
@click.option("--form", help="Such as capital or annuity. Without it, compare them all.")
@click.option("--paid", type=float, help="The payments that are withdrawn.")
@click.option("--gains", type=float, help="The gains on them; negative for a loss.")
@click.option("--annuity", type=float, help="The gross annuity, a year.")
@click.option("--age", type=float, help="At the first annuity payment, at release or at death.")
@household_options
@click.option(
    "--election", type=click.Choice(get_args(Election)), default="scale", help="For one capital."
)
@click.option("--gains-on-scale", is_flag=True, help="Elect the scale in place of the flat tax.")
@click.option("--product", help="article-83 or PERCO, if the savings are not in a PER.")
@click.option("--dated-gains", **AMOUNTS_BY_DATE, help="Of a PERCO, as 2007=1000. It can repeat.")
@click.option("--transferred-on", type=DATE, help="When that PERCO moved to a collective PER.")
@click.option("--matured/--not-matured", default=None, help="Whether the plan has matured.")
@click.option("--annuity-chosen", is_flag=True, help="An annuity was irrevocably chosen.")
@click.option("--reason", help="The hardship, such as disability.")
@click.option("--years", default=1, help="Stage capital over so many years.")
@click.option("--beneficiaries", default=1, help="At death, in equal shares.")
@click.option("--to-spouse", is_flag=True, help="At death, all goes to a spouse or PACS partner.")
@click.option("--securities", is_flag=True, help="The plan is a compte-titres, not insured.")
@click.option("--regular-years", default=0, help="Of payments to a PERIN that leaves an annuity.")
@format_option()
@reads_law
def payout(choice: LawChoice, on: date | None, form: str | None, output: str, **facts: Any) -> None:
    """Work out what leaves a plan after tax. The status is 1 if the exit is forbidden."""
    law = choice.load()
    with as_flags():
        case = Exit(form=form or "capital", **facts)
        result = (compute_payout if form else compare_exits)(case, on or law.known_on, law)
    print_cautions(result.law)
    if output == "json":
        print_json(result.to_data())
    elif isinstance(result, Comparison):
        _print_exits(result.exits)
        for name, fact in result.undetermined.items():
            print(f"{name} cannot be told. {fact}")
        if result.break_even_years:
            print(
                f"The net annuity matches the net capital after {result.break_even_years:g} years."
            )
    else:
        _print_exits([result.payout])
    if output != "json":
        print_notes(result.law)
    if not isinstance(result, Comparison) and result.payout.refusal:
        if output == "json":
            print(f"forbidden: {result.payout.refusal}", file=sys.stderr)
        sys.exit(1)


def _print_exits(exits: Sequence[Payout]) -> None:
    if paid := [payout for payout in exits if not payout.refusal]:
        at_death = any(payout.form == "death" for payout in paid)
        shown = [key for key in _AMOUNTS if at_death or key not in ("death_levy", "estate")]
        print_table(
            "In euros; an annuity's figures are for a year",
            ("Exit", *(_AMOUNTS[key] for key in shown)),
            (
                (label, *(f"{getattr(row, key):,.2f}" for key in shown))
                for payout in paid
                for label, row in _rows(payout)
            ),
        )
    for payout in exits:
        if (saved := payout.staging_saves) is not None:
            effect = f"saves {saved:,.2f}" if saved >= 0 else f"costs {-saved:,.2f}"
            print(f"Staging {effect} against one payment under its best election.")
        if payout.refusal:
            print(f"{payout.form} is forbidden. {payout.refusal} ({payout.reference})")


def _rows(payout: Payout) -> Iterator[tuple[str, Payout]]:
    """The payout, then the same under each election that would cost less."""
    tax, net, form = payout.income_tax or 0.0, payout.net or 0.0, payout.form
    yield form if payout.election == "scale" else f"{form}, {payout.election}", payout
    for name, other in payout.elections.items():
        if other < tax:
            yield f"{form}, {name}", evolve(payout, income_tax=other, net=net + tax - other)

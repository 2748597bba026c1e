"""`perenne deduction`."""

from datetime import date
from typing import Any

import click

from perenne.cli.console import print_cautions, print_json, print_notes, print_table
from perenne.cli.flags import AMOUNTS_BY_DATE, as_flags
from perenne.cli.options import DATE, LawChoice, format_option, reads_law
from perenne.core.model.deduction import DeductionCase
from perenne.studies.member.accounts import compute_deduction


@click.command()
@click.option("--on", type=DATE, help="The day of payment; by default --known-on.")
@click.option("--payment", type=float, required=True, help="The year's voluntary payments.")
@click.option("--taxable-pay", type=float, help="Last year's, before the allowance for wages.")
@click.option("--profit", type=float, help="Last year's taxable profit, if self-employed.")
@click.option("--occupational", default=0.0, help="Last year's savings at work, or Madelin.")
@click.option("--unused", **AMOUNTS_BY_DATE, help="An earlier envelope, as 2025=500.")
@click.option("--spouse-unused", **AMOUNTS_BY_DATE, help="The same, of a spouse who pools theirs.")
@click.option("--age", type=float, help="The payer's.")
@click.option("--waived", is_flag=True, help="The deduction is waived.")
@click.option("--marginal-rate", type=float, help="Of income tax, as 0.3.")
@format_option()
@reads_law
def deduction(choice: LawChoice, on: date | None, output: str, **facts: Any) -> None:
    """Work out how much of a year's voluntary payments comes off taxable income."""
    law = choice.load()
    with as_flags():
        result = compute_deduction(DeductionCase(**facts), on or law.known_on, law)
    print_cautions(result.law)
    if output == "json":
        print_json(result.to_data())
        return
    found = result.deduction
    amounts = {
        "The year's envelope": found.envelope,
        "Deducted": found.deducted,
        "Not deducted": found.not_deducted,
        "Tax saved": found.tax_saved,
    }
    for whose, unused in (("Left", found.unused), ("Left to the spouse", found.spouse_unused)):
        for year, amount in unused.items():
            amounts[f"{whose} of {year}, through {found.usable_through[year]}"] = amount
    rows = [(label, f"{amount:,.2f}") for label, amount in amounts.items() if amount is not None]
    print_table("", ("In euros", ""), rows)
    print_notes(result.law)

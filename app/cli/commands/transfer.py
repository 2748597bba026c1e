"""`perenne transfer`."""

from datetime import date
from typing import Any

import click

from perenne.cli.console import print_cautions, print_json, print_notes, print_table
from perenne.cli.flags import AMOUNTS_BY_DATE, as_flags, household_options
from perenne.cli.options import DATE, LawChoice, format_option, reads_law
from perenne.core.model.account import Account, Transfer, Transferred
from perenne.core.model.origin import Origin
from perenne.studies.member.accounts import compute_transfer


@click.command()
@click.option("--on", type=DATE, help="The day of the transfer; by default --known-on.")
@click.option("--product", required=True, help="What is left, such as PERCO or article-83.")
@click.option("--first-payment", type=DATE, required=True, help="Into that product.")
@click.option(
    "--source", type=click.Choice([*map(str, Origin)]), required=True, help="Of the savings."
)
@click.option("--paid", type=float, required=True, help="The payments that are moved.")
@click.option("--gains", type=float, required=True, help="On them; negative for a loss.")
@click.option("--into", help="The kind of PER that receives them.")
@click.option("--fee", default=0.0, help="What the provider asks for, as 0.01.")
@click.option("--reduction", default=0.0, help="What it takes off euro rights.")
@click.option("--employed/--not-employed", default=None, help="Still bound to the company's plan.")
@click.option("--last-transfer", type=DATE, help="Out of this product, while employed.")
@click.option("--matured", is_flag=True, help="The plan has matured.")
@click.option("--separable/--not-separable", default=True, help="An article 83's voluntary part.")
@click.option("--years-to-legal-age", type=float, help="For a life policy.")
@click.option("--annuity", type=float, help="What the contract would pay, a year.")
@click.option("--dated-gains", **AMOUNTS_BY_DATE, help="Of a PERCO, as 2007=1000. It can repeat.")
@household_options
@format_option()
@reads_law
def transfer(choice: LawChoice, on: date | None, output: str, **facts: Any) -> None:
    """Move savings into a PER: what arrives and what is lost. The status is 1 if forbidden."""
    law = choice.load()
    with as_flags():
        account = Account.in_euros(*map(facts.pop, ("source", "paid", "gains")))
        result = compute_transfer(account, Transfer(**facts), on or law.known_on, law)
    print_cautions(result.law)
    if output == "json":
        print_json(result.to_data())
    else:
        _print(result.transfer)
        print_notes(result.law)
    if result.transfer.refusal:
        raise SystemExit(1)


def _print(moved: Transferred) -> None:
    if moved.refusal:
        print(f"The transfer is forbidden. {moved.refusal}")
        return
    cents = {f"Arrives as {name}": pocket.value for name, pocket in moved.arrived.pockets.items()}
    cents |= {"Fee": moved.fee, "Reduction": moved.reduction}
    if moved.exempt_gains:
        cents["Exempt gains"] = moved.exempt_gains
    rows = [(label, f"{amount / 100:,.2f}") for label, amount in cents.items()]
    for loss in moved.lost:
        price = "not priced" if loss.euros is None else f"{loss.euros:,.2f}"
        rows.append((f"Lost: {loss.advantage} ({loss.reference})", price))
    print_table("", ("In euros", ""), rows)

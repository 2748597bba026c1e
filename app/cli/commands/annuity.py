"""`perenne annuity`."""

from typing import Any

import click

from perenne.api.annuities import annuity_case
from perenne.cli.console import print_cautions, print_json, print_notes, print_table
from perenne.cli.flags import as_flags
from perenne.cli.options import DATE, LawChoice, format_option, reads_law
from perenne.core.model.plan import MONTHS_IN
from perenne.readers.mortality import names_a_file
from perenne.studies.member.annuity import compute_annuity

_SEX = click.Choice(["F", "M"])


@click.command()
@click.option("--birth-date", type=DATE, required=True, help="The annuitant's.")
@click.option("--start", type=DATE, required=True, help="The first payment is a period later.")
@click.option("--capital", type=float, required=True, help="In euros.")
@click.option("--table", help="A table's name, unisex, by-sex, or a file; by default TGF05.")
@click.option("--rate", "technical_rate", default=0.0, help="The technical rate.")
@click.option("--frequency", type=click.Choice(list(MONTHS_IN)), default="annual")
@click.option("--loading", default=0.0, help="On each payment, as 0.03.")
@click.option("--reversion", default=0.0, help="The share that goes on to a spouse, as 0.6.")
@click.option("--spouse-birth-date", type=DATE, help="With --reversion.")
@click.option("--guaranteed-years", default=0, help="Paid whoever is alive.")
@click.option("--step", default=0.0, help="The later change: 0.2 for a rise, -0.2 for a fall.")
@click.option("--step-years", default=0, help="The years before that change.")
@click.option("--sex", type=_SEX, help="For --table by-sex.")
@click.option("--spouse-sex", type=_SEX, help="By default the other.")
@click.option("--kind", default="PERU", help="The kind of plan, as the law names it.")
@format_option()
@reads_law
def annuity(choice: LawChoice, table: str | None, output: str, **given: Any) -> None:
    """Work out the life annuity that a capital buys, paid in arrears."""
    file = table if table and names_a_file(table) else None
    with as_flags():
        result = compute_annuity(annuity_case(table, file, **given), choice.load())
    print_cautions(result.law)
    if output == "json":
        print_json(result.to_data())
        return
    amounts = {
        "Annuity, a year": result.annuity,
        f"Each {given['frequency']} payment": result.instalment,
        f"A year, after {given['step_years']} years": result.after_step,
        "A year, to the spouse": result.reversion,
    }
    rows = [(label, f"{amount:,.2f}") for label, amount in amounts.items() if amount is not None]
    print_table("", (f"Table {result.table}", ""), [("Factor", f"{result.factor:.4f}"), *rows])
    print_notes(result.law)

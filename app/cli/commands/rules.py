"""`perenne rules`."""

from datetime import date

import click

from perenne.cli.console import print_json
from perenne.cli.options import DATE, LawChoice, format_option, reads_law
from perenne.core.errors import require


@click.group()
def rules() -> None:
    """Look the law up."""


@rules.command()
@click.argument("name")
@click.option("--on", type=DATE, help="When it applies; by default today.")
@click.option("--born", type=DATE, help="For a rule by birth date.")
@format_option()
@reads_law
def get(choice: LawChoice, name: str, on: date | None, born: date | None, output: str) -> None:
    """Show a rule's value on a date, with its reference."""
    on = on or date.today()
    reading = choice.load().reading(name, on)
    rule = reading.rule
    by_birth = rule.by[:1] == ("birth_date",)
    require(by_birth or not born, "--born", f"{name} does not depend on birth", "Drop the option")
    content = rule.select(rule.values.index(reading.value), [born] if born else [])
    value = rule.plain(content)
    if output == "json":
        figure = content if isinstance(content, float) else value
        print_json({"value": figure, "unit": rule.unit.name, "on": on, **reading.to_data()})
        return
    print(f"{name}: {rule.title}\n{value} ({rule.unit.name}) on {on}")
    print(f"From {reading.value.start}: {reading.value.reference} [{reading.value.plugin}]")
    if reading.status == "held":
        print("No later value is known: this one is held.")
    if reading.value.unconfirmed:
        print("This value could not be confirmed.")

"""`perenne rules`."""

from datetime import date
from typing import Annotated

import typer

from perenne.cli.console import print_json
from perenne.cli.options import Format, FormatOption, LawChoice, date_option, reads_law
from perenne.core.errors import require

app = typer.Typer(help="Look the law up.", no_args_is_help=True)


@app.command()
@reads_law
def get(
    choice: LawChoice,
    name: Annotated[str, typer.Argument(help="A rule, such as social_security.pass.")],
    on: Annotated[date | None, date_option("--on", "When it applies; by default today.")] = None,
    born: Annotated[date | None, date_option("--born", "For a rule by birth date.")] = None,
    output: FormatOption = Format.TEXT,
) -> None:
    """Show a rule's value on a date, with its reference."""
    law = choice.load()
    rule, reader, on = law.rule(name), law.reader(), on or date.today()
    by_birth = rule.by[:1] == ("birth_date",)
    require(by_birth or not born, "--born", f"{name} does not depend on birth", "Drop the option")
    content = reader.value(name, on, *([born] if born else []))
    (reading,) = reader.readings
    value = rule.plain(content)
    if output is Format.JSON:
        figure = content if isinstance(content, float) else value
        print_json({"value": figure, "unit": rule.unit.name, "on": on, **reading.to_data()})
        return
    print(f"{name}: {rule.title}\n{value} ({rule.unit.name}) on {on}")
    print(f"From {reading.value.start}: {reading.value.reference} [{reading.value.plugin}]")
    if reading.status == "held":
        print("No later value is known: this one is held.")
    if reading.value.unconfirmed:
        print("This value could not be confirmed.")

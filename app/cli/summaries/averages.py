"""The rebuilds of a workforce known by its averages."""

from perenne.cli.console import euros, percent, print_table
from perenne.studies.run import StudyResult


def show(result: StudyResult) -> None:
    section = result.averages
    print_table(
        "Four ways to rebuild the staff from its averages (* is used for the other figures)",
        ("Ages", "Pay", "First year", "Cost, all years", "Mandatory pensions / pay"),
        (
            (
                rebuild.ages,
                rebuild.pay + " *" * rebuild.used,
                euros(rebuild.figures["first_year"]),
                euros(rebuild.figures["commitment"]),
                percent(rebuild.mandatory_replacement),
            )
            for rebuild in section.rebuilds
        ),
        left=2,
    )
    spread = section.spread["commitment"]
    print(
        f"These people are rebuilt, not real. Over all years the rebuilds differ by "
        f"{euros(spread['high'] - spread['low'])} ({percent(spread['relative'])}): the price of "
        "having no census."
    )

"""What each variant changes."""

import re

from perenne.cli.console import euros, percent, print_table
from perenne.reports.chapters.sensitivities import name_of
from perenne.studies.run import StudyResult
from perenne.studies.sections.sensitivities import Row, Sensitivities
from perenne.wording.language import Language

_SHOWN = ("commitment", "employer_replacement", "total_replacement")


def show_briefly(result: StudyResult) -> None:
    section = result.sensitivities
    largest = [row for figure in _SHOWN for row in _largest(section.variants, figure)]
    rows = [row for row in section.variants if row in largest]
    _print_rows(f"The largest of {len(section.variants)} sensitivities", section, rows)


def show(result: StudyResult) -> None:
    section = result.sensitivities
    _print_rows("One change at a time", section, section.variants)
    if section.scenarios < section.study_scenarios:
        print(
            f"Every row, the base too, uses the first {section.scenarios:,} "
            f"of the {section.study_scenarios:,} scenarios."
        )
    if any(row.moved for row in section.variants):
        print("Those moved cannot retire at that age, and go on their earliest lawful date.")
    if section.own_dates:
        print(f"No age moves the {section.own_dates:,} whose retirement date is in the census.")
    for row in section.variants:
        if row.unavailable:
            print(f"{_label(row)}: {row.unavailable}")


def _largest(variants: list[Row], figure: str) -> list[Row]:
    """The changes that raise the figure most and lower it most, if any does."""
    moves = [
        (row.change[figure], row) for row in variants if row.change and row.lawful is not False
    ]
    moves.sort(key=lambda move: move[0])
    return [row for change, row in (*moves[:1], *moves[-1:]) if change]


def _print_rows(title: str, section: Sensitivities, rows: list[Row]) -> None:
    base = section.base
    amounts = (euros(base[name]) for name in ("commitment", "annuity_real"))
    rates = (percent(base[name]) for name in _SHOWN[1:])
    print_table(
        title,
        ("", "Cost, all years", "Saver's annuity", "Employer's part", "Saver's total"),
        [("Base", *amounts, *rates), *map(_cells, rows)],
    )


def _label(row: Row) -> str:
    moved = f" ({row.moved:,} moved)" if row.moved else ""
    return name_of(row, Language("en")) + moved


def _cells(row: Row) -> tuple[str, ...]:
    if (change := row.change) is None:
        return _label(row), *["n/a"] * 4
    return (
        _label(row),
        *(_signed(change[name], ",.0f") for name in ("commitment", "annuity_real")),
        *(_signed(100 * change[name], ".2f", " pt") for name in _SHOWN[1:]),
    )


def _signed(change: float, spec: str, unit: str = "") -> str:
    text = format(change, f"+{spec}")
    return text + unit if re.search("[1-9]", text) else "-"

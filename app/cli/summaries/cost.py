"""What the employer pays."""

from perenne.cli.console import euros, print_table
from perenne.studies.columns import rows_of
from perenne.studies.run import StudyResult

_YEARS_SHOWN = (0, 1, 2, 5, 10, 20, 30)


def show(result: StudyResult) -> None:
    columns = {"headcount": "Staff", "abondement": "Abondement", "mandatory": "Mandatory"}
    columns["forfait_social"] = "Forfait social"
    if result.cost.table["excess_charges"].any():
        columns["excess_charges"] = "Charges on excess"
    columns["total"] = "Total"
    print_table(
        "What the employer pays, in euros a year",
        ("Year", *columns.values()),
        (
            (str(result.study.date.year + row["year"]), *(euros(row[name]) for name in columns))
            for row in rows_of(result.cost.table)
            if row["year"] in _YEARS_SHOWN
        ),
    )
    print(
        f"All {len(result.cost.table['year'])} years, discounted: {euros(result.cost.commitment)}"
    )

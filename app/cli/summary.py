"""A study's result in a few lines of terminal."""

from collections.abc import Callable
from pathlib import Path

from perenne.cli.console import euros, percent, print_table
from perenne.cli.findings import tally
from perenne.reports.groups import by_category
from perenne.studies.columns import rows_of
from perenne.studies.run import StudyResult

_YEARS_SHOWN = (0, 1, 2, 5, 10, 20, 30)


def print_summary(result: StudyResult, written: list[Path]) -> None:
    study, law = result.study, result.law
    name = study.employer.name or "Study"
    print(f"{name}: {study.plan.kind} for {len(study.workforce):,} employees, on {study.date}")
    for section in result.sections:
        _SECTIONS[section](result)
    print(f"\nEstimates, on the law known on {law.known_on} (fingerprint {law.fingerprint}).")
    if study.defaulted:
        print(f"Default assumptions: {', '.join(study.defaulted)}.")
    print(f"Wrote {', '.join(path.name for path in written)} in {written[0].parent}")


def _cost(result: StudyResult) -> None:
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


def _employees(result: StudyResult) -> None:
    # Whoever runs the study holds the census, so small groups are not hidden here.
    groups = by_category(result.sections["employees"].table, smallest=1)
    print_table(
        "What employees get: gross pension over final pay, on average",
        ("Category", "Staff", "Mandatory", "Plan", "Plan, 95% range", "Total", "Chance of loss"),
        (
            (
                group["category"],
                f"{group['headcount']:,}",
                percent(group["mandatory_replacement"]),
                percent(group["plan_replacement_median"]),
                " to ".join(percent(group[f"plan_replacement_{end}"]) for end in ("low", "high")),
                percent(group["total_replacement_median"]),
                percent(group["loss_probability"]),
            )
            for group in groups
        ),
    )


def _compliance(result: StudyResult) -> None:
    print(f"\n{tally(result.compliance)} `perenne check` gives the details.")
    for breach in result.compliance.breaches:
        print(f"- {breach.message}")


def _liabilities(result: StudyResult) -> None:
    from perenne.cli.liabilities_summary import print_liabilities

    print_liabilities(result)


_SECTIONS: dict[str, Callable[[StudyResult], None]] = {
    "cost": _cost,
    "employees": _employees,
    "compliance": _compliance,
    "liabilities": _liabilities,
}

"""What employees get, by category."""

from perenne.cli.console import percent, print_table
from perenne.reports.groups import by_category
from perenne.studies.run import StudyResult


def show(result: StudyResult) -> None:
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

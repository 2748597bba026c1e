"""What employees get, by category."""

import numpy as np

from perenne.cli.console import percent, print_table
from perenne.reports.groups import by_category
from perenne.studies.columns import Columns
from perenne.studies.run import StudyResult


def show(result: StudyResult) -> None:
    show_briefly(result)
    goal, table = result.study.goal, result.sections["employees"].table
    if goal.replacement is not None:
        print_table(
            f"Saving needed for {goal.replacement:.0%} of final pay, "
            f"in {goal.confidence:.0%} of scenarios",
            ("Category", "Need none", "Median share of pay", "Above the envelope", "Out of reach"),
            (_effort(table, name) for name in np.unique(table["category"]).tolist()),
        )


def show_briefly(result: StudyResult) -> None:
    saved = result.study.assumptions.voluntary_rate
    # Whoever runs the study holds the census, so small groups are not hidden here.
    groups = by_category(result.sections["employees"].table, smallest=1)
    print_table(
        f"Mean gross pension over final pay, if employees save {100 * saved:g}% of pay",
        ("Category", "Staff", "Without plan", "Plan", "Plan, 95% range", "Total", "Chance of loss"),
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


def _effort(table: Columns, category: str) -> tuple[str, ...]:
    who = table["category"] == category
    rates, flags = table["voluntary_rate_needed"][who], table["voluntary_flag"][who]
    median = float(np.median(np.where(flags == "out-of-reach", np.inf, rates)))
    return (
        category,
        f"{(rates == 0).sum():,}",
        percent(median) if median <= 1 else "out of reach",
        *(f"{(flags == flag).sum():,}" for flag in ("above-envelope", "out-of-reach")),
    )

"""What employees get, by category."""

from collections.abc import Mapping
from typing import Any

import numpy as np

from perenne.cli.console import percent, print_table
from perenne.reports.blocks import ages_name
from perenne.reports.groups import EVERYONE, by_age, by_category, own_parts, typical
from perenne.studies.columns import Columns
from perenne.studies.run import StudyResult
from perenne.wording.language import Language


def show(result: StudyResult) -> None:
    show_briefly(result)
    goal, table = result.study.goal, typical(result.by_employee.table)
    if goal.replacement is not None and result.in_means:
        print_table(
            f"Saving needed for {goal.replacement:.0%} of final pay, "
            f"in {goal.confidence:.0%} of scenarios",
            ("Category", "Need none", "Median share of pay", "Above the envelope", "Out of reach"),
            (_effort(table, name) for name in np.unique(table["category"]).tolist()),
        )


def show_briefly(result: StudyResult) -> None:
    whole, saved = result.by_employee.table, result.study.saving_rates
    table = typical(whole)
    left_out = len(whole["id"]) - len(table["id"])
    left = f"Left out: {left_out:,} on pay that says nothing of their career (out_of_means)."
    if not len(table["id"]):
        print(f"\nThere is no mean replacement rate. {left}")
        return
    # Whoever runs the study holds the census, so small groups are not hidden here.
    rows, bands = by_category(table), by_age(table)
    say = Language("en")
    if len(rows) == 1 < len(bands):
        rows.append(rows[0] | {"category": EVERYONE})
    rows[-1:-1] = [
        {"category": ages_name(say, *ends)} | means
        for ends, means in bands.items()
        if len(bands) > 1
    ]
    print_table(
        "What the employer's money buys, in gross pension over final pay. "
        f"Savers pay in {round(100 * saved.mean(), 2):g}%{' on average' * bool(np.ptp(saved))}",
        (
            *("\nMean of", "\nStaff", "Without\nthe plan", "Employer\nexpected", "To a\nnon-saver"),
            *("To a\nsaver", "Own\nsaving", "Saver's\ntotal", "Real\nloss"),
        ),
        map(_gains, rows),
    )
    plan = " to ".join(percent(rows[-1][f"plan_replacement_{end}"]) for end in ("low", "high"))
    print(f"A saver's plan gives {plan} in 95% of markets; careers and the law are taken as known.")
    if (other := own_parts(rows[-1])["other_replacement"]) > 0:
        print(f"Savings held, bonuses and employees' mandatory payments add {percent(other)}.")
    nominal = percent(rows[-1]["loss_probability"])
    print(f"Real loss: the chance of ending under all payments plus inflation; {nominal} without.")
    if left_out:
        print(left)


def _gains(means: Mapping[str, Any]) -> tuple[str, ...]:
    saver = means["employer_replacement_median"]
    rates = (
        *(means["mandatory_replacement"], means["expected_employer_replacement"]),
        *(means["non_saver_employer_replacement_median"], saver),
        *(own_parts(means)["own_replacement"], means["total_replacement_median"]),
        means["loss_probability_real"],
    )
    return means["category"], f"{means['headcount']:,}", *map(percent, rates)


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

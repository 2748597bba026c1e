"""Replacement against employees' own saving."""

import numpy as np

from perenne.cli.console import percent, print_table
from perenne.studies.pensions.atypical import mean_of
from perenne.studies.run import StudyResult
from perenne.studies.sections.savings import RATES


def show(result: StudyResult) -> None:
    savings = result.savings
    median = savings.replacement[:, ::2, 1]
    print_table(
        "Median replacement, by the share of pay that employees save",
        ("Category", *(f"{rate:.0%}" for rate in RATES[::2])),
        (
            (name, *map(percent, mean_of(median, savings.in_means & (savings.category == name))))
            for name in np.unique(savings.category).tolist()
        ),
    )

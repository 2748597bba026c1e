"""An explanation, as text."""

from itertools import groupby
from textwrap import fill
from typing import Any

from perenne.studies.pensions.explanation import Explanation

_MARKS = {"projected": "PROJECTED past its last known value", "held": "last known value"}


def print_explanation(explanation: Explanation) -> None:
    print(f"How the pensions of {explanation.id} are worked out")
    for regime, steps in groupby(explanation.steps, key=lambda step: step.regime):
        print(f"\n{regime}")
        for rank, step in enumerate(steps, start=1):
            print(fill(f"{rank:>2}. {step.title}. {step.text}", 100, subsequent_indent=" " * 4))
            for rule in step.rules:
                print(fill(_citation(rule), 100, initial_indent=" " * 6, subsequent_indent=" " * 8))
    if not explanation.steps:
        print("No scheme counts any quarter or point for this person.")


def _citation(rule: dict[str, Any]) -> str:
    marks = [_MARKS[rule["status"]]] if rule["status"] in _MARKS else []
    marks += ["UNCONFIRMED"] * rule["unconfirmed"]
    earlier = " and earlier values" if rule["values_used"] > 1 else ""
    return f"{rule['rule']}: {rule['reference']}{earlier} [{'; '.join([rule['plugin'], *marks])}]"

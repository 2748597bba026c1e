"""One study under two versions of the law, on the same scenarios: those of its seed."""

from collections import Counter
from collections.abc import Iterator, Sequence
from typing import Any

import numpy as np
from attrs import evolve, frozen

from perenne.core.arrays import Floats, cents
from perenne.core.dates import month_of
from perenne.core.errors import PerenneError
from perenne.core.rules.law import Law
from perenne.studies.columns import Columns, rows_of
from perenne.studies.mandatory import in_todays_euros
from perenne.studies.projection import Progress, silently
from perenne.studies.run import StudyResult, run_study
from perenne.studies.study import Study
from perenne.workbench.diff import identity

_COMPARED = ("cost", "employees", "compliance", "liabilities")
_SHOWN = ("retirement_date", "base_pension", "complementary_pension", "annuity_median")
VERDICTS = ("gains", "loses", "mixed", "unchanged")


@frozen(eq=False)
class Shift:
    """What differs between two runs of a study."""

    before: StudyResult
    after: StudyResult

    @property
    def cost(self) -> dict[str, dict[str, float]]:
        old, new = _costs(self.before), _costs(self.after)
        return {name: _compared(old[name], new[name]) for name in new if name in old}

    @property
    def employees(self) -> Columns:
        """A row a person. Whoever is better off in one way and worse in another is `mixed`."""
        old, new = _people(self.before), _people(self.after)
        later = month_of(new["retirement_date"]) - month_of(old["retirement_date"])
        income, net = (
            cents(figure(self.after) - figure(self.before)) for figure in (_income, _net_pension)
        )
        signs = np.array([-later, income, np.nan_to_num(net)])
        up, down = (signs > 0).any(axis=0), (signs < 0).any(axis=0)
        columns = {
            "id": new["id"],
            "category": new["category"],
            "verdict": np.select([up & down, up, down], ["mixed", "gains", "loses"], "unchanged"),
            "months_later": later,
            "income_change_real": income,
            "net_pension_change_real": net,
        }
        for name in _SHOWN:
            columns |= {f"{name}_before": old[name], f"{name}_after": new[name]}
        return columns

    @property
    def new_breaches(self) -> list[dict[str, Any]]:
        return _only_in(_breaches(self.after), _breaches(self.before))

    @property
    def ended_breaches(self) -> list[dict[str, Any]]:
        return _only_in(_breaches(self.before), _breaches(self.after))

    @property
    def new_upcoming(self) -> list[dict[str, Any]]:
        """What is lawful on the study's date, and will now cease to be."""
        return _only_in(_breaches(self.after, "upcoming"), _breaches(self.before, "upcoming"))

    def summary(self) -> dict[str, Any]:
        people = self.employees
        counts = Counter(people["verdict"].tolist())
        return {
            **{verdict: counts[verdict] for verdict in VERDICTS},
            "mean_months_later": round(float(people["months_later"].mean()), 2),
            "mean_income_change_real": round(float(people["income_change_real"].mean()), 2),
            **{f"{name}_change": figures["change"] for name, figures in self.cost.items()},
            "new_breaches": len(self.new_breaches),
            "ended_breaches": len(self.ended_breaches),
            "new_upcoming": len(self.new_upcoming),
        }

    @property
    def is_nil(self) -> bool:
        return not any(figure for name, figure in self.summary().items() if name != "unchanged")


@frozen
class Cause:
    """Rules that differ, and what they add to the effect of those before them.

    No rule at all stands for the rest: formulas, mortality tables, and rules that are new.
    """

    rules: tuple[str, ...]
    effect: dict[str, Any] | None = None


@frozen(eq=False)
class Impact:
    before: Law
    after: Law
    shift: Shift
    causes: tuple[Cause, ...]

    @property
    def warnings(self) -> list[str]:
        return list(dict.fromkeys(self.shift.after.warnings + self.shift.before.warnings))

    def to_data(self) -> dict[str, Any]:
        shift = self.shift
        return {
            "before": identity(self.before),
            "after": identity(self.after),
            "summary": shift.summary(),
            "cost": shift.cost,
            "new_breaches": shift.new_breaches,
            "ended_breaches": shift.ended_breaches,
            "new_upcoming": shift.new_upcoming,
            "causes": [{"rules": list(c.rules), "effect": c.effect} for c in self.causes],
            "employees": rows_of(shift.employees),
            "warnings": self.warnings,
        }


def measure_impact(
    study: Study, before: Law, after: Law, attribute: bool = True, progress: Progress = silently
) -> Impact:
    """With `attribute`, the study runs again for each rule that differs, to size its effect."""
    shift = Shift(_run(study, before), _run(study, after))
    read = {r.rule.name for result in (shift.before, shift.after) for r in result.law.readings}
    suspects = [
        name
        for name in sorted(read & before.rules.keys() & after.rules.keys())
        if before.rules[name].figures() != after.rules[name].figures()
    ]
    if shift.is_nil:
        causes: tuple[Cause, ...] = ()
    elif attribute:
        causes = tuple(_attribute(shift, before, after, suspects, progress))
    else:
        causes = tuple(Cause((name,)) for name in suspects)
    return Impact(before, after, shift, causes)


def _attribute(
    whole: Shift, before: Law, after: Law, suspects: Sequence[str], progress: Progress
) -> Iterator[Cause]:
    """Change the rules one after another, so that their effects add up to the whole."""
    last, first = whole.before, 0
    for done in range(len(suspects) + 1):
        progress("Tracing causes", done, len(suspects))
        old = {name: before.rules[name] for name in suspects[done:]}
        try:
            result = (
                _run(last.study, evolve(after, rules={**after.rules, **old}))
                if old
                else whole.after
            )
        except PerenneError:
            continue  # this rule makes sense only with the next, and they count as one cause
        if not (step := Shift(last, result)).is_nil:
            yield Cause(tuple(suspects[first:done]), step.summary())
        last, first = result, done


def _run(study: Study, law: Law) -> StudyResult:
    return run_study(study, law, _COMPARED)


def _costs(result: StudyResult) -> dict[str, float]:
    costs = {"first_year": result.cost.table["total"][0], "commitment": result.cost.commitment}
    liabilities = result.sections.get("liabilities")
    if liabilities and "ifc" in liabilities.promises:
        costs["ifc_obligation"] = liabilities.promises["ifc"].to_data()["obligation"]
    return costs


def _people(result: StudyResult) -> Columns:
    table: Columns = result.sections["employees"].table
    return table


def _income(result: StudyResult) -> Floats:
    """First-year gross pensions and the plan's median annuity, in today's euros."""
    parts = ("base_pension_real", "complementary_pension_real", "annuity_real_median")
    return np.asarray(sum(_people(result)[name] for name in parts))


def _net_pension(result: StudyResult) -> Floats:
    people, study = _people(result), result.study
    ahead = month_of(people["retirement_date"]) - month_of(study.date)
    return in_todays_euros(people["pension_net_of_tax"], ahead, study.assumptions.inflation)


def _compared(before: float, after: float) -> dict[str, float]:
    return {
        "before": float(before),
        "after": float(after),
        "change": round(float(after - before), 2),
    }


def _breaches(result: StudyResult, kind: str = "breaches") -> list[dict[str, Any]]:
    section = result.sections.get("compliance")
    return list(section.to_data()[kind]) if section else []


def _only_in(breaches: list[dict[str, Any]], others: list[dict[str, Any]]) -> list[dict[str, Any]]:
    """A breach stays the same one when only the limit in its message moves."""
    fresh = [breach for breach in breaches if breach not in others]
    reworded = Counter((b["rule"], b["grid"]) for b in others if b not in breaches)
    counts = Counter((b["rule"], b["grid"]) for b in fresh)
    return [b for b in fresh if counts[b["rule"], b["grid"]] > reworded[b["rule"], b["grid"]]]

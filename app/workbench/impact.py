"""One study under two versions of the law, on the same scenarios: those of its seed."""

from collections import Counter
from collections.abc import Iterator, Sequence
from typing import Annotated, Any, Final

import numpy as np
from attrs import evolve, frozen

from perenne.core.arrays import Floats, cents
from perenne.core.dates import month_of
from perenne.core.errors import PerenneError
from perenne.core.model.findings import FAULTS
from perenne.core.rules.law import Law
from perenne.core.shapes import Hidden, Inline, Key, Shaped, Shown
from perenne.studies.columns import Columns, rows
from perenne.studies.inputs.study import Study
from perenne.studies.pensions.mandatory import in_todays_euros
from perenne.studies.projection import Progress, silently
from perenne.studies.run import StudyResult, run_study
from perenne.workbench.breaches import Checks, Findings, turning_days
from perenne.workbench.diff import LawAfter, LawBefore
from perenne.workbench.formulas import differing_formulas

_COMPARED: Final = ("cost", "employees", "compliance", "liabilities")
_SHOWN = ("retirement_date", "base_pension", "complementary_pension", "annuity_median")
VERDICTS = ("gains", "loses", "mixed", "unchanged")


@frozen(eq=False)
class Shift(Shaped):
    """What differs between two runs of a study."""

    before: Hidden[StudyResult]
    after: Hidden[StudyResult]
    old_checks: Hidden[Checks]
    new_checks: Hidden[Checks]

    @property
    def summary(self) -> Annotated[dict[str, Any], Key(shape="ImpactSummary")]:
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
            "lost_advantages": len(self.lost_advantages),
        }

    @property
    def cost(self) -> Annotated[dict[str, dict[str, float]], Key(shape="ImpactCost")]:
        old, new = _costs(self.before), _costs(self.after)
        return {name: _compared(old[name], new[name]) for name in new if name in old}

    @property
    def new_breaches(self) -> Shown[Findings]:
        return self._on_the_day(self.new_checks.beyond(self.old_checks, *FAULTS))

    @property
    def ended_breaches(self) -> Shown[Findings]:
        return self.old_checks.beyond(self.new_checks, *FAULTS)

    @property
    def new_upcoming(self) -> Shown[Findings]:
        """What is lawful on the study's date, and will now cease to be."""
        found = self.new_checks.beyond(self.old_checks, *FAULTS, "upcoming")
        return [finding for finding in found if finding not in self.new_breaches]

    @property
    def lost_advantages(self) -> Shown[Findings]:
        return self.new_checks.beyond(self.old_checks, "lost_advantage")

    @property
    def employees(self) -> Annotated[Columns, rows("ImpactRow")]:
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

    def _on_the_day(self, findings: Findings) -> Findings:
        return [finding for finding in findings if finding.checked_on == self.after.study.date]

    @property
    def is_nil(self) -> bool:
        return not any(figure for name, figure in self.summary.items() if name != "unchanged")


@frozen
class Cause(Shaped):
    """Rules and formulas that differ, and what they add to the effect of those before them.

    With neither, it stands for the rest: other code, mortality tables, and rules that are new.
    """

    rules: tuple[str, ...]
    effect: Annotated[dict[str, Any] | None, Key(shape="ImpactSummary")] = None
    formulas: tuple[str, ...] = ()


@frozen(eq=False)
class Impact(Shaped):
    before: LawBefore
    after: LawAfter
    shift: Inline[Shift]
    causes: tuple[Cause, ...]

    @property
    def warnings(self) -> Shown[list[str]]:
        return list(dict.fromkeys(self.shift.after.warnings + self.shift.before.warnings))


def measure_impact(
    study: Study, before: Law, after: Law, attribute: bool = True, progress: Progress = silently
) -> Impact:
    """With `attribute`, the study runs again for each rule that differs, to size its effect."""
    later = turning_days(before, after, study.date)
    checks = (Checks.of(study, law, later) for law in (before, after))
    shift = Shift(_run(study, before), _run(study, after), *checks)
    read = {r.rule.name for result in (shift.before, shift.after) for r in result.law.readings}
    read |= {f.name for result in (shift.before, shift.after) for f in result.law.formulas}
    read |= shift.old_checks.read | shift.new_checks.read
    suspects = [
        name
        for name in sorted(read & before.rules.keys() & after.rules.keys())
        if before.rules[name].figures() != after.rules[name].figures()
    ]
    if shift.is_nil:
        causes: tuple[Cause, ...] = ()
    elif attribute:
        causes = tuple(_attribute(shift, before, after, suspects, read, progress))
    else:
        causes = tuple(Cause((name,)) for name in suspects)
        causes += tuple(Cause((), formulas=(name,)) for name in _formulas(before, after, read))
    return Impact(before, after, shift, causes)


def _attribute(
    whole: Shift,
    before: Law,
    after: Law,
    suspects: Sequence[str],
    read: set[str],
    progress: Progress,
) -> Iterator[Cause]:
    """Change the code, then the rules in turn, so that their effects add up to the whole."""
    study, last, first = whole.before.study, whole.before, 0
    last_checks, last_law = whole.old_checks, before
    for done in range(len(suspects) + 1):
        progress("Tracing causes", done, len(suspects))
        old = {name: before.rules[name] for name in suspects[done:]}
        law = evolve(after, rules={**after.rules, **old})
        try:
            result = _run(study, law) if old else whole.after
            checks = Checks.of(study, law, list(last_checks.by_date)[1:])
        except PerenneError:
            continue  # this rule makes sense only with the next, and they count as one cause
        if not (step := Shift(last, result, last_checks, checks)).is_nil:
            yield Cause(tuple(suspects[first:done]), step.summary, _formulas(last_law, law, read))
        last, last_checks, last_law, first = result, checks, law, done


def _formulas(before: Law, after: Law, read: set[str]) -> tuple[str, ...]:
    return tuple(sorted(read & {change.name for change in differing_formulas(before, after)}))


def _run(study: Study, law: Law) -> StudyResult:
    return run_study(study, law, _COMPARED)


def _costs(result: StudyResult) -> dict[str, float]:
    costs = {"first_year": result.cost.table["total"][0], "commitment": result.cost.commitment}
    liabilities = result.sections.get("liabilities")
    if liabilities and "ifc" in liabilities.promises:
        costs["ifc_obligation"] = liabilities.promises["ifc"].figures["obligation"]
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

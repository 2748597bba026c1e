"""What a change in the law makes unlawful in a plan, on the study's date and after it."""

from collections import Counter
from collections.abc import Iterable, Sequence
from datetime import date, timedelta
from typing import TYPE_CHECKING, TypeAlias

import numpy as np
from attrs import asdict, evolve, frozen

from perenne.core.model.findings import Finding
from perenne.core.rules.law import Law
from perenne.core.rules.rule import Rule
from perenne.studies.inputs.study import Study
from perenne.studies.projection import Projection
from perenne.workbench.formulas import differing_formulas

if TYPE_CHECKING:
    from perenne.core.model.contributions import PlanRegime


@frozen(kw_only=True)
class DatedFinding(Finding):
    checked_on: date


Findings: TypeAlias = list[DatedFinding]


@frozen
class Checks:
    """A plan's findings under one law, by the date of the check. The study's own comes first."""

    by_date: dict[date, Findings]
    read: frozenset[str]  # the rules and the formulas behind them

    @classmethod
    def of(cls, study: Study, law: Law, later: Sequence[date]) -> "Checks":
        """Staff and plan stay as they are. Pay follows the ceiling, so that only the law moves."""
        regime: PlanRegime = law.one("perenne_plan_regime")
        reader, found = law.reader(study.assumptions.growth), {}
        projection = Projection(study, reader.aside())
        for day in (study.date, *later):
            index = (1 + study.assumptions.ceiling_growth) ** (day.year - study.date.year)
            payroll = projection.first_payroll(study.workforce.salary * index)
            then = evolve(payroll, dates=np.array([day], "datetime64[D]"), index=np.array([index]))
            found[day] = [
                DatedFinding(**asdict(finding, recurse=False), checked_on=day)
                for finding in regime.check(study.plan, then, reader)
            ]
        read = {reading.rule.name for reading in reader.readings}
        return cls(found, frozenset(read | {one.formula.name for one in reader.formulas}))

    def beyond(self, other: "Checks", *kinds: str) -> Findings:
        """The findings of some kinds that `other` lacks, each on the first date that shows it."""
        first: dict[tuple[str, str | None], Findings] = {}
        for day, findings in self.by_date.items():
            fresh = _only_in(*(_of(kinds, side) for side in (findings, other.by_date[day])))
            for subject in dict.fromkeys(map(_subject, fresh)):
                first.setdefault(subject, [f for f in fresh if _subject(f) == subject])
        return [finding for findings in first.values() for finding in findings]


def turning_days(before: Law, after: Law, since: date) -> list[date]:
    """The days after `since` on which one law has a value or a formula that the other lacks."""
    days = {
        day
        for name in before.rules.keys() | after.rules.keys()
        for start, until, _ in _values(before.rules.get(name)) ^ _values(after.rules.get(name))
        for day in (start, until + timedelta(days=1) if until and until < date.max else start)
    }
    days |= {change.start for change in differing_formulas(before, after)}
    return sorted(day for day in days if day > since)


def _values(rule: Rule | None) -> set[tuple[date, date | None, str]]:
    return {(v.start, v.until, str(rule.plain(v.content))) for v in rule.values} if rule else set()


def _of(kinds: Iterable[str], findings: Findings) -> Findings:
    return [finding for finding in findings if finding.kind in kinds]


def _subject(finding: Finding) -> tuple[str, str | None]:
    return finding.rule, finding.grid


def _only_in(findings: Findings, others: Findings) -> Findings:
    """A breach stays the same one when only the limit in its message moves."""
    fresh = [finding for finding in findings if finding not in others]
    reworded = Counter(_subject(other) for other in others if other not in findings)
    counts = Counter(map(_subject, fresh))
    return [finding for finding in fresh if counts[_subject(finding)] > reworded[_subject(finding)]]

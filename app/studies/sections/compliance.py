"""Whether a plan is lawful on the study's date."""

from collections.abc import Iterator

import numpy as np
from attrs import evolve, frozen

from perenne.core.model.contributions import Payroll
from perenne.core.model.findings import Finding, Floor, Kind, Reminder
from perenne.core.model.plan_law import turning_days
from perenne.core.rules.law import Law
from perenne.core.shapes import Hidden, Inline, Shaped, Shown
from perenne.studies.cautions import provenance
from perenne.studies.inputs.study import Study
from perenne.studies.projection import Projection
from perenne.studies.result import UnderLaw

KEYS: dict[Kind, str] = {
    "breach": "breaches",
    "lost_exemption": "lost_exemptions",
    "upcoming": "upcoming",
    "lost_advantage": "lost_advantages",
    "undetermined": "undetermined",
}


@frozen
class Compliance(Shaped):
    findings: Hidden[tuple[Finding, ...]]
    floors: Hidden[tuple[Floor, ...]] = ()  # for the report's charts
    checklist: tuple[Reminder, ...] = ()

    def of_kind(self, kind: Kind) -> list[Finding]:
        return [finding for finding in self.findings if finding.kind == kind]

    @property
    def breaches(self) -> Shown[list[Finding]]:
        return self.of_kind("breach")

    @property
    def lost_exemptions(self) -> Shown[list[Finding]]:
        return self.of_kind("lost_exemption")

    @property
    def faults(self) -> list[Finding]:
        """What must be mended now."""
        return [*self.breaches, *self.lost_exemptions]

    @property
    def upcoming(self) -> Shown[list[Finding]]:
        return self.of_kind("upcoming")

    @property
    def lost_advantages(self) -> Shown[list[Finding]]:
        return self.of_kind("lost_advantage")

    @property
    def undetermined(self) -> Shown[list[Finding]]:
        return self.of_kind("undetermined")


@frozen
class CheckResult(Shaped):
    compliance: Inline[Compliance]
    law: UnderLaw


def compute(projection: Projection) -> Compliance:
    study = projection.study
    payroll = projection.first_payroll(study.workforce.salary)
    regime, law = projection.regime, projection.law
    findings = regime.check(study.plan, payroll, law)
    return Compliance(
        (*findings, *_upcoming(projection, payroll, findings)),
        tuple(regime.grid_floors(study.plan, study.date, law)),
        # Each item cites its own text, and moves no figure.
        tuple(regime.checklist(study.plan, payroll, law.aside())),
    )


def _upcoming(projection: Projection, payroll: Payroll, today: list[Finding]) -> Iterator[Finding]:
    """The faults that the same plan and staff would have under each reform already dated."""
    study, law = projection.study, projection.law
    seen = {
        _subject(finding) for finding in today if finding.is_fault or finding.kind == "upcoming"
    }
    for day in turning_days(study.date, law.source):
        then, aside = evolve(payroll, dates=np.array([day], "datetime64[D]")), law.aside()
        findings = projection.regime.check(study.plan, then, aside)
        if fresh := [f for f in findings if f.is_fault and _subject(f) not in seen]:
            law.absorb(aside.record()[0], ())
            seen.update(map(_subject, fresh))
            yield from (finding.coming(day) for finding in fresh)


def _subject(finding: Finding) -> tuple[object, ...]:
    """A fault stays the same one when only its figures move."""
    word = finding.found if isinstance(finding.found, str) else None
    return finding.rule, finding.grid, word, finding.at_stake


def check_study(study: Study, law: Law) -> CheckResult:
    projection = Projection(study, law.reader(study.assumptions.growth))
    return CheckResult(compute(projection), provenance(projection, ()))

"""Whether a plan is lawful on the study's date."""

from attrs import frozen

from perenne.core.model.findings import Finding, Floor, Kind
from perenne.core.rules.law import Law
from perenne.core.shapes import Hidden, Inline, Shaped, Shown
from perenne.studies.cautions import provenance
from perenne.studies.inputs.study import Study
from perenne.studies.projection import Projection
from perenne.studies.result import UnderLaw

KEYS: dict[Kind, str] = {
    "breach": "breaches",
    "upcoming": "upcoming",
    "lost_advantage": "lost_advantages",
    "undetermined": "undetermined",
}


@frozen
class Compliance(Shaped):
    findings: Hidden[tuple[Finding, ...]]
    floors: Hidden[tuple[Floor, ...]] = ()  # for the report's charts

    def of_kind(self, kind: Kind) -> list[Finding]:
        return [finding for finding in self.findings if finding.kind == kind]

    @property
    def breaches(self) -> Shown[list[Finding]]:
        return self.of_kind("breach")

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
    return Compliance(tuple(findings), tuple(regime.grid_floors(study.plan, study.date, law)))


def check_study(study: Study, law: Law) -> CheckResult:
    projection = Projection(study, law.reader(study.assumptions.growth))
    return CheckResult(compute(projection), provenance(projection, ()))

"""Whether a plan is lawful on the study's date."""

from typing import TYPE_CHECKING, Any

import numpy as np
from attrs import frozen

from perenne.core.rules.law import Law
from perenne.studies.cautions import provenance
from perenne.studies.inputs.study import Study
from perenne.studies.projection import Projection
from perenne.studies.result import Provenance

if TYPE_CHECKING:
    from perenne.core.model.findings import Finding, Floor, Kind

KEYS: "dict[Kind, str]" = {
    "breach": "breaches",
    "upcoming": "upcoming",
    "lost_advantage": "lost_advantages",
    "undetermined": "undetermined",
}


@frozen
class Compliance:
    findings: "tuple[Finding, ...]"
    floors: "tuple[Floor, ...]" = ()  # for the report's charts

    def of_kind(self, kind: "Kind") -> "list[Finding]":
        return [finding for finding in self.findings if finding.kind == kind]

    @property
    def breaches(self) -> "list[Finding]":
        return self.of_kind("breach")

    def to_data(self) -> dict[str, Any]:
        return {key: [f.to_data() for f in self.of_kind(kind)] for kind, key in KEYS.items()}


@frozen
class CheckResult:
    compliance: Compliance
    law: Provenance

    def to_data(self) -> dict[str, Any]:
        return self.compliance.to_data() | self.law.to_data()


def compute(projection: Projection) -> Compliance:
    study = projection.study
    # The first year alone, so that a check waits for nobody's retirement date.
    payroll = study.payroll(np.array(study.workforce.salary[:, None]))
    regime, law = projection.regime, projection.law
    findings = regime.check(study.plan, payroll, law)
    return Compliance(tuple(findings), tuple(regime.grid_floors(study.plan, study.date, law)))


def check_study(study: Study, law: Law) -> CheckResult:
    projection = Projection(study, law.reader(study.assumptions.growth))
    return CheckResult(compute(projection), provenance(projection, ()))

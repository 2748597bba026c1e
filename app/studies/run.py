"""Running a study, section by section."""

from collections.abc import Collection, Mapping
from importlib import import_module
from typing import TYPE_CHECKING, Any

import attrs

from perenne.core.errors import InputError, Problem, require, suggest
from perenne.core.rules.law import Law
from perenne.studies.cautions import provenance
from perenne.studies.columns import frame_of
from perenne.studies.inputs.study import Study
from perenne.studies.projection import Progress, Projection, silently
from perenne.studies.result import Provenance
from perenne.studies.sections import compliance, cost, employees

if TYPE_CHECKING:
    import pandas as pd

    from perenne.studies.sections.design.result import Design

RESULT_FORMAT = 1

# Each is a module of this package, imported when it runs. Its `compute(projection)` gives an
# object with `to_data()`, or None where the study gives no ground, as for a design without a goal.
SECTIONS = (
    "cost",
    "employees",
    "savings",
    "design",
    "pay_rise",
    "sensitivities",
    "averages",
    "compliance",
    "liabilities",
)
WITH_MEANS = ("employees", "savings", "design", "sensitivities")  # of replacement rates


@attrs.frozen(eq=False)
class StudyResult:
    study: Study
    law: Provenance
    sections: Mapping[str, Any]
    in_means: int | None = None  # how many people mean replacement rates are of, if there are any

    @property
    def warnings(self) -> list[str]:
        return self.law.warnings

    @property
    def cost(self) -> cost.Cost:
        section: cost.Cost = self._section("cost")
        return section

    @property
    def employees(self) -> "pd.DataFrame":
        section: employees.Employees = self._section("employees")
        return frame_of(section.table)

    @property
    def design(self) -> "Design":
        section: Design = self._section("design")
        return section

    @property
    def compliance(self) -> compliance.Compliance:
        section: compliance.Compliance = self._section("compliance")
        return section

    def to_data(self) -> dict[str, Any]:
        """All of it as plain data: what results.json holds."""
        study = self.study
        return {
            "format": RESULT_FORMAT,
            "study_format": study.format,
            "date": study.date,
            "employer": {"name": study.employer.name, "headcount": len(study.workforce)},
            "from_averages": study.averages is not None,
            **{name: section.to_data() for name, section in self.sections.items()},
            "assumptions": attrs.asdict(study.assumptions),
            "default_assumptions": dict(study.defaulted),
            **self.law.to_data(),
        }

    def _section(self, name: str) -> Any:
        if name == "design" and not self.study.goal.allows_design:
            raise InputError(Problem("the study has no goal for a design", "Give goal.budget"))
        if name not in self.sections:
            raise InputError(Problem(f"the study was run without {name}", "Add it to `only`"))
        return self.sections[name]


def run_study(
    study: Study, law: Law, only: Collection[str] | None = None, progress: Progress = silently
) -> StudyResult:
    """Run every section of a study, or `only` some."""
    for name in only or ():
        require(name in SECTIONS, "only", f"there is no section {name!r}", suggest(name, SECTIONS))
    projection = Projection(study, law.reader(study.assumptions.growth), progress)
    wanted = [name for name in SECTIONS if not only or name in only]
    computed = {
        name: import_module(f"{__package__}.sections.{name}").compute(projection) for name in wanted
    }
    sections = {name: section for name, section in computed.items() if section is not None}
    counted = int(projection.in_means.sum()) if sections.keys() & set(WITH_MEANS) else None
    return StudyResult(study, provenance(projection, wanted), sections, counted)

"""Running a study, section by section."""

from collections.abc import Callable, Collection, Mapping
from operator import methodcaller
from typing import TYPE_CHECKING, Annotated, Any, Generic, Literal, TypeAlias, TypeVar

from attrs import field, frozen

from perenne.core.errors import InputError, Problem, require, suggest
from perenne.core.rules.law import Law
from perenne.core.shapes import Hidden, Key, Shaped, Shown, Source, parts
from perenne.studies.cautions import provenance
from perenne.studies.columns import frame_of
from perenne.studies.inputs.study import Study
from perenne.studies.projection import Progress, Projection, silently
from perenne.studies.result import UnderLaw
from perenne.studies.sections import (
    averages,
    compliance,
    cost,
    design,
    employees,
    liabilities,
    pay_rise,
    savings,
    sensitivities,
)

if TYPE_CHECKING:
    import pandas as pd

RESULT_FORMAT = 1

SectionName: TypeAlias = Literal[
    "cost", "employees", "savings", "design", "pay_rise", "sensitivities", "averages",
    "compliance", "liabilities",
]  # fmt: skip
T = TypeVar("T", bound=Shaped)


class Section(Generic[T]):
    """A part of a study, and the attribute of the result that gives it.

    `compute` gives None where the study lacks what it `needs`. One that `has_means` of replacement
    rates is left out of a report on too few people.
    """

    def __init__(
        self,
        name: SectionName,
        kind: type[T],
        compute: Callable[[Projection], T | None],
        needs: str = "",
        has_means: bool = False,
    ) -> None:
        self.name, self.compute, self.needs, self.has_means = name, compute, needs, has_means
        key = Key(name, optional=True, shape=kind)
        self.source = Source(key, "sections", read=methodcaller("get", name))

    def __get__(self, result: "StudyResult | None", owner: object) -> T:
        if result is None:
            return self  # type: ignore[return-value]
        if self.name not in result.asked:
            raise InputError(Problem(f"the study was run without {self.name}", "Add it to `only`"))
        if self.name not in result.sections:
            remedy = (
                f"See the warnings. It needs {self.needs}" if self.needs else "See the warnings"
            )
            raise InputError(Problem(f"the study has no {self.name} section", remedy))
        section: T = result.sections[self.name]
        return section


@frozen(eq=False)
class StudyResult(Shaped):
    """A section is absent if `only` leaves it out, or if the study gives no ground for it."""

    format: int = field(default=RESULT_FORMAT, init=False)
    study: Annotated[
        Study, parts("format as study_format", "date"), parts("employer.name", under="employer")
    ]
    law: UnderLaw
    sections: Hidden[Mapping[str, Any]]
    in_means: Hidden[int | None] = None  # how many people mean replacement rates are of
    asked: Hidden[Collection[SectionName]] = field(factory=lambda: tuple(SECTIONS), repr=False)

    @property
    def headcount(self) -> Annotated[int, Key(under="employer")]:
        return len(self.study.workforce)

    @property
    def from_averages(self) -> Shown[bool]:
        return self.study.averages is not None

    # The sections, in the order in which they run.
    cost = Section("cost", cost.Cost, cost.compute)
    by_employee = Section("employees", employees.Employees, employees.compute, has_means=True)
    savings = Section("savings", savings.SavingsCurves, savings.compute, has_means=True)
    design = Section("design", design.Design, design.compute, "goal.budget", has_means=True)
    pay_rise = Section("pay_rise", pay_rise.PayRise, pay_rise.compute)
    sensitivities = Section(
        "sensitivities", sensitivities.Sensitivities, sensitivities.compute, has_means=True
    )
    averages = Section(
        "averages", averages.Rebuilds, averages.compute, "[workforce] in place of a census"
    )
    compliance = Section("compliance", compliance.Compliance, compliance.compute)
    liabilities = Section(
        "liabilities",
        liabilities.Liabilities,
        liabilities.compute,
        "[ifc], [article39], [vested_plan] or [article83]",
    )

    @property
    def _basis(self) -> Annotated[Study, parts("assumptions")]:
        return self.study

    @property
    def default_assumptions(self) -> Shown[Mapping[str, str]]:
        return self.study.defaulted

    @property
    def employees(self) -> "pd.DataFrame":
        return frame_of(self.by_employee)

    @property
    def warnings(self) -> list[str]:
        return self.law.warnings


SECTIONS: dict[SectionName, Section[Any]] = {
    it.name: it for it in vars(StudyResult).values() if isinstance(it, Section)
}
WITH_MEANS = {name for name, section in SECTIONS.items() if section.has_means}


def run_study(
    study: Study,
    law: Law,
    only: Collection[SectionName] | None = None,
    progress: Progress = silently,
) -> StudyResult:
    """Run every section of a study, or `only` some."""
    for name in only or ():
        require(name in SECTIONS, "only", f"there is no section {name!r}", suggest(name, SECTIONS))
    projection = Projection(study, law.reader(study.assumptions.growth), progress)
    asked = [name for name in SECTIONS if not only or name in only]
    computed = ((name, SECTIONS[name].compute(projection)) for name in asked)
    sections: dict[str, Any] = {name: found for name, found in computed if found is not None}
    counted = int(projection.in_means.sum()) if sections.keys() & WITH_MEANS else None
    return StudyResult(study, provenance(projection, asked), sections, counted, asked)

"""A study: a workforce, a plan and assumptions, on a date."""

import datetime
from collections.abc import Mapping
from pathlib import Path

import numpy as np
from attrs import field, frozen

from perenne.core.errors import require, suggest
from perenne.core.files.structure import a_fraction, an_amount, between
from perenne.core.model.employer import Employer
from perenne.core.model.plan import Plan
from perenne.core.model.workforce import STATUS_OF_CATEGORY, Workforce
from perenne.core.notices import Notice
from perenne.studies.assumptions import Assumptions

# Outside these ages, a birth date is far likelier to be mistyped than true.
WORKING_AGES = (14, 90)


@frozen
class Goal:
    """What the employer wants of a design."""

    budget: float | None = field(default=None, validator=an_amount)
    objective: str = "commitment"
    by_category: bool = False
    max_rate: float | None = field(default=None, validator=a_fraction)
    replacement: float | None = field(default=None, validator=between(0, 2, "Write 0.7 for 70%"))


@frozen(eq=False)
class Study:
    date: datetime.date
    workforce: Workforce
    plan: Plan
    assumptions: Assumptions
    employer: Employer = field(factory=Employer)
    goal: Goal = field(factory=Goal)
    defaulted: Mapping[str, str] = field(factory=dict)  # assumptions left unsaid, and their sources
    notices: tuple[Notice, ...] = ()  # from reading the files
    inputs: tuple[Path, ...] = ()  # the files read, which no output may replace

    def __attrs_post_init__(self) -> None:
        people = self.workforce
        people.refuse(np.isnan(people.salary), "salary", "is missing", "Give gross pay for a year")
        age, (youngest, oldest) = people.age_in_months(self.date) // 12, WORKING_AGES
        fault = f"gives an age outside {youngest} to {oldest} on {self.date}"
        people.refuse((age < youngest) | (age > oldest), "birth_date", fault, "Check the year")
        known = {*STATUS_OF_CATEGORY, *np.unique(people.category).tolist()}
        for name in sorted(self.plan.mandatory.categories):
            message = f"nobody has the category {name!r}"
            require(name in known, "plan.mandatory", message, suggest(name, known))
        for name in self.plan.assets:
            message, assets = (
                f"a fund holds {name!r}, which is not an asset",
                self.assumptions.assets,
            )
            remedy = f"{suggest(name, assets)}, or add [assumptions.assets.{name}]"
            require(name in assets, "funds", message, remedy)

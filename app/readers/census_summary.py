"""What was understood of a census."""

import datetime
from collections.abc import Sequence
from typing import Annotated, Any

import numpy as np
from attrs import frozen

from perenne.core.model.workforce import Workforce
from perenne.core.notices import Notice
from perenne.core.shapes import IfAny, Key, Shaped, Shown
from perenne.readers.census import Census
from perenne.readers.staff import stacked
from perenne.studies.columns import Columns, rows


@frozen
class StaffFigures(Shaped):
    category: IfAny[str | None]
    headcount: int
    women: int
    mean_age: float
    mean_salary: float
    payroll: float


@frozen(eq=False)
class CensusResult(Shaped):
    """What was understood of a census."""

    _census: Census
    date: datetime.date
    warnings: Annotated[list[str], Key(last=True)]

    @property
    def workforce(self) -> Workforce:
        return self._census.workforce

    @property
    def notices(self) -> Sequence[Notice]:
        return self._census.notices

    @property
    def files(self) -> Annotated[list[dict[str, Any]], Key(shape="CensusFile")]:
        return [
            {
                "name": part.name,
                "headcount": len(part.places),
                "left_out": part.left_out,
                "columns": part.origins,
                "categories": part.categories,
                "pay": part.pay,
            }
            for part in self._census.parts
        ]

    @property
    def total(self) -> Shown[StaffFigures]:
        return self._figures(None, slice(None))

    @property
    def categories(self) -> Shown[list[StaffFigures]]:
        category = self.workforce.category
        return [self._figures(name, category == name) for name in np.unique(category).tolist()]

    @property
    def _employees(self) -> Annotated[Columns, rows("CensusRow")]:
        people, parts = self.workforce, self._census.parts
        core = {name: getattr(people, name) for name in ("birth_date", "sex", "category", "salary")}
        return {"id": people.ids} | core | people.facts | stacked(parts, [p.details for p in parts])

    def _figures(self, category: str | None, who: Any) -> StaffFigures:
        people, pay = self.workforce, self.workforce.salary[who]
        age = people.age_in_months(self.date)[who] / 12
        means = (round(float(figure), 2) for figure in (age.mean(), pay.mean(), pay.sum()))
        return StaffFigures(category, len(pay), int((people.sex[who] == "F").sum()), *means)

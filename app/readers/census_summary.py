"""What was understood of a census, as plain data."""

from datetime import date
from typing import Any

import numpy as np

from perenne.core.arrays import Mask
from perenne.readers.census import Census
from perenne.readers.staff import stacked
from perenne.studies.columns import rows_of


def census_data(census: Census, on: date) -> dict[str, Any]:
    people = census.workforce
    age = people.age_in_months(on) / 12

    def figures(who: Mask) -> dict[str, Any]:
        return {
            "headcount": int(who.sum()),
            "women": int((people.sex[who] == "F").sum()),
            "mean_age": round(float(age[who].mean()), 2),
            "mean_salary": round(float(people.salary[who].mean()), 2),
            "payroll": round(float(people.salary[who].sum()), 2),
        }

    core = {
        "id": people.ids,
        "birth_date": people.birth_date,
        "sex": people.sex,
        "category": people.category,
        "salary": people.salary,
    }
    details = stacked(census.parts, [part.details for part in census.parts])
    return {
        "date": on,
        "files": [
            {
                "name": part.name,
                "headcount": len(part.places),
                "left_out": part.left_out,
                "columns": dict(part.origins),
                "categories": dict(part.categories),
                "pay": part.pay,
            }
            for part in census.parts
        ],
        "total": figures(np.ones(len(people), dtype=bool)),
        "categories": [
            {"category": name, **figures(people.category == name)}
            for name in np.unique(people.category).tolist()
        ],
        "employees": rows_of(core | people.facts | details),
        "warnings": [str(notice) for notice in census.notices],
    }

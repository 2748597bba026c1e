"""What a plan needs of the census: the columns that it names, and each employee's payments."""

import numpy as np

from perenne.core.errors import require, suggest
from perenne.core.model.abondement import IN_YEARS
from perenne.core.model.plan import Plan
from perenne.core.model.workforce import OWN_PAYMENTS, Workforce


def require_columns(plan: Plan, people: Workforce) -> None:
    numeric = [name for name, column in people.facts.items() if column.dtype.kind in "fiub"]
    for name, key in plan.columns.items():
        is_base = key == "mandatory.base"
        remedy = suggest(name, [*numeric, *(["salary"] if is_base else [*IN_YEARS, "pay"])])
        remedy += f", or add that column{'' if is_base else ' (0 or 1, for a flag)'}"
        if name == "category" and not is_base:
            remedy = "Write `categories` for the whole abondement, or add a column of 0 and 1"
        message = f"the census has no column of numbers {name!r}"
        require(name in numeric, f"plan.{key}", message, remedy)
    terms, amounts = plan.mandatory, [name for name in OWN_PAYMENTS if name in people.facts]
    if terms.base in plan.columns:
        amounts.append(terms.base)
        blank = np.isnan(people.numbers(terms.base)) & terms.covers(people.category)
        remedy = "plan.mandatory.base makes it the pay that rates apply to: give it for a year"
        people.refuse(blank, terms.base, "is missing", remedy)
    for name in amounts:
        given = people.numbers(name)
        people.refuse((given < 0) | np.isinf(given), name, "is not an amount", "Give 0 or more")
    if key := plan.abondement.conditions.get("seniority", ""):
        remedy = "Add a hire_date column to the census"
        require("hire_date" in people.facts, f"plan.abondement.{key}", "needs hire dates", remedy)
        blank = np.isnat(people.dates("hire_date"))
        people.refuse(blank, "hire_date", "is missing", "The abondement goes by seniority: give it")

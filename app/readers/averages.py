"""A study's [workforce] table: averages in place of a census."""

import numpy as np
from attrs import evolve

from perenne.core.errors import require
from perenne.core.model.plan import Plan
from perenne.core.model.workforce import STATUS_OF_CATEGORY
from perenne.core.notices import Notice
from perenne.readers.categories import as_said, category, own_categories, stem
from perenne.readers.pay import odd_pay
from perenne.readers.reading import ReadingOptions
from perenne.studies.inputs.averages import Averages, Figures

_REBUILT = (
    "The people of this study are rebuilt from averages, not real: no figure describes an actual "
    "employee."
)
_NON_CADRES = "With no category in [workforce], everyone is taken to be a non-cadre."


def understood(
    given: Averages, plan: Plan, reading: ReadingOptions
) -> tuple[Averages, tuple[Notice, ...]]:
    """The averages with their categories named as a census's are, and what to say of them."""
    notices = [Notice(_REBUILT)]
    if not given.categories and given.category is None:
        alike = not plan.categories
        remedy = 'Give [workforce.categories.NAME] tables, or add category = "non-cadre"'
        require(alike, "workforce", "has no category, yet the plan goes by category", remedy)
        notices.append(Notice(_NON_CADRES))

    own = own_categories(plan)

    def named(text: str, part: Figures, at: str) -> tuple[str, str | None]:
        """The category, and its pension status."""
        name = category(text.strip(), reading.categories)
        insured = name in STATUS_OF_CATEGORY or part.pension_status or given.pension_status
        remedy = f'Use {", ".join(STATUS_OF_CATEGORY)}, or add pension_status = "non-cadre"'
        require(insured, at, f"no pension scheme is known for {name!r}", remedy)
        if kept := own.get(stem(as_said(text, reading.categories))):
            return kept, part.pension_status or given.pension_status or STATUS_OF_CATEGORY[name]
        return name, part.pension_status

    parts: dict[str, Figures] = {}
    for text, part in given.categories.items():
        if part.headcount:
            at = f"workforce.categories.{text}"
            (name, status), remedy = (
                named(text, part, at),
                "Merge them, or name them apart in [reading]",
            )
            require(name not in parts, at, f"is a second table for {name!r}", remedy)
            parts[name] = evolve(part, pension_status=status)
    averages = evolve(given, categories=parts)
    if given.category:
        name, status = named(given.category, given, "workforce.category")
        averages = evolve(averages, category=name, pension_status=status)
    names = np.array([group.category for group in averages.groups])
    pay = np.array([group.mean_pay for group in averages.groups])
    return averages, (*notices, *odd_pay(names, pay, np.ones(len(pay))))

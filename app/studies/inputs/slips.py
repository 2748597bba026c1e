"""Settings that are valid, but are unlikely to say what their author meant."""

from collections.abc import Iterable, Iterator

from perenne.core.errors import some
from perenne.core.model.by_category import OTHERS
from perenne.core.model.plan import Plan
from perenne.core.model.workforce import STATUS_OF_CATEGORY, Workforce
from perenne.core.notices import Notice
from perenne.studies.inputs import plan_slips
from perenne.studies.inputs.assumptions import Assumptions
from perenne.studies.inputs.goal import Goal

_NOBODY = "The assumption {key} names categories that nobody has: {categories}."
_NO_BUDGET = "The goal sets terms for a design, but none is sought without goal.budget."
_SLIPS = (_NOBODY, _NO_BUDGET, *plan_slips.TEMPLATES)


def with_slips(
    notices: Iterable[Notice],
    plan: Plan,
    assumptions: Assumptions,
    goal: Goal,
    staff: Workforce,
    categories: set[str],
    is_made_up: bool,
) -> Iterator[Notice]:
    """The notices, with the slips of these terms in place of those of earlier ones."""
    yield from (notice for notice in notices if notice.template not in _SLIPS)
    yield from _unknown_categories(assumptions, staff, categories)
    yield from plan_slips.slips(plan, staff, categories, is_made_up)
    # The target and its confidence also serve each employee's own saving.
    for_employees = Goal(replacement=goal.replacement, confidence=goal.confidence)
    if not goal.allows_design and goal != for_employees:
        yield Notice(_NO_BUDGET)


def _unknown_categories(
    assumptions: Assumptions, staff: Workforce, categories: set[str]
) -> Iterator[Notice]:
    """A slip in one row's category would otherwise take that row out of its table unseen."""
    for key, named in assumptions.categories.items():
        unused = named - categories
        # A table with `others` is meant for any staff, and may name pension statuses too.
        if OTHERS in named and (unused := unused - {OTHERS, *STATUS_OF_CATEGORY}):
            unused -= set(staff.status.tolist())
        if unused:
            yield Notice(_NOBODY, {"key": key, "categories": some(map(repr, sorted(unused)))})

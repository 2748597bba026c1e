"""Settings that are valid, but are unlikely to say what their author meant."""

from collections.abc import Iterable, Iterator, Mapping

from perenne.core.errors import some
from perenne.core.model.by_category import OTHERS
from perenne.core.model.mandatory import Mandatory
from perenne.core.model.plan import Plan
from perenne.core.model.workforce import STATUS_OF_CATEGORY, Workforce
from perenne.core.notices import Notice
from perenne.studies.inputs.assumptions import Assumptions
from perenne.studies.inputs.goal import Goal

_NOBODY = "The assumption {key} names categories that nobody has: {categories}."
_NO_MATCH = "The abondement has a cap but no match, so nothing is matched: give a match or tiers."
_NOT_PAID = "The abondement matches {source}, but plan.savings has none."
_NOT_IN_BRACKET = "Above {above:g} PASS, the plan gives no employer's rate for {categories}."
_NO_BUDGET = "The goal sets terms for a design, but none is sought without goal.budget."
_SLIPS = (_NOBODY, _NO_MATCH, _NOT_PAID, _NOT_IN_BRACKET, _NO_BUDGET)


def with_slips(
    notices: Iterable[Notice],
    plan: Plan,
    assumptions: Assumptions,
    goal: Goal,
    staff: Workforce,
    categories: set[str],
) -> Iterator[Notice]:
    """The notices, with the slips of these terms in place of those of earlier ones."""
    yield from (notice for notice in notices if notice.template not in _SLIPS)
    yield from _unknown_categories(assumptions, staff, categories)
    yield from _idle_abondement(plan)
    yield from _bracket_gaps(plan.mandatory, categories)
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


def _idle_abondement(plan: Plan) -> Iterator[Notice]:
    terms = plan.abondement
    if terms.match or terms.tiers:
        for source in terms.applies_to:
            if source != "voluntary" and not getattr(plan.savings, source):
                yield Notice(_NOT_PAID, {"source": source})
    elif terms.cap:
        yield Notice(_NO_MATCH)


def _bracket_gaps(terms: Mandatory, categories: set[str]) -> Iterator[Notice]:
    """A bracket does not inherit the rate below it."""
    if isinstance(terms.employer_rate, Mapping):
        categories = categories & set(terms.employer_rate)
    for bracket in terms.brackets:
        rates = bracket.employer_rate
        if isinstance(rates, Mapping) and (missing := sorted(categories - set(rates))):
            yield Notice(_NOT_IN_BRACKET, {"above": bracket.above, "categories": some(missing)})

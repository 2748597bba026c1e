"""From a goal to a design: solve, confirm by the full projection, and explain."""

from collections.abc import Iterator
from typing import Any

import numpy as np
from attrs import evolve

from perenne.core.arrays import cents, round_up
from perenne.core.errors import some
from perenne.core.model import branches
from perenne.core.model.mandatory import is_paid
from perenne.core.notices import Notice, merge
from perenne.studies.inputs.goal import Goal
from perenne.studies.projection import Projection
from perenne.studies.sections.design import sentences
from perenne.studies.sections.design.appraisal import Appraiser, Outcome
from perenne.studies.sections.design.choice import MARGIN, Choice, Optimiser
from perenne.studies.sections.design.limits import check_categories, legal_cap, limits_of
from perenne.studies.sections.design.linear import linearise
from perenne.studies.sections.design.result import Design, mean_rate
from perenne.studies.sections.design.terms import Terms, highest_match
from perenne.studies.sections.employees import warn_of_low_pay

_MOST_PASSES = 8
_FRONTIER_POINTS = 11


def advise(projection: Projection) -> Design:
    staff, goal = Appraiser(projection), projection.study.goal
    check_categories(projection, staff.categories)
    model = linearise(staff, legal_cap(projection))
    limits = limits_of(staff, model)
    optimiser, choice, outcome, gap = _confirmed(staff, Optimiser(model, limits), goal)
    model, levers = optimiser.model, choice.levers
    terms = model.terms(levers)
    _cite(projection, terms)
    floors = np.array([goal.floor(name) for name in staff.categories], dtype=float)
    lost = (why for why in limits.why if why.template == sentences.NOT_EXEMPT)
    decided_by, *others = merge([*choice.binding, *lost])
    return Design(
        objective=goal.objective,
        abondement=terms.abondement,
        rates=terms.rates,
        budget=float(cents(outcome.budget)),
        first_year_cost=float(cents(outcome.first_year_cost)),
        commitment=float(cents(outcome.commitment)),
        horizon=staff.years,
        net_income=float(cents(outcome.net_income)),
        categories={
            "category": np.array(staff.categories),
            "headcount": staff.headcounts,
            "in_means": staff.counted,
            "rate": levers[model.lever],
            "floor": floors,
            "mandatory_replacement": staff.means(staff.projection.mandatory_replacement).round(6),
            "replacement_without": model.base.round(6),
            "replacement": outcome.replacement.round(6),
        },
        decided_by=decided_by,
        reasons=(*limits.reasons, *choice.reasons, *_missed(staff, optimiser, outcome)),
        notes=(*others, *_notes(staff, terms, outcome), *_against_the_plan(staff, terms)),
        solver_gap=round(gap, 8),
        frontier=_frontier(staff, optimiser, outcome.budget),
    )


def _cite(projection: Projection, terms: Terms) -> None:
    """Record the rules used. Warnings are about the plan as written, so the terms give none."""
    plan, law, aside = projection.study.plan, projection.law, projection.law.aside()
    terms.paid(plan, projection.payroll, aside)
    law.absorb(aside.record()[0], ())
    Terms(0.0, dict.fromkeys(terms.rates, 0.0)).paid(plan, projection.payroll, law)
    warn_of_low_pay(projection)


def _confirmed(
    staff: Appraiser, optimiser: Optimiser, goal: Goal
) -> tuple[Optimiser, Choice, Outcome, float]:
    """Each full projection corrects the model, until the two agree on the design chosen."""
    choice = optimiser.choose(goal)
    for passes_left in reversed(range(_MOST_PASSES)):
        model, levers = optimiser.model, choice.levers
        outcome = staff.outcome(model.terms(levers), staff.projection.law.aside())
        gap = float(np.nanmax(np.abs(outcome.replacement - model.replacement(levers))))
        if gap < MARGIN / 4 or not passes_left:
            break
        optimiser = evolve(optimiser, model=model.corrected(levers, outcome.replacement))
        choice = optimiser.choose(goal)
        if np.array_equal(choice.levers, levers):
            break
    return optimiser, choice, outcome, gap


def _missed(staff: Appraiser, optimiser: Optimiser, outcome: Outcome) -> list[Notice]:
    """The full projection has the last word on whether a floor is met."""
    goal = staff.projection.study.goal
    missed = [
        Notice(sentences.FLOOR_IMPOSSIBLE, {"floor": floor, "category": name, "nearest": reached})
        for name, reached in zip(staff.categories, outcome.replacement.tolist(), strict=True)
        if (floor := goal.floor(name)) is not None and reached < floor
    ]
    if missed and goal.objective != "budget":
        unlimited = evolve(goal, objective="budget", replacement=None)
        if not optimiser.choose(unlimited).missed:
            _, choice, enough, _ = _confirmed(staff, optimiser, unlimited)
            if not choice.missed and enough.budget > outcome.budget:
                needed = float(round_up(enough.budget))
                missed.append(Notice(sentences.BUDGET_NEEDED, {"budget": needed}))
    return missed


def _notes(staff: Appraiser, terms: Terms, outcome: Outcome) -> Iterator[Notice]:
    study, law, paid = staff.projection.study, staff.projection.law, outcome.paid
    left = (study.goal.budget or 0) - outcome.budget
    # Rounding the terms down leaves up to a cent a head.
    if study.goal.objective == "replacement" and left > 1 + 0.02 * len(study.workforce):
        yield Notice(sentences.UNSPENT, {"amount": left})
    short = paid.voluntary[:, 0] > staff.without_employer.voluntary[:, 0] + 0.005
    if short.any():
        match = highest_match(study.plan, staff.projection.payroll, law)
        values = {"match": match, "amount": terms.abondement / match, "count": int(short.sum())}
        yield Notice(sentences.MUST_SAVE, values)
    if (cut := staff.falls_short(paid.abondement, terms.abondement)).any():
        since = staff.projection.payroll.dates[cut.any(axis=0)][0].item()
        yield Notice(sentences.CUT_LATER, {"since": since, "count": int(cut.any(axis=1).sum())})
    if study.goal.confidence != 0.5:
        yield Notice(sentences.CONFIDENCE, {"confidence": study.goal.confidence})
    saves = terms.abondement or staff.projection.payroll.voluntary.any()
    if saves and (staff.projection.take_up < 1).any():
        yield Notice(sentences.TAKE_UP)
    yield from outcome.not_exempt
    # A payment that is not exempt has no envelope to pass.
    has_room = staff.without_employer.envelopes.social > 0
    for template, excess in (
        (sentences.ABOVE_SOCIAL_ENVELOPE, paid.social_excess * has_room),
        (sentences.ABOVE_TAX_ENVELOPE, paid.tax_excess * has_room),
    ):
        if count := int((excess > 0.005).any(axis=1).sum()):
            yield Notice(template, {"count": count})
    if len(set(terms.rates.values())) > 1:
        yield Notice(sentences.OBJECTIVE_CATEGORIES)
    if any(branches.agreements(study.employer.idcc, study.workforce)):
        payroll = staff.projection.first_payroll(study.workforce.salary)
        plan = terms.applied_to(study.plan, highest_match(study.plan, payroll, law))
        found = staff.projection.regime.check(plan, payroll, law.aside())
        if lacking := sum(f.euros or 0 for f in found if f.rule == branches.FINDING and f.is_fault):
            yield Notice(sentences.UNDER_BRANCH, {"amount": lacking})


def _against_the_plan(staff: Appraiser, terms: Terms) -> Iterator[Notice]:
    """What the terms keep of the plan as written, or change in it, that their figures hide."""
    plan, names = staff.projection.study.plan, np.array(staff.categories)
    written = plan.mandatory
    if any(terms.rates.values()):
        if written.base in plan.columns:
            yield Notice(sentences.OTHER_BASE, {"column": written.base})
        for bracket in written.brackets:
            if not is_paid(bracket.employer_rate):
                yield Notice(sentences.UNPAID_BRACKET, {"above": bracket.above})
    if terms.abondement and not plan.abondement.indexed:
        yield Notice(sentences.NOW_INDEXED)
    pays = staff.without_employer.mandatory_employee.any(axis=1)
    if len(new := names[~written.covers(names) & (np.bincount(staff.group, pays) > 0)]):
        yield Notice(sentences.NOW_COVERED, {"categories": some(new.tolist())})


def _frontier(staff: Appraiser, optimiser: Optimiser, spent: float) -> list[dict[str, Any]]:
    """From the least budget to twice the design's, by the corrected linear model."""
    model, goal = optimiser.model, staff.projection.study.goal
    least, most = optimiser.budget_range()
    budget = spent if goal.budget is None or goal.objective == "budget" else goal.budget
    top = min(2 * max(budget, least), most) or most
    points = {}
    for levers in optimiser.frontier(np.linspace(least, top, _FRONTIER_POINTS)):
        terms, replacement = model.terms(levers), model.replacement(levers)
        points[round(float(model.budget @ levers))] = {
            "budget": float(cents(model.budget @ levers)),
            "commitment": float(cents(model.commitment @ levers)),
            "worst_replacement": round(float(np.nanmin(replacement)), 6),
            "mean_replacement": mean_rate(replacement, staff.counted),
            "net_income": float(cents(model.net_income @ levers)),
            "abondement": terms.abondement,
            "rates": terms.rates,
        }
    return [points[key] for key in sorted(points)]

"""Linear programmes over the levers, within the limits of the law and of the goal."""

from collections.abc import Iterator

import numpy as np
from attrs import frozen
from scipy.optimize import linprog

from perenne.core.arrays import Floats, Mask
from perenne.core.notices import Notice
from perenne.studies.sections.design import sentences
from perenne.studies.sections.design.limits import Limits
from perenne.studies.sections.design.linear import LinearModel

_POINTS = 100.0  # HiGHS's tolerances are absolute, so every row and lever is brought near 1
_BINDS = 1e-7  # the least shadow price that counts


@frozen(eq=False)
class Question:
    """Minimise `cost`; or else, with `lifted`, maximise its least margin of replacement."""

    cost: Floats | None = None
    lifted: Floats | None = None  # by category: what the margin is measured from, or NaN
    floors: Floats | None = None  # by category, or NaN
    budget: float | None = None
    spend_all: bool = False


@frozen(eq=False)
class Solution:
    levers: Floats
    value: float  # what was minimised, on a scale of the question's own
    limits: tuple[Notice, ...]  # those that bind, the dearest first
    floors: list[int]  # the categories whose floor binds, the dearest first
    worst: Mask  # the categories that hold the least margin down


def solve(model: LinearModel, limits: Limits, question: Question) -> Solution | None:
    """None if nothing meets the constraints."""
    best = None
    for closed in _cases(model, limits, question):
        found = _solve(model, limits, question, closed)
        if found and (best is None or found.value < best.value - 1e-9):
            best = found
    return best


def _cases(model: LinearModel, limits: Limits, question: Question) -> Iterator[Mask]:
    """Which rates are closed, for each range of the abondement.

    Abondement may pass the social envelope, but then leaves no room for a rate. So the lawful
    designs are not one convex set but a few, and each has its own programme.
    """
    filled_by = np.array([envelope.filled_by for envelope in model.envelopes]).round(4)
    most = limits.upper[0]
    if question.budget is not None and model.budget[0]:
        most = min(most, question.budget / model.budget[0])
    yield np.zeros(len(filled_by), dtype=bool)
    for amount in np.unique(filled_by[filled_by < most]) if limits.within_envelope else ():
        if not limits.lower[1:][filled_by <= amount].any():
            yield filled_by <= amount


def _solve(model: LinearModel, limits: Limits, question: Question, closed: Mask) -> Solution | None:
    size, count = len(model.budget), len(model.categories)
    unit = np.append(1000.0, np.full(size - 1, 1 / _POINTS))
    # The last variable is the least margin.
    rows, ceilings, groups = [], [], []
    for margin, levels in enumerate((question.floors, question.lifted)):
        asked = np.full(count, np.nan) if levels is None else levels
        groups.append(np.flatnonzero(~np.isnan(asked)))
        rows += [np.append(-_POINTS * model.gain[c] * unit, margin) for c in groups[-1]]
        ceilings += [_POINTS * (model.base[c] - asked[c]) for c in groups[-1]]
    first_envelope, said = len(rows), []
    for lever, envelope in enumerate(model.envelopes, start=1):
        if limits.within_envelope and not closed[lever - 1]:
            for height, slope in zip(envelope.heights, envelope.slopes, strict=True):
                rows.append(np.zeros(size + 1))
                rows[-1][[0, lever]] = _POINTS * slope * unit[0], 1
                ceilings.append(_POINTS * height)
                said.append(Notice(sentences.ENVELOPE, {"category": limits.names[lever]}))
    if question.budget is not None:
        scale = float(model.budget @ unit) or 1.0
        for sign in (1, -1) if question.spend_all else (1,):
            rows.append(np.append(sign * model.budget * unit / scale, 0))
            ceilings.append(sign * question.budget / scale)

    if question.cost is None:
        cost = np.append(np.zeros(size), -1)
    else:
        cost = np.append(question.cost * unit, 0)
        cost /= np.abs(cost).max() or 1
    upper = np.where(np.append(False, closed), 0, limits.upper)
    bounds = [*zip(limits.lower / unit, upper / unit, strict=True), (-1000.0, 1000.0)]
    matrix = np.reshape(rows, (-1, size + 1))
    found = linprog(cost, matrix, np.array(ceilings), bounds=bounds, method="highs-ds")
    if found.x is None or found.fun is None or not found.success:
        return None

    prices, (floored, lifted) = -found["ineqlin"].marginals, groups
    priced = list(zip(prices[first_envelope:], said, strict=False))
    for lever in range(size):
        name, least = limits.names[lever], float(limits.lower[lever])
        above = limits.why[lever]
        if upper[lever] < limits.upper[lever]:
            above = Notice(sentences.ENVELOPE, {"category": name})
        priced.append((-found["upper"].marginals[lever], above))
        if least:
            below = Notice(sentences.MIN_RATE, {"rate": least, "category": name})
            priced.append((found["lower"].marginals[lever], below))
    priced.sort(key=lambda pair: -pair[0])
    binding = {notice.sentence: notice for price, notice in priced if price > _BINDS}
    worst = np.zeros(count, dtype=bool)
    worst[lifted] = prices[len(floored) : first_envelope] > _BINDS
    floors = [int(floored[n]) for n in np.argsort(-prices[: len(floored)]) if prices[n] > _BINDS]
    return Solution(found.x[:-1] * unit, found.fun, tuple(binding.values()), floors, worst)

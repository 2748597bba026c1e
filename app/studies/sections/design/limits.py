"""How far each lever may go, by the law and by the goal."""

import numpy as np
from attrs import frozen

from perenne.core.arrays import Floats, cents
from perenne.core.errors import require, some, suggest
from perenne.core.model import plan_law
from perenne.core.notices import Notice
from perenne.studies.projection import Projection
from perenne.studies.sections.design import sentences
from perenne.studies.sections.design.linear import LinearModel


@frozen(eq=False)
class Limits:
    names: list[str]  # the categories that each lever serves
    lower: Floats
    upper: Floats
    why: list[Notice]  # each upper limit
    within_envelope: bool
    reasons: tuple[Notice, ...]  # lowest rates that were asked for, and had to be lowered


def check_categories(projection: Projection, known: list[str]) -> None:
    for key in ("floors", "min_rate", "max_rate"):
        for name in projection.study.goal.named(key):
            message = f"nobody has the category {name!r}"
            require(name in known, f"goal.{key}", message, suggest(name, known))


def legal_cap(projection: Projection) -> float:
    """A design has one abondement for all, so the lowest of the first year's caps bounds it."""
    payroll = projection.payroll
    caps = plan_law.abondement_cap(projection.study.plan, payroll, projection.law)
    return float(cents(caps[:, 0].min()))


def limits_of(projection: Projection, model: LinearModel) -> Limits:
    study, cap = projection.study, legal_cap(projection)
    goal, kind = study.goal, study.plan.kind
    sources = plan_law.allowed_sources(study.plan, study.date, projection.law)
    why = [Notice(sentences.LEGAL_CAP, {"amount": cap})]
    if "abondement" not in sources:
        cap, why = 0.0, [Notice(sentences.NO_ABONDEMENT, {"kind": kind})]
    elif goal.max_abondement is not None and goal.max_abondement < cap:
        cap = goal.max_abondement
        why = [Notice(sentences.MAX_ABONDEMENT, {"amount": cap})]

    everyone = some(model.categories)
    names = [everyone, *(model.categories if goal.by_category else [everyone])]
    lower, upper, reasons = [0.0], [cap], []
    for name, envelope in zip(names[1:], model.envelopes, strict=True):
        least, most = goal.rate_limits(name)
        if "mandatory" in sources:
            why.append(Notice(sentences.MAX_RATE, {"rate": most, "category": name}))
        else:
            most = 0.0
            why.append(Notice(sentences.NO_MANDATORY, {"kind": kind}))
        nearest = min(least, most, envelope.highest_rate if goal.within_envelope else most)
        if nearest < least - 1e-9:
            values = {"rate": least, "category": name, "nearest": nearest}
            reasons.append(Notice(sentences.RATE_IMPOSSIBLE, values))
        lower.append(nearest)
        upper.append(most)
    return Limits(
        names, np.array(lower), np.array(upper), why, goal.within_envelope, tuple(reasons)
    )

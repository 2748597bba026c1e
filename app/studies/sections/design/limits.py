"""How far each lever may go, by the law and by the goal."""

import numpy as np
from attrs import frozen

from perenne.core.arrays import Floats, cents
from perenne.core.errors import require, some, suggest
from perenne.core.model import plan_law
from perenne.core.notices import Notice
from perenne.studies.projection import Projection
from perenne.studies.sections.design import sentences
from perenne.studies.sections.design.appraisal import Appraiser, not_exempt
from perenne.studies.sections.design.linear import LinearModel

_ANY_RATE = 0.01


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


def limits_of(staff: Appraiser, model: LinearModel) -> Limits:
    projection = staff.projection
    study, cap = projection.study, legal_cap(projection)
    goal, kind = study.goal, study.plan.kind
    sources = plan_law.allowed_sources(study.plan, study.date, projection.law)
    why = [Notice(sentences.LEGAL_CAP, {"amount": cap})]
    if "abondement" not in sources:
        cap, why = 0.0, [Notice(sentences.NO_ABONDEMENT, {"kind": kind})]
    elif goal.max_abondement is not None and goal.max_abondement < cap:
        cap = goal.max_abondement
        why = [Notice(sentences.MAX_ABONDEMENT, {"amount": cap})]

    barred = None  # why there can be no rate at all
    if "mandatory" not in sources:
        barred = Notice(sentences.NO_MANDATORY, {"kind": kind})
    elif goal.within_envelope and not all(e.highest_rate for e in model.envelopes):
        staff.paid(0, _ANY_RATE, law := projection.law.aside())
        lost = not_exempt(law)
        barred = Notice(sentences.NOT_EXEMPT, lost[0].values) if lost else None

    everyone = some(model.categories)
    names = [everyone, *(model.categories if goal.by_category else [everyone])]
    lower, upper, reasons = [0.0], [cap], []
    for name, envelope in zip(names[1:], model.envelopes, strict=True):
        least, most = goal.rate_limits(name)
        why.append(barred or Notice(sentences.MAX_RATE, {"rate": most, "category": name}))
        most = 0.0 if barred else most
        nearest = min(least, most, envelope.highest_rate if goal.within_envelope else most)
        if nearest < least - 1e-9:
            values = {"rate": least, "category": name, "nearest": nearest}
            reasons.append(Notice(sentences.RATE_IMPOSSIBLE, values))
        lower.append(nearest)
        upper.append(most)
    within_envelope = goal.within_envelope and not barred
    return Limits(names, np.array(lower), np.array(upper), why, within_envelope, tuple(reasons))

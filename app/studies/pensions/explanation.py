"""Why one person's pension is what it is: the same computation, for a workforce of one."""

from itertools import groupby
from string import Formatter
from typing import Annotated, Any

import numpy as np
from attrs import evolve, frozen

from perenne.core.model.mandatory import Mandatory
from perenne.core.pensions.claim import Claim
from perenne.core.pensions.regime import Step
from perenne.core.rules.formulas import Enacted
from perenne.core.rules.law import Law
from perenne.core.rules.reading import Reading
from perenne.core.shapes import Hidden, IfAny, Inline, Key, Shaped
from perenne.studies.inputs.study import Study
from perenne.studies.pensions.case import PensionCase, PensionResult, find
from perenne.studies.projection import Projection
from perenne.studies.result import Provenance, UnderLaw


@frozen
class Told(Shaped):
    """A step as it applies to one person. A series is cited by its last value used."""

    regime: str
    title: str
    text: str
    figures: dict[str, Any]
    rules: Annotated[tuple[dict[str, Any], ...], Key(shape="RuleCited", write=tuple)]


@frozen
class Explanation(Shaped):
    id: str
    steps: tuple[Told, ...]
    law: Hidden[Provenance]


@frozen
class ExplainedStudy(Shaped):
    explanation: Explanation
    law: UnderLaw


@frozen
class ExplainedPensions(Shaped):
    explanation: IfAny[Explanation | None]
    pensions: Inline[PensionResult]


def explain(subject: PensionCase | Study, person: str, law: Law) -> Explanation:
    """The deciding steps of one person's mandatory pensions."""
    if isinstance(subject, Study):
        row = find(subject.workforce, person)
        alone = subject.workforce.take(slice(row, row + 1))
        # Rates for other people's categories would be refused in a workforce of one.
        plan = evolve(subject.plan, mandatory=Mandatory())
        study = evolve(subject, workforce=alone, plan=plan)
        (claim,) = Projection(study, law.reader(study.assumptions.growth)).claims
    else:
        (claim,) = subject.only(person).claims(subject.reader(law))
    return Explanation(person, _steps(claim), Provenance.of(claim.law))


def _steps(claim: Claim) -> tuple[Told, ...]:
    awarded = claim.pensions()
    readings, formulas = claim.law.readings, claim.law.formulas
    base_first = sorted(claim.record.regimes, key=lambda regime: regime.tier != "base")
    return tuple(
        _tell(regime.title, step, readings, formulas)
        for regime in base_first
        for step in awarded[regime.name].steps
        if np.all(step.when)
    )


def _tell(regime: str, step: Step, readings: list[Reading], formulas: list[Enacted]) -> Told:
    told = np.atleast_1d(step.formula)
    added = [one for one in formulas if one.formula.name in told and not one.is_stock]
    sentence = step.outcome if added else step.sentence
    names = [name for _, name, _, _ in Formatter().parse(sentence) if name]
    figures = {name: np.asarray(step.figures[name]).item() for name in names}
    cited = [reading for reading in readings if reading.rule.name.startswith(step.rules)]
    rules = []
    for _, group in groupby(cited, key=lambda reading: reading.rule.name):
        used = list(group)
        doubt = any(reading.value.unconfirmed for reading in used)
        rules.append(used[-1].to_data() | {"unconfirmed": doubt, "values_used": len(used)})
    text = sentence.format(**figures) + "".join(
        f" The plugin {one.plugin.name} sets {one.formula.name} from {one.start}: "
        f"{one.formula.reference}."
        for one in added
    )
    return Told(regime, step.title, text, figures, tuple(rules))

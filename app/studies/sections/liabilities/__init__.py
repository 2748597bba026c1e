"""What the employer owes besides the plan: the retirement indemnity and company pensions."""

import numpy as np
from attrs import fields_dict, frozen

from perenne.core.errors import InputError, LawError, Problem
from perenne.core.model.liabilities import LiabilityRegime
from perenne.core.shapes import IfAny, Shaped
from perenne.studies.projection import Projection
from perenne.studies.sections.liabilities.defined_benefits import value_article39, value_ifc
from perenne.studies.sections.liabilities.insured import value_article83, value_vested_plan
from perenne.studies.sections.liabilities.members import Members
from perenne.studies.sections.liabilities.valued import Valued


@frozen(eq=False)
class Liabilities(Shaped):
    """Each promise that the study gives, under the name of its table."""

    ifc: IfAny[Valued | None] = None
    article39: IfAny[Valued | None] = None
    vested_plan: IfAny[Valued | None] = None
    article83: IfAny[Valued | None] = None

    @property
    def promises(self) -> dict[str, Valued]:
        return {
            name: valued for name in fields_dict(Liabilities) if (valued := getattr(self, name))
        }


def compute(projection: Projection) -> Liabilities | None:
    if (promises := projection.study.promises) is None:
        return None
    staff = Members(projection, promises.valuation, np.arange(len(projection.study.workforce)))
    found: dict[str, Valued] = {}
    annuities: dict[str, float] = {}
    if promises.ifc:
        regime = _regime(projection)
        try:
            found["ifc"] = value_ifc(staff, promises.ifc, regime)
        except InputError as error:
            if not error.problems[0].field.startswith("ifc."):
                raise
            raise projection.study.placed(error) from None
    if promises.article83:
        found["article83"] = value_article83(staff, promises.article83)
        savers = found["article83"].tables["employees"]
        annuities = dict(zip(savers["id"].tolist(), savers["annuity"].tolist(), strict=True))
    if terms := promises.article39:
        found["article39"] = value_article39(staff, terms, _regime(projection), annuities)
    if promises.vested_plan:
        found["vested_plan"] = value_vested_plan(staff, promises.vested_plan, _regime(projection))
    return Liabilities(**found) if found else None


def _regime(projection: Projection) -> LiabilityRegime:
    try:
        regime: LiabilityRegime = projection.law.source.one("perenne_liabilities")
    except LawError as error:
        remedy = "Keep the plugin liabilities, or leave this section out with --only"
        raise LawError(Problem(error.problems[0].message, remedy)) from None
    return regime

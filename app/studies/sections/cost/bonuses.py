"""What the employer pays in bonuses and rest days, which it owes with or without the plan."""

from collections.abc import Mapping

import numpy as np

from perenne.core.arrays import Floats, cents
from perenne.core.model.contributions import Award
from perenne.studies.columns import Columns
from perenne.studies.inputs.assumptions import Assumptions
from perenne.studies.sections.cost.staff import yearly_table

AWARDS = ("interessement", "participation", "ppv", "rest_days")
LEVIES = ("forfait_social", "charges", "payroll_tax")


def bonus_table(
    awards: Mapping[str, Award], weight: Floats, assumptions: Assumptions
) -> Columns | None:
    if not awards:
        return None
    nil = np.zeros(weight.shape[1])
    sums, paid_in = dict.fromkeys((*AWARDS, *awards, *LEVIES), nil), nil
    for name, award in awards.items():
        sums[name] = (award.amount * weight).sum(axis=0)
        for levy in LEVIES:
            sums[levy] = sums[levy] + (getattr(award, levy) * weight).sum(axis=0)
        paid_in = paid_in + (award.paid_in * weight).sum(axis=0)
    return yearly_table(sums, assumptions) | {"paid_in": cents(paid_in)}

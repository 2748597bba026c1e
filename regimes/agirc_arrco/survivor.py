"""The survivor's pension: no means test, but remarriage ends it."""

import numpy as np

from perenne.core.arrays import Floats, cents, ratio
from perenne.core.pensions.claim import Claim
from perenne.core.pensions.regime import Pension
from perenne.core.pensions.survivors import Survivors
from perenne.regimes.agirc_arrco.workings import Workings


def compute(claim: Claim, pension: Pension, survivors: Survivors, others: Floats) -> Floats:
    deceased: Workings = pension.workings
    law, on = claim.law, survivors.start
    value = law.number("agirc_arrco.service_value", on)
    # The reduction is ignored, but the survivor never gets more than the deceased did.
    share = np.minimum(law.number("agirc_arrco.survivor.rate", on), deceased.coefficient)
    entitled = survivors.age_in_months >= law.age("agirc_arrco.survivor.age", on)
    entitled |= survivors.dependent_children >= law.number("agirc_arrco.survivor.children", on)
    entitled = (entitled | survivors.invalid) & survivors.married & ~survivors.remarried
    # A pension that was paid as one lump sum leaves nothing (art. 107).
    entitled &= deceased.payment != "lump-sum"
    bonus = ratio(deceased.raised_bonus, deceased.service_value)
    if bonus[entitled].any():
        bonus *= law.number("agirc_arrco.survivor.child_bonus", on)
    points = (deceased.points * share + bonus) * survivors.share * entitled
    ids, holds_agirc = claim.workforce.ids, deceased.agirc_points > 0
    law.warn(
        "The Agirc-Arrco survivor's pension has no bonus here for survivor_dependent_children, "
        "though one may be due.",
        ids[(points > 0) & (survivors.dependent_children > 0)],
    )
    law.warn(
        "A death before the merger of Agirc and Arrco comes under their own ages for survivors, "
        "which are not applied.",
        ids[(points > 0) & holds_agirc & ~law.applies("agirc.conversion", survivors.death)],
    )
    return cents(points * value)

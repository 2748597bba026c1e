"""The survivor's pension: no means test, but remarriage ends it."""

import numpy as np

from perenne.core.arrays import Floats, cents
from perenne.core.pensions.claim import Claim
from perenne.core.pensions.survivors import Survivors
from perenne.regimes.agirc_arrco.workings import Workings


def compute(claim: Claim, deceased: Workings, survivors: Survivors) -> Floats:
    law, on = claim.law, survivors.start
    value = law.number("agirc_arrco.service_value", on)
    # The reduction is ignored, but the survivor never gets more than the deceased did.
    share = np.minimum(law.number("agirc_arrco.survivor.rate", on), deceased.coefficient)
    entitled = survivors.age_in_months >= law.age("agirc_arrco.survivor.age", on)
    entitled |= survivors.dependent_children >= law.number("agirc_arrco.survivor.children", on)
    entitled = (entitled | survivors.invalid) & survivors.married & ~survivors.remarried
    law.warn(
        "The Agirc-Arrco survivor's pension leaves out the deceased's child bonus.",
        claim.workforce.ids[entitled & (deceased.child_bonus > 0)],
    )
    return cents(deceased.points * value * share * survivors.share * entitled)

"""The survivor's pension (réversion, CSS L353-1)."""

import numpy as np

from perenne.core.arrays import Floats, cents
from perenne.core.pensions.claim import Claim
from perenne.core.pensions.series import risen
from perenne.core.pensions.survivors import Survivors
from perenne.regimes.cnav.workings import Workings


def compute(claim: Claim, deceased: Workings, survivors: Survivors, others: Floats) -> Floats:
    law, on, age = claim.law, survivors.start, survivors.age_in_months
    # The minimum contributif and the child bonus are personal: they do not pass on.
    own = deceased.principal * (1 + deceased.surcote) * risen("cnav.revaluation", claim.on, on, law)
    full_minimum = law.number("cnav.survivor.minimum_quarters", on)
    minimum = law.number("cnav.survivor.minimum", on)
    minimum = minimum * np.minimum(deceased.scheme_quarters / full_minimum, 1)
    amount = np.maximum(own * law.number("cnav.survivor.rate", on), minimum) * survivors.share

    smic = law.number("social_security.smic", on.astype("datetime64[Y]"))
    limit = law.number("cnav.survivor.income_limit", on) * smic
    limit = limit * np.where(survivors.in_couple, law.number("cnav.survivor.couple_factor", on), 1)
    earnings = survivors.earnings * law.number("cnav.survivor.earnings_counted", on, age // 12)
    income = survivors.own_pensions + survivors.other_income + earnings
    amount = np.maximum(np.minimum(amount, limit - income), 0)
    amount = amount * (survivors.married & (age >= law.age("cnav.survivor.age", on)))

    with_bonus = amount * (1 + law.number("cnav.children.bonus", on, survivors.children))
    is_old = age >= law.age("cnav.age.full_rate", on, survivors.birth_date)
    room = 4 * law.number("cnav.survivor.increase_limit", on)
    room = room - survivors.own_pensions - others - with_bonus
    increase = np.minimum(amount * law.number("cnav.survivor.increase", on), room)
    return cents(with_bonus + np.maximum(increase, 0) * is_old)

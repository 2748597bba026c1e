"""When the pension may start, and when at the full rate."""

from datetime import date

import numpy as np

from perenne.core.arrays import Ints, Mask
from perenne.core.pensions.claim import Claim
from perenne.core.pensions.quarters import NOT_FIXED
from perenne.core.pensions.regime import Standing
from perenne.core.pensions.series import law_changes
from perenne.core.rules.reader import LawReader
from perenne.regimes.cnav import long_career

_DECIDING_RULES = ("cnav.age.", "cnav.quarters.required", "cnav.children.q", "cnav.long_career.")


def turning_points(law: LawReader) -> list[date]:
    return law_changes("cnav.age.legal", _DECIDING_RULES, law)


def standing(claim: Claim) -> Standing:
    law, on, born = claim.law, claim.on, claim.workforce.birth_date
    month_at_age = claim.record.month_at_age
    has_legal_age = claim.start >= month_at_age(law.age("cnav.age.legal", on, born))
    to_full_rate_age = month_at_age(law.age("cnav.age.full_rate", on, born)) - claim.start
    required = law.number("cnav.quarters.required", on, born, otherwise=NOT_FIXED)
    missing: Ints = np.maximum(required.astype(np.int64) - claim.quarters, 0)

    early = long_career.opens(claim, required, ~has_legal_age)
    unfit = _holds(claim, "unfit")
    early |= unfit & _has_age(claim, "cnav.age.unfit", unfit)
    carer = _holds(claim, "carer")
    by_right = (missing == 0) | (to_full_rate_age <= 0) | unfit
    by_right |= carer & _has_age(claim, "cnav.age.carer", carer)
    return Standing(
        is_open=has_legal_age | early,
        has_full_rate=early | (has_legal_age & by_right),
        has_legal_age=has_legal_age,
        missing_quarters=missing,
        quarters_to_full_rate_age=np.maximum(-(-to_full_rate_age // 3), 0),
    )


def _holds(claim: Claim, ground: str) -> Mask:
    return np.asarray(claim.workforce.numbers(ground, otherwise=0) != 0)


def _has_age(claim: Claim, rule: str, who: Mask) -> Mask:
    if not who.any():
        return who
    age = claim.law.number(rule, claim.on, otherwise=np.inf)
    return np.asarray(claim.workforce.age_in_months(claim.on) >= np.rint(age * 12))

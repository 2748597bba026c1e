"""Survivors' pensions, for the people who have a `survivor_start`."""

from collections.abc import Mapping

import numpy as np

from perenne.core.pensions.claim import Claim
from perenne.core.pensions.regime import PaysSurvivors, Pension
from perenne.core.pensions.survivors import Survivors
from perenne.studies.columns import Columns


def pension_columns(claim: Claim, awarded: Mapping[str, Pension]) -> Columns:
    people = claim.workforce
    if "survivor_start" not in people.facts:
        return {}
    start = people.dates("survivor_start")
    fault, remedy = "is before the pension starts", "Death before retirement is not covered"
    people.refuse(start < claim.on, "survivor_start", fault, remedy)
    totals = {tier: np.where(np.isnat(start), np.nan, 0) for tier in ("base", "complementary")}
    if not np.isnat(start).all():
        survivors = Survivors.of(people)
        for regime in claim.record.regimes:
            if isinstance(regime, PaysSurvivors):
                others = np.nan_to_num(totals["base"] + totals["complementary"])
                amount = regime.survivor_pension(claim, awarded[regime.name], survivors, others)
                totals[regime.tier] += amount
    return {f"survivor_{tier}_pension": total for tier, total in totals.items()}

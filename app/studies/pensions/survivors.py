"""Survivors' pensions, for the people who have a `survivor_start`."""

from collections.abc import Mapping

import numpy as np

from perenne.core.arrays import cents
from perenne.core.pensions.claim import Claim
from perenne.core.pensions.regime import Pension
from perenne.core.pensions.reversion import survivors_pensions
from perenne.studies.columns import Columns


def pension_columns(claim: Claim, awarded: Mapping[str, Pension]) -> Columns:
    if "survivor_start" not in claim.workforce.facts:
        return {}
    amounts, allowance = survivors_pensions(claim, awarded)
    tiers = {regime.name: regime.tier for regime in claim.record.regimes}
    nil = np.where(np.isnat(claim.workforce.dates("survivor_start")), np.nan, 0)
    columns = {
        f"survivor_{tier}_pension": cents(
            sum((amount for name, amount in amounts.items() if tiers[name] == tier), nil)
        )
        for tier in ("base", "complementary")
    }
    return columns | {"survivor_allowance": allowance}

"""Yearly deposits that earn a fixed return, and the price of the pension that they buy."""

import numpy as np

from perenne.core.actuarial.annuity import annuity_factor
from perenne.core.actuarial.mortality import MortalityTable
from perenne.core.arrays import Floats, Ints
from perenne.core.model.plan import MONTHS_IN, AnnuityTerms


def accumulated(deposits: Floats, rate: float, months: Ints) -> Floats:
    """Each person's savings after `months`. `deposits`, people × years, open each year."""
    invested = months[:, None] / 12 - np.arange(deposits.shape[1])
    return np.asarray((deposits * (invested > 0) * (1 + rate) ** invested).sum(axis=1))


def loaded_price(
    table: MortalityTable, terms: AnnuityTerms, birth_year: Ints, age_in_months: Ints, shift: int
) -> Floats:
    """What an insurer asks for one euro a year, reading its table `shift` years older."""
    age, apart = age_in_months + 12 * shift, MONTHS_IN[terms.frequency]
    return annuity_factor(table, birth_year, age, terms.technical_rate, apart) * (1 + terms.loading)

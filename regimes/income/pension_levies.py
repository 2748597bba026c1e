"""CSG, CRDS, CASA and the health contribution on pensions (CSS L136-8)."""

import numpy as np

from perenne.core.arrays import Dates, Floats, Ints, Mask, cents, round_half_up
from perenne.core.model.income import Household, Income, PensionIncome
from perenne.core.rules.reader import LawReader
from perenne.regimes.income import income_tax

BANDS = ("exempt", "reduced", "median", "full")


def net_pensions(
    pensions: PensionIncome,
    household: Household,
    on: Dates,
    law: LawReader,
    earlier_income: Floats | None,
    imposed: Ints | None = None,
) -> Income:
    """Each person takes the lowest band whose ceiling their earlier income fits under.

    Without `earlier_income` that income is these very pensions, as it is after a few years.
    """
    gross = pensions.base + pensions.complementary
    insured = pensions.complementary - pensions.complementary_child_bonus
    lag = (1 + law.growth.get("prices", 0.0)) ** law.number("pension_levies.income_lag", on)
    result = np.zeros((4, len(gross)))
    for rank, band in reversed(list(enumerate(BANDS))):
        csg, deductible, crds, casa, health = (
            law.number(f"pension_levies.{levy}", on, band)
            for levy in ("csg", "csg_deductible", "crds", "casa", "health")
        )
        net = cents(gross * (1 - csg - crds - casa) - insured * health)
        taxable = round_half_up(gross * (1 - deductible) - insured * health + pensions.unlevied)
        reference = income_tax.reference_income(
            taxable, "pension", household, on, law, pensions.other_taxable
        )
        earlier = reference / lag if earlier_income is None else earlier_income
        fits = _fits(band, earlier, household, on, law) if imposed is None else imposed == rank
        result = np.where(fits, [net, taxable, reference, np.full(len(net), rank)], result)
    net, taxable, reference, ranks = result
    tax = income_tax.tax(reference, household, on, law)
    return Income(gross, net, taxable, reference, tax, ranks.astype(np.int64))


def _fits(band: str, income: Floats, household: Household, on: Dates, law: LawReader) -> Mask:
    if band == "full":
        return np.ones(len(income), dtype=bool)
    half_parts = 2 * (income_tax.parts(household, on, law) - 1)
    ceiling = law.number("pension_levies.ceiling", on, band)
    ceiling = ceiling + half_parts * law.number("pension_levies.ceiling_per_half_part", on, band)
    return income < ceiling if band == "median" else income <= ceiling

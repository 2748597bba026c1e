"""The levies on pensions (CSS L136-8). The rules list them, so a new one needs no code."""

from collections.abc import Iterator
from typing import Literal

import numpy as np

from perenne.core.arrays import Dates, Floats, Ints, Mask, cents, round_half_up
from perenne.core.model.income import Household, Income, PensionIncome
from perenne.core.rules.reader import LawReader
from perenne.regimes.income import income_tax

BANDS = "pension_levies.bands"


def rates(kind: Literal["due", "deductible"], band: str, on: Dates, law: LawReader) -> Floats:
    """The levies that the rules list, added up: on all pensions, then on complementary ones."""
    total = np.zeros((2, len(on)))
    for listed, when in law.periods(f"pension_levies.{kind}", on):
        for row, base in zip(total, ("all", "complementary"), strict=True):
            for levy in listed.get(base, ()):
                row[when] += law.number(f"pension_levies.{levy}", on[when], band)
    return total


def full_rate(band: Ints | None, on: Dates, law: LawReader) -> Floats:
    """All the levies on a complementary pension, in each person's band or else the highest."""
    found = np.zeros(len(on))
    for rank, name, who, is_last in _bands(on, law):
        if (who := who & (is_last if band is None else band == rank)).any():
            found[who] = rates("due", name, on[who], law).sum(axis=0)
    return found


def net_pensions(
    gross: PensionIncome,
    household: Household,
    on: Dates,
    law: LawReader,
    earlier_income: Floats | None = None,
    band: Ints | None = None,
) -> Income:
    """Each person takes the lowest band whose ceiling their earlier income fits under.

    Without `earlier_income` that income is these very pensions, as it is after a few years.
    """
    total = gross.base + gross.complementary
    insured = gross.complementary - gross.complementary_child_bonus
    lag = (1 + law.growth.get("prices", 0.0)) ** law.number("pension_levies.income_lag", on)
    result = np.zeros((4, len(total)))
    for rank, name, who, is_last in _bands(on, law):
        day = np.where(who, on, on[who][0])  # the others' law may not have this band
        due, deductible = (rates(kind, name, day, law) for kind in ("due", "deductible"))
        net = cents(total * (1 - due[0]) - insured * due[1])
        taxable = total * (1 - deductible[0]) - insured * deductible[1] + gross.unlevied
        taxable = round_half_up(taxable)
        reference = income_tax.reference_income(
            taxable, "pension", household, on, law, gross.other_taxable
        )
        earlier = reference / lag if earlier_income is None else earlier_income
        if band is not None:
            who = who & (band == rank)
        elif not is_last:
            who = who & _fits(name, earlier, household, day, law)
        result = np.where(who, [net, taxable, reference, np.full(len(net), rank)], result)
    net, taxable, reference, ranks = result
    tax = income_tax.tax(reference, household, on, law)
    return Income(total, net, taxable, reference, tax, ranks.astype(np.int64))


def _bands(on: Dates, law: LawReader) -> Iterator[tuple[int, str, Mask, bool]]:
    """From the highest down: its rank, its name, whose law has it, and if it is the highest."""
    for bands, who in law.periods(BANDS, on):
        for rank, band in reversed(list(enumerate(bands))):
            yield rank, band, who, band == bands[-1]


def _fits(band: str, income: Floats, household: Household, on: Dates, law: LawReader) -> Mask:
    half_parts = 2 * (income_tax.parts(household, on, law) - 1)
    ceiling = law.number("pension_levies.ceiling", on, band)
    ceiling = ceiling + half_parts * law.number("pension_levies.ceiling_per_half_part", on, band)
    is_strict = law.lists("pension_levies.ceiling_excluded", on, band)
    return np.where(is_strict, income < ceiling, income <= ceiling)

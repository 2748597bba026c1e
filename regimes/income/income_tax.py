"""Income tax on a household's one income (CGI 197). Each step is rounded to the euro."""

from typing import Literal

import numpy as np

from perenne.core.arrays import Dates, Floats, Mask, round_half_up
from perenne.core.dates import When
from perenne.core.model.income import Household
from perenne.core.rules.reader import LawReader


def covers(on: Dates, law: LawReader) -> Mask:
    return law.applies("income_tax.scale", on)


def allowance(income: Floats, kind: Literal["wage", "pension"], on: When, law: LawReader) -> Floats:
    rate, least, most = (
        law.number(f"income_tax.{kind}_allowance.{part}", on)
        for part in ("rate", "minimum", "maximum")
    )
    return np.clip(income * rate, least, most)


def pay_leaving(income: Floats, on: When, law: LawReader) -> Floats:
    """The taxable pay of which the allowance for wages leaves this income."""
    rate = law.number("income_tax.wage_allowance.rate", on)
    return income + round_half_up(allowance(income / (1 - rate), "wage", on, law))


def reference_income(
    taxable: Floats,
    kind: Literal["wage", "pension"],
    household: Household,
    on: Dates,
    law: LawReader,
    other: Floats | float = 0.0,
) -> Floats:
    """Taxable income less its allowance, with `other` income, then less the allowance for age."""
    income = np.maximum(taxable - round_half_up(allowance(taxable, kind, on, law)), 0)
    income = income + round_half_up(other)
    is_old = household.age >= law.number("income_tax.age_allowance.age", on)
    for_age = np.zeros(len(income))
    for size in ("half", "full"):
        limit = law.number("income_tax.age_allowance.income_limit", on, size)
        amount = law.number("income_tax.age_allowance.amount", on, size)
        for_age = np.where(is_old & (income <= limit), amount, for_age)
    return np.maximum(income - round_half_up(for_age), 0)


def parts(household: Household, on: Dates, law: LawReader) -> Floats:
    adults = np.where(household.couple, 2.0, 1.0)
    if not household.children.any():
        return adults
    alone = ~household.couple & (household.children > 0)
    children = law.marginal("income_tax.parts.children", on, household.children)
    return adults + children + alone * law.number("income_tax.parts.single_parent", on)


def tax(income: Floats, household: Household, on: Dates, law: LawReader) -> Floats:
    return _after_reliefs(_on_scale(income, household, on, law), income, household, on, law)


def tax_with_quotient(
    income: Floats, exceptional: Floats, household: Household, on: Dates, law: LawReader
) -> Floats:
    """CGI 163-0 A. The décote comes once, on the whole (BOI-IR-LIQ-20-20-30 § 10)."""
    times = law.number("income_tax.quotient", on)
    counted = income + round_half_up(exceptional / times)
    usual, raised = (_on_scale(amount, household, on, law) for amount in (income, counted))
    return _after_reliefs(usual + times * (raised - usual), counted, household, on, law)


def _on_scale(income: Floats, household: Household, on: Dates, law: LawReader) -> Floats:
    adults, shares = np.where(household.couple, 2.0, 1.0), parts(household, on, law)
    due = shares * law.marginal("income_tax.scale", on, income / shares)
    if household.children.any():
        without = adults * law.marginal("income_tax.scale", on, income / adults)
        due = np.maximum(due, without - _most_relief(household, shares - adults, on, law))
    return round_half_up(due)


def _after_reliefs(
    due: Floats, income: Floats, household: Household, on: Dates, law: LawReader
) -> Floats:
    adults, shares = np.where(household.couple, 2.0, 1.0), parts(household, on, law)
    single, couple = (law.number("income_tax.decote.amount", on, k) for k in ("single", "couple"))
    decote = np.where(household.couple, couple, single)
    decote = round_half_up(np.maximum(decote - law.number("income_tax.decote.rate", on) * due, 0))
    due = np.maximum(due - decote, 0)
    due = due - round_half_up(due * _low_income_relief(income, adults, shares, on, law))
    return np.asarray(due * (due >= law.number("income_tax.collection_threshold", on)))


def _most_relief(household: Household, extra: Floats, on: Dates, law: LawReader) -> Floats:
    """The cap on what children's parts can save. A single parent's first whole part has its own."""
    half_part = law.number("income_tax.parts.cap", on)
    first_part = law.number("income_tax.parts.single_parent_cap", on) - 2 * half_part
    return np.asarray(2 * extra * half_part + first_part * (~household.couple & (extra > 0)))


def _low_income_relief(
    income: Floats, adults: Floats, shares: Floats, on: Dates, law: LawReader
) -> Floats:
    rate = law.number("income_tax.low_income.rate", on, otherwise=0)
    if not rate.any():
        return rate
    full, nil, half_part = (
        law.number("income_tax.low_income.limit", on, key, otherwise=np.nan)
        for key in ("full", "nil", "half_part")
    )
    room = nil * adults + 2 * (shares - adults) * half_part - income
    return np.nan_to_num(rate * np.clip(room / ((nil - full) * adults), 0, 1))

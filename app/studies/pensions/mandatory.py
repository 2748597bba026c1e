"""Mandatory pensions as columns of a result: gross, net and net of tax."""

from collections.abc import Mapping
from typing import Any

import numpy as np
from attrs import evolve

from perenne.core.arrays import Floats, cents, ratio
from perenne.core.dates import first_day
from perenne.core.model.income import Household, PensionIncome, Taxation
from perenne.core.pensions.careers import OUTSIDE_SCALE
from perenne.core.pensions.claim import Claim
from perenne.core.pensions.regime import Pension
from perenne.studies.columns import Columns

NO_CHILDREN = (
    "No child's quarters or bonus are counted where the number of children is not given: add a "
    "children column."
)


def gross_income(claim: Claim, awarded: Mapping[str, Pension]) -> PensionIncome:
    nil = np.zeros(len(claim.start))
    base, complementary = (
        [awarded[regime.name] for regime in claim.record.regimes if regime.tier == tier]
        for tier in ("base", "complementary")
    )
    return PensionIncome(
        cents(sum((pension.amount for pension in base), nil)),
        cents(sum((pension.amount for pension in complementary), nil)),
        sum((nil + pension.child_bonus + pension.levy_free for pension in complementary), nil),
    )


def pension_columns(claim: Claim, awarded: Mapping[str, Pension], last_pay: Floats) -> Columns:
    """`last_pay` is that of the twelve months before the start."""
    workforce = claim.workforce
    claim.law.warn(NO_CHILDREN, workforce.ids[np.isnan(workforce.numbers("children"))])
    gross = gross_income(claim, awarded)
    columns = {
        "id": workforce.ids,
        "retirement_date": claim.on,
        "quarters": claim.quarters,
        "final_salary": cents(last_pay),
        "base_pension": gross.base,
        "complementary_pension": gross.complementary,
    }
    for name, pension in awarded.items():
        columns |= {f"{name}_pension": pension.amount, **pension.figures}
    return columns | _deferred_columns(claim, awarded) | _net_columns(claim, gross, last_pay)


def _deferred_columns(claim: Claim, awarded: Mapping[str, Pension]) -> Columns:
    """What schemes that open after the start will add, and when the last of them does."""
    later = [pension.deferred for pension in awarded.values() if pension.deferred]
    if not later:
        return {}
    total = cents(sum(part.amount for part in later))
    starts = [np.where(part.amount > 0, part.start, claim.start) for part in later]
    last = np.array(starts, dtype=np.int64).max(axis=0)
    claim.law.warn(
        "A scheme that opens after the start is left out of the totals: see deferred_pension.",
        claim.workforce.ids[total > 0],
    )
    until = np.where(total > 0, first_day(last), np.datetime64("NaT", "D"))
    return {"deferred_pension": total, "deferred_until": until}


def _share_outside_scale(claim: Claim) -> Floats:
    """The part of the last twelve months' pay that was a civil servant's bonuses."""
    careers = claim.record.careers
    if (bonuses := careers.facts.get(OUTSIDE_SCALE)) is None:
        return np.zeros(careers.size)
    last = careers.share_before(claim.start) - careers.share_before(claim.start - 12)
    return ratio((bonuses * last).sum(axis=1), (careers.work.pay * last).sum(axis=1))


def _net_columns(claim: Claim, gross: PensionIncome, last_pay: Floats) -> Columns:
    law = claim.law
    taxation: Taxation = law.source.one("perenne_taxation")
    names = ("final_salary_net", "final_salary_net_of_tax", "pension_net", "pension_net_of_tax")
    columns = {name: np.full(len(last_pay), np.nan) for name in (*names, "pension_net_first_year")}
    who = taxation.covers(claim.on, law)
    law.warn(
        "Net figures are not given for start dates before the first tax rules known.",
        claim.workforce.ids[~who],
    )
    if who.any():
        people, on = claim.workforce.take(who), claim.on[who]
        household = Household.of(people, on)
        bonuses = (last_pay * _share_outside_scale(claim))[who]
        working = evolve(household, age=household.age - 1)
        pay = taxation.pay(last_pay[who], people.status, working, on, law, bonuses)
        own = PensionIncome(
            gross.base[who], gross.complementary[who], gross.complementary_child_bonus[who]
        )
        settled = taxation.pensions(own, household, on, law)
        # A new pensioner's levy band still reflects their pay.
        first = taxation.pensions(own, household, on, law, pay.reference)
        amounts = (pay.net, pay.net_of_tax, settled.net, settled.net_of_tax, first.net)
        for column, amount in zip(columns.values(), amounts, strict=True):
            column[who] = cents(amount)
    return columns


def in_todays_euros(amounts: Floats, months_ahead: Any, inflation: float) -> Floats:
    """Future amounts without inflation. Past ones stay as they are."""
    return cents(amounts / (1 + inflation) ** (np.maximum(months_ahead, 0) / 12))

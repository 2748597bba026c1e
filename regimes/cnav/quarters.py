"""Quarters: contributed on pay, credited for time off work, and granted for children."""

from collections.abc import Collection

import numpy as np

from perenne.core.arrays import Floats, Ints, cents, round_down
from perenne.core.dates import new_year
from perenne.core.pensions.careers import Careers
from perenne.core.pensions.claim import Claim
from perenne.core.pensions.quarters import Quarters, Source, Tally
from perenne.core.rules.reader import LawReader

# In the order in which they fill a year: those most useful to a long career come first.
CREDITED = ("maternity", "service", "sickness", "unemployment", "invalidity", "carer", "credited")


def capped_pay(careers: Careers, statuses: Collection[str], law: LawReader) -> Floats:
    """Each year's pay, all jobs together, up to that year's ceiling."""
    pay = careers.under(statuses).pay
    paid = pay.any(axis=0)
    ceiling = np.zeros(len(careers.years))
    ceiling[paid] = law.number("social_security.pass", new_year(careers.years[paid]))
    return np.minimum(pay, ceiling)


def count(careers: Careers, statuses: Collection[str], law: LawReader) -> Quarters:
    pay = capped_pay(careers, statuses, law)
    paid = pay.any(axis=0)
    threshold = np.ones(len(careers.years))
    threshold[paid] = _threshold(careers.years[paid], law)
    contributed = Source(pay / threshold, careers.under(statuses).months)
    credited = {}
    for kind in CREDITED:
        quarters = careers.facts.get(f"{kind}_quarters")
        if (days := careers.facts.get(f"{kind}_days")) is not None:
            length = law.number(
                "cnav.quarters.days", new_year(careers.years), kind, otherwise=np.inf
            )
            quarters = round_down(days / length) + (0 if quarters is None else quarters)
        if quarters is not None:
            credited[kind] = Source(quarters)
    return Quarters(Tally(careers.years, (contributed,)), credited)


def _threshold(years: Ints, law: LawReader) -> Floats:
    """The pay that earns a quarter: hours at the SMIC of 1 January, or before that a set sum."""
    on = new_year(years)
    threshold = law.number("cnav.quarters.early_threshold", on, otherwise=np.nan)
    by_smic = np.isnan(threshold)
    hours = law.number("cnav.quarters.hours", on[by_smic])
    threshold[by_smic] = cents(hours * law.number("social_security.smic", on[by_smic]))
    return threshold


def for_children(claim: Claim, own: Quarters) -> Ints:
    """The mother's, unless `child_quarters` says how the parents shared them."""
    workforce = claim.workforce
    usual = claim.children * (workforce.sex == "F")
    if usual.any():
        usual = usual * claim.law.number("cnav.children.quarters", claim.on)
    given = workforce.numbers("child_quarters")
    # They lengthen an insurance record; they do not open one.
    is_insured = own.validated.before(claim.start) > 0
    return (np.where(np.isnan(given), usual, given) * is_insured).astype(np.int64)

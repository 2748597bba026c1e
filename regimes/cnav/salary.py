"""The average of the best years' pay (salaire annuel moyen, CSS R351-29)."""

from collections.abc import Collection
from datetime import date

import numpy as np

from perenne.core.arrays import Dates, Floats, Ints, ratio, round_down, round_half_up
from perenne.core.dates import month_of
from perenne.core.pensions.claim import Claim
from perenne.core.pensions.quarters import Quarters
from perenne.core.rules.reader import LawReader
from perenne.regimes.cnav import account


def reference_salary(claim: Claim, own: Quarters, statuses: Collection[str]) -> tuple[Floats, Ints]:
    """The average, and the number of years that it is taken over."""
    law, careers = claim.law, claim.record.careers
    pay, counts = account.entries(claim, own, statuses)
    counts &= careers.years < (claim.start // 12)[:, None]
    if (bought := careers.facts.get("bought_back")) is not None:
        counts &= bought == 0
    decimals = int(law.value("cnav.salary.decimals", claim.on.max()))
    revalued = round_half_up(pay, decimals) * coefficients(careers.years, claim.on, law) * counts

    shape = claim.on.shape
    taken = np.minimum(law.figures("cnav.best_years", claim.on, shape, claim), counts.sum(axis=1))
    taken = taken.astype(np.int64)
    salary = law.figures("cnav.average_salary", claim.on, shape, claim, revalued, taken)
    stated = claim.workforce.numbers("reference_salary")
    return np.where(np.isnan(stated), salary, stated), taken


def best_years(claim: Claim, law: LawReader) -> Floats:
    return law.number("cnav.salary.best_years", claim.on, claim.workforce.birth_date)


def average(claim: Claim, salaries: Floats, years: Ints, law: LawReader) -> Floats:
    """`salaries` are people × years, capped and revalued; nil in a year that does not count."""
    best_first = np.sort(salaries, axis=1)[:, ::-1]
    return ratio((best_first * (np.arange(salaries.shape[1]) < years[:, None])).sum(axis=1), years)


def coefficients(years: Ints, on: Dates, law: LawReader) -> Floats:
    """The official coefficient of each salary year on each start date: dates × years.

    Each published column is the one before times a rise, cut to a set number of decimals; so
    chaining the rises themselves would drift. A rise on 1 January reaches pay up to the year
    before, and one in mid-year reaches that year's too.
    """
    latest: date = on.max().item()
    decimals = int(law.value("cnav.salary.coefficient_decimals", latest))
    base_date = law.source.rule("cnav.salary.coefficients").values[0].start
    columns = [law.number("cnav.salary.coefficients", base_date, years)]
    dates, rises = law.rises("cnav.salary.revaluation", latest)
    for last_year, rise in zip((month_of(dates) - 1) // 12, rises, strict=True):
        raised = round_down(columns[-1] * (1 + rise), decimals)
        columns.append(np.where(years <= last_year, raised, columns[-1]))
    return np.array(columns)[np.searchsorted(dates, on, side="right")]

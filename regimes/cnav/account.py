"""What each year enters in the account, for the average salary (CSS R351-29)."""

from collections.abc import Collection

import numpy as np

from perenne.core.arrays import Floats, Mask
from perenne.core.dates import new_year
from perenne.core.pensions.careers import Jobs, Leaves, shifted
from perenne.core.pensions.claim import Claim
from perenne.core.pensions.points import in_paid_years
from perenne.core.pensions.quarters import Quarters
from perenne.core.rules.reader import LawReader
from perenne.regimes.cnav.quarters import capped_pay


def entries(claim: Claim, own: Quarters, statuses: Collection[str]) -> tuple[Floats, Mask]:
    """Each year's salary, and whether it earned a quarter, without which it does not count."""
    law, careers = claim.law, claim.record.careers
    pay, counts = capped_pay(careers, statuses, law), own.contributed.yearly > 0
    extras = []
    if careers.jobs:
        extras.append(_from_other_employers(claim, careers.jobs, pay, statuses))
    if careers.leaves:
        extras.append(_for_maternity(claim, careers.leaves, pay, counts))
    if "carer" in own.credited:
        caring, entered = own.credited["carer"].earned > 0, careers.facts.get("carer_pay", 0 * pay)
        law.warn(
            "The pay entered for a home parent or carer is left out of the average salary: give "
            "carer_pay, from the career statement.",
            concerned(claim, caring & (entered == 0)),
        )
        extras.append(entered)
        counts |= caring & (entered > 0)
    if not extras:
        return pay, counts
    extra, on = np.sum(extras, axis=0), new_year(careers.years)
    is_capped = in_paid_years("cnav.salary.cap_on_all_jobs", extra, on, law) != 0
    ceiling = np.where(is_capped, in_paid_years("social_security.pass", extra, on, law), np.inf)
    return np.where(extra > 0, np.minimum(pay + extra, ceiling), pay), counts


def _from_other_employers(
    claim: Claim, jobs: Jobs, pay: Floats, statuses: Collection[str]
) -> Floats:
    """What jobs add when each has a ceiling of its own, as they had in the oldest years."""
    law, apart = claim.law, np.zeros(pay.shape)
    rows = np.isin(jobs.status, list(statuses))
    rows[rows] = ~law.switch("cnav.salary.cap_on_all_jobs", new_year(jobs.year[rows]))
    ceiling = law.number("social_security.pass", new_year(jobs.year[rows]))
    cells = jobs.person[rows], jobs.year[rows] - claim.record.careers.years[0]
    np.add.at(apart, cells, np.minimum(jobs.pay[rows], jobs.months[rows] / 12 * ceiling))
    extra = np.maximum(apart - pay, 0)
    law.warn(
        "Several rows in an old year are taken as several employers, each with its own ceiling in "
        "the average salary: give the months of jobs held in turn, and one row an employer.",
        concerned(claim, extra >= 1),
    )
    return extra


def _for_maternity(claim: Claim, leaves: Leaves, pay: Floats, counts: Mask) -> Floats:
    """The benefit paid; or, for births from before it counted, what the law puts in its place."""
    law, careers, leave = claim.law, claim.record.careers, leaves.shown
    on = new_year(careers.years)
    weight = in_paid_years("cnav.salary.maternity_weight", leave, on, law, otherwise=0)
    benefit = careers.facts.get("maternity_benefit", careers.blank())
    law.warn(
        "A maternity leave adds nothing to the average salary without its maternity_benefit.",
        concerned(claim, leave & counts & (weight > 0) & (benefit == 0)),
    )
    old = leave & (weight == 0)
    is_due = old & (pay + shifted(pay, 1) > 0) & (claim.workforce.sex == "F")[:, None]
    flat = law.figures(
        "cnav.old_maternity_pay", claim.on[:, None], pay.shape, claim, leaves.born, is_due
    )
    law.warn(
        "An old maternity leave adds nothing to the average salary here, whatever its benefit: "
        "its flat sum is for insured mothers, and for the latest starts only.",
        concerned(claim, old & ~flat.any(axis=1, keepdims=True)),
    )
    return benefit * weight + flat


def nothing_for_old_leaves(claim: Claim, born: Floats, is_due: Mask, law: LawReader) -> Floats:
    return np.zeros(born.shape)


def concerned(claim: Claim, years: Mask) -> list[str]:
    """Those with such a year, unless a statement gives their average."""
    people = claim.workforce
    return list(people.ids[years.any(axis=1) & np.isnan(people.numbers("reference_salary"))])

"""What the law changed in the shape of the general scheme. Its rules date each change."""

from collections.abc import Callable

import numpy as np

from perenne.core.arrays import Dates, Floats, ratio
from perenne.core.pensions.claim import Claim
from perenne.core.rules.formulas import Formula
from perenne.core.rules.reader import LawReader
from perenne.regimes.cnav.work import first_pension


def fewer_years_for_parents(
    claim: Claim, law: LawReader, replaced: Callable[..., Floats]
) -> Floats:
    years = replaced(claim, law)
    # The test is holding child quarters, not being the mother.
    if not (holders := claim.child_quarters > 0).any():
        return years
    each = law.number("cnav.children.quarters", claim.on)
    children = np.minimum(claim.child_quarters, claim.children)
    children = np.maximum(children, np.ceil(ratio(claim.child_quarters, each))) * holders
    fewer = law.number("cnav.salary.best_years_of_parents", claim.on, children, otherwise=np.inf)
    return np.minimum(years, fewer)


def limit_by_age(
    claim: Claim, on: Dates, pay: Floats, base: Floats, total: Floats, law: LawReader
) -> Floats:
    """Until the full-rate age a share of pay is withheld, whatever the quarters."""
    age = law.age("cnav.age.full_rate", on, claim.workforce.birth_date)
    free_from, withheld = np.maximum(claim.record.month_at_age(age), claim.start), np.zeros(len(on))
    rows = (pay > 0) & (free_from > claim.start)
    rows &= law.applies("cnav.work.share_withheld", first_pension(claim))
    is_of_age = claim.standing.has_legal_age[rows]
    threshold = law.number("cnav.work.threshold", on[rows]) * is_of_age
    shares = (law.number("cnav.work.share_withheld", on[rows], n) for n in ("of_age", "early"))
    withheld[rows] = np.clip((pay[rows] - threshold) * np.where(is_of_age, *shares), 0, total[rows])
    return np.array([free_from, np.zeros(len(on)), withheld])


FORMULAS = (
    Formula(
        "cnav.best_years",
        "cnav.salary.best_years_of_parents",
        "CSS R173-3-2",
        fewer_years_for_parents,
    ),
    Formula("cnav.work_limit", "cnav.work.share_withheld", "CSS L161-22 III", limit_by_age),
)

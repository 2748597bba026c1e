"""Phased retirement in the general scheme (CSS L161-22-1-5, formerly L351-15)."""

import numpy as np

from perenne.core.arrays import Dates, Floats, Ints, Mask, cents
from perenne.core.dates import month_of
from perenne.core.pensions import phased
from perenne.core.pensions.claim import Claim
from perenne.core.pensions.series import first_known, risen


def conditions(claim: Claim) -> dict[str, tuple[Mask, str]]:
    """On a phased start: for each fault, who has it and the remedy."""
    law, who = claim.law, claim.record.is_for("phased")
    on, time = np.maximum(claim.on, _first(claim)), phased.working_time(claim.workforce)
    least, most = (law.number("cnav.phased.working_time", on, end) for end in ("least", "most"))
    quarters = law.integer("cnav.phased.quarters", on)
    held = claim.at(month_of(on)).quarters
    age = _age(claim, on)
    is_young = who & (claim.start < claim.record.month_at_age(age))
    faults = {
        f"is before {_first(claim)}, the first that the rules cover,": (claim.on < on, "Remove it"),
        "comes before the age of phased retirement": (
            is_young,
            f"Give a later date: that age is {_told(age[is_young])}",
        ),
        "comes with too few quarters": (
            held < quarters,
            f"Give a date by which they have {quarters.max()}",
        ),
        "comes with a phased_working_time that the law does not allow": (
            ~((time >= least) & (time <= most)),
            f"Give one from {least.max():.0%} to {most.min():.0%}",
        ),
    }
    return {fault: (whose & who, remedy) for fault, (whose, remedy) in faults.items()}


def _age(claim: Claim, on: Dates) -> Ints:
    """In months: some years before the legal age, until a decree set one age for all."""
    law = claim.law
    legal = law.number("cnav.age.legal", on, claim.workforce.birth_date)
    age = legal - law.number("cnav.phased.years_early", on)
    age = np.maximum(age, law.number("cnav.phased.least_age", on))
    fixed = law.number("cnav.phased.fixed_age", on, otherwise=np.nan)
    return np.asarray(np.rint(12 * np.where(np.isnan(fixed), age, fixed)), dtype=np.int64)


def _told(ages: Ints) -> str:
    return " or ".join(f"{age // 12}y{age % 12}m" for age in np.unique(ages).tolist())


def least_final_pension(claim: Claim, scheme: str) -> Floats:
    """The whole provisional pension, revalued (D161-2-24-7); nil without a phased retirement."""
    is_final = "phased_start" in claim.workforce.facts and not claim.record.occasions
    if not (is_final and phased.asking(claim).any()):
        return np.zeros(len(claim.start))
    earlier, awarded = phased.provisional_pensions(claim)
    rise = risen("cnav.revaluation", earlier.on, claim.on, claim.law)
    return cents(awarded[scheme].amount * rise * earlier.record.is_for("phased"))


def _first(claim: Claim) -> np.datetime64:
    return np.datetime64(first_known("cnav.phased.quarters", claim.law))

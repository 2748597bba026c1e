"""What a phased retirement pays, for the people who have a `phased_start`."""

import numpy as np

from perenne.core.arrays import cents
from perenne.core.dates import Months, next_first
from perenne.core.model.workforce import Workforce
from perenne.core.pensions import phased
from perenne.core.pensions.claim import Claim
from perenne.core.pensions.regime import PhasesRetirement, serves
from perenne.studies.columns import Columns


def is_asked(people: Workforce) -> bool:
    return not people.facts.keys().isdisjoint({"phased_start", "phased_working_time"})


def soonest_retirement(people: Workforce) -> Months:
    """The month after `phased_start`; nil for those who have none."""
    asked = people.dates("phased_start")
    return np.where(np.isnat(asked), 0, next_first(asked) + 1)


def pension_columns(claim: Claim) -> Columns:
    """The share of each tier's provisional pension that is paid. An unlawful one is refused."""
    people, law = claim.workforce, claim.law
    if not is_asked(people):
        return {}
    check(claim)
    earlier, awarded = phased.provisional_pensions(claim)
    who = earlier.record.is_for("phased")
    fraction = np.where(who, np.round(1 - phased.working_time(people), 2), np.nan)
    paid = {"base": np.zeros(len(who)), "complementary": np.zeros(len(who))}
    rate = np.full(len(who), np.nan)
    for regime in claim.record.regimes:
        pension = awarded[regime.name]
        if serves(regime, "phased"):
            paid[regime.tier] += pension.amount
            rate = pension.figures.get("rate", rate)
            continue
        law.warn(
            "What {scheme} may pay during a phased retirement is not worked out, and is left out.",
            people.ids[
                who & (pension.amount + (pension.deferred.amount if pension.deferred else 0) > 0)
            ],
            scheme=regime.title,
        )
    return {
        "phased_start": np.where(who, earlier.on, np.datetime64("NaT", "D")),
        "phased_fraction": fraction,
        "phased_rate": np.where(who, rate, np.nan),
        **{f"phased_{tier}_pension": cents(whole * fraction) for tier, whole in paid.items()},
    }


def check(claim: Claim) -> None:
    """Refuse every `phased_start` that is not lawful."""
    people = claim.workforce
    asked = people.dates("phased_start")
    given, timed = ~np.isnat(asked), ~np.isnan(phased.working_time(people))
    people.refuse(given & ~timed, "phased_working_time", "is missing", "Write 0.6 or 60%")
    people.refuse(
        timed & ~given, "phased_start", "is missing", "Give it, or no phased_working_time"
    )
    late = given & (next_first(asked) >= claim.start)
    people.refuse(late, "phased_start", "is not before retirement", "Give a later retirement_date")
    remedy = "Remove it, and give the part time as working_time in the careers file"
    people.refuse(
        given & ~phased.asking(claim), "phased_start", "is not covered in the scheme", remedy
    )
    earlier = phased.provisional(claim, given)
    for base in claim.record.members:
        if isinstance(base, PhasesRetirement):
            for fault, (who, remedy) in base.phased_faults(earlier).items():
                people.refuse(who, "phased_start", fault, remedy)
    claim.law.warn(
        "A statement with no years of pay gives the same rights on phased_start as at retirement: "
        "give the years of pay, or a salary.",
        people.ids[given & ~claim.record.careers.work.pay.any(axis=1)],
    )

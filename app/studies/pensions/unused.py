"""Columns of a file of people that are given, but cannot count as they stand."""

import numpy as np

from perenne.core.arrays import Mask
from perenne.core.dates import next_first
from perenne.core.model.workforce import Workforce
from perenne.core.pensions.careers import KEPT_WHOLE, share_of_full_time
from perenne.core.pensions.claim import Claim

# Each column, and those of which it needs one.
_NEEDS = {
    "contributed_quarters": ("quarters",),
    "incapacity_exposed": ("incapacity_rate",),
    "phased_coefficient": ("phased_start",),
    "retired_until": ("retired_pay",),
    "death_date": ("survivor_start",),
    "career_start_age": ("salary",),
}
_SURVIVOR = "survivor_"
_DAYS_OF_BENEFIT = ("sickness_days", "unemployment_days", "maternity_days")
_LONGEST_YEAR = 366


def check(claim: Claim, people: Workforce, is_known: Mask) -> None:
    """Refuse or warn. `people` are as given, and `is_known` those in the careers file."""
    law = claim.law
    needs = _NEEDS | {n: ("survivor_start",) for n in people.facts if n.startswith(_SURVIVOR)}
    stated = (n for n in people.facts if n.endswith("points"))
    for name, others in (needs | {"statement_date": ("quarters", *stated)}).items():
        if name in people.facts:
            law.warn(
                "{column} is not used without {needed}.",
                people.ids[_has(people, name) & ~np.any([_has(people, n) for n in others], axis=0)],
                column=name,
                needed=others[0],
            )
    law.warn(
        "csg_band serves only for Agirc-Arrco's temporary cut: net pensions are at the band that "
        "their own amount leads to.",
        people.ids[_has(people, "csg_band")],
    )
    _check_life(claim)
    _check_dates(claim)
    _check_years(claim, is_known)


def _has(people: Workforce, name: str) -> Mask:
    column = people.salary if name == "salary" else people.facts.get(name)
    if column is None:
        return np.zeros(len(people), dtype=bool)
    return np.asarray(column != "" if column.dtype.kind == "U" else column == column)


def _check_dates(claim: Claim) -> None:
    people, careers = claim.workforce, claim.record.careers
    if "complementary_start" in people.facts:
        name, remedy = "complementary_start", "Remove it: it is covered only alone, and earlier"
        people.refuse(people.dates(name) > claim.on, name, "is after retirement_date", remedy)
        both = _has(people, name) & _has(people, "phased_start")
        people.refuse(both, name, "is given with phased_start", remedy)
    ended = people.dates("retired_until") <= claim.on
    people.refuse(ended, "retired_until", "is not after retirement", "Check both dates")
    if (earlier := people.dates("first_pension_date") < claim.on).any():
        first = np.where(earlier, next_first(people.dates("first_pension_date")), claim.start)
        claim.law.warn(
            "Pay after first_pension_date is counted, though it earns nothing if that was a final "
            "base pension from 2015: if so, take it out of the career.",
            people.ids[careers.has_pay_between(first, claim.start)],
        )


def _check_life(claim: Claim) -> None:
    people, remedy = claim.workforce, "Check both dates"
    for name in ("disabled_since", "death_date"):
        if name in people.facts:
            is_early = people.dates(name) < people.birth_date
            people.refuse(is_early, name, "is before birth_date", remedy)
    if "retired_until" in people.facts:
        death = np.fmin(people.dates("death_date"), people.dates("survivor_start"))
        remedy = "Give the day on which that work ended, by death_date and survivor_start"
        is_late = people.dates("retired_until") > death
        people.refuse(is_late, "retired_until", "is after the death", remedy)
    if "disabled_since" in people.facts:
        denied = _has(people, "disabled_since") & (people.numbers("disabled") == 0)
        people.refuse(denied, "disabled_since", "is given with no under disabled", "Remove one")
        claim.law.warn(
            "A disabled_since after the pension starts is not used: check it.",
            people.ids[people.dates("disabled_since") > claim.on],
        )


def _check_years(claim: Claim, is_known: Mask) -> None:
    people, careers, law = claim.workforce, claim.record.careers, claim.law
    facts = careers.facts
    if not people.facts.keys().isdisjoint({"working_time", KEPT_WHOLE}):
        is_told = (share_of_full_time(facts.get("working_time", careers.blank())) < 1).any(axis=1)
        is_part_time = share_of_full_time(people.numbers("working_time")) < 1
        law.warn(
            "A person's working_time does not reduce the ceiling of the years in the careers file: "
            "give it there, for each year of part time.",
            people.ids[is_known & is_part_time & ~is_told],
        )
        law.warn(
            "full_time_contributions is not used, as no year of the career has a working_time.",
            people.ids[claim.holds(KEPT_WHOLE) & ~is_told],
        )
    if "credited_quarters" in facts:
        law.warn(
            "credited_quarters earn no Agirc-Arrco points: give time off on benefit in the column "
            "of its kind.",
            people.ids[facts["credited_quarters"].any(axis=1) & ~_has(people, "points")],
        )
    if days := [facts[name] for name in _DAYS_OF_BENEFIT if name in facts]:
        is_overfull = np.sum(days, axis=0) > _LONGEST_YEAR
        for column in np.flatnonzero(is_overfull.any(axis=0)):
            law.warn(
                "Days of benefit add up to more than a year in {year}, and no more than a year's "
                "count: give each day once.",
                people.ids[is_overfull[:, column]],
                year=str(careers.years[column]),
            )
    if "births" in facts:
        law.warn(
            "A man's births are not used: give maternity_days if he had a leave for adoption, or "
            "in place of the mother.",
            people.ids[facts["births"].any(axis=1) & (people.sex == "M")],
        )
    mothers = is_known & (people.sex == "F") & (claim.children > 0)
    mothers &= law.applies("cnav.maternity.flat_days", claim.on) & ~_has(people, "reference_salary")
    if mothers.any():
        shown = careers.leaves.born.sum(axis=1) if careers.leaves else 0
        law.warn(
            "Maternity leave adds to the average salary and to points only where the careers file "
            "shows it: give births in the year of each.",
            people.ids[mothers & (shown < claim.children)],
        )

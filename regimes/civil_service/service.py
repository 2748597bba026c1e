"""Years of service: under which statuses, until when, and whether they earn a pension."""

import numpy as np
from attrs import evolve

from perenne.core.arrays import Floats, Mask, Texts
from perenne.core.dates import Months, first_day, next_first
from perenne.core.model.workforce import Workforce
from perenne.core.pensions.careers import OUTSIDE_SCALE, Careers, Spells
from perenne.core.rules.reader import LawReader

SCHEME = "civil_service"
# The two funds differ only in what the employer pays.
STATE = ("civil-servant", "civil-servant-active", "civil-servant-super-active")
LOCAL = ("local-civil-servant", "local-civil-servant-active")
STATUSES = (*STATE, *LOCAL)
CLASSIFIED = {
    "active": tuple(status for status in STATUSES if status.endswith("active")),
    "super_active": ("civil-servant-super-active",),
}
UNVESTED = "unvested-civil-servant"
FULL_TIME_MONTHS = "full_time_service_months"


def has_served(careers: Careers) -> Mask:
    return np.asarray(careers.under(STATUSES).months.any(axis=1))


def leaving_month(months: Floats, careers: Careers) -> Months:
    """The month after the last of these months of service. A year's work starts in January."""
    last = months.shape[1] - 1 - np.argmax(months[:, ::-1] > 0, axis=1)
    worked = np.rint(months[np.arange(len(last)), last]).astype(np.int64)
    return np.asarray(careers.years[last] * 12 + worked)


def hand_on_unvested(
    people: Workforce, status: Texts, careers: Careers, law: LawReader
) -> tuple[Texts, Careers]:
    """Too short a service goes, on its index pay, to the general scheme and Ircantec."""
    work, serves = careers.under(STATUSES), np.isin(status, STATUSES)
    remedy = "Give their years in the careers file, or their present salary"
    people.refuse(serves & ~has_served(careers), "id", "there is no year of service", remedy)
    given = people.dates("retirement_date")
    end = np.where(np.isnat(given), (careers.years[-1] + 1) * 12, next_first(given))
    months = work.months * careers.share_before(end)
    short = has_served(careers)
    left = first_day(leaving_month(months, careers) - 1)[short]
    short[short] = months.sum(axis=1)[short] < law.age("civil_service.vesting", left) - 1e-6
    if not short.any():
        return status, careers
    law.warn(
        "Service too short for a civil pension is counted in the general scheme and Ircantec.",
        people.ids[short],
    )
    spells = {
        name: spell.scaled(~short[:, None]) if name in STATUSES else spell
        for name, spell in careers.spells.items()
    }
    moved = Spells(work.pay - careers.facts[OUTSIDE_SCALE], work.months).scaled(short[:, None])
    kept = {n: careers.facts[n] * ~short[:, None] for n in (OUTSIDE_SCALE, FULL_TIME_MONTHS)}
    careers = evolve(careers, spells=spells | {UNVESTED: moved}, facts={**careers.facts, **kept})
    return np.where(short & serves, UNVESTED, status), careers

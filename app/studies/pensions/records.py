"""Insurance records, from what is known of each career and what has to be rebuilt."""

from collections.abc import Iterable, Iterator

import numpy as np
from attrs import evolve

from perenne.core.arrays import Ints, Mask
from perenne.core.dates import month_of, next_first
from perenne.core.model.workforce import WORKING_AGES, Workforce
from perenne.core.pensions.affiliation import regimes_for
from perenne.core.pensions.careers import CareerRows, Careers
from perenne.core.pensions.claim import Record
from perenne.core.pensions.rebuild import PayPath
from perenne.core.pensions.search import OLDEST_AGE
from perenne.core.rules.reader import LawReader

_BATCH = 4000  # people; their matrices then stay in the processor's cache
_FIRST_YEAR_IN_EUROS = 2002


def records(
    workforce: Workforce,
    rows: CareerRows | None,
    path: PayPath,
    law: LawReader,
    statuses: Iterable[str] = (),
) -> Iterator[tuple[slice, Record]]:
    """Records, batch by batch. Those with a `salary` work on at it until they retire.

    `statuses` are those of colleagues computed elsewhere, whose schemes must have columns too.
    """
    held = {*workforce.status.tolist(), *([] if rows is None else rows.statuses.tolist())}
    regimes = regimes_for({*held, *statuses}, law)
    for batch, people in dated(workforce, rows, path).batches(_BATCH):
        known = None if rows is None else rows.of(batch.start, len(people))
        careers = _careers(people, known, path, law)
        if known is not None and "phased_start" in people.facts:
            careers = _with_phased_time(people, careers)
        yield batch, Record.of(people, careers, law, regimes)


def dated(workforce: Workforce, rows: CareerRows | None, path: PayPath) -> Workforce:
    """The workforce with a date on every career statement: by default, the valuation date."""
    quarters, points = (~np.isnan(workforce.numbers(name)) for name in ("quarters", "points"))
    if not (quarters | points).any():
        return workforce
    stated = workforce.dates("statement_date")
    too_many = workforce.numbers("contributed_quarters") > workforce.numbers("quarters")
    remedy = "They are part of quarters: check both on the statement"
    workforce.refuse(too_many, "contributed_quarters", "is more than quarters", remedy)
    if rows is not None:
        unclear = (quarters | points) & np.isnat(stated) & _has_rows(workforce, rows)
        remedy = "Give the day up to which the statement counts, so that no year counts twice"
        workforce.refuse(unclear, "statement_date", "is missing", remedy)
    latest = np.fmin(workforce.dates("retirement_date"), np.datetime64(path.date))
    return workforce.with_facts(statement_date=np.where(np.isnat(stated), latest, stated))


def _has_rows(people: Workforce, rows: CareerRows) -> Mask:
    return np.bincount(rows.person, minlength=len(people)) > 0


def _careers(people: Workforce, rows: CareerRows | None, path: PayPath, law: LawReader) -> Careers:
    is_known = np.zeros(len(people), bool) if rows is None else _has_rows(people, rows)
    works_on = ~np.isnan(people.salary)
    has_statement = ~np.isnan(people.numbers("quarters"))
    told = has_statement & ~np.isnan(people.numbers("reference_salary"))
    remedy = "Give their years in the careers file, or their present salary"
    people.refuse(~(is_known | works_on | told), "id", "there is no career", remedy)
    if (bare := ~(is_known | works_on)).any():
        remedy = "Give the statement's Agirc-Arrco points; write 0 if there are none"
        people.refuse(bare & np.isnan(people.numbers("points")), "points", "is missing", remedy)
        law.warn(
            "A statement alone does not say when rights were earned: no surcote or long career is "
            "counted, and the child bonus on points is at the latest rate. Give the years of pay.",
            people.ids[bare],
        )

    years = _years(people, rows, path, law)
    careers = Careers(years, len(people), {}) if rows is None else rows.spread(len(people), years)
    law.warn(
        "With a statement but no salary, the average salary rests on the years given, and "
        "nothing is earned after them.",
        people.ids[has_statement & ~works_on],
    )
    _doubt_francs(people, careers, law)
    next_year = np.datetime64(path.date, "Y") + np.timedelta64(1, "Y")
    law.warn(
        "A statement_date is in a later year than the valuation date: check it.",
        people.ids[works_on & (people.dates("statement_date") >= next_year)],
    )
    _doubt_part_time(people, works_on & ~is_known, path, law)
    if not works_on.any():
        return careers
    # Known years stand. Later ones are filled in, and earlier ones behind a statement.
    first, last = np.full(len(people), years[-1] + 1), np.full(len(people), years[0] - 1)
    if rows is not None:
        np.minimum.at(first, rows.person, rows.year)
        np.maximum.at(last, rows.person, rows.year)
    law.warn(
        "Past years after the last one in the careers file are rebuilt from the present salary; "
        "list a year without work with a salary of 0.",
        people.ids[is_known & works_on & (last + 1 < path.date.year)],
    )
    fill = (years > last[:, None]) | ((years < first[:, None]) & has_statement[:, None])
    rebuilt = path.rebuild(people, years, law)
    careers = careers.completed_by(rebuilt, fill & works_on[:, None])
    if (time := rebuilt.facts.get("working_time")) is None:
        return careers
    # A known year's own working time stands; without one, part_time_since may tell it.
    own = careers.facts["working_time"]
    told = (own == 0) & (works_on & ~np.isnat(people.dates("part_time_since")))[:, None]
    return evolve(careers, facts={**careers.facts, "working_time": np.where(told, time, own)})


def _with_phased_time(people: Workforce, careers: Careers) -> Careers:
    """Known years from `phased_start` are at `phased_working_time`, unless they give their own."""
    start, time = people.dates("phased_start"), people.numbers("phased_working_time")
    who = ~np.isnat(start) & (time > 0) & (time < 1)
    since = next_first(np.where(who, start, people.birth_date))
    phased = (1 - careers.share_before(since)) * who[:, None]
    own = careers.facts.get("working_time", careers.blank())
    told = (own == 0) & (phased > 0) & (careers.work.pay > 0)
    time = np.where(told, 1 - phased * (1 - time[:, None]), own)
    return evolve(careers, facts={**careers.facts, "working_time": time})


def _doubt_part_time(people: Workforce, rebuilt: Mask, path: PayPath, law: LawReader) -> None:
    since, is_part_time = people.dates("part_time_since"), path.working_time(people) < 1
    unsaid = people.ids[is_part_time & np.isnat(since) & rebuilt & ~path.is_phased(people)]
    if path.part_time == "from-today":
        law.warn(
            "Part-timers are taken to have worked full time until now, which overstates their "
            "pensions if they did not: give part_time_since.",
            unsaid,
        )
    else:
        law.warn(
            "Part-timers are taken to have always worked part time, which understates their "
            "pensions if they did not: give part_time_since.",
            unsaid,
        )
    law.warn(
        "part_time_since counts only with a salary and a working_time under 1: give them, or "
        "leave it blank.",
        people.ids[~np.isnat(since) & ~(is_part_time & ~np.isnan(people.salary))],
    )
    law.warn(
        "A part_time_since after the valuation date is brought back to it, as the salary is "
        "taken to be part-time pay: check it.",
        people.ids[is_part_time & (since > np.datetime64(path.date))],
    )
    early = people.age_in_months(np.where(np.isnat(since), np.datetime64(path.date), since))
    fault = f"is before the age of {WORKING_AGES[0]}"
    people.refuse(
        ~np.isnat(since) & (early < 12 * WORKING_AGES[0]),
        "part_time_since",
        fault,
        "Check the year",
    )


def _doubt_francs(people: Workforce, careers: Careers, law: LawReader) -> None:
    """Statements print old pay in francs. Copied as it is, it collapses when the euro comes."""
    column = _FIRST_YEAR_IN_EUROS - careers.years[0]
    if careers.spells and 0 < column < len(careers.years):
        before, after = careers.work.pay[:, column - 1 : column + 1].T
        law.warn(
            "Pay falls more than fourfold when the euro comes in. All salaries are read as euros: "
            "convert any that are in francs.",
            people.ids[(after > 0) & (before > 4 * after)],
        )


def _years(people: Workforce, rows: CareerRows | None, path: PayPath, law: LawReader) -> Ints:
    """Every calendar year in which someone may have worked."""
    bounds = [] if rows is None or not len(rows.year) else [rows.year.min(), rows.year.max()]
    if not bounds or not np.isnan(people.salary).all():
        start = people.dates("retirement_date")
        oldest = month_of(people.birth_date) + OLDEST_AGE * 12
        end = np.where(np.isnat(start), np.maximum(oldest, path.origin + 1), month_of(start))
        bounds += [path.first_month(people, law).min() // 12, end.max() // 12]
    stated = people.dates("statement_date")
    if len(months := next_first(stated[~np.isnat(stated)])):
        bounds += [(months.min() - 1) // 12, months.max() // 12]
    return np.arange(min(bounds), max(bounds) + 1)

"""A PERCO's gains on sums paid before 2018 bear the levies of the day on which they were made."""

from collections.abc import Mapping
from datetime import date

from perenne.core.errors import InputError, Problem, require
from perenne.core.model.exits import Exit, period_of
from perenne.core.model.origin import Origin
from perenne.core.rules.reader import LawReader

TODAY, RATES = "per.exit.social_levies", "per.older.historic.rate"
PRODUCTS, DEADLINE = "per.older.historic.products", "per.older.historic.transfer_before"


def rate_on_gains(case: Exit, on: date, law: LawReader) -> float:
    """The mean rate, so that each part of staged capital takes its share of dated gains."""
    today = float(law.value(TODAY, on))
    if not (case.gains and case.dated_gains):
        return today
    last = _last_historic_day(case, on, law)
    return today - saving(case.dated_gains, last, on, law) / case.gains


def saving(gains: Mapping[str, float], last: date | None, on: date, law: LawReader) -> float:
    """What the historic rates take off the levies, if they cover the gains made until `last`."""
    today, saved = law.value(TODAY, on), 0.0
    for name, amount in gains.items():
        first, end = period_of(name)
        require(first <= on, "dated_gains", f"{name} is after {on}", "Check both dates")
        if last is None or first > last:
            continue
        rates = {_rate(day, law) for day in (first, min(end, on))}
        remedy = f"Split its gains, and name each part by a day of its period, as {name}-01-15"
        require(len(rates) == 1, "dated_gains", f"the rate changed during {name}", remedy)
        saved += amount * (today - rates.pop())
    return saved


def _rate(day: date, law: LawReader) -> float:
    if law.applies(TODAY, day):
        return float(law.value(TODAY, day))
    require(law.applies(RATES, day), "dated_gains", f"no rate is known for {day}", "Check it")
    return float(law.value(RATES, day))


def _last_historic_day(case: Exit, on: date, law: LawReader) -> date | None:
    if case.product in law.value(PRODUCTS, on):
        return on
    remedy = "Remove them, or give the source employee-savings"
    is_perco = case.source == Origin.EMPLOYEE_SAVINGS
    require(is_perco, "dated_gains", "count only for the savings of a PERCO", remedy)
    if case.transferred_on is None:
        remedy = "Give the day on which the PERCO moved to a collective PER, or the product PERCO"
        raise InputError(Problem("is missing", remedy, field="transferred_on"))
    require(case.transferred_on <= on, "transferred_on", f"is after {on}", "Check both dates")
    if case.transferred_on < (deadline := law.value(DEADLINE, on)):
        return case.transferred_on
    law.note(
        "A PERCO moved from {date} on loses its historic levies: all gains bear today's.",
        date=deadline,
    )
    return None

"""From pay as a staff list gives it to gross pay for a year."""

from typing import Any

import numpy as np
from attrs import frozen

from perenne.core.arrays import Floats, Mask
from perenne.core.errors import Problem
from perenne.core.notices import Notice
from perenne.readers import cells
from perenne.readers.columns import PART_TIME, Column
from perenne.readers.people_columns import PAY_COLUMNS
from perenne.readers.reading import ReadingOptions, setting
from perenne.readers.table import InputTable

# Full-time pay for a year outside this range is likelier a slip than true. It is no legal figure.
_PLAUSIBLE = (6_000, 1_000_000)
_MOST_MONTHLY = 20_000  # for the median of a staff
_MOST_WEEKLY_HOURS = 60
_WEEKS = 52
_FEW = 3  # with fewer people, a median says little

_TWELVE = (
    "Monthly pay in {file} is counted 12 times a year. "
    "For a thirteenth month, add payments = 13 under [reading]."
)
_BASE = "Pay in {file} is base pay, which leaves out bonuses and overtime."
_ACTUAL = (
    "Part-timers' pay in {file} is taken as what they earn. "
    "If it is for full time, add full_time_pay = true under [reading]."
)
_NO_SHARE = (
    "Part-timers of {file} with no share of full time are taken as full-timers on low pay, which "
    "understates their pensions: give working_time."
)
_ODD = "Pay under €{low:,} or over €{high:,} for a full-time year may be a slip."


@frozen(eq=False)
class AnnualPay:
    columns: dict[str, Any]
    method: str
    notices: list[Notice]
    problems: list[Problem]


def annual_pay(table: InputTable, ids: Any, reading: ReadingOptions | None) -> AnnualPay:
    """`reading` is None for the people of `perenne pension`, who need not look like a staff."""
    said, file = reading or ReadingOptions(), table.file
    time, problems = _working_time(table)
    columns = {} if time is None else {"working_time": time}
    time = np.ones(len(ids)) if time is None else time
    name = next((name for name in PAY_COLUMNS if name in table), None)
    if name is None:
        return AnnualPay(columns, "none given", [], problems)
    amounts, heading = table[name], table.headings[name]
    period = next((p for p in ("annual", "monthly", "hourly") if name.startswith(p)), said.pay)
    if period is None and name != "salary":
        remedy = "Head it annual_salary or monthly_salary" + _or_say(reading)
        problems.append(Problem("could be monthly or annual", remedy, table.name, None, heading))
        return AnnualPay(columns, "", [], problems)
    period = period or "annual"
    if reading and said.pay != period and (doubt := _doubt(amounts, time, period)):
        remedy = f"Check the heading. If it is right, {setting('pay', period)}"
        if name == "salary":
            remedy = "Head it monthly_salary if it is" + _or_say(reading)
        problems.append(Problem(doubt, remedy, table.name, None, heading))

    notices = [Notice(_BASE, {"file": file})] if "base" in name else []
    method = f"{heading}, read as {period}"
    if period == "hourly":
        hours, faults = _monthly_hours(table, heading)
        amounts, method = amounts * hours, f"{method}, × hours a month"
        problems += faults
    if period in ("monthly", "hourly"):
        own = table["payments"] if "payments" in table else np.full(len(ids), np.nan)
        payments = np.where(np.isnan(own), said.payments or 12, own)
        amounts = np.round(amounts * payments, 2)
        method += f", × {' or '.join(f'{n:g}' for n in np.unique(payments))}"
        if said.payments is None and np.isnan(own).any():
            notices.append(Notice(_TWELVE, {"file": file}))
    if period != "hourly" and said.full_time_pay:
        if not columns:
            remedy = "Add a working_time column, or remove full_time_pay"
            problems.append(Problem("does not say who works part time", remedy, table.name))
        unknown = ~(time > 0)
        problems += table.problems(unknown, "working_time", "gives no share", "Write 0.8 or 80%")
        amounts, method = np.round(amounts * time, 2), f"{method}, × working time"
    elif period != "hourly" and reading and said.full_time_pay is None:
        notices += Notice(_ACTUAL, {"file": file}).about(ids[time < 1])
    if reading:
        notices += Notice(_NO_SHARE, {"file": file}).about(ids[_is_untold(table, time)])
    return AnnualPay(columns | {"salary": amounts}, method, notices, problems)


def odd_pay(ids: Any, salary: Floats, time: Floats) -> list[Notice]:
    low, high = _PLAUSIBLE
    odd = (_full_time(salary, time) < low) | (salary > high)
    return Notice(_ODD, {"low": low, "high": high}).about(ids[odd])


def _full_time(amounts: Floats, time: Floats) -> Floats:
    return amounts / np.where(time > 0, time, 1)


def _doubt(amounts: Floats, time: Floats, period: str) -> str:
    known = _full_time(amounts, time)[amounts > 0]
    if len(known) < _FEW:
        return ""
    median = np.sort(known)[len(known) // 2]
    if period == "annual" and median < _PLAUSIBLE[0]:
        return f"looks monthly rather than annual: its median is {median:,.0f}"
    if period == "monthly" and median > _MOST_MONTHLY:
        return f"looks annual rather than monthly: its median is {median:,.0f}"
    return ""


def _or_say(reading: ReadingOptions | None) -> str:
    others = 'Write "annual" for yearly pay; for a thirteenth month add payments = 13'
    return f", or {setting('pay', 'monthly')}. {others}" if reading else ""


def _working_time(table: InputTable) -> tuple[Floats | None, list[Problem]]:
    if "part_time" in table:
        return table.converted("part_time", _share, float)
    if "working_time" in table:
        return table["working_time"], []
    return None, []


def _is_untold(table: InputTable, time: Floats) -> Mask:
    """Who is said to work part time, but not how much."""
    if "part_time" in table:
        return np.asarray(np.isnan(time) & (table["part_time"] != ""))
    untold: Mask = time == 0
    if "working_time" in table.spellings:
        untold |= table.spelt("working_time", lambda word: cells.plain(word) in PART_TIME)
    return untold


def _share(text: str) -> float:
    """A "part time" column holds a share, or else a yes that does not say how much."""
    if cells.plain(text) in ("oui", "o", "yes", "y", "x", "true", "vrai"):
        return np.nan
    if cells.plain(text) in ("non", "n", "no", "false", "faux", "0"):
        return 1.0
    return float(Column("", "time").parse(text) or np.nan)


def _monthly_hours(table: InputTable, heading: str) -> tuple[Floats, list[Problem]]:
    problems: list[Problem] = []
    name = next((n for n in ("monthly_hours", "weekly_hours", "contract_hours") if n in table), "")
    if not name:
        remedy = "Add a column monthly_hours or weekly_hours"
        missing = Problem("is hourly, with no hours", remedy, table.name, None, heading)
        return np.full(len(table.lines), np.nan), [missing]
    hours = table[name]
    is_weekly = name == "weekly_hours"
    if name == "contract_hours":
        hours, problems = table.converted(name, lambda text: cells.number(text, True), float)
        is_weekly = not (hours > _MOST_WEEKLY_HOURS).any()
    unsound = ~((hours > 0) & (hours <= 300))
    problems += table.problems(unsound, name, "gives no hours a week or a month", "Give them")
    return hours * _WEEKS / 12 if is_weekly else hours, problems

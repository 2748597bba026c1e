"""From the columns of a staff list to those of a workforce."""

import re
from collections.abc import Mapping
from datetime import date
from typing import Any

import numpy as np

from perenne.core.dates import first_day, month_of
from perenne.core.errors import Problem, some
from perenne.core.model.workforce import STATUS_OF_CATEGORY
from perenne.core.notices import Notice
from perenne.readers import cells, limits
from perenne.readers.categories import (
    as_said,
    category,
    is_apprentice,
    is_supervisor,
    is_unclear,
    stem,
)
from perenne.readers.pay import annual_pay
from perenne.readers.people_columns import OF_THE_PLAN, SPENT
from perenne.readers.reading import ReadingOptions, setting
from perenne.readers.sheet import Coded
from perenne.readers.staff import Staff
from perenne.readers.table import InputTable

_CSG_BANDS = ("", "exempt", "reduced", "median", "full")
_RENAMED = {"title": "sex", "contract_start": "hire_date"}
_SERVICE = re.compile(
    r"(?:(\d\d?(?:[.,]\d+)?) ?(?:ans?|années?|years?|$))?,? ?(?:et )?(?:(\d{1,3}) ?mois)?"
)
_LONGEST_SERVICE = 60  # years

_LEFT = "People of {file} who left before {date} are left out: {count}."
_LEAVING = "People of {file} with a date of leaving still to come are counted as staying."
_NUMBERED = "{file} has no matricule, so people are named by their line."
_FROM_AGE = "{file} gives no birth dates, so each is put in the middle of the year that it allows."
_SUPERVISORS = "In {file}, these are taken as non-cadre: {words}."
_INSURED = "In {file}, {word} is taken to be insured as non-cadre: if not, give pension_status."


def staff_of(
    table: InputTable,
    on: date | None,
    reading: ReadingOptions | None,
    own: Mapping[str, str] | None = None,
) -> tuple[Staff, list[Problem]]:
    """A census is read `on` a date; a file of people has none, and no `reading`.

    `own` are the `own_categories` of a plan.
    """
    notices, rows = list(table.notices), len(table.lines)
    limits.check(rows, limits.PEOPLE, "people", table.name)
    ids, problems = _ids(table)
    if "id" not in table:
        notices.append(Notice(_NUMBERED, {"file": table.file}))
    if on and (end := next((n for n in ("exit_date", "contract_end") if n in table), None)):
        left, leaving = table[end] < np.datetime64(on), table[end] >= np.datetime64(on)
        values = {"file": table.file, "date": on, "count": int(left.sum())}
        notices += Notice(_LEFT, values).about(ids[left])
        notices += Notice(_LEAVING, {"file": table.file}).about(ids[leaving])
        table, ids = table.take(~left), ids[~left]

    columns = {
        _RENAMED.get(n, n.removesuffix(OF_THE_PLAN)): table[n]
        for n in table.columns
        if n not in SPENT
    }
    columns["id"] = ids
    if on and "birth_date" not in table:
        columns["birth_date"] = _birth_dates(table, on)
        notices.append(Notice(_FROM_AGE, {"file": table.file}))
    if on and "seniority" in table:
        columns["seniority_date"], faults = table.converted(
            "seniority", lambda text: _seniority(text, on), "datetime64[D]"
        )
        problems += faults
    if (since := columns.get("seniority_date")) is not None:
        columns["hire_date"] = np.where(np.isnat(since), columns.get("hire_date", since), since)
    if "is_cadre" in table:
        columns["category"], _ = table.converted("is_cadre", lambda t: _cadre(t, reading), str)
    words = table.words("category")
    if any(map(is_apprentice, words)):
        by_word, given = table.spelt("category", is_apprentice), columns.get("apprentice", np.nan)
        columns["apprentice"] = np.where(np.isnan(given), by_word, given)
    said = set(map(cells.plain, reading.categories if reading else ()))
    meant = {word: stem(as_said(word, reading.categories if reading else {})) for word in words}
    kept = {word: own[key] for word, key in meant.items() if own and key in own}
    for word, name in kept.items():
        who, status = table.spelt("category", word.__eq__), columns.get("pension_status", "")
        if (unsaid := who & (status == "")).any() and is_supervisor(name):
            notices.append(Notice(_INSURED, {"file": table.file, "word": name}))
        columns["pension_status"] = np.where(unsaid, STATUS_OF_CATEGORY[words[word]], status)
        columns["category"] = np.where(who, name, columns["category"])
    words = words | kept
    if assumed := [
        w for w in words if is_supervisor(w) and cells.plain(w) not in said and w not in kept
    ]:
        notices.append(Notice(_SUPERVISORS, {"file": table.file, "words": some(assumed)}))
    pay = annual_pay(table, ids, reading)
    problems += table.bad_cells() + pay.problems + _faults(table, columns)
    problems += unclear_categories(table, Coded(columns["category"], slice(None)), reading)
    staff = Staff(
        table.name,
        [(table.name, line) for line in table.lines.tolist()],
        columns | pay.columns,
        notices + pay.notices,
        origins={name: table.headings.get(name, name) for name in table.columns},
        categories=words,
        pay=pay.method,
        left_out=rows - len(ids),
    )
    return staff, problems


def unclear_categories(
    table: InputTable, categories: Coded, reading: ReadingOptions | None
) -> list[Problem]:
    """One problem for all the words that do not say whether people are insured as cadres."""
    kept = set(reading.categories.values()) if reading else set()
    words = [w for w in sorted(set(categories.values.tolist()) - kept) if is_unclear(w)]
    if not words:
        return []
    rows = np.isin(categories.values, words)[categories.codes]
    if "pension_status" in table:
        rows &= table["pension_status"] == ""
    words = [word for word in words[:12] if not cells.holds_nir(word)]
    message = f"{', '.join(map(repr, words))} could be cadre or non-cadre (rows: {rows.sum()})"
    remedy = "Write which"
    if reading:
        choice = setting("categories", dict.fromkeys(words, "non-cadre"))
        remedy += f", or {choice}, with cadre where that is right"
    return table.problems(rows, "category", message, remedy)[:1]


def _ids(table: InputTable) -> tuple[Any, list[Problem]]:
    if "id" in table:
        # Results must never show a social security number.
        secret = np.array(list(map(cells.holds_nir, table["id"].tolist())), dtype=bool)
        remedy = "Give the matricule. A census may head the column NIR, and people are numbered"
        problems = table.problems(secret, "id", "looks like a social security number", remedy)
        return np.where(secret, "", table["id"]), problems
    return np.array([f"line-{line}" for line in table.lines.tolist()]), []


def _birth_dates(table: InputTable, on: date) -> Any:
    if "birth_year" in table:
        months = table["birth_year"] * 12 + 6
    else:
        age = table["age"]
        is_rounded_down = not (np.floor(age) < age).any()
        months = month_of(on) - np.round(age.clip(0, 200) * 12) - 6 * is_rounded_down
    known = np.abs(months) < 12 * 9999
    dates = first_day(np.where(known, months, 0).astype(np.int64))
    return np.where(known, dates, np.datetime64("NaT", "D"))


def _seniority(text: str, on: date) -> Any:
    """A date, a number of years, or "12 ans 3 mois"."""
    found = _SERVICE.fullmatch(text.lower())
    if found and (years := cells.number(found[1] or "0", True)) <= _LONGEST_SERVICE:
        months = round(years * 12) + int(found[2] or 0)
        return first_day(month_of(on) - months)[()] + np.timedelta64(min(on.day, 28) - 1, "D")
    try:
        return cells.day(text)
    except ValueError:
        raise ValueError("is neither a date nor years of service", "Give a date") from None


def _cadre(text: str, reading: ReadingOptions | None) -> str:
    try:
        return "cadre" if cells.answer(text) else "non-cadre"
    except ValueError:
        return category(text, reading.categories if reading else {})


def _faults(table: InputTable, columns: dict[str, Any]) -> list[Problem]:
    problems = []
    if "csg_band" in table:
        unknown, bands = ~np.isin(table["csg_band"], _CSG_BANDS), ", ".join(_CSG_BANDS[1:])
        problems += table.problems(unknown, "csg_band", "is not a band", f"Write {bands}")
    if "hire_date" in columns:
        early = columns["hire_date"] <= columns["birth_date"]
        problems += table.problems(early, "hire_date", "is not after birth", "Check both dates")
    if "nir" in table:
        keys = np.array([cells.plain(nir)[:13] for nir in table["nir"].tolist()], dtype=str)
        repeats = keys != ""
        repeats[np.unique(keys, return_index=True)[1]] = False
        problems += table.problems(repeats, "nir", "is also on a line above", "Keep one row")
    return problems

"""A one-page statement for each employee."""

import re
from collections import Counter
from collections.abc import Callable, Iterator, Mapping, Sequence
from functools import partial
from hashlib import sha256
from typing import Any

from perenne.core.errors import require
from perenne.reports.blocks import Block, Card, Chapter, Row, Table, Text
from perenne.reports.chapters.employees import replacement_chart, with_shares
from perenne.reports.chapters.savings import saving_curve
from perenne.reports.language import Language
from perenne.reports.page import render_page
from perenne.studies.columns import Columns, rows_of, take
from perenne.studies.employees import QUANTILES
from perenne.studies.goal import Goal
from perenne.studies.run import StudyResult
from perenne.studies.savings import RATES

FOLDER = "statements"
_PAID_IN = ("paid_in_voluntary", "paid_in_employee_savings", "paid_in_mandatory")
_INCOME = {
    "base": "base_pension_real",
    "complementary": "complementary_pension_real",
    "plan": "annuity_real_median",
}
_Person = Mapping[str, Any]


def statement_files(result: StudyResult, lang: str) -> dict[str, Callable[[], bytes]]:
    """Each file's name, and what makes it: they would not all fit in memory."""
    remedy = "Add employees to `only`"
    require("employees" in result.sections, "statements", "need the employees section", remedy)
    table, say = with_shares(result.sections["employees"].table), Language(lang)
    return {
        f"{FOLDER}/{name}": partial(_statement, result, table, row, say)
        for row, name in enumerate(file_names(table["id"].tolist()))
    }


def file_names(ids: Sequence[str]) -> Iterator[str]:
    """An id that is unsafe in a path, or that differs from another by case alone, gets a hash.

    The prefix keeps clear of the names that Windows reserves, such as CON.
    """
    folded = Counter(name.casefold() for name in ids)
    for name in ids:
        safe = re.sub(r"[^A-Za-z0-9_-]+", "_", name)[:60]
        if safe != name or folded[name.casefold()] > 1:
            safe += "." + sha256(name.encode(errors="replace")).hexdigest()[:12]
        yield f"id-{safe}.html"


def _statement(result: StudyResult, table: Columns, row: int, say: Language) -> bytes:
    study, (person,) = result.study, rows_of(take(table, slice(row, row + 1)))
    chart = replacement_chart(say("statement.chart"), [person | {"category": ""}], say)
    chapters = [Chapter("income", say("statement.income"), [chart, _amounts(person, say)])]
    effort: list[Block] = [*map(Text, _effort(person, study.goal, say))]
    if "savings" in result.sections:
        curve = zip(QUANTILES, result.sections["savings"].replacement[row].T, strict=True)
        points = rows_of({"rate": RATES, **dict(curve)})
        effort.append(saving_curve(points, study.goal.replacement, say, height=200))
    if effort:
        chapters.append(Chapter("effort", say("statement.more"), effort))
    assumed = {"growth": study.assumptions.wage_growth, "rate": study.assumptions.voluntary_rate}
    page = render_page(
        result,
        say,
        kicker=say("statement.kicker"),
        subtitle=say(
            "statement.subtitle", kind=say.term(study.plan.kind), date=study.date, **person
        ),
        alerts=[],
        cards=_cards(person, say),
        caution=say("statement.caution", **assumed),
        chapters=chapters,
        kind="statement",
    )
    return page.encode()


def _monthly(person: _Person) -> dict[str, float]:
    """In today's euros, rounded so that the lines add up to the total shown."""
    return {name: round(person[key] / 12) for name, key in _INCOME.items()}


def _cards(person: _Person, say: Language) -> list[Card]:
    def ranged(name: str, parts: int) -> Card:
        low, median, high = (person[f"{name}_real_{e}"] / parts for e in ("low", "median", "high"))
        caption, line = (
            say(f"statement.{name}_caption"),
            say("statement.between", low=low, high=high),
        )
        return Card(say(f"statement.{name}"), say.show(median, "euros"), caption, [line])

    pension = Card(
        say("statement.pension"),
        say.show(sum(_monthly(person).values()), "euros"),
        say("statement.pension_caption", date=person["retirement_date"]),
        [say("statement.pension_line", rate=person["total_replacement_median"])],
    )
    return [pension, ranged("annuity", 12), ranged("capital", 1)]


def _amounts(person: _Person, say: Language) -> Row:
    income = [(say(f"employees.{key}"), amount) for key, amount in _monthly(person).items()]
    paid = [(say.label(key), round(person[key])) for key in _PAID_IN]
    paid += (
        [(say.label("opening_balance"), held)] if (held := round(person["opening_balance"])) else []
    )
    paid.append((say("statement.gains"), person["capital_median"] - sum(a for _, a in paid)))
    tables = []
    for heading, lines in (("statement.gross", income), ("statement.paid_in", paid)):
        lines.append((say.label("total"), sum(amount for _, amount in lines)))
        rows = [(name, say.show(amount, "euros")) for name, amount in lines]
        tables.append(Table([say(heading), ""], rows, "totalled"))
    return Row(tables)


def _effort(person: _Person, goal: Goal, say: Language) -> Iterator[str]:
    if goal.replacement is None:
        return
    aim = {"target": goal.replacement, "confidence": goal.confidence}
    rate, flag = person["voluntary_rate_needed"], person["voluntary_flag"]
    if flag == "out-of-reach" or not rate:
        yield say("statement.out-of-reach" if flag else "statement.reached", **aim)
        return
    monthly = person["voluntary_payment_needed"] / 12
    needed = say("statement.needed", **aim, rate=rate, payment=monthly)
    yield f"{needed} {say(f'statement.{flag}')}" if flag else needed

"""A one-page statement for each employee."""

import re
from collections import Counter
from collections.abc import Callable, Iterator, Mapping, Sequence
from functools import partial
from hashlib import sha256
from typing import Any

import numpy as np

from perenne.core.errors import require
from perenne.core.model.by_category import groups
from perenne.core.pensions.careers import share_of_full_time
from perenne.reports.blocks import Block, Card, Chapter, Row, Table, Text
from perenne.reports.chapters.employees import replacement_chart, with_shares
from perenne.reports.chapters.savings import saving_curve
from perenne.reports.page import render_page
from perenne.studies.benefits.capital import QUANTILES
from perenne.studies.columns import Columns, rows_of, take
from perenne.studies.inputs.goal import Goal
from perenne.studies.inputs.study import Study
from perenne.studies.run import StudyResult
from perenne.studies.sections.employees import OUTSIDERS
from perenne.studies.sections.savings import RATES
from perenne.wording.language import Language

FOLDER = "statements"
_PAID_IN = ("paid_in_voluntary", "paid_in_employee_savings", "paid_in_mandatory")
_Person = Mapping[str, Any]


def statement_files(result: StudyResult, lang: str) -> dict[str, Callable[[], bytes]]:
    """Each file's name, and what makes it: they would not all fit in memory."""
    remedy = "Add employees to `only`"
    require("employees" in result.sections, "statements", "need the employees section", remedy)
    table, say = with_shares(result.by_employee.table), Language(lang)
    table = table | {"saving_rate": result.study.saving_rates}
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
    rate = round(person["saving_rate"], 4)
    # An apprentice's pension would be that of a whole life on an apprentice's pay.
    has_career = person["out_of_means"] not in ("apprentice", "low-pay")
    monthly = _monthly(person, has_career)
    income: list[Block] = [_amounts(person, monthly, rate, say)]
    effort: list[Block] = []
    if has_career:
        title = say("statement.chart", rate=rate)
        income.insert(0, replacement_chart(title, [person | {"category": ""}], say))
        effort += map(Text, _effort(person, study.goal, say))
    if has_career and "savings" in result.sections:
        curve = zip(QUANTILES, result.savings.replacement[row].T, strict=True)
        points = rows_of({"rate": RATES, **dict(curve)})
        effort.append(saving_curve(points, study.goal.replacement, say, height=150))
    chapters = [Chapter("income", say("statement.income"), income)]
    if effort:
        chapters.append(Chapter("effort", say("statement.more"), effort))
    outside = any(n.template == OUTSIDERS and person["id"] in n.people for n in result.law.notices)
    alerts = {"outside": outside, "no_career": not has_career}
    page = render_page(
        result,
        say,
        kicker=say("statement.kicker"),
        subtitle=say(
            "statement.subtitle", kind=say.term(study.plan.kind), date=study.date, **person
        ),
        alerts=[say(f"statement.{name}") for name, holds in alerts.items() if holds],
        cards=_cards(person, monthly, rate, say),
        caution=_caution(study, row, say),
        chapters=chapters,
        kind="statement",
    )
    return page.encode()


def _caution(study: Study, row: int, say: Language) -> str:
    assumed, person = study.assumptions, study.workforce.take(slice(row, row + 1))
    ((_, profile),) = groups(assumed.profiles, person)
    pay = say("statement.flat" if profile.is_flat else "statement.ageing", rate=assumed.wage_growth)
    past = "past"
    if share_of_full_time(person.numbers("working_time"))[0] < 1:
        past = "dated" if not np.isnat(person.dates("part_time_since")[0]) else assumed.part_time
    terms = study.plan.abondement
    grounds = {"awards": set(terms.sources) - {"voluntary"}, "budget": terms.budget is not None}
    said = [past, *(key for key, holds in grounds.items() if holds)]
    return say("statement.caution", pay=pay, past=" ".join(say(f"statement.{k}") for k in said))


def _monthly(person: _Person, has_career: bool) -> dict[str, tuple[int, int]]:
    """Each part of the pension, without voluntary payments and with them.

    In today's euros, rounded so that the lines add up to the total shown.
    """
    pay = person["final_salary_real"] / 12
    tiers = ("base", "complementary") if has_career else ()
    pensions = {tier: round(person[f"{tier}_pension_real"] / 12) for tier in tiers}
    employer = [round(pay * person[f"{w}employer_replacement_median"]) for w in ("non_saver_", "")]
    plan = round(pay * person["non_saver_replacement_median"]), _annuity(person)
    other = plan[0] - employer[0]  # which a non-saver has too
    return {
        **{tier: (amount, amount) for tier, amount in pensions.items()},
        "employer": (employer[0], employer[1]),
        "own": (0, plan[1] - employer[1] - other),
        **({"other": (other, other)} if other else {}),
    }


def _annuity(person: _Person) -> int:
    return round(float(person["annuity_real_median"]) / 12)


def _cards(
    person: _Person, monthly: Mapping[str, tuple[int, int]], rate: float, say: Language
) -> list[Card]:
    def card(name: str, amount: float, *lines: str, **values: Any) -> Card:
        values |= {"rate": rate, "date": person["retirement_date"], "annuity": _annuity(person)}
        title, caption = (say(f"statement.{name}{end}", **values) for end in ("", "_caption"))
        said = [say(f"statement.{line}", **values) for line in lines]
        return Card(title, say.show(amount, "euros"), caption, said)

    (alone, matched), own = monthly["employer"], monthly["own"][1]
    compared = ["if_saving", "own"] * bool(rate)  # who pays in nothing has one case
    cards = [card("employer", alone, *compared, matched=matched, own=own)]
    if "base" in monthly:
        without, total = map(sum, zip(*monthly.values(), strict=True))
        share = person["total_replacement_median"]
        lines = ["share", *["without"] * bool(rate)]
        cards.append(card("pension", total, *lines, share=share, without=without))
    ends = {end: person[f"capital_real_{end}"] for end in ("low", "high")}
    losses = {who: person[f"{who}loss_probability_real"] for who in ("", "own_")}
    cards.append(
        card(
            "capital",
            person["capital_real_median"],
            "between",
            "loss",
            **ends,
            loss=losses[""],
            own_loss=losses["own_"],
        )
    )
    return cards


def _amounts(
    person: _Person, monthly: Mapping[str, tuple[int, int]], rate: float, say: Language
) -> Row:
    def table(head: list[str], lines: Sequence[tuple[str, Sequence[float]]]) -> Table:
        total = [sum(column) for column in zip(*(amounts for _, amounts in lines), strict=True)]
        lines = [*lines, (say.label("total"), total)]
        rows = [[name, *(say.show(a, "euros") for a in amounts)] for name, amounts in lines]
        return Table(head, rows, "totalled")

    paid = [(say.label(key), round(person[key])) for key in _PAID_IN]
    if held := round(person["opening_balance"]):
        paid.append((say.label("opening_balance"), held))
    paid.append((say("statement.gains"), person["capital_median"] - sum(a for _, a in paid)))
    head = [say(f"statement.{key}", rate=rate) for key in ("gross", "not_saving", "saving")]
    cases = 2 if rate else 1
    income = [(say(f"employees.{key}"), both[-cases:]) for key, both in monthly.items()]
    return Row(
        [
            table(head[: 1 + cases], income),
            table([say("statement.paid_in"), ""], [(name, [amount]) for name, amount in paid]),
        ]
    )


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

"""The recommended design, and what other budgets would buy."""

from collections.abc import Collection, Mapping
from typing import Any

from attrs import evolve

from perenne.core.notices import Notice
from perenne.reports.blocks import (
    Block,
    Card,
    Chapter,
    Entries,
    Entry,
    Figure,
    Row,
    Text,
    facts_of,
    group_name,
    table_of,
)
from perenne.reports.chapters.staff import shares
from perenne.reports.charts.drawing import FULL, HALF, Axis, round_ticks
from perenne.reports.charts.plot import Plot
from perenne.reports.groups import is_telling, pooled, pooled_rows
from perenne.studies.run import StudyResult
from perenne.wording.language import Language, Words

_FIGURES = ("abondement", "budget", "first_year_cost", "commitment", "net_income")
_BY_CATEGORY = ("replacement_without", "replacement")


def chapter(result: StudyResult, say: Language) -> Chapter:
    design = result.design
    data, headcount = design.to_data(), len(result.study.workforce)
    plan = result.study.plan
    data["base"] = Words(
        say(f"design.of_{'base' if plan.mandatory.base in plan.columns else 'pay'}")
    )
    counted = [
        row | {"headcount": row["in_means"]} for row in data["categories"] if row["in_means"]
    ]
    sizes = {row["category"]: row["headcount"] for row in counted}
    hidden = [name for names in pooled(sizes).values() if len(names) > 1 for name in names]

    def entries(*notices: Notice) -> list[Entry]:
        said = (_impersonal(notice, hidden, headcount, say) for notice in notices)
        return [Entry(sentence) for sentence in dict.fromkeys(said)]

    goal = say(f"design.{data['objective']}", budget=result.study.goal.budget)
    outcome = say("design.best" if data["feasible"] else "design.nearest", terms=_terms(data, say))
    rows = [
        row | {"category": group_name(say, row["category"])}
        for row in pooled_rows(counted, _BY_CATEGORY)
    ]
    blocks: list[Block] = [Text(f"{goal} {outcome}", "lead")]
    if design.reasons:
        blocks.append(Entries(entries(*design.reasons), "warning"))
    by_category = table_of(say, rows, ["category", *_BY_CATEGORY])
    blocks += [
        Row([facts_of(say, data, _FIGURES), by_category]),
        Entries(entries(design.decided_by, *design.notes)),
        Text(say("design.note", horizon=data["horizon"]), "note"),
    ]
    if len(data["frontier"]) > 1:
        # The worst-served category may be one that is too small to show.
        keys = ["mean_replacement"] + ["worst_replacement"] * (len(sizes) > 1 and not hidden)
        charts = [_frontier(data, key, HALF if keys[1:] else FULL, say) for key in keys]
        blocks += [
            Text(say("design.frontier"), "heading"),
            Text(say("design.frontier_note"), "note"),
            Row(charts, len(charts)),
        ]
    return Chapter("design", say("design.title"), blocks, _card(data, say))


def _terms(data: Mapping[str, Any], say: Language) -> str:
    rates = {name: round(rate, 5) for name, rate in data["rates"].items()}
    shapes = (("neither", "rates_alone"), ("abondement_alone", "both"))
    shape = shapes[data["abondement"] > 0][any(rates.values())]
    written = shares(rates if len(set(rates.values())) > 1 else min(rates.values()), say)
    return say(f"design.{shape}", abondement=data["abondement"], rates=written, base=data["base"])


def _card(data: Mapping[str, Any], say: Language) -> Card:
    low, high = (shares(round(end(data["rates"].values()), 5), say) for end in (min, max))
    rate = low if low == high else say("page.range", low=low, high=high)
    if data["abondement"]:
        figure, caption = say.show(data["abondement"], "euros"), say("design.card_caption")
        other = "design.card_rate" if any(data["rates"].values()) else "design.card_no_rate"
    else:
        figure, caption, other = (
            rate,
            say("design.card_rate_caption", **data),
            "design.card_no_abondement",
        )
    lines = [
        say(other, rate=rate, base=data["base"]),
        say("design.card_all" if data["abondement"] else "design.card_cost", **data),
    ]
    if data["feasible"]:
        return Card(say("design.card"), figure, caption, lines)
    return Card(say("design.card_nearest"), figure, caption, lines, "warning")


def _impersonal(notice: Notice, hidden: Collection[str], headcount: int, say: Language) -> str:
    """The sentence, less any figure of a small category and any small count."""
    values = notice.values
    if values.get("category") in hidden and values.keys() & {"replacement", "nearest"}:
        return say("design.withheld" if "replacement" in values else "design.out_of_reach")
    if is_telling(values.get("count", 0), headcount):
        notice = evolve(notice, values={**values, "count": Words(say("design.some"))})
    return say.notice(notice)


def _frontier(data: Mapping[str, Any], key: str, width: int, say: Language) -> Figure:
    budgets, rates = ([point[name] for point in data["frontier"]] for name in ("budget", key))
    x = round_ticks([0, *budgets, data["budget"]], 5)
    y = round_ticks([*rates, data[key]], 5, least_step=0.005)
    plot = Plot(
        Axis(say("design.x"), x, lambda value: say.show(value, "short_euros")),
        Axis(say("savings.curve_y"), y, lambda value: say.show(value, "rate")),
        width,
        260,
    )
    plot.curve("navy", say("design.curve"), budgets, rates)
    plot.dots("orange", say("design.mark"), [data["budget"]], [data[key]], 7)
    return plot.figure(say.label(key))

"""What employees can expect, by category."""

from collections.abc import Iterator, Mapping, Sequence
from typing import Any

import numpy as np

from perenne.reports.blocks import Block, Card, Chapter, Figure, Text, group_name, table_of
from perenne.reports.charts.bars import Bar, bar_chart
from perenne.reports.charts.drawing import Axis, round_ticks
from perenne.reports.groups import is_telling, means_of, members
from perenne.reports.language import Language
from perenne.studies.columns import Columns
from perenne.studies.run import StudyResult

_REGIMES = {"base_share": "navy", "complementary_share": "sky", "plan_replacement_median": "orange"}
_RANGE = ("total_replacement_low", "total_replacement_high")
_LISTED = {
    "mandatory_replacement": "mandatory_replacement",
    "plan_replacement_median": "plan_replacement",
    "total_replacement_median": "total_replacement",
    "total_replacement_net_of_tax_median": "total_replacement_net_of_tax",
    "capital_real_median": "capital",
    "annuity_real_median": "annuity",
    "loss_probability": "loss_probability",
}
CHARTED = (*_REGIMES, *_RANGE, "total_replacement_median")


def with_shares(table: Columns) -> Columns:
    """The employees' table, with each tier's pension as a share of final pay."""
    tiers = ("base", "complementary")
    return table | {f"{t}_share": table[f"{t}_pension"] / table["final_salary"] for t in tiers}


def chapter(result: StudyResult, say: Language) -> Chapter:
    table = with_shares(result.sections["employees"].table)
    groups = [(group_name(say, name), who) for name, who in members(table["category"]).items()]
    everyone = (say("page.everyone"), np.ones(len(table["id"]), dtype=bool))
    rows = [
        means_of(table, {*CHARTED, *_LISTED}, who) | {"category": name}
        for name, who in ([*groups, everyone] if len(groups) > 1 else [everyone])
    ]
    listed = [row | {short: row[key] for key, short in _LISTED.items()} for row in rows]
    whole: dict[str, Any] = listed[-1] | {"voluntary": result.study.assumptions.voluntary_rate}
    blocks: list[Block] = [
        Text(say("employees.lead", **whole), "lead"),
        replacement_chart(say("employees.chart"), rows, say),
        table_of(say, listed, ["category", *_LISTED.values()], "totalled"),
        Text(say("employees.note"), "note"),
        *map(Text, _target(result, table, say)),
    ]
    card = Card(
        say("employees.card"),
        say.signed(whole["plan_replacement"], "points"),
        say("employees.card_caption"),
        [say("employees.card_total", **whole), say("employees.card_annuity", **whole)],
    )
    return Chapter("employees", say("employees.title"), blocks, card)


def replacement_chart(title: str, rows: Sequence[Mapping[str, Any]], say: Language) -> Figure:
    """Each row has a `category` and the keys of `CHARTED`."""
    bars = [
        Bar(
            row["category"],
            [row[key] for key in _REGIMES],
            say.show(row["total_replacement_median"], "percent"),
            (row[_RANGE[0]], row[_RANGE[1]]),
        )
        for row in rows
    ]
    ticks = round_ticks([0, *(row[_RANGE[1]] for row in rows)], 10)
    names = ("employees.base", "employees.complementary", "employees.plan")
    return bar_chart(
        title,
        bars,
        list(zip(_REGIMES.values(), map(say, names), strict=True)),
        Axis(say("employees.axis"), ticks, lambda value: say.show(value, "rate")),
        inside=lambda value: say.show(value, "percent"),
        range_name=say("page.band"),
    )


def _target(result: StudyResult, table: Columns, say: Language) -> Iterator[str]:
    if (target := result.study.goal.replacement) is None:
        return
    reached = table["total_replacement_median"] >= target
    if reached.all() or not reached.any():
        key = "employees.target_all" if reached.all() else "employees.target_none"
        yield say(key, target=target)
    elif not is_telling(reached.sum(), len(reached)):
        yield say("employees.target", target=target, share=float(reached.mean()))

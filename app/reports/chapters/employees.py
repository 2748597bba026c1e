"""What employees can expect, by category."""

from collections.abc import Iterator, Mapping, Sequence
from typing import Any

import numpy as np

from perenne.core.arrays import Mask
from perenne.reports.blocks import Block, Card, Chapter, Figure, Table, Text, ages_name, group_name
from perenne.reports.chapters.basis import concerned
from perenne.reports.chapters.staff import mean_saving, shares
from perenne.reports.charts.bars import Bar, bar_chart
from perenne.reports.charts.drawing import Axis, round_ticks
from perenne.reports.groups import age_bands, is_telling, means_of, members, own_parts, typical
from perenne.studies.cautions import MANY
from perenne.studies.columns import Columns
from perenne.studies.run import StudyResult
from perenne.wording.language import Language

_Row = dict[str, Any]
_PARTS = {  # of a saver's pension: its colour, and its name in the wording
    "base_share": ("navy", "base"),
    "complementary_share": ("sky", "complementary"),
    "employer_replacement_median": ("orange", "employer"),
    "own_replacement": ("grey", "own"),
    "other_replacement": ("plum", "other"),
}
_RANGE = ("total_replacement_low", "total_replacement_high")
# The columns of each table: their name in the wording, and their key.
_GAINS = {
    "mandatory": "mandatory_replacement",
    "expected": "expected_employer_replacement",
    "non_saver": "non_saver_employer_replacement_median",
    "saver": "employer_replacement_median",
    "own": "own_replacement",
    "other": "other_replacement",
}
_TOTALS = {
    "non_saver_total": "non_saver_total",
    "total": "total_replacement_median",
    "net": "total_replacement_net_of_tax_median",
    "capital": "capital_real_median",
    "annuity": "annuity_real_median",
    "real_loss": "loss_probability_real",
    "loss": "loss_probability",
}
_SHOWN = {"own_loss_probability_real", *_PARTS, *_RANGE, *_GAINS.values(), *_TOTALS.values()}


def with_shares(table: Columns) -> Columns:
    """The employees' table, with the other shares of final pay that pages show."""
    tiers = ("base", "complementary")
    return table | {
        **{f"{tier}_share": table[f"{tier}_pension"] / table["final_salary"] for tier in tiers},
        **own_parts(table),
        "non_saver_total": table["mandatory_replacement"] + table["non_saver_replacement_median"],
    }


def chapter(result: StudyResult, say: Language) -> Chapter:
    assumed, staff = result.study.assumptions, len(result.study.workforce)
    table = typical(with_shares(result.by_employee.table))

    def means(groups: Mapping[str, Mask]) -> list[_Row]:
        return [means_of(table, _SHOWN, who) | {"category": name} for name, who in groups.items()]

    (whole,) = means({say("page.everyone"): np.ones(len(table["id"]), dtype=bool)})
    rows = means({group_name(say, name): who for name, who in members(table["category"]).items()})
    rows = [*rows, whole] if len(rows) > 1 else [whole]
    bands = age_bands(table["age"], joined=True).items()
    ages = means({ages_name(say, *ends): who for ends, who in bands})
    figures = {name: whole[key] for name, key in (_GAINS | _TOTALS).items()}
    figures |= {
        "rate": mean_saving(rates := result.study.saving_rates),
        "take_up": shares(assumed.take_up, say),
    }
    # Whether the employer's money depends on what the employee pays in.
    case = "matched" if figures["saver"] > figures["non_saver"] else "unmatched"
    figures["own_loss"], has_other = whole["own_loss_probability_real"], figures["other"] > 0
    gains = {name: key for name, key in _GAINS.items() if name != "other" or has_other}
    lead = [
        "lead",
        case,
        "saving",
        *["mean_saving"] * bool(np.ptp(rates)),
        *["besides"] * has_other,
    ]
    if result.study.has_own_saving.any():
        lead[1] = "own_payments" if case == "matched" else case
    blocks: list[Block] = [
        Text(" ".join(say(f"employees.{k}", **figures) for k in lead), "lead"),
        replacement_chart(say("employees.chart", **figures), rows, say),
        _table("category", rows, gains, figures, say),
        _table("category", rows, _TOTALS, figures, say),
        Text(say("employees.note"), "note"),
    ]
    if left_out := staff - len(table["id"]):
        blocks.append(
            Text(f"{say('employees.left_out')} {concerned(left_out, staff, say)}", "note")
        )
    blocks += map(Text, [say("employees.loss", **figures), *_target(result, table, say)])
    if len(ages) > 1:
        blocks += [
            Text(say("employees.ages"), "heading"),
            _table("ages", [*ages, whole], gains | {"total": _TOTALS["total"]}, figures, say),
            Text(say("employees.ages_note"), "note"),
        ]
    lines = ["card_matched"] * (case == "matched") + ["card_own", "card_mandatory"]
    # A mean that speaks for few, or that is diluted by those who get nothing, says so.
    paid = table["employer_replacement_median"] > 0
    if 0 < paid.mean() < 1 - MANY and not is_telling(paid.sum(), len(paid)):
        gain = table["expected_employer_replacement"][paid].mean()
        figures |= {"paid_share": float(paid.mean()), "paid_gain": float(gain)}
        lines.insert(0, "card_paid")
    if left_out > MANY * staff:
        lines.append("card_left_out")
    card = Card(
        say("employees.card"),
        say.signed(figures["expected"], "points"),
        say("employees.card_caption"),
        [say(f"employees.{line}", **figures) for line in lines],
    )
    return Chapter("employees", say("employees.title"), blocks, card)


def _table(
    by: str, rows: Sequence[_Row], columns: Mapping[str, str], figures: _Row, say: Language
) -> Table:
    head = [say.label(by), *(say(f"replacement.{name}", **figures) for name in columns)]
    units = {key: say.column(key)[1] or "percent" for key in columns.values()}
    cells = [[row["category"], *(say.show(row[k], u) for k, u in units.items())] for row in rows]
    return Table(head, cells, "totalled")


def replacement_chart(title: str, rows: Sequence[Mapping[str, Any]], say: Language) -> Figure:
    """Each row has a `category` and the keys of `with_shares`."""
    parts = {k: v for k, v in _PARTS.items() if v[1] != "other" or any(r[k] > 0 for r in rows)}
    bars = [
        Bar(
            row["category"],
            [row[key] for key in parts],
            say.show(row["total_replacement_median"], "percent"),
            (row[_RANGE[0]], row[_RANGE[1]]),
        )
        for row in rows
    ]
    ticks = round_ticks([0, *(row[_RANGE[1]] for row in rows)], 10)
    return bar_chart(
        title,
        bars,
        [(colour, say(f"employees.{name}")) for colour, name in parts.values()],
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

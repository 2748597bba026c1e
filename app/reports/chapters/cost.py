"""What the employer pays, year by year."""

from collections.abc import Iterator, Mapping, Sequence
from typing import Any

import numpy as np

from perenne.core.arrays import ratio
from perenne.reports.blocks import Block, Card, Chapter, Figure, Text, table_of, years_name
from perenne.reports.chapters.staff import mean_saving, shares
from perenne.reports.charts.drawing import Axis, round_ticks, year_axis
from perenne.reports.charts.plot import Plot
from perenne.reports.groups import periods
from perenne.studies.columns import rows_of
from perenne.studies.run import StudyResult
from perenne.studies.sections.cost import Cost
from perenne.studies.sections.cost.bonuses import AWARDS
from perenne.wording.language import Language

_SOURCES = {
    "mandatory": "navy",
    "abondement": "sky",
    "forfait_social": "orange",
    "excess_charges": "plum",
    "payroll_tax": "grey",
}
_YEARS_LISTED = {0, 1, 2, 3, 4, 9, 14, 19, 29}
_Rows = Sequence[Mapping[str, Any]]


def chapter(result: StudyResult, say: Language) -> Chapter:
    study, cost = result.study, result.cost
    years, first = rows_of(cost.table), cost.first_year
    spans = periods(cost.table["headcount"])
    rows = _means(years, spans)
    for row, span in zip(rows, spans, strict=True):
        row["period"] = years_name(study.date.year, span)
        row["headcount"] = years[span.start]["headcount"]
    sources = [key for key in _SOURCES if cost.table[key].any()]
    rate = study.assumptions.discount_rate
    own = study.has_own_saving
    figures = {
        "total": first,
        "share": first / study.workforce.salary.sum(),
        "each": first / len(study.workforce),
        "commitment": cost.commitment,
        "most": cost.maximum.first_year,
        "most_commitment": cost.maximum.commitment,
        "take_up": shares(study.assumptions.take_up, say),
        "saving": mean_saving(study.saving_rates[~own]),
        "discounting": say("cost.discounted" if rate else "cost.undiscounted", rate=rate),
    }
    blocks: list[Block] = [Text(say("cost.lead", **figures), "lead")]
    if cost.can_be_more:
        grounds = ["if_own", *["if_others"] * (not own.all())] if own.any() else ["if_saving"]
        said = [say(f"cost.{key}", **figures) for key in grounds] * study.plan.matches_saving
        if study.plan.matched_bonuses and cost.bonuses:
            bonuses = rows_of(cost.bonuses.table)[0]
            days = bonuses["rest_days"]  # which are all paid in, and are no bonus
            total = sum(bonuses[name] for name in AWARDS) - days
            invested = float(ratio(bonuses["paid_in"] - days, total))
            said.append(say("cost.if_invested", bonuses=total, invested=invested))
        blocks.append(Text(" ".join([*said, say("cost.most", **figures)])))
    if cost.table["total"].any():
        blocks.append(Text(" ".join(_taxes(result, say))))
    blocks += [Text(say.notice(notice)) for notice in cost.doubts if not notice.is_note]
    if cost.table["total"].any():
        listed = [row for row, span in zip(rows, spans, strict=True) if _YEARS_LISTED & set(span)]
        blocks += [
            _chart(cost, spans, sources, study.date.year, say),
            table_of(say, listed, ["period", "headcount", *sources, "total", "discounted"]),
            Text(say("cost.note"), "note"),
        ]
    blocks += map(Text, _remarks(cost, sources, say))
    lines = [say("cost.card_share", **figures), say("cost.card_commitment", **figures)]
    lines[1:1] = [say("cost.card_most", **figures)] * cost.can_be_more
    caption = say("cost.card_expected" if cost.can_be_more else "cost.card_caption")
    figure = say.show(first, "short_euros")
    card = Card(say("cost.card"), figure, caption, lines)
    return Chapter("cost", say("cost.title"), blocks, card)


def _means(years: _Rows, spans: Sequence[range]) -> list[dict[str, Any]]:
    return [{key: sum(years[n][key] for n in s) / len(s) for key in years[0]} for s in spans]


def _chart(cost: Cost, spans: list[range], sources: list[str], first: int, say: Language) -> Figure:
    rows = _means(rows_of(cost.table), spans)
    edges = [(first + span.start - 0.5, first + span.stop - 0.5) for span in spans]
    renewed = [row["total"] for row in _means(rows_of(cost.open.table), spans)]
    ticks = round_ticks([0, *renewed, *(row["total"] for row in rows)])
    plot = Plot(
        year_axis(say.label("year"), edges[0][0], edges[-1][1]),
        Axis(say("cost.axis"), ticks, lambda value: say.show(value, "short_euros")),
    )
    plot.columns(edges, [(_SOURCES[k], say.label(k), [row[k] for row in rows]) for k in sources])
    ends = [first + year for span in spans for year in (span[0], span[-1])]
    plot.curve("dashed", say("cost.open_curve"), ends, np.repeat(renewed, 2).tolist())
    return plot.figure(say("cost.chart"))


def _taxes(result: StudyResult, say: Language) -> Iterator[str]:
    """What is counted, and as plainly what is not."""
    cost, share = result.cost, result.study.employer.payroll_tax_share
    yield say("cost.headcount", headcount=cost.legal_headcount)
    if share:
        yield say("cost.payroll_tax", share=share, tax=cost.table["payroll_tax"][0])
    elif share is None:
        yield say("cost.no_payroll_tax")
    if not (net := cost.after_corporate_tax):
        yield say("cost.before_tax")
    elif net.rate:
        yield say("cost.after_tax", **net.to_data())


def _remarks(cost: Cost, sources: list[str], say: Language) -> Iterator[str]:
    if "excess_charges" in sources:
        yield say("cost.excess")
    if cost.commitment:
        yield say("cost.range", **cost.range.commitment)
        yield say("cost.open", commitment=cost.open.commitment, years=len(cost.table["year"]))
    if bonuses := cost.bonuses:
        yield say("cost.bonuses", **rows_of(bonuses.table)[0], commitment=bonuses.commitment)

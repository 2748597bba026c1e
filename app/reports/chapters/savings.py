"""How the capital grows, and what saving more would bring."""

from collections.abc import Mapping, Sequence
from typing import Any

from perenne.reports.blocks import Block, Chapter, Figure, Text
from perenne.reports.charts.drawing import Axis, round_ticks, year_axis
from perenne.reports.charts.plot import Plot
from perenne.reports.groups import SMALLEST_GROUP
from perenne.studies.run import StudyResult
from perenne.wording.language import Language

_Rows = Sequence[Mapping[str, Any]]


def chapter(result: StudyResult, say: Language) -> Chapter:
    everyone = result.savings.everyone
    blocks: list[Block] = [Text(say("savings.lead"), "lead")]
    if len(years := _years_to_show(everyone["capital"])) > 1:
        blocks += [_fan(years, result.study.date.year, say), Text(say("savings.fan_note"), "note")]
    blocks.append(saving_curve(everyone["replacement"], result.study.goal.replacement, say))
    return Chapter("savings", say("savings.title"), blocks)


def _years_to_show(years: _Rows) -> _Rows:
    """Five people at least are left in each, and none or five have gone since the one before."""
    kept = list(years[:1])
    for year in years[1:]:
        gone = kept[-1]["headcount"] - year["headcount"]
        if year["headcount"] >= SMALLEST_GROUP and not 0 < gone < SMALLEST_GROUP:
            kept.append(year)
    return kept


def _fan(years: _Rows, first: int, say: Language) -> Figure:
    x = [first + year["year"] for year in years]
    ticks = round_ticks([0, *(year["high"] for year in years)])
    y_axis = Axis(say("savings.fan_axis"), ticks, lambda value: say.show(value, "short_euros"))
    plot = Plot(year_axis(say.label("year"), x[0], x[-1]), y_axis, height=300)
    _draw_range(plot, x, years, say)
    return plot.figure(say("savings.fan"))


def saving_curve(points: _Rows, target: float | None, say: Language, height: int = 280) -> Figure:
    def write(value: float) -> str:
        return say.show(value, "rate")

    x = [point["rate"] for point in points]
    ends = [point[end] for point in points for end in ("low", "high")]
    plot = Plot(
        Axis(say("savings.curve_x"), round_ticks(x, 10), write),
        Axis(say("savings.curve_y"), round_ticks([*ends, target or ends[0]], height // 45), write),
        height=height,
    )
    _draw_range(plot, x, points, say)
    if target:
        plot.curve("dashed", say("savings.target", target=target), [x[0], x[-1]], [target] * 2)
    return plot.figure(say("savings.curve"))


def _draw_range(plot: Plot, x: Sequence[float], rows: _Rows, say: Language) -> None:
    low, median, high = ([row[level] for row in rows] for level in ("low", "median", "high"))
    plot.band(say("page.band"), x, low, high)
    plot.curve("navy", say("page.median"), x, median)

"""What the employer owes besides the plan."""

from collections.abc import Iterator

import numpy as np

from perenne.core.dates import month_of
from perenne.reports.blocks import Block, Chapter, Figure, Row, Table, Text, facts_of, table_of
from perenne.reports.charts.drawing import HALF, Axis, round_ticks, year_axis
from perenne.reports.charts.plot import Plot
from perenne.reports.groups import SMALLEST_GROUP, periods, runs
from perenne.studies.columns import rows_of
from perenne.studies.run import StudyResult
from perenne.studies.sections.liabilities.valued import Valued
from perenne.wording.language import Language

_FIGURES = (
    *("headcount", "obligation", "net_liability", "service_cost", "interest_cost", "premium"),
    *("levy", "contribution", "discount_rate", "duration", "first_year_rate", "level_rate"),
    *("indemnity_value", "branch_fund_value"),
)


def chapter(result: StudyResult, say: Language) -> Chapter:
    blocks: list[Block] = [Text(say("liabilities.lead"), "lead")]
    for name, valued in result.liabilities.promises.items():
        blocks += [Text(say.term(name), "heading"), *_promise(valued, result, say)]
        blocks += [Text(say.notice(remark), "note") for remark in valued.remarks]
    return Chapter("liabilities", say("liabilities.title"), blocks)


def _promise(valued: Valued, result: StudyResult, say: Language) -> Iterator[Block]:
    people = valued.tables["employees"]
    entitled = [np.count_nonzero(people.get(key, ())) for key in ("present_value", "branch_fund")]
    if valued.figures["headcount"] < SMALLEST_GROUP or any(
        0 < n < SMALLEST_GROUP for n in entitled
    ):
        yield Text(say("liabilities.withheld"), "note")
        return
    figures = {**valued.figures, **(valued.funding.rates if valued.funding else {})}
    flows = [] if figures.get("present_value") == 0 else [_flows(valued, result, say)]
    yield Row([facts_of(say, figures, _FIGURES), *flows])
    if figures.get("obligation"):
        rows = rows_of(valued.tables["sensitivity"])
        head, cells, _ = table_of(say, rows, ["discount_rate", "obligation"])
        rates, amounts = zip(head, *cells, strict=True)
        yield Table(rates, [amounts])


def _flows(valued: Valued, result: StudyResult, say: Language) -> Figure:
    """Yearly amounts, averaged over periods in which five members at least retire."""
    years, today = valued.tables["years"], result.study.date
    key = next(key for key in ("payments", "premium", "contribution") if key in years)
    months = month_of(valued.tables["employees"]["retirement_date"]) - month_of(today)
    last_year = np.clip((months - 1) // 12, 0, len(years[key]) - 1)
    leavers = np.bincount(last_year, minlength=len(years[key])).astype(float)
    if key == "payments":  # a year's payments go to its leavers, if any has a right to one
        paid = valued.tables["employees"]["present_value"] > 0
        spans = runs(np.bincount(last_year, paid, len(leavers)))
    else:
        spans = periods(leavers[::-1].cumsum()[::-1])
    heights = [float(years[key][span].mean()) for span in spans]
    edges = [(today.year + span.start - 0.5, today.year + span.stop - 0.5) for span in spans]
    x = year_axis(say.label("year"), edges[0][0], edges[-1][1])
    y = Axis(say("cost.axis"), round_ticks([0, *heights], 4), lambda v: say.show(v, "short_euros"))
    plot = Plot(x._replace(ticks=x.ticks[:: 1 + len(x.ticks) // 7]), y, HALF, 230)
    plot.columns(edges, [("navy", "", heights)])
    return plot.figure(say(f"liabilities.{key}"))

"""Whether the plan is lawful, and its grids against the legal floors."""

from collections.abc import Iterator, Sequence
from itertools import groupby, pairwise

from perenne.core.model.findings import Finding, Floor, Reminder
from perenne.core.model.plan import Plan
from perenne.reports.blocks import Block, Card, Chapter, Entries, Entry, Figure, Row, Text
from perenne.reports.chapters.basis import concerned
from perenne.reports.charts.drawing import THIRD, Axis, round_ticks
from perenne.reports.charts.plot import Plot
from perenne.reports.groups import SMALLEST_GROUP
from perenne.studies.run import StudyResult
from perenne.studies.sections.compliance import KEYS, Compliance
from perenne.wording.language import Language
from perenne.wording.prices import price_of

_TONES = {
    "breach": "bad",
    "lost_exemption": "bad",
    "upcoming": "warning",
    "lost_advantage": "warning",
    "undetermined": "",
}
_MOST_GRIDS = 9


def chapter(result: StudyResult, say: Language) -> Chapter:
    study, compliance = result.study, result.compliance
    card = _card(compliance, say)
    verdict = "unlawful" if compliance.breaches else "not_exempt" if compliance.faults else "lawful"
    blocks: list[Block] = [Text(say(f"compliance.{verdict}", date=study.date), "lead")]
    for kind in KEYS:
        if findings := compliance.of_kind(kind):
            entries = [_entry(finding, result, say) for finding in findings]
            blocks += [Text(say.term(kind), "heading"), Entries(entries, _TONES[kind])]
    if items := [reminder(item, say) for item in compliance.checklist]:
        blocks += [Text(say("compliance.checklist"), "heading"), Entries(items)]
    if charts := list(_grids(compliance.floors, study.plan, say))[:_MOST_GRIDS]:
        blocks += [Text(say("compliance.grids"), "heading"), Text(say("compliance.note"), "note")]
        blocks += [Row(charts[n : n + 3], 3) for n in range(0, len(charts), 3)]
    return Chapter("compliance", say("compliance.title"), blocks, card)


def sentences(finding: Finding, say: Language) -> tuple[str, str]:
    """Its message and its remedy, with no one's own figures."""
    if finding.wording is None:
        return finding.message, finding.remedy
    message, remedy = map(say.notice, finding.wording)
    return f"{message}.", f"{remedy}."


def reminder(item: Reminder, say: Language) -> Entry:
    doubt = f" ({say.term('unconfirmed')})" if item.unconfirmed else ""
    return Entry(say.either(item.message, item.french), "", item.reference + doubt)


def _card(compliance: Compliance, say: Language) -> Card:
    counts = {kind: len(compliance.of_kind(kind)) for kind in KEYS}
    breaches = counts.pop("breach")
    lines = [say(f"compliance.{kind}", count=count) for kind, count in counts.items() if count]
    if breaches:
        first = sentences(compliance.breaches[0], say)[0]
        figure = say("compliance.breaches" if breaches > 1 else "compliance.one", count=breaches)
        return Card(
            say("compliance.card"), figure, say("compliance.to_mend"), [first, *lines], "bad"
        )
    if lost := compliance.lost_exemptions:
        figure, first = say("compliance.exemption"), sentences(lost[0], say)[0]
        return Card(
            say("compliance.card"), figure, say("compliance.as_pay"), [first, *lines[1:]], "bad"
        )
    tone = "warning" if counts["undetermined"] or counts["upcoming"] else "good"
    lines = lines or [say("compliance.clear")]
    return Card(
        say("compliance.card"), say("compliance.none"), say("compliance.found"), lines, tone
    )


def _entry(finding: Finding, result: StudyResult, say: Language) -> Entry:
    message, remedy = sentences(finding, say)
    people = concerned(len(finding.people), len(result.study.workforce), say)
    # A price for a few people would give their pay away.
    if not 0 < len(finding.people) < SMALLEST_GROUP:
        message = " ".join([message, *price_of(finding, say)])
    return Entry(message, f"{people} {remedy}".strip(), finding.reference)


def _grids(floors: Sequence[Floor], plan: Plan, say: Language) -> Iterator[Figure]:
    """The default grid first. Time runs to the right, towards retirement."""
    farthest = max((floor.above for floor in floors), default=0) + 5
    x = Axis(say("compliance.x"), round_ticks((0, farthest), 5, 1)[::-1], "{:g}".format)
    y = Axis(say("compliance.y"), round_ticks((0, 1), 5), lambda value: say.show(value, "rate"))
    ordered = sorted(floors, key=lambda floor: floor.grid != plan.default_grid)
    for name, group in groupby(ordered, lambda floor: floor.grid):
        steps, plot = list(group), Plot(x, y, THIRD, 200)
        spans = list(pairwise([x.ticks[0], *(step.above for step in steps)]))
        plot.columns(spans, [("sky", say("compliance.held"), [step.held for step in steps])])
        minima = [step.minimum for step in steps for _ in range(2)]
        plot.curve("dashed", say("compliance.floor"), [end for s in spans for end in s], minima)
        key = "compliance.default" if name == plan.default_grid else "compliance.grid"
        yield plot.figure(say(key, name=name, profile=say.term(plan.grids[name].profile)))

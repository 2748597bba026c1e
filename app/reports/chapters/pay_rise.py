"""Where an employer's euro goes: as pay, as abondement, as mandatory contribution."""

from perenne.reports.blocks import Block, Chapter, Text, group_name, table_of
from perenne.reports.charts.bars import Bar, bar_chart
from perenne.reports.charts.drawing import Axis, round_ticks
from perenne.reports.groups import pooled_rows
from perenne.studies.run import StudyResult
from perenne.wording.language import Language

FORMS = ("salary", "abondement", "mandatory")
_PARTS = {
    "net": "navy",
    "exit_tax": "sky",
    "income_tax": "plum",
    "employee_levies": "orange",
    "employer_charges": "grey",
}


def chapter(result: StudyResult, say: Language) -> Chapter:
    everyone = result.pay_rise.everyone
    if not (forms := [form for form in FORMS if everyone[form]]):
        return Chapter("pay_rise", say("pay_rise.title"), [Text(say("pay_rise.unknown"))])

    def write(share: float) -> str:
        return say.show(100 * share, "euros")

    bars = [Bar(say.label(f"as_{form}"), [everyone[form][p] for p in _PARTS]) for form in forms]
    ticks = round_ticks([1, *(sum(min(value, 0) for value in bar.values) for bar in bars)], 10)
    series = [(style, say.label(part)) for part, style in _PARTS.items()]
    axis = Axis(say("pay_rise.axis"), ticks, write)
    blocks: list[Block] = [
        Text(say("pay_rise.lead"), "lead"),
        bar_chart(say("pay_rise.chart"), bars, series, axis, inside=write),
    ]
    keys = [f"as_{form}" for form in forms]
    kept = [
        row | {f"as_{form}": 100 * row[form]["net"] if row[form] else None for form in forms}
        for row in result.pay_rise.categories
    ]
    if len(rows := pooled_rows(kept, keys)) > 1:
        rows = [row | {"category": group_name(say, row["category"])} for row in rows]
        table = table_of(say, rows, ["category", *keys])
        blocks.append(table._replace(head=[say("pay_rise.kept"), *table.head[1:]]))
    blocks.append(Text(say("pay_rise.note", amount=result.pay_rise.amount), "note"))
    return Chapter("pay_rise", say("pay_rise.title"), blocks)

"""How far the results move when one assumption does."""

from collections.abc import Iterator, Mapping, Sequence

from perenne.core.model.mandatory import is_paid
from perenne.reports.blocks import Block, Chapter, Figure, Table, Text
from perenne.reports.charts.bars import Bar, bar_chart
from perenne.reports.charts.drawing import Axis, round_ticks
from perenne.studies.run import StudyResult
from perenne.studies.sections.sensitivities import Row
from perenne.wording.language import MISSING, Language, wording

_CHANGES = {
    "commitment": "euros",
    "employer_replacement": "fine_points",
    "annuity_real": "euros",
    "total_replacement": "points",
}
_MOST_BARS, _MOST_ROWS = 10, 60


def chapter(result: StudyResult, say: Language) -> Chapter:
    section = result.sensitivities
    variants, base = [v for v in section.variants if v.lawful is not False], section.base
    del variants[_MOST_ROWS:]
    rows = [[say("sensitivities.base"), *(say.show(base[k], say.column(k)[1]) for k in _CHANGES)]]
    rows += [[name_of(variant, say), *_changes(variant, say)] for variant in variants]
    blocks: list[Block] = [
        Text(say("sensitivities.lead"), "lead"),
        *_tornado("commitment", variants, base, say),
        *_tornado("employer_replacement", variants, base, say),
        Table(
            [say.label("variant"), *(say(f"sensitivities.of_{k}") for k in _CHANGES)],
            rows,
            "based small",
        ),
        Text(say("sensitivities.note", scenarios=section.scenarios), "note"),
    ]
    study = result.study
    is_own = any(name.startswith("payment_") for name in study.workforce.facts)
    if is_own or is_paid(study.assumptions.voluntary_amount):
        blocks.append(Text(say("sensitivities.own"), "note"))
    return Chapter("sensitivities", say("sensitivities.title"), blocks)


def name_of(variant: Row, say: Language) -> str:
    factor, value = variant.factor, variant.value
    if f"{factor}_{value}" in wording("report")["variants"]:
        return say(f"variants.{factor}_{value}")
    if factor not in wording("report")["variants"]:
        return f"{factor} {variant.variant}"
    shift = ""
    if not isinstance(value, str):
        shift = say.signed(round(100 * value, 6), "number")
    name = say(f"variants.{factor}", value=value, shift=shift)
    return say("sensitivities.unlawful", name=name) if variant.lawful is False else name


def _changes(variant: Row, say: Language) -> Iterator[str]:
    for key, unit in _CHANGES.items():
        if not variant.change:
            yield say("sensitivities.unavailable")
        else:
            yield say.signed(change, unit) if (change := variant.change[key]) else MISSING


def _tornado(
    key: str, variants: Sequence[Row], base: Mapping[str, float], say: Language
) -> Iterator[Figure]:
    """The largest moves, as shares of the base figure."""
    moved = [(v, v.change[key]) for v in variants if base[key] and v.change and v.change[key]]
    if largest := sorted(moved, key=lambda pair: -abs(pair[1]))[:_MOST_BARS]:
        moves = {name_of(variant, say): change / base[key] for variant, change in largest}
        bars = [
            Bar(name, (min(move, 0), max(move, 0)), say.signed(move, "percent"))
            for name, move in moves.items()
        ]
        ticks = round_ticks([0, *moves.values()], 8)
        axis = Axis(say("sensitivities.axis"), ticks, lambda value: say.signed(value, "rate"))
        series = [("orange", ""), ("navy", "")]
        yield bar_chart(say(f"sensitivities.{key}"), bars, series, axis, pitch=23)

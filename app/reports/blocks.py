"""What a page is made of. All text here is plain: the template escapes it."""

from collections.abc import Iterable, Mapping, Sequence
from typing import Any, NamedTuple, TypeAlias

from perenne.reports.groups import OTHERS
from perenne.wording.language import Language


class Text(NamedTuple):
    text: str
    style: str = ""  # "lead", "note" or "heading"


class Table(NamedTuple):
    head: Sequence[str]
    rows: Sequence[Sequence[str]]
    # "totalled": the last row sums up; "based": the first is the base; "words": no figures
    style: str = ""


class Figure(NamedTuple):
    title: str
    svg: str
    legend: Sequence[tuple[str, str]] = ()  # a style of the stylesheet, and what it stands for


class Entry(NamedTuple):
    text: str
    detail: str = ""
    source: str = ""


class Entries(NamedTuple):
    entries: Sequence[Entry]
    tone: str = ""  # "good", "warning" or "bad"


class Card(NamedTuple):
    """One headline figure, and what it means."""

    title: str
    figure: str
    caption: str
    lines: Sequence[str] = ()
    tone: str = ""


class Row(NamedTuple):
    """Blocks side by side."""

    blocks: "Sequence[Block]"
    columns: int = 2


Block: TypeAlias = Text | Table | Figure | Entries | Card | Row


class Chapter(NamedTuple):
    anchor: str
    title: str
    blocks: Sequence[Block]
    card: Card | None = None  # for the first screen


def table_of(
    say: Language, rows: Iterable[Mapping[str, Any]], keys: Sequence[str], style: str = ""
) -> Table:
    """Rows of a result, under the headings and in the units of wording/keys.toml."""
    labels, units = zip(*map(say.column, keys), strict=True)
    cells = [
        [say.show(row[key], unit) for key, unit in zip(keys, units, strict=True)] for row in rows
    ]
    return Table(labels, cells, style)


def facts_of(say: Language, figures: Mapping[str, Any], keys: Iterable[str]) -> Table:
    """Those of some figures that are given, one a line."""
    given = [(*say.column(key), figures[key]) for key in keys if figures.get(key) is not None]
    return Table((), [(label, say.show(value, unit)) for label, unit, value in given], "facts")


def group_name(say: Language, name: str) -> str:
    return say("page.others") if name == OTHERS else name


def ages_name(say: Language, low: int | None, high: int | None) -> str:
    shape = (("between", "over"), ("under", "any_age"))[low is None][high is None]
    return say(f"staff.{shape}", low=low, last=high and high - 1, high=high)


def years_name(first_year: int, period: range) -> str:
    start, end = first_year + period[0], first_year + period[-1]
    return f"{start}–{end}" if end > start else str(start)

"""Horizontal bars: stacked, or on both sides of zero."""

from collections.abc import Callable, Sequence
from typing import NamedTuple

from perenne.reports.blocks import Figure
from perenne.reports.charts.drawing import FULL, Axis, line, rectangle, svg, text

_LETTER = 6.8  # the width of a letter, on the generous side
_LONGEST_NAME = 40


class Bar(NamedTuple):
    name: str
    values: Sequence[float]  # one for each series; those below zero stack leftwards
    end: str = ""  # written to the right of the chart
    range: tuple[float, float] | None = None


def bar_chart(
    title: str,
    bars: Sequence[Bar],
    series: Sequence[tuple[str, str]],
    axis: Axis,
    *,
    inside: Callable[[float], str] | None = None,
    range_name: str = "",
    width: int = FULL,
    pitch: int = 36,
) -> Figure:
    """`series` are styles and names. `inside` writes a value on its bar, where it fits."""
    names = [_cut(bar.name) for bar in bars]
    left = max(map(len, names)) * _LETTER + 16
    right = width - max(len(bar.end) for bar in bars) * _LETTER - 28
    x, floor = axis.scale(left, right), len(bars) * pitch + 6
    shapes = [text((left + right) / 2, floor + 40, axis.title, "axis middle")]
    for tick in axis.ticks:
        shapes.append(line([(x(tick), 0), (x(tick), floor)], "grid" if tick else "base"))
        shapes.append(text(x(tick), floor + 18, axis.write(tick), "middle"))
    for rank, (name, bar) in enumerate(zip(names, bars, strict=True)):
        y, half = (rank + 0.5) * pitch + 3, pitch * 0.36
        shapes += [text(left - 10, y + 4, name, "name end"), text(width, y + 4, bar.end, "sum end")]
        reached = {True: 0.0, False: 0.0}
        for (style, _), value in zip(series, bar.values, strict=True):
            if not value:
                continue
            start = reached[value > 0]
            reached[value > 0] += value
            span = (x(start), x(start + value))
            shapes.append(rectangle(span, (y - half, y + half), style))
            words = inside(value) if inside else ""
            is_crossed = bar.range is not None and start + value > bar.range[0]
            if words and not is_crossed and abs(span[1] - span[0]) > len(words) * _LETTER + 4:
                shapes.append(text(sum(span) / 2, y + 4, words, f"on-{style} middle"))
        if bar.range:
            low, high = map(x, bar.range)
            whisker = [(low, y - 5), (low, y + 5), (low, y), (high, y), (high, y - 5)]
            shapes.append(line([*whisker, (high, y + 5)], "curve whisker"))
    legend = [*series, ("curve whisker", range_name)]
    drawn = svg(title, width, floor + 46, shapes)
    return Figure(title, drawn, [(style, name) for style, name in legend if name])


def _cut(name: str) -> str:
    return name if len(name) <= _LONGEST_NAME else f"{name[: _LONGEST_NAME - 1]}…"

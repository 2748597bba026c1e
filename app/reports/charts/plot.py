"""Columns, curves and ranges against two axes."""

from collections.abc import Iterable, Sequence

from perenne.reports.blocks import Figure
from perenne.reports.charts.drawing import FULL, Axis, dot, line, rectangle, svg, text

_LEFT, _RIGHT, _TOP, _BOTTOM = 64, 24, 32, 46


class Plot:
    """Marks are drawn in the order in which they are added."""

    def __init__(self, x: Axis, y: Axis, width: int = FULL, height: int = 320) -> None:
        self._size, right, floor = (width, height), width - _RIGHT, height - _BOTTOM
        self._x, self._y = x.scale(_LEFT, right), y.scale(floor, _TOP)
        self._legend: dict[str, str] = {}
        self._shapes = [
            text(0, 13, y.title, "axis"),
            text((_LEFT + right) / 2, height - 5, x.title, "axis middle"),
            line([(_LEFT, floor), (right, floor)], "base"),
        ]
        for tick in y.ticks:
            at = self._y(tick)
            self._shapes.append(text(_LEFT - 8, at + 4, y.write(tick), "end"))
            self._shapes.append(line([(_LEFT, at), (right, at)], "grid"))
        for tick in x.ticks:
            at = self._x(tick)
            self._shapes.append(text(at, floor + 20, x.write(tick), "middle"))
            self._shapes.append(line([(at, floor), (at, floor + 5)], "base"))

    def columns(
        self,
        spans: Sequence[tuple[float, float]],
        stack: Iterable[tuple[str, str, Sequence[float]]],
    ) -> None:
        """`stack` is a style, a name and heights for each layer, from the bottom."""
        tops = [0.0] * len(spans)
        for style, name, heights in stack:
            self._legend[style] = name
            for rank, ((start, end), height) in enumerate(zip(spans, heights, strict=True)):
                x = (self._x(start) + 1, self._x(end) - 1)
                y = (self._y(tops[rank]), self._y(tops[rank] + height))
                self._shapes.append(rectangle(x, y, style))
                tops[rank] += height

    def band(
        self, name: str, x: Sequence[float], low: Sequence[float], high: Sequence[float]
    ) -> None:
        outline = self._points(x, low) + self._points(x, high)[::-1]
        self._legend["band"] = name
        self._shapes.append(line(outline, "band", "polygon"))

    def curve(self, style: str, name: str, x: Sequence[float], y: Sequence[float]) -> None:
        self._legend[f"curve {style}"] = name
        self._shapes.append(line(self._points(x, y), f"curve {style}"))

    def dots(
        self, style: str, name: str, x: Sequence[float], y: Sequence[float], radius: float = 4
    ) -> None:
        self._legend[f"dot {style}"] = name
        self._shapes += [dot(*point, radius, f"dot {style}") for point in self._points(x, y)]

    def figure(self, title: str) -> Figure:
        legend = [(style, name) for style, name in self._legend.items() if name]
        return Figure(title, svg(title, *self._size, self._shapes), legend)

    def _points(self, x: Sequence[float], y: Sequence[float]) -> list[tuple[float, float]]:
        return [(self._x(across), self._y(up)) for across, up in zip(x, y, strict=True)]

"""Axes, and the few shapes that every chart is drawn with."""

from collections.abc import Callable, Iterable
from html import escape
from math import ceil, floor, log10
from typing import NamedTuple

FULL, HALF, THIRD = 880, 424, 272  # widths at which text comes out the same size in any row


class Axis(NamedTuple):
    """It runs from the first of its ticks to the last, unless it has a `span`."""

    title: str
    ticks: list[float]
    write: Callable[[float], str]
    span: tuple[float, float] | None = None

    def scale(self, start: float, end: float) -> Callable[[float], float]:
        low, high = self.span or (self.ticks[0], self.ticks[-1])
        return lambda value: start + (value - low) / (high - low) * (end - start)


def round_ticks(values: Iterable[float], about: int = 6, least_step: float = 0) -> list[float]:
    """Round numbers that reach past the values on both sides."""
    known = [value for value in values if value == value] or [0]
    low, high = min(known), max(known)
    rough = max((high - low if high - low > 1e-9 else abs(high) or 1) / about, least_step)
    size = 10 ** floor(log10(rough))
    step = next(size * factor for factor in (1, 2, 5, 10) if size * factor >= rough * (1 - 1e-9))
    first, last = floor(low / step + 1e-9), ceil(high / step - 1e-9)
    return [round(step * n, 12) for n in range(first, max(last, first + 1) + 1)]


def year_axis(title: str, first: float, last: float) -> Axis:
    ticks = [year for year in round_ticks((first, last), 10, 1) if first <= year <= last]
    return Axis(title, ticks, "{:.0f}".format, (first, last))


def svg(title: str, width: int, height: float, shapes: Iterable[str]) -> str:
    return (
        f'<svg viewBox="0 0 {width} {height:.0f}" role="img" aria-label="{escape(title)}">'
        f"{''.join(shapes)}</svg>"
    )


def text(x: float, y: float, words: str, style: str = "") -> str:
    return f'<text x="{x:.1f}" y="{y:.1f}" class="{style}">{escape(words)}</text>'


def rectangle(x: tuple[float, float], y: tuple[float, float], style: str) -> str:
    width, height = abs(x[1] - x[0]), abs(y[1] - y[0])
    return (
        f'<rect x="{min(x):.1f}" y="{min(y):.1f}" width="{width:.1f}" height="{height:.1f}" '
        f'class="{style}"/>'
    )


def line(points: Iterable[tuple[float, float]], style: str, shape: str = "polyline") -> str:
    return f'<{shape} points="{" ".join(f"{x:.1f},{y:.1f}" for x, y in points)}" class="{style}"/>'


def dot(x: float, y: float, radius: float, style: str) -> str:
    return f'<circle cx="{x:.1f}" cy="{y:.1f}" r="{radius}" class="{style}"/>'

"""Whether a value laid over a rule is of a kind with the rule's own, as formulas expect."""

from collections.abc import Iterator, Mapping, Sequence
from itertools import pairwise

from perenne.core.rules.bands import Band, Bands
from perenne.core.rules.rule import Content, Rule


def misfit(rule: Rule, content: Content, own: Sequence[Content]) -> tuple[str, str] | None:
    """The fault and its remedy, if there is one. `own` are the values declared with the rule."""
    if not own:
        return None
    shapes = {_shape(value) for value in own}
    if _shape(content) not in shapes:
        message = f"must be {' of '.join(min(shapes))}, like the rule's other values"
        return message, f"Copy the shape that `perenne rules new` gives for {rule.name}"
    return _hole(rule, content, own) or _thousandth(rule, content, own[-1])


def _shape(content: Content) -> tuple[str, ...]:
    if isinstance(content, Bands):
        return ("a list of bands", *_shape(content.bands[0].value))
    if isinstance(content, Mapping):
        return ("a table of names", *_shape(next(iter(content.values()))))
    return ()


def _hole(rule: Rule, content: Content, own: Sequence[Content]) -> tuple[str, str] | None:
    """Scales are published as "to 11,600, from 11,601", which would leave a euro in no band."""
    for depth, band, following in _joints(content):
        if band.high != following.low:
            theirs = [(a, b) for value in own for d, a, b in _joints(value) if d == depth]
            if theirs and all(a.high == b.low for a, b in theirs):
                end, start = [*band.bounds.values()][-1], next(iter(following.bounds.values()))
                message = f"leaves out each {rule.by[depth]} between {end} and {start}"
                return message, f"Write `above = {end}` in place of `from = {start}`"
    return None


def _joints(content: Content, depth: int = 0) -> Iterator[tuple[int, Band, Band]]:
    """Each band with the next, in a table and in those inside it."""
    if isinstance(content, Bands):
        yield from ((depth, *pair) for pair in pairwise(content.bands))
    for inner in _inner(content):
        yield from _joints(inner, depth + 1)


def _thousandth(rule: Rule, content: Content, last: Content) -> tuple[str, str] | None:
    """TOML reads 49.020, with a point between thousands, as 49 euros and 2 cents."""
    new, old = (max(_amounts(rule, value), default=0) for value in (content, last))
    if isinstance(new, float) and old / 2 < new * 1000 < old * 2:
        message = f"{new:.3f} is about a thousandth of the rule's last figure, {old}"
        return message, f"Write thousands without a point: {new * 1000:.0f}"
    return None


def _amounts(rule: Rule, content: Content) -> Iterator[float]:
    """The figures that may run into thousands: euros, and the bounds of bands."""
    if isinstance(content, Bands):
        bounds = (bound for band in content.bands for bound in band.bounds.values())
        yield from (bound for bound in bounds if isinstance(bound, int | float))
    elif rule.unit.is_money and isinstance(content, int | float):
        yield content
    for inner in _inner(content):
        yield from _amounts(rule, inner)


def _inner(content: Content) -> list[Content]:
    if isinstance(content, Bands):
        return [band.value for band in content.bands]
    return list(content.values()) if isinstance(content, Mapping) else []

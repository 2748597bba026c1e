"""The single figures inside a value, so that tables can be shown and compared line by line."""

from collections.abc import Iterator, Mapping
from typing import Any

from attrs import frozen

from perenne.core.rules.bands import Band, Bands
from perenne.core.rules.rule import Rule

_LOW, _HIGH = (
    {"at": "from", "from": "from", "above": "above"},
    {"at": "to", "to": "to", "below": "below"},
)


@frozen
class Cell:
    """One figure in two values. `key` says where it stands; None is a figure that one lacks."""

    key: str
    before: Any
    after: Any


def cells(rule: Rule, before: Any, after: Any, keys: tuple[str, ...] = ()) -> Iterator[Cell]:
    """Two contents side by side. Bands are cut wherever either table has a bound."""
    if rule.unit.record and not keys:
        before, after = (side and _as_tables(rule.plain(side)) for side in (before, after))
    sample = before if after is None else after
    if isinstance(sample, Mapping):
        old, new = (side if isinstance(side, Mapping) else {} for side in (before, after))
        for name in {**old, **new}:
            yield from cells(rule, old.get(name), new.get(name), (*keys, name))
    elif isinstance(sample, Bands):
        for one in _padded(before):
            for other in _padded(after):
                if label := _overlap(one, other):
                    where = f"{rule.by[len(keys)].replace('_', ' ')} {label}"
                    yield from cells(rule, one.value, other.value, (*keys, where))
    elif sample is not None:
        yield Cell(", ".join(keys), before, after)


def _as_tables(terms: Any) -> Any:
    """A branch's terms, with the items of each list numbered."""
    if isinstance(terms, dict):
        return {name: _as_tables(item) for name, item in terms.items()}
    if isinstance(terms, list) and all(isinstance(item, dict) for item in terms):
        return {str(rank): _as_tables(item) for rank, item in enumerate(terms, start=1)}
    return tuple(map(str, terms)) if isinstance(terms, list) else terms


def written(rule: Rule, figure: Any) -> str:
    """A figure as it is typed in a ruleset, or "none"."""
    if figure is None:
        return "none"
    if isinstance(figure, tuple):
        return ", ".join(figure)
    return str(figure).lower() if isinstance(figure, bool) else str(rule.plain(figure))


def _padded(table: Any) -> list[Band]:
    """The bands, with empty ones to cover the keys on either side."""
    if not isinstance(table, Bands):
        return [Band(None)]
    bands = list(table.bands)
    low, high = _side(bands[0], _LOW), _side(bands[-1], _HIGH)
    if low:
        bands.insert(0, Band(None, below=low.get("from"), to=low.get("above")))
    if high:
        bands.append(Band(None, above=high.get("to"), from_=high.get("below")))
    return bands


def _side(band: Band, words: Mapping[str, str]) -> dict[str, Any]:
    return {words[word]: bound for word, bound in band.bounds.items() if word in words}


def _overlap(one: Band, other: Band) -> str:
    """The keys that two bands share, in words; empty if there are none."""
    starts = max(one, other, key=lambda band: band.edges[0])
    ends = min(one, other, key=lambda band: band.edges[1])
    if starts.edges[0] >= ends.edges[1]:
        return ""
    bounds = _side(starts, _LOW) | _side(ends, _HIGH)
    if starts.low == ends.high:
        return str(bounds["from"])
    return " ".join(f"{word} {bound}" for word, bound in bounds.items()) or "any"

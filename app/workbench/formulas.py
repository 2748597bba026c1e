"""The formulas of a law, and where those of two laws differ."""

from collections.abc import Iterator
from datetime import date
from typing import Annotated

from attrs import frozen

from perenne.core.rules.formulas import CitedFormula, Enacted
from perenne.core.rules.law import Law
from perenne.core.shapes import Inline, Key, Shaped


@frozen
class FormulaRow(Shaped):
    cited: Inline[CitedFormula]
    title: str
    arguments: tuple[str, ...]
    builds_on: str | None  # the plugin whose formula it calls


@frozen
class FormulaList(Shaped):
    formulas: tuple[FormulaRow, ...]


def list_formulas(law: Law) -> FormulaList:
    """Each step of the law that is code, with its formulas by date."""
    return FormulaList(
        tuple(
            FormulaRow(
                one.cited,
                chain[0].formula.title,
                tuple(chain[0].arguments),
                one.builds_on.plugin.name if one.builds_on else None,
            )
            for chain in law.formulas.values()
            for one in chain
        )
    )


@frozen
class FormulaChange(Shaped):
    """From `start`, a step is computed by `after` in place of `before`. None is no such step."""

    name: str
    start: Annotated[date, Key("from")]
    before: CitedFormula | None
    after: CitedFormula | None


def coming_formulas(law: Law, start: date, end: date) -> Iterator[FormulaChange]:
    for name, chain in law.formulas.items():
        for one in chain[1:]:
            if start < one.start <= end and one.beneath:
                yield FormulaChange(name, one.start, one.beneath.cited, one.cited)


def differing_formulas(before: Law, after: Law, first: date = date.min) -> Iterator[FormulaChange]:
    for name in sorted({*before.formulas, *after.formulas}):
        chains = [law.formulas.get(name, ()) for law in (before, after)]
        # A step that both laws have can differ only where a reform comes in.
        starts = {one.start for chain in chains for one in chain[int(all(chains)) :]}
        for day in sorted({max(start, first) for start in starts}):
            old, new = (_on(chain, day) for chain in chains)
            if _code(old) != _code(new):
                was, now = (one.cited if one else None for one in (old, new))
                yield FormulaChange(name, day, was, now)


def _on(chain: tuple[Enacted, ...], day: date) -> Enacted | None:
    return next((one for one in reversed(chain) if one.start <= day or not one.rank), None)


def _code(one: Enacted | None) -> list[object]:
    return [(e.plugin.name, e.plugin.code, e.rank and e.start) for e in one.chain] if one else []

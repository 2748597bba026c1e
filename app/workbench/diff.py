"""What changes in the law: as time passes, or from one version of it to another."""

from collections.abc import Iterator
from datetime import date, timedelta
from typing import Annotated, Any, TypeAlias

from attrs import frozen

from perenne.core.dates import add_years
from perenne.core.errors import require
from perenne.core.rules.law import Law
from perenne.core.rules.rule import Rule, Value
from perenne.core.shapes import Hidden, Key, Shaped, Shown, parts
from perenne.workbench.cells import Cell, cells
from perenne.workbench.formulas import FormulaChange, coming_formulas, differing_formulas

_DAY = timedelta(days=1)

_IDENTITY = ("fingerprint", "code_fingerprint", "known_on", "plugins")
LawBefore: TypeAlias = Annotated[Law, parts(*_IDENTITY, under="before")]
LawAfter: TypeAlias = Annotated[Law, parts(*_IDENTITY, under="after")]


@frozen
class Change(Shaped):
    """From `start`, a rule says `after` in place of `before`. None is no value at all."""

    rule: Annotated[Rule, parts("name as rule", "title", "unit.name as unit")]
    start: Annotated[date, Key("from")]
    before: Hidden[Value | None]
    after: Hidden[Value | None]

    @property
    def cells(self) -> list[Cell]:
        """The figures that differ."""
        old, new = (value.content if value else None for value in (self.before, self.after))
        return [cell for cell in cells(self.rule, old, new) if cell.before != cell.after]

    @property
    def _before(self) -> Annotated[dict[str, Any] | None, Key(shape="RuleEntry")]:
        return self.rule.entry(self.before) if self.before else None

    @property
    def _after(self) -> Annotated[dict[str, Any] | None, Key(shape="RuleEntry")]:
        return self.rule.entry(self.after) if self.after else None

    @property
    def _cells(self) -> Shown[list[Cell]]:
        written = self.rule.plain
        return [Cell(cell.key, written(cell.before), written(cell.after)) for cell in self.cells]


@frozen
class LawDiff(Shaped):
    """`expected` are yearly figures that fall due in the period, and are not known yet."""

    before: LawBefore
    after: LawAfter
    start: Annotated[date | None, Key("from")]
    end: Annotated[date | None, Key("to")]
    changes: tuple[Change, ...]
    formulas: tuple[FormulaChange, ...]
    expected: tuple[str, ...] = ()

    @property
    def code(self) -> Annotated[list[str], Key("plugin_code")]:
        """The plugins that bring code to one law only, or other code to each."""
        old, new = (
            {(p.name, p.code) for p in law.applied if p.hooks} for law in (self.before, self.after)
        )
        return sorted({name for name, _ in old ^ new})

    @property
    def tables(self) -> Annotated[list[str], Key("mortality_tables")]:
        """The mortality tables that differ."""
        old, new = (
            {(n, t.digest) for n, t in law.tables.items()} for law in (self.before, self.after)
        )
        return sorted({name for name, _ in old ^ new})


def diff_dates(law: Law, start: date | None = None, end: date | None = None) -> LawDiff:
    """Each change after `start`, up to `end`: by default, in the next twelve months."""
    start = start or law.known_on
    end = end or (add_years(start, 1) if start.year < date.max.year else date.max)
    _require_in_order(start, end)
    steps = (
        Change(rule, day, rule.value_on(day - _DAY), rule.value_on(day))
        for rule in law.rules.values()
        for day in _turning_points(rule)
        if start < day <= end
    )
    expected = tuple(
        rule.name
        for rule in law.rules.values()
        if rule.grows_with
        and (index := rule.index_on(end)) is not None
        and rule.is_held(index, end)
    )
    changes = _in_order(step for step in steps if step.cells)
    return LawDiff(law, law, start, end, changes, tuple(coming_formulas(law, start, end)), expected)


def diff_laws(
    before: Law, after: Law, start: date | None = None, end: date | None = None
) -> LawDiff:
    """Where two versions of the law differ, at any time or within a period."""
    first, last = start or date.min, end or date.max
    _require_in_order(first, last)
    changes = (
        change
        for name, rule in {**before.rules, **after.rules}.items()
        for change in _differences(rule, before.rules.get(name), after.rules.get(name), first)
        if change.start <= last
    )
    formulas = tuple(f for f in differing_formulas(before, after, first) if f.start <= last)
    return LawDiff(before, after, start, end, _in_order(changes), formulas)


def _differences(rule: Rule, old: Rule | None, new: Rule | None, first: date) -> Iterator[Change]:
    days = {day for side in (old, new) if side for day in _turning_points(side)}
    for day in sorted({max(day, first) for day in days}):
        before, after = (side.value_on(day) if side else None for side in (old, new))
        change = Change(rule, day, before, after)
        # An indexed amount is projected from its last date, so restating it is a change too.
        if change.cells or (rule.grows_with and before and after and before.start != after.start):
            yield change


def _turning_points(rule: Rule) -> set[date]:
    ends = {value.until + _DAY for value in rule.values if value.until and value.until < date.max}
    return ends | {value.start for value in rule.values}


def _in_order(changes: Iterator[Change]) -> tuple[Change, ...]:
    return tuple(sorted(changes, key=lambda change: (change.start, change.rule.name)))


def _require_in_order(start: date, end: date) -> None:
    require(start <= end, "--to", f"{end} is before {start}", "Give an earlier date with --from")

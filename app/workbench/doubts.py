"""What looks wrong in a value that the law would still load."""

from collections.abc import Iterator
from datetime import date, timedelta

from perenne.core.errors import some
from perenne.core.rules.rule import Rule, Value
from perenne.workbench.cells import Cell, cells, written

# The largest step that passes without a word: as a share of the figure, or outright.
_USUAL_SHARE = {"rate": 0.5, "factor": 0.5, "PASS": 0.5, "quarters": 0.1}
_USUAL_OTHER_SHARE = 0.2
_USUAL_STEP = {"age": 3, "growth": 0.06}
_USUAL_NOTICE = 15  # years between a text and its effect


def doubts(
    rule: Rule, value: Value, beneath: Rule | None, today: date
) -> Iterator[tuple[str, str]]:
    """`beneath` is the rule as it would be without the folder under check."""
    index = rule.values.index(value)
    replaced = beneath.value_on(value.start) if beneath else None
    if replaced and replaced.start == value.start:
        earlier: Value | None = replaced
        if replaced.content == value.content and replaced.reference == value.reference:
            yield "repeats the value in force", "Enter the new date, value and reference"
            return
        if not replaced.unconfirmed:
            message = f"replaces the value that {replaced.plugin} sets from {value.start}"
            yield message, "Unless it is a correction, change `from`"
    else:
        earlier = rule.values[index - 1] if index else None
    if replaced and replaced.reference == value.reference and replaced.content != value.content:
        yield "cites the same text as the value before", "Cite the text that changes it"
    for later in rule.values[index + 1 : index + 2] if beneath else ():
        if later.plugin != value.plugin and not value.until and not rule.grows_with:
            message = f"holds only until {later.start}, when a value of {later.plugin} takes over"
            yield message, "Add a value from that date too, if it should go on"
    if beneath and value.start.year > today.year + _USUAL_NOTICE:
        yield f"applies only from {value.start.year}", "Check the year"
    end = value.until
    if beneath and end and end < date.max:
        after = end + timedelta(days=1)
        if beneath.value_on(after) and not rule.value_on(after):
            message = f"leaves the rule with no value after {end}: the earlier one does not return"
            yield message, f"Add the value that applies from {after}"
    if earlier is None:
        return
    figures = list(cells(rule, earlier.content, value.content))
    if beneath and (lost := [cell.key for cell in figures if cell.after is None]):
        yield f"no longer gives a figure for {some(lost, 3)}", "A value replaces the whole table"
    for cell in [cell for cell in figures if _leaps(rule, cell)][:1]:
        step = f"from {written(rule, cell.before)} to {written(rule, cell.after)}"
        where = f" for {cell.key}" if cell.key else ""
        yield f"an implausible jump {step}{where}", f"Check it, and its unit ({rule.unit.name})"


def _leaps(rule: Rule, cell: Cell) -> bool:
    if not all(type(figure) in (int, float) for figure in (cell.before, cell.after)):
        return False
    step, unit = abs(cell.after - cell.before), rule.unit.name
    if unit in _USUAL_STEP:
        return bool(step > _USUAL_STEP[unit])
    return bool(cell.before and step > cell.before * _USUAL_SHARE.get(unit, _USUAL_OTHER_SHARE))

"""Whether rules keep to the relations that they state, as `at_most`."""

from collections.abc import Iterator, Mapping

from perenne.core.errors import suggest
from perenne.core.rules.rule import Rule, Value
from perenne.workbench.cells import cells, written


def unsound(rule: Rule, name: str, rules: Mapping[str, Rule]) -> tuple[str, str] | None:
    """Why a rule cannot be held against the one of that name."""
    if name not in rules:
        return f"there is no rule {name}", suggest(name, rules)
    if (rule.unit, rule.by) != (rules[name].unit, rules[name].by) or rule.unit.kind is tuple:
        return f"{name} has another unit, or other keys", "Name a rule of the same shape"
    return None


def excesses(low: Rule, high: Rule) -> Iterator[tuple[Value, Value, tuple[str, str]]]:
    """Each pair of values in force together, where that of `low` is the higher."""
    for day in sorted({value.start for value in (*low.values, *high.values)}):
        if (own := low.value_on(day)) and (bound := high.value_on(day)):
            for cell in cells(low, own.content, bound.content):
                if None not in (cell.before, cell.after) and cell.before > cell.after:
                    where = f" for {cell.key}" if cell.key else ""
                    message = (
                        f"from {day}, {low.name} ({written(low, cell.before)}) exceeds "
                        f"{high.name} ({written(low, cell.after)}){where}"
                    )
                    yield own, bound, (message, "Check whether the text changes both")
                    break

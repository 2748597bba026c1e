"""Changes in the law, as text or Markdown."""

import re
from collections.abc import Iterator

from perenne.core.rules.law import Law
from perenne.workbench.cells import written
from perenne.workbench.diff import Change, LawDiff


def as_text(diff: LawDiff) -> Iterator[str]:
    yield _title(diff)
    for change in diff.changes:
        rule = change.rule
        yield f"\n{change.start}  {rule.name}: {rule.title} ({rule.unit.name})"
        for key, before, after in _rows(change):
            yield f"  {key}{': ' if key else ''}{before} -> {after}"
        yield f"  {_source(change)}"
    yield from (f"\n{note}" for note in _notes(diff))


def as_markdown(diff: LawDiff) -> Iterator[str]:
    yield f"# {_escaped(_title(diff))}"
    if diff.changes:
        yield "\n| From | Rule | For | Before | After | Source |\n|---|---|---|---|---|---|"
    for change in diff.changes:
        rule = f"{change.rule.title} ({change.rule.name}, {change.rule.unit.name})"
        for rank, row in enumerate(_rows(change)):
            cells = ("", "", *row, "") if rank else (str(change.start), rule, *row, _source(change))
            yield f"| {' | '.join(map(_escaped, cells))} |"
    yield from (f"\n{_escaped(note)}" for note in _notes(diff))


def describe(law: Law) -> str:
    return f"known on {law.known_on}, with {', '.join(law.plugins)}"


def _title(diff: LawDiff) -> str:
    period = "".join(f" {w} {day}" for w, day in (("from", diff.start), ("to", diff.end)) if day)
    if diff.before is diff.after:
        return f"Changes{period}, as known on {diff.after.known_on}"
    return (
        f"Changes{period} between the law {describe(diff.before)}, and that {describe(diff.after)}"
    )


def _rows(change: Change) -> list[tuple[str, str, str]]:
    rule = change.rule
    rows = [(c.key, written(rule, c.before), written(rule, c.after)) for c in change.cells]
    if not rows and change.before and change.after:
        return [("the same figures", f"dated {change.before.start}", f"dated {change.after.start}")]
    return rows


def _source(change: Change) -> str:
    if not (value := change.after):
        return "No value applies."
    return f"{value.reference} [{value.plugin}{', unconfirmed' if value.unconfirmed else ''}]"


def _notes(diff: LawDiff) -> Iterator[str]:
    for change in diff.formulas:
        before, after = (
            f"{one.reference} [{one.plugin}]" if one else "none"
            for one in (change.before, change.after)
        )
        yield f"From {change.start}, the formula {change.name}: {before} -> {after}"
    if not diff.changes:
        yield "No figure changes." if diff.formulas else "No rule changes."
    if diff.code:
        yield f"Plugins whose code differs: {', '.join(diff.code)}."
    if diff.tables:
        yield f"Mortality tables that differ: {', '.join(diff.tables)}."
    if diff.expected:
        yield f"Yearly figures due by then, and not yet known: {', '.join(diff.expected)}."


def _escaped(text: str) -> str:
    """Users' text stays text. An underscore inside a word is no markup."""
    return re.sub(r"([\\`*|<>\[\]&]|\b_|_\b)", r"\\\1", " ".join(text.splitlines()))

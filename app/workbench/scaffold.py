"""A new folder of rules. Until it is edited it restates the law, and so changes no result."""

from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any

from attrs import frozen

from perenne.core.errors import InputError, Problem
from perenne.core.files.toml_writer import key, pairs
from perenne.core.rules.bands import Bands
from perenne.core.rules.folder import EXAMPLES, MANIFEST
from perenne.core.rules.rule import Rule, Value
from perenne.core.shapes import Shaped
from perenne.loading.choice import LawChoice
from perenne.reports.files import write_files
from perenne.workbench.lookup import find_rule

_MANIFEST = """\
# What this folder is. It applies to any command that is given --rules and its path.
{name}title = ""            # in a few words, as "Décret 2027-12: new ceiling"
published = {today}  # the day on which the text came out
status = "proposed"   # "enacted" once it is law
requires = []         # other folders of yours whose values this one replaces
"""
_RULES = """\
# For each rule, change three lines:
#   from       the first day on which the new value applies, as 2027-01-01
#   value      with a decimal point and no spaces; 20% is 0.2
#   reference  the text that sets it
# Earlier values stay in force before that day. For a second date, copy the whole [[...]] block.
# Add `unconfirmed = true` until you have seen the official text: results will then say so.
"""
_NO_RULE = """
# Find a rule's name with `perenne rules list WORDS`, then remove the # signs below.
# [[the.rule.values]]
# from = {today}
# reference = ""
# value = 0
"""
_EXAMPLES = """\
# Cases that prove the new values: `perenne rules test` runs them.
# Set each date, source and expected figure from the text itself, never from Perenne's output.
# `perenne rules test --calculations` lists what else can be computed, such as a whole pension.
"""


@frozen
class DraftReform(Shaped):
    folder: Path
    files: tuple[Path, ...]


def draft_reform(choice: LawChoice, folder: str | Path, rules: Sequence[str] = ()) -> DraftReform:
    """Write a commented reform, filled in with the present values of some rules."""
    folder = Path(folder)
    stack, name = choice.stack(), folder.resolve().name
    if folder.exists() and not (folder.is_dir() and not any(folder.iterdir())):
        raise InputError(Problem("exists already", "Choose another name", str(folder)))
    if name in stack.found:
        raise InputError(Problem(f"a plugin {name} exists already", "Choose another name"))
    law, today = stack.law(), stack.known_on
    chosen = [find_rule(law, rule) for rule in dict.fromkeys(rules)]
    present = [(r, r.value_on(today) or (r.values[-1] if r.values else None)) for r in chosen]
    blocks = "".join(_block(rule, value) for rule, value in present)
    texts = {
        MANIFEST: _MANIFEST.format(name=pairs({"name": name}), today=today),
        "rules.toml": _RULES + (blocks or _NO_RULE.format(today=today)),
        EXAMPLES: _EXAMPLES + "".join(_example(rule, value) for rule, value in present if value),
    }
    files = write_files(folder, {file: text.encode() for file, text in texts.items()})
    return DraftReform(folder, tuple(files))


def _block(rule: Rule, value: Value | None) -> str:
    by = f", by {' and '.join(rule.by)}" if rule.by else ""
    notes = [rule.title, rule.title_en, f"In {rule.unit.name}{by}. {rule.unit.advice}."]
    if rule.by:
        notes.append("A value replaces the whole table: keep the lines that do not change.")
    heading = f"[[{'.'.join(map(key, rule.name.split('.')))}.values]]"
    if value is None:
        return _comment(
            [*notes, "It has no value yet.", heading, "from =", 'reference = ""', "value ="]
        )
    notes += [
        f"A later value is known, from {later.start} ({later.plugin})."
        for later in rule.values
        if later.start > value.start
    ]
    entry = {
        "from": value.start,
        "until": value.until,
        "reference": value.reference,
        "unconfirmed": value.unconfirmed or None,
        "value": rule.plain(value.content),
    }
    return f"{_comment(notes)}{heading}\n{pairs(entry)}"


def _comment(notes: list[str]) -> str:
    return "\n" + "".join(f"# {line}\n" for note in notes for line in note.splitlines())


def _example(rule: Rule, value: Value) -> str:
    keys: list[Any] = []
    content: Any = value.content
    while isinstance(content, Bands | Mapping):
        if isinstance(content, Bands):
            band = content.bands[-1]
            inside = [band.bounds[word] for word in ("at", "from", "to") if word in band.bounds]
            keys.append(inside[0] if inside else _within(band.above, band.below))
            content = band.value
        else:
            keys.append(next(iter(content)))
            content = content[keys[-1]]
    example = {
        "title": rule.title,
        "source": value.reference,
        "date": value.start,
        "calculation": "rule",
        "inputs": {"name": rule.name} | ({"keys": keys} if keys else {}),
        "expected": {"value": rule.plain(content)},
    }
    return f"\n[[example]]\n{pairs(example)}"


def _within(above: Any, below: Any) -> Any:
    """A number or a date inside a band that leaves out its own bounds."""
    if above is None and below is None:
        return 0
    if above is not None and below is not None:
        return above + (below - above) / 2
    bound, step = (above, 1) if below is None else (below, -1)
    return bound + step * getattr(bound, "resolution", 1)

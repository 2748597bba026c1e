"""`perenne rules list`, `get`, `formulas` and `export`."""

import sys
from collections.abc import Sequence
from datetime import date
from itertools import groupby
from pathlib import Path
from typing import Any

import click

from perenne.cli.console import print_json, print_table
from perenne.cli.options import DATE, LawChoice, format_option, reads_law
from perenne.core.rules.rule import Rule, Value
from perenne.workbench.cells import cells, written
from perenne.workbench.lookup import RuleValue, get_rule, list_rules

_on_option = click.option("--on", type=DATE, help="When it applies; by default the known-on date.")


@click.command("list")
@click.argument("words", nargs=-1)
@_on_option
@format_option()
@reads_law
def list_(choice: LawChoice, words: Sequence[str], on: date | None, output: str) -> None:
    """List the rules, or search them by French or English words."""
    found = list_rules(choice.load(), " ".join(words), on)
    if output == "json":
        print_json(found.to_data())
    elif found.rules:
        rows = (
            (r.name, r.title, _summary(r, r.value_on(found.on)), r.unit.name) for r in found.rules
        )
        print_table("", ("Rule", "Title", f"On {found.on}", "Unit"), rows, left=4)
    else:
        meant = " ".join(f'Did you mean "{words}"?' for words in found.suggestions)
        print(f"No rule matches. {meant or 'Try fewer words: a rule must hold them all.'}")


def _summary(rule: Rule, value: Value | None) -> str:
    if value and rule.unit.record:
        return "terms"
    if value and rule.by:
        return f"by {', '.join(rule.by)}"
    return written(rule, value.content if value else None)


@click.command()
@click.argument("name")
@_on_option
@click.option("--born", type=DATE, help="For a rule by birth date.")
@click.option("--key", "keys", multiple=True, help="For a table: a name, or a number in a band.")
@click.option("--history", is_flag=True, help="Show every value, even with --on, --born or --key.")
@format_option()
@reads_law
def get(
    choice: LawChoice,
    name: str,
    on: date | None,
    born: date | None,
    keys: Sequence[str],
    history: bool,
    output: str,
) -> None:
    """Show a rule's value on a date, or its whole history, with references."""
    found = get_rule(choice, name, on, born, keys)
    if output == "json":
        print_json(found.to_data())
        return
    rule = found.rule
    print(f"{name}: {rule.title}" + (f" / {rule.title_en}" if rule.title_en else ""))
    if history or not (on or born or keys):
        for value in rule.values:
            print(f"  {_source(value)}\n{_figures(rule, value.content, '    ')}")
        print()
    _print_value(found, len(keys) + bool(born))


def _print_value(found: RuleValue, depth: int) -> None:
    if found.reading is None:
        print(f"No value on {found.on}.")
        return
    rule, heading = found.rule, f"({found.rule.unit.name}) on {found.on}"
    if depth < len(rule.by) or rule.unit.record:
        print(f"Table {heading}\n{_figures(rule, found.content, '  ', depth)}")
    else:
        print(f"{written(rule, found.content)} {heading}")
    print(_source(found.reading.value))
    if found.reading.status == "held":
        print("No later value is known: this one is held.")
    if found.reading.value.unconfirmed:
        print("This value could not be confirmed.")
    if found.reading.value.note:
        print(f"Note: {found.reading.value.note}")


def _source(value: Value) -> str:
    until = f" to {value.until}" if value.until else ""
    marks = [value.plugin]
    marks += [f"published {value.published}"] * (value.published != value.start)
    marks += ["unconfirmed"] * value.unconfirmed
    return f"From {value.start}{until}: {value.reference} [{', '.join(marks)}]"


def _figures(rule: Rule, content: Any, indent: str, depth: int = 0) -> str:
    return "\n".join(
        indent + f"{cell.key.lstrip(', ')}: {written(rule, cell.after)}".removeprefix(": ")
        for cell in cells(rule, None, content, ("",) * depth)
    )


@click.command()
@format_option()
@reads_law
def formulas(choice: LawChoice, output: str) -> None:
    """List the steps of the law that are code, which a plugin can replace from a date."""
    from perenne.workbench.formulas import list_formulas

    found = list_formulas(choice.load())
    if output == "json":
        print_json(found.to_data())
        return
    for name, rows in groupby(found.formulas, lambda row: row.cited.name):
        first, *_ = dated = list(rows)
        print(f"{name}({', '.join(first.arguments)})\n  {first.title}")
        for row in dated:
            marks = row.cited.plugin + (f", on top of {row.builds_on}" if row.builds_on else "")
            print(f"  From {row.cited.start}: {row.cited.reference} [{marks}]")
        print()


@click.command()
@click.option("--out", type=Path, metavar="FILE", help="Where to write; by default, print it.")
@format_option()
@reads_law
def export(choice: LawChoice, out: Path | None, output: str) -> None:
    """Write the law as one TOML file, for any command to replay with --law FILE."""
    from perenne.workbench.export import export_law

    exported = export_law(choice.load())
    if out:
        exported.write(out, choice.export)
    if output == "json":
        print_json(exported.heading | {"file": str(out)} if out else exported.to_data())
    elif out:
        print(f"Wrote {out}, fingerprint {exported.heading['fingerprint']}.")
    else:
        sys.stdout.buffer.write(exported.text.encode())

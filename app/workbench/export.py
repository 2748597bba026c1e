"""The resolved law as one TOML file, which `load_law(export=...)` reads back."""

import re
from pathlib import Path
from typing import Annotated, Any

import numpy as np
from attrs import frozen

from perenne.core.actuarial.mortality import MortalityTable
from perenne.core.arrays import Floats
from perenne.core.errors import InputError, Problem
from perenne.core.files.text import read_bytes
from perenne.core.files.toml_writer import key, pairs
from perenne.core.rules.law import Law
from perenne.core.rules.rule import Rule
from perenne.core.shapes import Key, Shaped
from perenne.loading.export import HEADING
from perenne.reports.files import write_files
from perenne.version import VERSION

_PREFACE = "# The law as Perenne resolved it. Replay with --law FILE. Edited figures are refused.\n"
_MARKS = re.compile(rb'(?:fingerprint|digest) = "\w+"')


@frozen
class ExportedLaw(Shaped):
    heading: Annotated[dict[str, Any], Key(inline=True, shape="ExportHeading")]
    text: Annotated[str, Key("toml")]

    def write(self, path: Path, source: Path | None = None) -> None:
        """It replaces only an export of the same law: a quote may rest on any other."""
        if path.is_file() and _MARKS.findall(read_bytes(path)) != _MARKS.findall(
            self.text.encode()
        ):
            message = "exists, and is no export of these figures and this code"
            raise InputError(Problem(message, "Choose another name, or delete it", str(path)))
        write_files(path.parent, {path.name: self.text.encode()}, [source] if source else [])


def export_law(law: Law) -> ExportedLaw:
    heading = {
        "format": 1,
        "version": VERSION,
        "fingerprint": law.fingerprint,
        "known_on": law.known_on,
        "plugins": list(law.plugins),
        "formulas": [plugin.name for plugin in law.applied if plugin.hooks],
        "code": {
            plugin.name: {"origin": plugin.origin, "digest": plugin.code}
            for plugin in law.applied
            if plugin.hooks and not plugin.is_bundled
        },
    }
    parts = [f"{_PREFACE}\n[{HEADING}]\n{pairs(heading)}"]
    parts += [_rule(rule) for rule in law.rules.values()]
    parts += [_table(table) for table in law.tables.values()]
    return ExportedLaw(heading, "\n".join(parts))


def _rule(rule: Rule) -> str:
    entries = [
        {name: item for name, item in rule.entry(value).items() if item or name == "value"}
        for value in rule.values
    ]
    table = {
        "title": rule.title,
        "title_en": rule.title_en or None,
        "unit": rule.unit.name,
        "by": list(rule.by) or None,
        "grows_with": rule.grows_with,
        "at_most": list(rule.at_most) or None,
        "checked": rule.checked,  # it decides which values are projected
        "values": entries,
    }
    return f"[{key(rule.name)}]\n{pairs(table)}"


def _table(table: MortalityTable) -> str:
    path = f"{HEADING}.mortality.{key(table.name)}"
    text = f"[{path}]\n{pairs({'reference': table.reference})}"
    if table.first_generation is None:
        return text + pairs(_row(table.lx[0]))
    rows = {str(year): _row(lx) for year, lx in enumerate(table.lx, table.first_generation)}
    return f"{text}\n[{path}.generations]\n{pairs(rows)}"


def _row(lx: Floats) -> dict[str, Any]:
    first_age = int(np.isnan(lx).sum())
    survivors = np.trim_zeros(lx[first_age:], "b").tolist()
    return {
        "first_age": first_age,
        "survivors": " ".join(repr(alive).removesuffix(".0") for alive in survivors),
    }

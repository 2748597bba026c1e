"""Worked examples: cases in TOML, kept beside the rules that they prove."""

import datetime
from collections.abc import Mapping
from pathlib import Path
from typing import Any

from attrs import frozen

from perenne.core.calculation import Calculation
from perenne.core.files.structure import structure
from perenne.core.files.toml_file import TomlFile
from perenne.core.rules.reader import LawReader
from perenne.core.rules.ruleset import EXAMPLES


@frozen
class Example:
    title: str
    source: str
    date: datetime.date
    calculation: str
    inputs: Mapping[str, Any]
    expected: Mapping[str, Any]
    tolerance: float = 0.0


@frozen
class _Examples:
    example: tuple[Example, ...]


def read_examples(folder: Path) -> list[tuple[TomlFile, int, Example]]:
    files = [TomlFile.read(path) for path in sorted(folder.rglob(f"*{EXAMPLES}"))]
    return [
        (file, rank, example)
        for file in files
        for rank, example in enumerate(structure(file.data, _Examples, file).example)
    ]


def differences(file: TomlFile, rank: int, example: Example, law: LawReader) -> dict[str, Any]:
    """The figures found, where they are not those expected."""
    calculation: Calculation = law.source.named("perenne_calculations")[example.calculation]
    inputs: Any = structure(example.inputs, calculation.inputs, file, ("example", rank, "inputs"))
    found = calculation.run(inputs, example.date, law)
    return {
        name: found.get(name)
        for name, expected in example.expected.items()
        if not _agree(found.get(name), expected, example.tolerance)
    }


def _agree(found: Any, expected: Any, tolerance: float) -> bool:
    if isinstance(found, int | float) and isinstance(expected, int | float):
        return abs(found - expected) <= tolerance + 1e-9
    return bool(found == expected)

"""Worked examples: cases in TOML, kept beside the rules that they prove."""

import datetime
from collections.abc import Mapping
from pathlib import Path
from typing import TYPE_CHECKING, Any

from attrs import field, frozen

from perenne.core.bounds import an_amount
from perenne.core.errors import InputError, PerenneError, Problem, require, suggest
from perenne.core.files.structure import structure
from perenne.core.files.toml_file import TomlFile

if TYPE_CHECKING:
    from perenne.core.rules.reader import LawReader


@frozen
class Example:
    """`refused` is a part of the error expected, for a case that the law does not allow."""

    title: str
    source: str
    date: datetime.date
    calculation: str
    inputs: Mapping[str, Any]
    expected: Mapping[str, Any] = field(factory=dict)
    tolerance: float = field(default=0.0, validator=an_amount)
    refused: str = ""
    known_on: datetime.date | None = None
    with_: tuple[str, ...] = ()
    without: tuple[str, ...] = ()

    def __attrs_post_init__(self) -> None:
        require(self.source.strip(), "source", "is empty", "Say where the figures come from")
        remedy = "Give either the figures expected, or `refused` and a part of the error"
        require(bool(self.expected) != bool(self.refused), "expected", "proves nothing", remedy)


@frozen
class _Examples:
    example: tuple[Example, ...] = ()


def read_example_file(path: Path) -> list[tuple[TomlFile, int, Example]]:
    file = TomlFile.read(path)
    return [(file, *case) for case in enumerate(structure(file.data, _Examples, file).example)]


def differences(file: TomlFile, rank: int, example: Example, law: "LawReader") -> dict[str, Any]:
    """The figures found, where they are not those expected."""
    from perenne.workbench.calculations import calculations

    at, known = ("example", rank), calculations(law.source)
    if (name := example.calculation) not in known:
        fault = f"there is no calculation {name!r}", suggest(name, known)
        raise InputError(file.problem((*at, "calculation"), *fault))
    inputs: Any = structure(example.inputs, known[name].inputs, file, (*at, "inputs"))
    try:
        found = known[name].run(inputs, example.date, law)
    except PerenneError as error:
        if example.refused:
            return {} if example.refused in str(error) else {"refused": str(error)}
        raise InputError(*(_placed(problem, file, rank) for problem in error.problems)) from None
    if example.refused:
        return {"refused": None}
    if unknown := [figure for figure in example.expected if figure not in found]:
        message = f"is not a figure of {name}"
        raise InputError(
            *(file.problem((*at, "expected", f), message, suggest(f, found)) for f in unknown)
        )
    return {
        figure: _plain(found[figure])
        for figure, expected in example.expected.items()
        if not _agree(_plain(found[figure]), expected, example.tolerance)
    }


def _placed(problem: Problem, file: TomlFile, rank: int) -> Problem:
    return file.problem(("example", rank), str(problem).removesuffix("."))


def _plain(figure: Any) -> Any:
    """A calculation may give numpy's numbers."""
    return figure.tolist() if hasattr(figure, "tolist") else figure


def _agree(found: Any, expected: Any, tolerance: float) -> bool:
    if isinstance(found, int | float) and isinstance(expected, int | float):
        return abs(found - expected) <= tolerance + 1e-9
    if isinstance(found, list | tuple) and isinstance(expected, list):
        pairs = zip(found, expected, strict=False)
        return len(found) == len(expected) and all(_agree(*pair, tolerance) for pair in pairs)
    if isinstance(found, Mapping) and isinstance(expected, Mapping):
        return found.keys() == expected.keys() and all(
            _agree(found[name], expected[name], tolerance) for name in found
        )
    return bool(found == expected)

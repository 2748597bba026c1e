"""Running worked examples, each under the law that it asks for."""

from collections.abc import Callable, Iterator
from functools import cache
from pathlib import Path
from typing import Annotated

from attrs import evolve, frozen

from perenne.core.errors import InputError, PerenneError, Problem, require, suggest
from perenne.core.files.toml_file import TomlFile
from perenne.core.rules.folder import EXAMPLES, condition, example_files, rule_files
from perenne.core.rules.law import Law
from perenne.core.rules.plugin import requirements
from perenne.core.rules.reading import Reading
from perenne.core.shapes import Hidden, Key, Shaped, Shown, parts
from perenne.loading.choice import LawChoice
from perenne.workbench.examples import Example, differences, read_example_file


@frozen
class Outcome(Shaped):
    example: Annotated[Example, parts("title", "source")]
    file: str
    failures: tuple[Problem, ...]
    readings: Hidden[tuple[Reading, ...]] = ()

    @property
    def passed(self) -> Shown[bool]:
        return not self.failures


@frozen
class ExampleRun(Shaped):
    outcomes: Annotated[tuple[Outcome, ...], Key("examples")]
    warnings: tuple[str, ...] = ()

    @property
    def failed(self) -> Shown[int]:
        return sum(bool(outcome.failures) for outcome in self.outcomes)

    @property
    def passed(self) -> Shown[int]:
        return len(self.outcomes) - self.failed


def run_examples(
    choice: LawChoice, folder: str | Path | None = None, plugin: str | None = None
) -> ExampleRun:
    """Run a folder's examples with its rules on; or else those of a plugin, or of every plugin."""
    require(not (folder and plugin), "--plugin", "goes without a folder", "Give one of the two")
    folder = Path(folder) if folder else None
    if folder and rule_files(folder):
        choice = evolve(choice, rules=(*choice.rules, folder))
    load = cache(LawChoice.load)
    law = load(choice)
    files = [(path, choice) for path in example_files(folder)] if folder else _files(choice, plugin)
    outcomes = tuple(
        _run(*case, chosen, load) for path, chosen in files for case in read_example_file(path)
    )
    if not outcomes:
        remedy = f"Write an [[example]] in a file whose name ends in {EXAMPLES}"
        raise InputError(Problem("no examples found", remedy, str(folder or plugin or "")))
    own = [n for n, paths in choice.stack().folders.items() if folder in paths] if folder else []
    read = {(r.rule.name, r.value.start) for outcome in outcomes for r in outcome.readings}
    warnings = tuple(
        f"No example reads {rule.name} from {value.start}."
        for rule in law.rules.values()
        for value in rule.values
        if value.plugin in own and (rule.name, value.start) not in read
    )
    return ExampleRun(outcomes, warnings)


def _files(choice: LawChoice, only: str | None) -> Iterator[tuple[Path, LawChoice]]:
    """Each plugin's examples, with that plugin on. Those under with/NAME/ have NAME on too."""
    stack = choice.stack()
    found = stack.found
    available = [name for name in found if requirements(name, found).isdisjoint(choice.without)]
    if only:
        require(only in available, "--plugin", f"no plugin {only!r}", suggest(only, available))

    def having(*names: str) -> LawChoice:
        more = [name for name in names if name not in stack.folders]
        return evolve(choice, with_plugins=(*choice.with_plugins, *more))

    for name in [only] if only else available:
        for folder in having(name).stack().folders[name]:
            for path in example_files(folder):
                also = [other] if (other := condition(path, folder)) else []
                if set(also) <= set(available):
                    yield path, having(name, *also)


def _run(
    file: TomlFile, rank: int, example: Example, choice: LawChoice, load: Callable[[LawChoice], Law]
) -> Outcome:
    choice = evolve(
        choice,
        known_on=example.known_on or choice.known_on,
        with_plugins=(*choice.with_plugins, *example.with_),
        without=(*choice.without, *example.without),
    )
    at = ("example", rank)
    try:
        reader = load(choice).reader()
        wrong = differences(file, rank, example, reader)
    except PerenneError as error:
        placed = (p if p.file else file.problem(at, p.message, p.remedy) for p in error.problems)
        return Outcome(example, file.name, tuple(placed))
    if example.refused:
        message = f"expected an error with {example.refused!r}, found"
        failures = [
            file.problem((*at, "refused"), f"{message} {e or 'none'}") for e in wrong.values()
        ]
    else:
        failures = [
            file.problem(
                (*at, "expected", name), f"expected {example.expected[name]}, found {found}"
            )
            for name, found in wrong.items()
        ]
    return Outcome(example, file.name, tuple(failures), tuple(reader.readings))

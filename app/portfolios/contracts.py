"""The contracts of a portfolio: a name for each study."""

from collections import Counter
from collections.abc import Iterable, Iterator, Mapping
from pathlib import Path
from typing import TypeAlias

from perenne.core.errors import InputError, Problem, require
from perenne.studies.inputs.study import Study

Contract: TypeAlias = str | Path | Study
Studies: TypeAlias = Contract | Iterable[str | Path] | Mapping[str, Contract]


def named(studies: Studies) -> dict[str, Contract]:
    contracts: dict[str, Contract]
    if isinstance(studies, Study):
        contracts = {studies.employer.name or "study": studies}
    elif isinstance(studies, Mapping):
        contracts = {str(name): study for name, study in studies.items()}
    else:
        contracts = _by_path([studies] if isinstance(studies, str | Path) else list(studies))
    require(contracts, "studies", "there is none", "Give study files, or a folder of them")
    return contracts


def _by_path(paths: list[str | Path]) -> dict[str, Contract]:
    """A file given twice is one contract. Two files of one name are told apart by their paths."""
    are_paths = all(isinstance(path, str | Path) for path in paths)
    require(are_paths, "studies", "a list takes only paths", "Give studies as {name: study}")
    found: dict[Path, tuple[str, Path]] = {}
    for path in map(Path, paths):
        for name, file in _in_folder(path) if path.is_dir() else [(_short(path), path)]:
            found.setdefault(file.resolve(), (name, file))
    uses = Counter(name for name, _ in found.values())
    return {name if uses[name] == 1 else file.as_posix(): file for name, file in found.values()}


def _in_folder(folder: Path) -> Iterator[tuple[str, Path]]:
    files = [
        file.relative_to(folder)
        for file in sorted(folder.rglob("*"))
        if file.suffix.lower() == ".toml"
    ]
    files = [file for file in files if not any(part.startswith(".") for part in file.parts)]
    if not files:
        raise InputError(Problem("holds no study file", "Put .toml files in it", str(folder)))
    for file in files:
        above = file.parent.parent if file.stem == "study" else file.parent
        yield (above / _short(folder / file)).as_posix(), folder / file


def _short(file: Path) -> str:
    """Both acme.toml and acme/study.toml are the contract acme."""
    return (file.stem == "study" and file.parent.resolve().name) or file.stem

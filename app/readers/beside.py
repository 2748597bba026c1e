"""The files that a study names: beside its own file, or handed over in memory."""

from collections.abc import Mapping
from pathlib import Path

from attrs import define, field

from perenne.core.errors import InputError, Problem, suggest
from perenne.readers.source import MemoryFile, Source


@define
class Beside:
    """With no `folder`, a name never reaches the disk: settings from a stranger are then safe."""

    folder: Path | None
    files: Mapping[str, bytes]
    paths: list[Path] = field(factory=list)  # those handed out, which no output may replace

    def __call__(self, name: str) -> Source:
        if name in self.files:
            return MemoryFile(name, self.files[name])
        if self.folder is None:
            remedy = suggest(name, self.files) if self.files else "Give it with the settings"
            raise InputError(Problem("is not among the files given", remedy, name))
        self.paths.append(self.folder / name)
        return self.paths[-1]

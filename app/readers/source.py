"""Where bytes come from: a path, or memory."""

import io
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from pathlib import Path
from typing import Any, BinaryIO, TypeAlias

from attrs import field, frozen

from perenne.core.errors import InputError, PerenneError, Problem
from perenne.core.files.text import decode
from perenne.core.files.toml_file import TomlFile
from perenne.core.typecheck import checked
from perenne.readers import limits


@checked
@frozen
class MemoryFile:
    """A file that is not on disk, such as an upload. Its name only serves in messages."""

    name: str
    data: bytes = field(repr=False)

    def __str__(self) -> str:
        return self.name


Source: TypeAlias = str | Path | MemoryFile


def toml_of(source: Source | Mapping[str, Any]) -> TomlFile:
    """A file of settings, or the same as a dict."""
    if isinstance(source, Mapping):
        return TomlFile("", dict(source))
    if isinstance(source, MemoryFile):
        return TomlFile.parse(decode(source.data, source.name), source.name)
    return TomlFile.read(Path(source))


@contextmanager
def opened(source: Source) -> Iterator[BinaryIO]:
    """A stream that can be rewound, of a size within the limit."""
    if isinstance(source, MemoryFile):
        limits.check(len(source.data), limits.FILE_BYTES, "bytes", source.name)
        yield io.BytesIO(source.data)
        return
    path = Path(source)
    try:
        with path.open("rb") as file:
            limits.check(path.stat().st_size, limits.FILE_BYTES, "bytes", str(source))
            yield file if path.is_file() else _drained(file, str(source))
    except OSError as error:
        message = f"cannot be read ({error.strerror})"
        raise InputError(Problem(message, "Check the path", str(source))) from None


def rewindable(source: Source) -> Source:
    """The same file, able to be opened twice, which a pipe is not."""
    if isinstance(source, MemoryFile) or Path(source).is_file() or Path(source).is_dir():
        return source
    with opened(source) as stream:
        return MemoryFile(str(source), stream.read())


@contextmanager
def damage_refused(name: str, message: str) -> Iterator[None]:
    """Around a library that unpacks a file: a damaged one makes it fail in any way, even panic."""
    try:
        yield
    except (PerenneError, KeyboardInterrupt, SystemExit):
        raise
    except BaseException:
        raise InputError(Problem(message, "Save it again, without a password", name)) from None


def _drained(pipe: BinaryIO, name: str) -> BinaryIO:
    copy = io.BytesIO()
    while block := pipe.read(2**20):
        copy.write(block)
        limits.check(copy.tell(), limits.FILE_BYTES, "bytes", name)
    copy.seek(0)
    return copy

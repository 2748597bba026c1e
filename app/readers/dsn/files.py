"""Finding declarations: in a file, a folder or a zip, which is never unpacked to disk."""

import re
import zipfile
from collections.abc import Iterator
from itertools import islice
from pathlib import Path, PurePosixPath
from typing import BinaryIO

from perenne.core.errors import InputError, Problem
from perenne.readers import limits
from perenne.readers.cells import without_nir
from perenne.readers.source import MemoryFile, Source, damage_refused, opened

_RUBRIC = re.compile(rb"(^|[\r\n])[^\w;,]*S\d\d\.G\d\d\.\d\d\.\d{3} ?[,;\t] ?'")
_ZIP = (b"PK\x03\x04", b"PK\x05\x06")
_WORKBOOK_PARTS = {"[Content_Types].xml", "mimetype"}
_DEEPEST = 3  # zips within zips
_DAMAGED = "is not a zip or a workbook that can be read: it may be damaged, or have a password"


def holds_dsn(source: Source) -> bool:
    if _is_folder(source):
        return True
    with opened(source) as stream:
        return _is_archive(stream, str(source)) or _is_dsn(stream, str(source))


class Finder:
    """Yields each DSN, keeps count for the limits, and counts the files that are something else."""

    def __init__(self) -> None:
        self.others = self._files = self._bytes = 0

    def find(self, source: Source, depth: int = 0) -> Iterator[MemoryFile]:
        name = without_nir(str(source))
        if _is_folder(source):
            folder = Path(str(source))
            paths = sorted(islice(folder.rglob("*"), limits.FILES + 1))
            limits.check(len(paths), limits.FILES, "files", name)
            for path in paths:
                if path.is_file() and not _is_clutter(path.relative_to(folder).as_posix()):
                    self._count(path.stat().st_size, name)
                    yield from self.find(path)
            return
        with opened(source) as stream:
            if _is_archive(stream, name):
                limits.check(depth + 1, _DEEPEST, "zips within one another", name)
                for member in self._members(stream, name):
                    yield from self.find(member, depth + 1)
            elif _is_dsn(stream, name):
                stream.seek(0)
                yield MemoryFile(name, stream.read())
            else:
                self.others += 1

    def _members(self, stream: BinaryIO, name: str) -> Iterator[MemoryFile]:
        with damage_refused(name, _DAMAGED):
            archive = zipfile.ZipFile(stream)
        members = [m for m in archive.infolist() if not _is_clutter(m.filename)]
        for member in members:
            limits.check(member.file_size, limits.FILE_BYTES, "bytes once unzipped", name)
            self._count(member.file_size, name)
        for member in members:
            if member.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):
                # Other methods unpack without regard to the size that is announced.
                raise InputError(Problem("has an unusual compression", "Unzip it first", name))
            with damage_refused(name, _DAMAGED), archive.open(member) as file:
                data = file.read(member.file_size + 1)
            yield MemoryFile(f"{name}/{member.filename}", data)

    def _count(self, size: int, name: str) -> None:
        self._files += 1
        self._bytes += size
        limits.check(self._files, limits.FILES, "files", name)
        limits.check(self._bytes, limits.UNZIPPED_BYTES, "bytes once unzipped", name)


def _is_folder(source: Source) -> bool:
    return not isinstance(source, MemoryFile) and Path(source).is_dir()


def _is_clutter(path: str) -> bool:
    parts = PurePosixPath(path).parts
    is_hidden = any(part == "__MACOSX" or re.match(r"\.[^.]", part) for part in parts)
    return is_hidden or path.endswith("/")


def _is_dsn(stream: BinaryIO, name: str) -> bool:
    """A file that is named as one counts, so that a spoilt month is refused and not passed over."""
    stream.seek(0)
    head = stream.read(2000).replace(b"\0", b"")
    return _RUBRIC.search(head) is not None or name.lower().endswith(".dsn")


def _is_archive(stream: BinaryIO, name: str) -> bool:
    stream.seek(0)
    if stream.read(4) not in _ZIP:
        return False
    with damage_refused(name, _DAMAGED), zipfile.ZipFile(stream) as archive:
        return not _WORKBOOK_PARTS.intersection(archive.namelist())

"""Finished chunks on disk, from which a run resumes."""

import hashlib
import re
from collections.abc import Collection
from pathlib import Path

import pyarrow as pa
import pyarrow.parquet as pq

from perenne.portfolios.chunks import Summary
from perenne.reports.files import write_files

# A chunk's key, then the checksum of the file. The second form is a draft left by a killed run.
_CHUNK = re.compile(r"([0-9a-f]{32})-[0-9a-f]{16}\.parquet")
_DRAFT = re.compile(rf"\.{_CHUNK.pattern}\.\d+\.part")


def _name(key: str, content: bytes) -> str:
    return f"{key}-{hashlib.sha256(content).hexdigest()[:16]}.parquet"


class Store:
    """A key stands for all that went into a chunk, so one that is found is never out of date."""

    def __init__(self, folder: Path) -> None:
        folder.mkdir(parents=True, exist_ok=True)
        self._folder = folder
        self._files = {
            m[1]: file for file in folder.iterdir() if (m := _CHUNK.fullmatch(file.name))
        }

    def holds(self, key: str) -> bool:
        """A file that was cut short or changed does not count."""
        file = self._files.get(key)
        return file is not None and file.name == _name(key, file.read_bytes())

    def put(self, key: str, content: bytes) -> None:
        (self._files[key],) = write_files(self._folder, {_name(key, content): content})

    def schema(self, key: str) -> pa.Schema:
        return pq.read_schema(self._files[key])

    def summary(self, key: str) -> Summary:
        return Summary.of(self.schema(key))

    def rows(self, key: str) -> pa.Table:
        with pq.ParquetFile(self._files[key]) as file:
            return file.read(use_threads=False)

    def keep_only(self, keys: Collection[str]) -> None:
        kept = {self._files[key].name for key in keys if key in self._files}
        for file in self._folder.iterdir():
            if file.name not in kept and (
                _CHUNK.fullmatch(file.name) or _DRAFT.fullmatch(file.name)
            ):
                file.unlink()

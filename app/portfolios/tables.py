"""The Parquet files of a portfolio. They are written a piece at a time, to bound memory."""

import os
from collections.abc import Iterable, Mapping, Sequence
from contextlib import ExitStack
from pathlib import Path
from typing import Any

import pyarrow as pa
import pyarrow.parquet as pq

from perenne.reports.files import write_files

MANIFEST = "portfolio.json"
NAMES = ("contracts", "employees", "cost", "compliance", "warnings", "rules")

_ROW_GROUP = 20_000  # rows: thousands of small contracts must not make thousands of groups
_TEXT, _TEXTS = pa.string(), pa.list_(pa.string())


def _schema(*texts: str, **others: pa.DataType) -> pa.Schema:
    return pa.schema([*((name, _TEXT) for name in ("contract", *texts)), *others.items()])


# The columns of `employees` and `cost` are those of a study, and so depend on the law's regimes.
SCHEMAS = {
    "contracts": _schema(
        "employer",
        "status",
        date=pa.date32(),
        members=pa.int64(),
        first_year_cost=pa.float64(),
        commitment=pa.float64(),
        first_year_after_tax=pa.float64(),
        commitment_after_tax=pa.float64(),
        breaches=pa.int64(),
        warnings=pa.int64(),
        errors=_TEXTS,
        assumptions=_TEXT,
        default_assumptions=_TEXTS,
        lost_exemptions=pa.int64(),
        checklist=_TEXTS,
    ),
    "compliance": _schema(
        *("kind", "rule", "reference", "message", "remedy", "found", "required", "grid"),
        people=_TEXTS,
        **dict.fromkeys(("euros", "euros_otherwise"), pa.float64()),
        **{f"reassessment{part}": pa.float64() for part in ("", "_reduced", "_years")},
    ),
    "warnings": _schema("warning", people=_TEXTS, is_note=pa.bool_()),
    "rules": _schema(
        "rule", "reference", "plugin", "status", **{"from": pa.date32()}, unconfirmed=pa.bool_()
    ),
}


def united(schemas: Iterable[pa.Schema]) -> pa.Schema:
    """Every column that some contract has."""
    distinct = dict.fromkeys(schema.remove_metadata() for schema in schemas)
    return pa.unify_schemas([_schema(), *distinct], promote_options="permissive")


class Tables(ExitStack):
    """Drafts, which replace an earlier run's files only when all are whole."""

    def __init__(self, folder: Path, schemas: Mapping[str, pa.Schema]) -> None:
        super().__init__()
        self._folder, self._schemas = folder, schemas
        self._waiting: dict[str, list[pa.Table]] = {name: [] for name in schemas}
        self._counts = dict.fromkeys(schemas, 0)
        self._writers: dict[str, pq.ParquetWriter] = {}

    def add_rows(self, name: str, contract: str, rows: Sequence[Mapping[str, Any]]) -> None:
        schema = self._schemas[name].remove(0)
        self.add(name, contract, pa.Table.from_pylist(rows, schema))

    def add(self, name: str, contract: str, table: pa.Table) -> None:
        """A column that this contract lacks is null."""
        schema, size = self._schemas[name], table.num_rows
        given = dict(zip(table.column_names, table.columns, strict=True))
        given["contract"] = pa.repeat(contract, size)
        columns = [given.get(field.name, pa.nulls(size, field.type)) for field in schema]
        self._waiting[name].append(pa.table(columns, schema=schema))
        self._counts[name] += size
        if self._counts[name] >= _ROW_GROUP:
            self._flush(name)

    def publish(self, manifest: bytes) -> None:
        """The manifest goes first and comes back last: with it there, all files are one run's."""
        for name in self._schemas:
            self._flush(name)
            self._writers[name].close()
        (self._folder / MANIFEST).unlink(missing_ok=True)
        for name in NAMES:
            target = self._folder / f"{name}.parquet"
            if name in self._schemas:
                self._draft(name).replace(target)
            else:
                target.unlink(missing_ok=True)
        write_files(self._folder, {MANIFEST: manifest})

    def _draft(self, name: str) -> Path:
        return self._folder / f".{name}.parquet.{os.getpid()}.part"

    def _flush(self, name: str) -> None:
        schema = self._schemas[name]
        if name not in self._writers:
            for stale in self._folder.glob(f".{name}.parquet.*.part"):
                stale.unlink()
            self.callback(self._draft(name).unlink, missing_ok=True)
            # Amounts seldom repeat, and looking for repeats takes most of the time.
            repeated = [field.name for field in schema if not pa.types.is_floating(field.type)]
            writer = pq.ParquetWriter(self._draft(name), schema, use_dictionary=repeated)
            self._writers[name] = self.enter_context(writer)
        if self._counts[name]:
            self._writers[name].write_table(pa.concat_tables(self._waiting[name]))
        self._waiting[name], self._counts[name] = [], 0

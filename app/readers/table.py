"""The one way in which tables are read: a census, careers, grids, turnover, prices."""

from collections.abc import Callable, Mapping, Sequence
from pathlib import PurePath
from typing import Any

import numpy as np
from attrs import evolve, field, frozen

from perenne.core.arrays import Ints, Mask
from perenne.core.errors import InputError, Problem, some
from perenne.core.notices import Notice
from perenne.readers import cells
from perenne.readers.columns import Column, Fault
from perenne.readers.delimited import read_csv
from perenne.readers.headings import Headings
from perenne.readers.other_columns import other_columns
from perenne.readers.reading import ReadingOptions
from perenne.readers.sheet import Cells, Coded, RawSheet
from perenne.readers.source import Source, opened
from perenne.readers.stray_rows import stray_rows
from perenne.readers.workbook import read_workbook

MOST_PROBLEMS = 200  # for each fault: past that, a file is wrong as a whole
_WORKBOOKS = (b"PK\x03\x04", b"\xd0\xcf\x11\xe0")
_LONGEST = 200  # characters in a cell that is read
_WORDED = ("category", "time")  # kinds of column whose words say more than their values
_STRAY = "These lines of {file} are totals, notes or headings, and are left out: {lines}."


@frozen(eq=False)
class InputTable:
    """The columns found in a file, parsed. `lines` gives each row's line, for errors."""

    name: str
    lines: Ints
    columns: Mapping[str, Coded]
    notices: tuple[Notice, ...] = ()
    headings: Mapping[str, str] = field(factory=dict)  # of each known column, as the file has it
    faults: Sequence[tuple[str, Fault]] = ()  # by heading; their rows are lines
    spellings: Mapping[str, list[str]] = field(factory=dict)  # of each worded column's values

    @property
    def file(self) -> str:
        """Its name without the folder, for warnings, which reports repeat."""
        return PurePath(self.name).name

    def __contains__(self, column: str) -> bool:
        return column in self.columns

    def __getitem__(self, column: str) -> Any:
        return self.columns[column].expanded()

    def take(self, rows: Mask) -> "InputTable":
        columns = {name: column.take(rows) for name, column in self.columns.items()}
        return evolve(self, lines=self.lines[rows], columns=columns)

    def words(self, column: str) -> dict[str, str]:
        """The category that each of the file's words gave."""
        if column not in self:
            return {}
        coded, texts = self.columns[column], self.spellings[column]
        return {texts[code]: str(coded.values[code]) for code in sorted(set(coded.codes.tolist()))}

    def spelt(self, column: str, test: Callable[[str], bool]) -> Mask:
        """The rows whose word, as the file has it, passes the test."""
        return Cells(self.spellings[column], self.columns[column].codes).where(test)

    def converted(
        self, column: str, parse: Callable[[str], Any], kind: Any
    ) -> tuple[Any, list[Problem]]:
        """A column of text that may hold several kinds of thing, read by a parser of its own."""
        coded, values, problems = self.columns[column], [], list[Problem]()
        for code, text in enumerate(coded.values.tolist()):
            try:
                values.append(parse(text) if text else None)
            except ValueError as error:
                values.append(None)
                if len(problems) < MOST_PROBLEMS:
                    message = f"{cells.shown(text)} {error.args[0]}"
                    problems += self.problems(coded.codes == code, column, message, error.args[1])
        blank = "" if kind is str else None
        return np.array([blank if v is None else v for v in values], kind)[coded.codes], problems

    def problems(self, rows: Mask, column: str, message: str, remedy: str) -> list[Problem]:
        lines = self.lines[rows][:MOST_PROBLEMS].tolist()
        heading = self.headings.get(column, column)
        return [Problem(message, remedy, self.name, line, heading) for line in lines]

    def refuse(self, rows: Mask, column: str, message: str, remedy: str) -> None:
        if rows.any():
            raise InputError(*self.problems(rows, column, message, remedy))

    def in_order(self, keys: Any, column: str, remedy: str, scope: str = "") -> Ints:
        """The rows by rising key. A key that comes twice is refused."""
        rows, repeated = np.unique(keys, return_index=True)[1], np.ones(len(keys), dtype=bool)
        repeated[rows] = False
        self.refuse(repeated, column, f"is listed twice{scope}", remedy)
        return rows

    def error(self, message: str, remedy: str, column: str = "") -> InputError:
        """For a fault of the whole table, or of a whole column."""
        return InputError(Problem(message, remedy, self.name, field=column))

    def bad_cells(self) -> list[Problem]:
        """What could not be read in the rows that the table still has."""
        problems = []
        for heading, fault in self.faults:
            for rank in np.flatnonzero(np.isin(fault.rows, self.lines))[:MOST_PROBLEMS].tolist():
                message, line = fault.message, int(fault.rows[rank])
                if fault.texts:
                    text = fault.texts.values[fault.texts.codes[rank]]
                    message = f"{cells.shown(text)} {message}"
                problems.append(Problem(message, fault.remedy, self.name, line, heading))
        return problems


def read_table(path: Source, columns: Sequence[Column], others: bool = False) -> InputTable:
    """Read the wanted columns, or raise every bad cell at once.

    With `others`, the table also has the file's other columns of numbers.
    """
    (table,) = read_tables(path, columns, None, others)
    refuse_all(table.bad_cells())
    return table


def read_tables(
    source: Source, columns: Sequence[Column], reading: ReadingOptions | None, others: bool
) -> list[InputTable]:
    """A table for each sheet that is read. The caller must look at their `bad_cells`."""
    wanted, name = Headings(columns, reading), str(source)
    with opened(source) as stream:
        is_workbook = stream.read(4) in _WORKBOOKS
        stream.seek(0)
        if is_workbook:
            sheets, notices = read_workbook(stream, name, wanted)
        else:
            sheets, notices = [read_csv(stream, name, wanted)], []
    return [_understand(sheet, wanted, others, notices) for sheet in sheets]


def refuse_all(problems: Sequence[Problem]) -> None:
    if problems:
        raise InputError(*sorted(problems, key=lambda problem: (problem.file, problem.line or 0)))


def _understand(
    sheet: RawSheet, wanted: Headings, others: bool, notices: list[Notice]
) -> InputTable:
    """From cells to values, whatever kind of file they came from."""
    places = wanted.places(sheet.headings, sheet.name, sheet.header_line)
    parsed, faults = _parse(sheet, places, wanted.reading)
    file, notices = PurePath(sheet.name).name, list(notices)
    suspects = [fault.rows for _, fault in faults]
    if not any(column.required for column in places):
        suspects.append(np.flatnonzero(~np.any([c.filled() for c in sheet.columns], axis=0)))
    faults = [(heading, evolve(fault, rows=sheet.lines[fault.rows])) for heading, fault in faults]
    if suspects:
        empty, stray = stray_rows(sheet, np.unique(np.concatenate(suspects)), places, parsed)
        if len(stray):
            notices.append(Notice(_STRAY, {"file": file, "lines": some(sheet.lines[stray], 20)}))
        if len(empty) or len(stray):
            kept = np.ones(len(sheet.lines), dtype=bool)
            kept[empty] = kept[stray] = False
            sheet, parsed = sheet.take(kept), {n: c.take(kept) for n, c in parsed.items()}
    if not len(sheet.lines):
        raise InputError(Problem("has no rows under its header", "Add at least one", sheet.name))
    sheet = evolve(sheet, headings=[" ".join(cells.trimmed(h).split()) for h in sheet.headings])
    facts, more = other_columns(sheet, set(places.values()), wanted, others, file)
    headings = {column.name: sheet.headings[place] for column, place in places.items()}
    texts = {c.name: sheet.columns[n].texts for c, n in places.items() if c.kind in _WORDED}
    told = (*notices, *more)
    return InputTable(sheet.name, sheet.lines, parsed | facts, told, headings, faults, texts)


def _parse(
    sheet: RawSheet, places: Mapping[Column, int], reading: ReadingOptions | None
) -> tuple[dict[str, Coded], list[tuple[str, Fault]]]:
    parsed, faults = {}, []
    width = max((n for n, heading in enumerate(sheet.headings, 1) if heading.strip()), default=0)
    shifted = np.flatnonzero(np.any([column.filled() for column in sheet.columns[width:]], axis=0))
    if len(shifted):
        remedy = "Put quotes around any cell that holds the separator, such as a decimal comma"
        faults.append(("", Fault(shifted, "has more cells than the header", remedy)))
    for column, place in places.items():
        raw, heading = sheet.columns[place], " ".join(sheet.headings[place].split())
        if max(map(len, raw.texts)) > _LONGEST:
            rows = np.flatnonzero(raw.where(lambda text: len(text) > _LONGEST))
            faults.append((heading, Fault(rows, f"is over {_LONGEST} characters", "Shorten it")))
            raw = evolve(raw, texts=[text[:_LONGEST] for text in raw.texts])
        in_percent = "%" in heading or heading.lower().endswith("pct")
        if in_percent and column.kind == "number" and column.is_rate:
            raw = _as_percentages(raw, column, sheet, heading)
        parsed[column.name], found = column.read(raw, reading)
        # In a shifted row any cell may be somebody's name, so none is quoted.
        faults += [
            (heading, evolve(fault, texts=None) if np.isin(fault.rows, shifted).any() else fault)
            for fault in found
        ]
    return parsed, faults


def _as_percentages(raw: Cells, column: Column, sheet: RawSheet, heading: str) -> Cells:
    """Under "Rate (%)", 5 is 5%. But a cell that a spreadsheet shows as 5% holds 0.05."""
    bare = [text if not text.endswith("%") else "" for text in raw.texts]
    figures = column.read(evolve(raw, texts=bare))[0].values
    if (figures > 0).any() and not (abs(figures) > min(column.high, 2)).any():
        remedy = "Write % in each cell, or take it out of the heading if they are fractions"
        message = "could hold fractions or percentages"
        raise InputError(Problem(message, remedy, sheet.name, sheet.header_line, heading))
    texts = [t if np.isnan(f) else f"{t}%" for t, f in zip(raw.texts, figures, strict=True)]
    return evolve(raw, texts=texts)

"""Which heading of a file is which column."""

import re
from collections.abc import Sequence
from difflib import get_close_matches
from functools import lru_cache

from attrs import evolve

from perenne.core.errors import InputError, Problem, some, suggest
from perenne.core.files.text import unaccented
from perenne.readers import limits
from perenne.readers.cells import holds_nir, plain, trimmed
from perenne.readers.columns import Column
from perenne.readers.reading import ReadingOptions, setting

_FILLERS = {"d", "de", "du", "des", "l", "la", "en", "of", "in", "eur", "euro", "euros"}
_HINTS = re.compile(r"\((e|s|[hmf] ?/ ?[hmf]|[jdmay]{2,4}([-/.][jdmay]{2,4}){2}|o/n|oui/non)\)")


@lru_cache(8192)
def _keys(heading: str) -> tuple[str, str]:
    """Its words run together, as written and in order: "Brut annuel (€)" is "annuel brut"."""
    words = re.findall(r"[^\W_]+", _HINTS.sub("", unaccented(heading[:200])))
    words = [word for word in words if word not in _FILLERS] or words
    return "".join(words), " ".join(sorted(words))


def fact_name(heading: str) -> str:
    """The name under which a column that we do not know is handed to plugins."""
    return "_".join(re.findall(r"[a-z0-9]+", unaccented(heading).replace("%", " percent")))


class Headings:
    """The columns wanted of a table, and the headings that the user gave for some."""

    def __init__(self, columns: Sequence[Column], reading: ReadingOptions | None) -> None:
        # A figure is wanted on top of whatever else its heading means.
        self._figures = {plain(c.name): c for c in columns if c.kind == "figure"}
        columns = [column for column in columns if column.kind != "figure"]
        self.columns, self.reading = columns, reading
        named = {column.name: column for column in columns}
        self._said = dict(reading.columns) if reading else {}
        self._said_figures = {
            plain(name): self._said.pop(name)
            for name in list(self._said)
            if name not in named and plain(name) in self._figures
        }
        for name in self._said.keys() - named.keys():
            remedy = suggest(name, named)
            raise InputError(Problem(f"{name!r} is not a column", remedy, field="reading.columns"))
        self._chosen = {plain(h): named[name] for name, h in self._said.items() if plain(h)}
        self._exact = {plain(name): column for name, column in named.items()}
        self._usual = {
            key: column
            for column in columns
            for heading in (column.name, *re.findall("[^,]+", column.headings))
            for key in (plain(heading), *_keys(heading))
        }

    def column(self, heading: str) -> Column | None:
        word = plain(heading[:200])
        usual = (self._usual.get(key) for key in (word, *_keys(heading)) if key)
        column = self._exact.get(word) or next(filter(None, usual), None)
        is_ignored = column and self._said.get(column.name) == ""
        return self._chosen.get(word) or (None if is_ignored else column)

    def is_numeric(self, heading: str) -> bool:
        """Whether numbers may be expected under it. Rates are not: their % sign matters."""
        column = self.column(heading)
        return column is None or (column.is_numeric and column.high > 2)

    def score(self, row: Sequence[str]) -> int:
        """How much a row looks like the header."""
        return len({c.name for c in map(self.column, row[: limits.COLUMNS]) if c})

    def absent(self, row: Sequence[str]) -> list[str]:
        found = {c.instead_of or c.name for c in map(self.column, row) if c}
        return [c.name for c in self.columns if c.required and c.name not in found]

    def places(self, row: Sequence[str], file: str, line: int) -> dict[Column, int]:
        """Where each column is. A stand-in is as required as the column that it replaces."""
        row = [" ".join(trimmed(heading).split()) for heading in row]
        if absent := self.absent(row):
            raise InputError(self._missing(absent, row, file, line))
        ranks: dict[Column, list[int]] = {}
        for rank, column in enumerate(map(self.column, row)):
            if column:
                ranks.setdefault(column, []).append(rank)
        places = {}
        for main in (column for column in self.columns if not column.instead_of):
            family = [c for c in self.columns if main.name in (c.name, c.instead_of) and c in ranks]
            if not family:
                continue
            said = (c for c in family if any(plain(row[n]) in self._chosen for n in ranks[c]))
            column = next(said, family[0])
            found = (
                [n for n in ranks[column] if plain(row[n]) in self._chosen]
                or [n for n in ranks[column] if plain(row[n]) in self._exact]
                or ranks[column]
            )
            if len(found) > 1:
                message = f"{' and '.join(row[n] for n in found[:5])} both mean {column.name}"
                remedy = "Keep one of them" + self._or_say(column.name, row[found[0]])
                raise InputError(Problem(message, remedy, file, line))
            places[evolve(column, required=main.required)] = found[0]
        for word, figure in self._figures.items():
            wanted = plain(self._said_figures.get(word, word))
            found = [n for n, heading in enumerate(row) if plain(heading) == wanted] or [
                n for column in ranks if plain(column.name) == word for n in ranks[column]
            ]
            if len(found) > 1:
                message = f"has the column {row[found[0]]} twice"
                raise InputError(Problem(message, "Keep one of them", file, line))
            if found:
                places[figure] = found[0]
        return places

    def near_miss(self, heading: str) -> Column | None:
        close = get_close_matches(_keys(heading)[0], self._usual, n=1, cutoff=0.85)
        return self._usual[close[0]] if close else None

    def _missing(self, absent: list[str], row: list[str], file: str, line: int) -> Problem:
        needed = ",".join(column.name for column in self.columns if column.required)
        message, remedy = f"no column {', '.join(absent)}", f"The header needs at least: {needed}"
        # A row that is hardly a header may be somebody's, so it is not quoted.
        spare = [h for h in row if h and not self.column(h) and not holds_nir(h)]
        if spare and self.score(row) > 1:
            message += f" (not understood: {some((h[:40] for h in spare), 12)})"
            close = (
                (c.name, heading)
                for heading in spare
                if (c := self.near_miss(heading)) and (c.instead_of or c.name) in absent
            )
            remedy += ". Rename a column" + self._or_say(*next(close, (absent[0], "ITS HEADING")))
        return Problem(message, remedy, file, line)

    def _or_say(self, column: str, heading: str) -> str:
        return f", or {setting('columns', {column: heading})}" if self.reading else ""

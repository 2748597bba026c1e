"""Mortality tables: period ones, and generational ones with a column for each birth year."""

import hashlib
from collections.abc import Mapping
from functools import cached_property
from pathlib import Path
from typing import Any

import numpy as np
from attrs import frozen

from perenne.core.arrays import Floats, Ints, Mask, ratio
from perenne.core.errors import InputError, Problem, require
from perenne.core.files.toml_file import TomlFile

AGES = 123  # room for every table, and a last age at which nobody is alive


@frozen(eq=False)
class MortalityTable:
    """`lx` is generations × ages, NaN where a generational table does not go back so far."""

    name: str
    reference: str
    lx: Floats
    first_generation: int | None = None

    def __attrs_post_init__(self) -> None:
        require(self.lx.shape[1:] == (AGES,), self.name, "has a wrong shape", f"Give {AGES} ages")
        sound = not (np.diff(self.lx) > 0).any() and not (self.lx < 0).any()
        require(sound, self.name, "survivors rise with age or are negative", "Give lx, not qx")

    @classmethod
    def from_dict(cls, name: str, data: Mapping[str, Any]) -> "MortalityTable":
        """From `survivors` by age, or `generations`: birth year to `{first_age, survivors}`.

        Survivors are numbers in one text, which TOML reads far faster than an array.
        """
        generations = {int(year): row for year, row in data.get("generations", {}).items()}
        years = range(min(generations), max(generations) + 1) if generations else ()
        rows = [generations[year] for year in years] or [data]
        lx = np.zeros((len(rows), AGES))
        for line, row in zip(lx, rows, strict=True):
            first = row.get("first_age", 0)
            line[:first] = np.nan
            survivors = np.array(row["survivors"].split(), dtype=float)
            line[first : first + len(survivors)] = survivors
        return cls(name, data["reference"], lx, min(generations, default=None))

    @classmethod
    def read(cls, path: Path, is_bundled: bool = False) -> "MortalityTable":
        return cls.from_dict(path.stem, TomlFile.read(path, is_bundled).data)

    @classmethod
    def blend(
        cls, name: str, reference: str, parts: "list[tuple[MortalityTable, float]]"
    ) -> "MortalityTable":
        """A weighted mean of the survivors of tables that cover the same generations."""
        shapes = {(table.first_generation, table.lx.shape) for table, _ in parts}
        require(len(shapes) == 1, name, "mixes unlike tables", "Blend tables of one family")
        lx = np.sum([table.lx * weight for table, weight in parts], axis=0)
        return cls(name, reference, lx, parts[0][0].first_generation)

    @cached_property
    def digest(self) -> bytes:
        figures = np.nan_to_num(self.lx, nan=-1).astype("<f8").tobytes()
        return hashlib.sha256(figures + str(self.first_generation).encode()).digest()

    def lacks(self, birth_year: Ints) -> Mask:
        """Who was born outside the table's generations, and so takes the nearest one."""
        if self.first_generation is None:
            return np.zeros(birth_year.shape, dtype=bool)
        return np.asarray(self._row(birth_year) != birth_year - self.first_generation)

    def survival(self, birth_year: Ints, age: Ints, years: int) -> Floats:
        """The chance of living 0, 1, ... more years from a whole age: people × `years`."""
        ages = np.minimum(age[:, None] + np.arange(years), AGES - 1)
        lx = self.lx[self._row(birth_year)[:, None], ages]
        if (undefined := ~(lx[:, 0] > 0)).any():
            message = f"{self.name} has no survivors at age {age[undefined][0]}"
            raise InputError(Problem(message, "Check the birth date, or choose another table"))
        return ratio(lx, lx[:, :1])

    def _row(self, birth_year: Ints) -> Ints:
        return np.clip(birth_year - (self.first_generation or 0), 0, len(self.lx) - 1)


def alive(table: MortalityTable, born: Ints, months: Ints, ahead: Ints, rate: float = 0) -> Floats:
    """At an age in `months`, the chance of being alive so many months `ahead`, discounted."""
    age, part = np.divmod(months, 12)
    span = int(ahead.max()) // 12 + 3
    yearly = table.survival(born, age, span) / (1 + rate) ** np.arange(span)
    return chance_after(yearly, part, ahead)


def chance_after(table: Floats, since_birthday: Ints, months: Ints) -> Floats:
    """The chance of lasting `months` (people × dates) from today, linear between birthdays.

    `table` starts at the last birthday, `since_birthday` months ago.
    """

    def at(month: Ints) -> Floats:
        year, part = np.divmod(month, 12)
        before, after = (np.take_along_axis(table, year + step, axis=1) for step in (0, 1))
        return np.asarray(before + (after - before) * part / 12)

    today = since_birthday[:, None]
    return ratio(at(today + months), at(today))

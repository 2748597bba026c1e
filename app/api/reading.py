"""Reading people from whatever a caller holds: paths, bytes, DataFrames or objects."""

import datetime
from collections.abc import Mapping, Sequence
from typing import TYPE_CHECKING, Any, TypeAlias, Union

from attrs import evolve

from perenne.core.errors import InputError, Problem
from perenne.core.files.structure import structure
from perenne.core.files.toml_file import TomlFile
from perenne.readers.census import examine_census
from perenne.readers.census_summary import CensusResult
from perenne.readers.frames import frame_file
from perenne.readers.reading import ReadingOptions
from perenne.readers.source import Source

if TYPE_CHECKING:
    from pandas import DataFrame

    from perenne.studies.pensions.case import PensionCase

Table: TypeAlias = Union[Source, "DataFrame"]


def read_census(
    census: Table | Sequence[Table],
    on: datetime.date | None = None,
    reading: Mapping[str, Any] | None = None,
) -> CensusResult:
    """Read staff lists or DSN. Ages and leavers are read `on` a date, by default today.

    `reading` has the keys of a study's [reading] table.
    """
    several = isinstance(census, Sequence) and not isinstance(census, str | bytes)
    tables: Any = census if several else [census]
    if not tables:
        raise InputError(Problem("is empty", "Give at least one file", field="census"))
    said = structure(reading or {}, ReadingOptions, TomlFile("", {}), ("reading",))
    on = on or datetime.date.today()
    found = examine_census([_source(t, "census") for t in tables], on, said)
    return CensusResult(found, on, [str(notice) for notice in found.notices])


def read_pension_case(
    people: Table,
    careers: Table | None = None,
    *,
    on: datetime.date | None = None,
    wage_growth: float = 0.0,
    inflation: float = 0.0,
    pay_profile: str | None = None,
) -> "PensionCase":
    """People and their careers. Present salaries are read `on`, by default the known-on date."""
    from perenne.readers import careers as files

    known = None if careers is None else _source(careers, "careers")
    case = files.read_pension_case(_source(people, "people"), known)
    return evolve(
        case, date=on, wage_growth=wage_growth, inflation=inflation, pay_profile=pay_profile
    )


def _source(table: Table, name: str) -> Source:
    return table if isinstance(table, Source) else frame_file(table, name)

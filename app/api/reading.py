"""Reading people from whatever a caller holds: paths, bytes, DataFrames or objects."""

import datetime
from collections.abc import Mapping, Sequence
from typing import TYPE_CHECKING, Any, TypeAlias, Union

from attrs import evolve

from perenne.core.errors import require
from perenne.core.files.structure import structure
from perenne.core.files.toml_file import TomlFile
from perenne.core.model.workforce import Employee, Workforce
from perenne.readers.census import examine_census
from perenne.readers.census_summary import CensusResult
from perenne.readers.frames import sources_of
from perenne.readers.reading import ReadingOptions
from perenne.readers.source import Source

if TYPE_CHECKING:
    from pandas import DataFrame

    from perenne.studies.pensions.case import PensionCase

Table: TypeAlias = Union[Source, "DataFrame"]


def read_census(
    census: Table | Workforce | Sequence[Table | Employee],
    on: datetime.date | None = None,
    reading: ReadingOptions | Mapping[str, Any] | None = None,
) -> CensusResult:
    """Read staff lists or DSN. Ages and leavers are read `on` a date, by default today.

    `reading` has the keys of a study's [reading] table.
    """
    said = structure(reading or {}, ReadingOptions, TomlFile("", {}), ("reading",))
    on = on or datetime.date.today()
    found = examine_census(_sources(census, "census"), on, said)
    return CensusResult(found, on, [str(notice) for notice in found.notices])


def read_pension_case(
    people: Table | Workforce | Sequence[Employee],
    careers: Table | None = None,
    *,
    on: datetime.date | None = None,
    wage_growth: float = 0.0,
    inflation: float = 0.0,
    pay_profile: str | None = None,
) -> "PensionCase":
    """People and their careers. Present salaries are read `on`, by default the known-on date."""
    from perenne.readers import careers as files

    known = None if careers is None else _sources(careers, "careers")[0]
    case = files.read_pension_case(_sources(people, "people")[0], known)
    return evolve(
        case, date=on, wage_growth=wage_growth, inflation=inflation, pay_profile=pay_profile
    )


def _sources(given: object, name: str) -> list[Source]:
    sources = sources_of(given, name)
    require(sources, name, "is empty", "Give at least one file, or one Employee")
    return sources

"""What a request may say. These classes both check it and give the OpenAPI document its schemas.

wording/inputs.toml says what each key means.
None has a key for a path: a file is its content, and its name only serves in messages.
"""

import base64
from collections.abc import Mapping
from datetime import date
from typing import Any, Literal

from attrs import field, frozen

from perenne.core.bounds import a_growth
from perenne.core.errors import InputError, Problem, require
from perenne.core.model.account import Transfer
from perenne.core.model.deduction import DeductionCase
from perenne.core.model.exits import Exit
from perenne.core.model.origin import Origin
from perenne.core.model.plan import Frequency
from perenne.readers import limits
from perenne.readers.frames import rows_file
from perenne.readers.reading import ReadingOptions
from perenne.readers.source import MemoryFile
from perenne.studies.run import SectionName


@frozen
class LawQuery:
    known_on: date | None = None
    with_: tuple[str, ...] = ()
    without: tuple[str, ...] = ()


@frozen
class ReportQuery(LawQuery):
    lang: Literal["fr", "en"] = "fr"


@frozen
class CensusQuery(LawQuery):
    lang: Literal["fr", "en"] = "en"


@frozen
class RulesQuery(LawQuery):
    search: str = ""
    on: date | None = None


@frozen(kw_only=True)
class RuleQuery(LawQuery):
    name: str
    on: date | None = None
    born: date | None = None
    key: tuple[str, ...] = ()


@frozen
class File:
    """A file's content, as one of `text`, `base64`, or `rows` of a table by column name."""

    name: str = ""
    text: str | None = None
    base64: str | None = None
    rows: tuple[Mapping[str, str | float | bool | None], ...] | None = None

    def __attrs_post_init__(self) -> None:
        given = sum(form is not None for form in (self.text, self.base64, self.rows))
        require(given == 1, "", "its content is unclear", "Give one of text, base64 and rows")

    def in_memory(self, key: str) -> MemoryFile:
        """`key` is where it stands in the request, and names it if nothing else does."""
        name = self.name or key
        if self.rows is not None:
            require(self.rows, f"{key}.rows", "is empty", "Give at least one row")
            headings = dict.fromkeys(heading for row in self.rows for heading in row)
            limits.check(len(headings), limits.COLUMNS, "columns", name)
            limits.check(len(headings) * len(self.rows), limits.CELLS, "cells in a sheet", name)
            cells = (["" if row.get(h) is None else row[h] for h in headings] for row in self.rows)
            return rows_file(headings, cells, name)
        if self.text is not None:
            return MemoryFile(name, self.text.encode())
        try:
            return MemoryFile(
                name, base64.b64decode("".join(str(self.base64).split()), validate=True)
            )
        except ValueError:
            fault = Problem("is not base64", "Encode the file's bytes", field=f"{key}.base64")
            raise InputError(fault) from None


def in_memory(files: File | tuple[File, ...], key: str) -> list[MemoryFile]:
    if isinstance(files, File):
        return [files.in_memory(key)]
    return [file.in_memory(f"{key}[{rank}]") for rank, file in enumerate(files, 1)]


@frozen
class CensusRequest:
    census: File | tuple[File, ...]
    on: date | None = None
    reading: ReadingOptions = field(factory=ReadingOptions)


@frozen
class _OnStudy:
    study: Mapping[str, Any] | str = field(factory=dict)
    census: File | tuple[File, ...] = ()
    files: tuple[File, ...] = ()


@frozen
class StudyRequest(_OnStudy):
    only: tuple[SectionName, ...] = ()


@frozen
class CheckRequest(_OnStudy):
    on: date | None = None


@frozen(kw_only=True)
class ExplanationRequest(_OnStudy):
    id: str


@frozen
class PensionRequest:
    people: File
    careers: File | None = None
    explain: str | None = None
    starts: bool = False
    on: date | None = None
    pay_profile: str | None = None
    wage_growth: float = field(default=0.0, validator=a_growth)
    inflation: float = field(default=0.0, validator=a_growth)


@frozen
class PayoutRequest(Exit):
    form: str | None = None  # type: ignore[assignment]
    on: date | None = None


@frozen(kw_only=True)
class TransferRequest(Transfer):
    source: Origin
    paid: float
    gains: float
    on: date | None = None


@frozen
class DeductionRequest(DeductionCase):
    on: date | None = None


@frozen
class AnnuityRequest:
    birth_date: date
    start: date
    capital: float
    table: str | File | None = None
    technical_rate: float = 0.0
    frequency: Frequency = "annual"
    loading: float = 0.0
    reversion: float = 0.0
    spouse_birth_date: date | None = None
    guaranteed_years: int = 0
    step: float = 0.0
    step_years: int = 0
    sex: Literal["F", "M"] | None = None
    spouse_sex: Literal["F", "M"] | None = None
    kind: str = "PERU"

"""The study that a request sends: read and run within the server's limits."""

import json
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

from attrs import evolve, frozen

from perenne.core.errors import InputError, Problem, require
from perenne.core.rules.law import Law
from perenne.readers.source import MemoryFile
from perenne.readers.study import read_study
from perenne.server import requests
from perenne.server.laws import Laws
from perenne.server.limits import SETTINGS_BYTES, Limits, check
from perenne.server.requests import in_memory
from perenne.server.settings import KEYS
from perenne.studies.inputs.study import Study
from perenne.studies.run import StudyResult, run_study

_TOML = "study"  # the name that faults give to a study sent as TOML text


@frozen
class Call:
    """What a request brings besides its body."""

    query: Any
    laws: Laws
    limits: Limits

    @property
    def law(self) -> Law:
        return self.laws.of(self.query)


def run(call: Call, body: requests.StudyRequest) -> StudyResult:
    subject = read(call, body)
    call.limits.check_scenarios(subject)
    with _under_study():
        return run_study(subject, call.law, body.only)


def read(
    call: Call, body: requests.StudyRequest | requests.CheckRequest | requests.ExplanationRequest
) -> Study:
    """Settings that are an object or a MemoryFile never lead `read_study` to the disk."""
    settings = body.study
    check(len(json.dumps(settings, ensure_ascii=False)), SETTINGS_BYTES, "bytes", "study")
    given = in_memory(body.files, "files")
    files = {file.name: file.data for file in given}
    require(len(files) == len(given), "files", "two have the same name", "Keep one")
    staff = in_memory(body.census, "census")
    with _under_study():
        subject = read_study(
            MemoryFile(_TOML, settings.encode()) if isinstance(settings, str) else settings,
            staff,
            files,
        )
    call.limits.check_study(subject)
    return subject


@contextmanager
def _under_study() -> Iterator[None]:
    """Name the faults of a study's settings by their place in the request."""

    def placed(problem: Problem) -> Problem:
        key = problem.field.split(".")[0]
        if (problem.field, problem.message) == ("census", "is missing"):
            return Problem("is missing", "Send it, or give averages in study.workforce", field=key)
        is_setting = key in KEYS or problem.message == "unknown key"
        if problem.file == _TOML or (not problem.file and is_setting and key != "census"):
            return evolve(problem, file="", field=f"study.{problem.field}".removesuffix("."))
        return problem

    try:
        yield
    except InputError as error:
        raise type(error)(*map(placed, error.problems)) from None

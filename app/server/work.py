"""What each route computes. These run on a worker's thread, and only call the Python API."""

import json
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

from attrs import asdict, evolve, fields_dict, frozen

from perenne.api.annuities import annuity_case
from perenne.api.reading import read_census, read_pension_case
from perenne.core.errors import InputError, Problem, require, some
from perenne.core.model.exits import Exit
from perenne.core.rules.law import Law
from perenne.core.shapes import Shaped
from perenne.readers.census_summary import CensusResult
from perenne.readers.source import MemoryFile
from perenne.readers.study import read_study
from perenne.reports.page import render_report
from perenne.reports.workbook import render_workbook
from perenne.server import requests
from perenne.server.laws import Laws
from perenne.server.limits import SETTINGS_BYTES, Limits, check
from perenne.server.requests import File, in_memory
from perenne.server.settings import KEYS
from perenne.studies.inputs.study import Study
from perenne.studies.member.annuity import AnnuityResult, compute_annuity
from perenne.studies.member.payout import Comparison, PayoutResult, compare_exits, compute_payout
from perenne.studies.pensions.case import compute_pensions
from perenne.studies.pensions.explanation import ExplainedPensions, ExplainedStudy, explain
from perenne.studies.run import StudyResult, run_study
from perenne.studies.sections.compliance import CheckResult, check_study
from perenne.wording.language import Language
from perenne.workbench.lookup import RuleList, RuleValue, get_rule, list_rules
from perenne.workbench.plugins import PluginRow, list_plugins

_TOML = "study"  # the name that faults give to a study sent as TOML text
_LONGEST_SEARCH = 200


@frozen
class Call:
    """What a request brings besides its body."""

    query: Any
    laws: Laws
    limits: Limits

    @property
    def law(self) -> Law:
        return self.laws.of(self.query)


@frozen
class PluginsAnswer(Shaped):
    plugins: list[PluginRow]


def study(call: Call, body: requests.StudyRequest) -> StudyResult:
    return _run(call, body)


def report(call: Call, body: requests.StudyRequest) -> bytes:
    return render_report(_run(call, body), call.query.lang).encode()


def workbook(call: Call, body: requests.StudyRequest) -> bytes:
    return render_workbook(_run(call, body), call.query.lang)


def explanation(call: Call, body: requests.ExplanationRequest) -> ExplainedStudy:
    told = explain(_read(call, body), body.id, call.law)
    return ExplainedStudy(told, told.law)


def compliance(call: Call, body: requests.CheckRequest) -> CheckResult:
    subject = _read(call, body)
    subject = evolve(subject, date=body.on) if body.on else subject
    return check_study(subject, call.law)


def census(call: Call, body: requests.CensusRequest) -> CensusResult:
    files = in_memory(body.census, "census")
    read, language = read_census(files, body.on, asdict(body.reading)), Language(call.query.lang)
    french = [
        language.notice(notice) + (f" Concerne : {some(notice.people)}." if notice.people else "")
        for notice in read.notices
    ]
    return evolve(read, warnings=french) if language.is_french else read


def pension(call: Call, body: requests.PensionRequest) -> ExplainedPensions:
    case = read_pension_case(
        body.people.in_memory("people"),
        body.careers.in_memory("careers") if body.careers else None,
        on=body.on,
        wage_growth=body.wage_growth,
        inflation=body.inflation,
        pay_profile=body.pay_profile,
    )
    told = None
    if body.explain is not None:
        case = case.only(body.explain)
        told = explain(case, body.explain, call.law)
    if body.starts:
        call.limits.check_starts(len(case.people))
    return ExplainedPensions(told, compute_pensions(case, call.law, body.starts))


def payout(call: Call, body: requests.PayoutRequest) -> PayoutResult | Comparison:
    facts = {key: getattr(body, key) for key in fields_dict(Exit)}
    facts["form"] = body.form or "capital"
    case, law = Exit(**facts), call.law
    compute = compute_payout if body.form else compare_exits
    return compute(case, body.on or law.known_on, law)


def annuity(call: Call, body: requests.AnnuityRequest) -> AnnuityResult:
    file = body.table.in_memory("table") if isinstance(body.table, File) else None
    given = asdict(body, recurse=False) | ({"table": file.name} if file else {})
    return compute_annuity(annuity_case(file=file, **given), call.law)


def rules(call: Call, _: None) -> RuleList:
    check(len(call.query.search), _LONGEST_SEARCH, "characters", "search")
    return list_rules(call.law, call.query.search, call.query.on)


def rule(call: Call, _: None) -> RuleValue:
    query = call.query
    check(len(query.name), _LONGEST_SEARCH, "characters", "name")
    return get_rule(call.law, query.name, query.on, query.born, query.key)


def plugins(call: Call, _: None) -> PluginsAnswer:
    rows = list_plugins(call.laws.choice(call.query)).rows
    # An origin may be a path of the server.
    return PluginsAnswer([evolve(row, origin=None) for row in rows])


def _run(call: Call, body: requests.StudyRequest) -> StudyResult:
    subject = _read(call, body)
    call.limits.check_scenarios(subject)
    with _under_study():
        return run_study(subject, call.law, body.only)


def _read(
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

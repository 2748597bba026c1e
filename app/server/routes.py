"""The versioned routes, from which the application and the OpenAPI document are both built.

Each runs on a worker's thread, and only calls the Python API.
"""

from collections.abc import Callable
from typing import Any

from attrs import asdict, evolve, field, fields_dict, frozen

from perenne.api.annuities import annuity_case
from perenne.api.reading import read_census, read_pension_case
from perenne.core.errors import some
from perenne.core.model.account import Account
from perenne.core.model.exits import Exit
from perenne.core.shapes import Shaped
from perenne.readers.census_summary import CensusResult
from perenne.reports.page import render_report
from perenne.reports.workbook import render_workbook
from perenne.server import requests, work
from perenne.server.limits import check
from perenne.server.requests import File, in_memory
from perenne.server.work import Call
from perenne.studies.member.accounts import (
    DeductionResult,
    TransferResult,
    compute_deduction,
    compute_transfer,
)
from perenne.studies.member.annuity import AnnuityResult, compute_annuity
from perenne.studies.member.payout import Comparison, PayoutResult, compare_exits, compute_payout
from perenne.studies.pensions.case import compute_pensions
from perenne.studies.pensions.explanation import ExplainedPensions, ExplainedStudy, explain
from perenne.studies.run import StudyResult
from perenne.studies.sections.compliance import CheckResult, check_study
from perenne.wording.language import Language
from perenne.workbench.lookup import RuleList, RuleValue, get_rule, list_rules
from perenne.workbench.plugins import PluginRow, list_plugins

JSON = "application/json"
HTML = "text/html"
XLSX = "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet"
_LONGEST_SEARCH = 200

# Examples of requests.
_PERSON = {"id": "1", "birth_date": "1980-05-17", "sex": "F", "category": "cadre", "salary": 52000}
_STAFF = {"rows": [_PERSON]}
_STUDY = {
    "study": {
        "format": 2,
        "date": "2026-01-01",
        "plan": {
            "management_fee": 0.009,
            "mandatory": {"employer_rate": 0.02},
            "abondement": {"match": 1, "cap": 800},
        },
        "assumptions": {"scenarios": 1000},
    },
    "census": _STAFF,
}
_QUOTE = _STUDY | {"only": ["cost", "employees"]}
_ONE, _CENSUS = _STUDY | {"id": "1"}, {"census": _STAFF}
_EXIT = {"source": "voluntary-deducted", "paid": 40000, "gains": 9000, "marginal_rate": 0.3}
_MOVE = _EXIT | {
    "source": "mandatory",
    "product": "article-83",
    "first_payment": "2010-01-01",
    "employed": False,
}
_PAYMENT = {"payment": 4000, "taxable_pay": 60000, "age": 45}
_ANNUITANT = {"birth_date": "1962-01-01", "start": "2026-01-01", "capital": 100000}

_Work = Callable[[Call, Any], Shaped | bytes]


@frozen
class Route:
    """The signature of its `work` gives the classes of its answer and, for a POST, of its body."""

    path: str
    summary: str
    example: dict[str, Any] | None = None
    query: type = requests.LawQuery
    media_type: str = JSON
    work: _Work = field(kw_only=True)

    @property
    def body(self) -> Any:
        return self.work.__annotations__.get("body")

    @property
    def method(self) -> str:
        return "POST" if self.body else "GET"


ROUTES: list[Route] = []


def route(*terms: Any, **named: Any) -> Callable[[_Work], None]:
    """Add a function to `ROUTES`, with the other fields of a `Route`."""
    return lambda function: ROUTES.append(Route(*terms, **named, work=function))


@route("/v1/study", "What a plan costs the employer and gives each employee", _QUOTE)
def study(call: Call, body: requests.StudyRequest) -> StudyResult:
    return work.run(call, body)


@route("/v1/study/report", "A study's report, as one page", _QUOTE, requests.ReportQuery, HTML)
def report(call: Call, body: requests.StudyRequest) -> bytes:
    return render_report(work.run(call, body), call.query.lang).encode()


@route("/v1/study/workbook", "A study's workbook", _QUOTE, requests.ReportQuery, XLSX)
def workbook(call: Call, body: requests.StudyRequest) -> bytes:
    return render_workbook(work.run(call, body), call.query.lang)


@route("/v1/study/explanation", "The deciding steps of one employee's mandatory pensions", _ONE)
def explanation(call: Call, body: requests.ExplanationRequest) -> ExplainedStudy:
    told = explain(work.read(call, body), body.id, call.law)
    return ExplainedStudy(told, told.law)


@route("/v1/check", "Whether a plan is lawful, and how to mend it", _STUDY)
def compliance(call: Call, body: requests.CheckRequest) -> CheckResult:
    subject = work.read(call, body)
    subject = evolve(subject, date=body.on) if body.on else subject
    return check_study(subject, call.law)


@route("/v1/census", "What is understood of staff lists or DSN", _CENSUS, requests.CensusQuery)
def census(call: Call, body: requests.CensusRequest) -> CensusResult:
    files = in_memory(body.census, "census")
    read, language = read_census(files, body.on, asdict(body.reading)), Language(call.query.lang)
    french = [
        language.notice(notice) + (f" Concerne : {some(notice.people)}." if notice.people else "")
        for notice in read.notices
    ]
    return evolve(read, warnings=french) if language.is_french else read


@route("/v1/pension", "Mandatory pensions", {"people": _STAFF, "explain": "1", "starts": True})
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


@route("/v1/payout", "What leaves a plan after tax", _EXIT)
def payout(call: Call, body: requests.PayoutRequest) -> PayoutResult | Comparison:
    facts = {key: getattr(body, key) for key in fields_dict(Exit)}
    facts["form"] = body.form or "capital"
    case, law = Exit(**facts), call.law
    compute = compute_payout if body.form else compare_exits
    return compute(case, body.on or law.known_on, law)


@route("/v1/transfer", "What arrives in a PER, and what is lost on the way", _MOVE)
def transfer(call: Call, body: requests.TransferRequest) -> TransferResult:
    account = Account.in_euros(body.source, body.paid, body.gains)
    return compute_transfer(account, body, body.on or call.law.known_on, call.law)


@route("/v1/deduction", "What voluntary payments take off taxable income", _PAYMENT)
def deduction(call: Call, body: requests.DeductionRequest) -> DeductionResult:
    return compute_deduction(body, body.on or call.law.known_on, call.law)


@route("/v1/annuity", "The life annuity that a capital buys", _ANNUITANT)
def annuity(call: Call, body: requests.AnnuityRequest) -> AnnuityResult:
    file = body.table.in_memory("table") if isinstance(body.table, File) else None
    given = asdict(body, recurse=False) | ({"table": file.name} if file else {})
    return compute_annuity(annuity_case(file=file, **given), call.law)


@route("/v1/rules", "The rules on a date, or those that match a search", query=requests.RulesQuery)
def rules(call: Call, _: None) -> RuleList:
    check(len(call.query.search), _LONGEST_SEARCH, "characters", "search")
    return list_rules(call.law, call.query.search, call.query.on)


@route("/v1/rules/{name}", "A rule's value on a date, and its history", query=requests.RuleQuery)
def rule(call: Call, _: None) -> RuleValue:
    query = call.query
    check(len(query.name), _LONGEST_SEARCH, "characters", "name")
    return get_rule(call.law, query.name, query.on, query.born, query.key)


@frozen
class PluginsAnswer(Shaped):
    plugins: list[PluginRow]


@route("/v1/plugins", "The plugins, and which apply")
def plugins(call: Call, _: None) -> PluginsAnswer:
    rows = list_plugins(call.laws.choice(call.query)).rows
    # An origin may be a path of the server.
    return PluginsAnswer([evolve(row, origin=None) for row in rows])

"""The versioned routes. The application and the OpenAPI document are both built from this list."""

from collections.abc import Callable
from typing import Any

from attrs import frozen

from perenne.core.shapes import Shaped
from perenne.server import requests, work

JSON = "application/json"
HTML = "text/html"
XLSX = "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet"


@frozen
class Route:
    """One with a `body` is a POST. What its `work` returns is the shape of its answer."""

    path: str
    summary: str
    work: Callable[[work.Call, Any], Shaped | bytes]
    body: type | None = None
    query: type = requests.LawQuery
    example: dict[str, Any] | None = None
    media_type: str = JSON

    @property
    def method(self) -> str:
        return "POST" if self.body else "GET"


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

ROUTES = (
    Route(
        "/v1/study",
        "What a plan costs the employer and gives each employee",
        work.study,
        requests.StudyRequest,
        example=_QUOTE,
    ),
    Route(
        "/v1/study/report",
        "A study's report, as one page",
        work.report,
        requests.StudyRequest,
        requests.ReportQuery,
        example=_QUOTE,
        media_type=HTML,
    ),
    Route(
        "/v1/study/workbook",
        "A study's workbook",
        work.workbook,
        requests.StudyRequest,
        requests.ReportQuery,
        example=_QUOTE,
        media_type=XLSX,
    ),
    Route(
        "/v1/study/explanation",
        "The deciding steps of one employee's mandatory pensions",
        work.explanation,
        requests.ExplanationRequest,
        example=_STUDY | {"id": "1"},
    ),
    Route(
        "/v1/check",
        "Whether a plan is lawful, and how to mend it",
        work.compliance,
        requests.CheckRequest,
        example=_STUDY,
    ),
    Route(
        "/v1/census",
        "What is understood of staff lists or DSN",
        work.census,
        requests.CensusRequest,
        requests.CensusQuery,
        example={"census": _STAFF},
    ),
    Route(
        "/v1/pension",
        "Mandatory pensions",
        work.pension,
        requests.PensionRequest,
        example={"people": _STAFF, "explain": "1", "starts": True},
    ),
    Route(
        "/v1/payout",
        "What leaves a plan after tax",
        work.payout,
        requests.PayoutRequest,
        example={
            "source": "voluntary-deducted",
            "paid": 40000,
            "gains": 9000,
            "marginal_rate": 0.3,
        },
    ),
    Route(
        "/v1/annuity",
        "The life annuity that a capital buys",
        work.annuity,
        requests.AnnuityRequest,
        example={"birth_date": "1962-01-01", "start": "2026-01-01", "capital": 100000},
    ),
    Route(
        "/v1/rules",
        "The rules on a date, or those that match a search",
        work.rules,
        query=requests.RulesQuery,
    ),
    Route(
        "/v1/rules/{name}",
        "A rule's value on a date, and its history",
        work.rule,
        query=requests.RuleQuery,
    ),
    Route("/v1/plugins", "The plugins, and which apply", work.plugins),
)

"""The OpenAPI document is true: requests drawn from it never fail, and answers fit it."""

import json
import re
import tomllib

import jsonschema_rs
import pytest
import schemathesis
from hypothesis import HealthCheck, Phase, given, settings
from schemathesis.checks import not_a_server_error
from schemathesis.specs.openapi.checks import (
    content_type_conformance,
    response_schema_conformance,
    status_code_conformance,
)

from perenne.server.openapi import document
from perenne.server.routes import ROUTES
from tests.serving import quote
from tests.support import ROOT

DOCUMENT = document(needs_token=False)
CHECKS = [
    not_a_server_error,
    status_code_conformance,
    content_type_conformance,
    response_schema_conformance,
]


def validator(name):
    root = {"$ref": f"#/components/schemas/{name}", "components": DOCUMENT["components"]}
    return jsonschema_rs.Draft202012Validator(root)


@pytest.fixture(scope="module")
def schema(http):
    config = schemathesis.Config.from_dict({"generation": {"database": "none"}})
    return schemathesis.openapi.from_url(f"{http.base_url}/openapi.json", config=config)


@pytest.mark.parametrize("route", ROUTES, ids=lambda route: route.path)
def test_schemathesis_finds_no_failure(schema, route):
    operation = schema[route.path][route.method]
    fitting = operation.as_strategy(schemathesis.GenerationMode.POSITIVE)
    unfitting = operation.as_strategy(schemathesis.GenerationMode.NEGATIVE)

    @given(fitting | unfitting)
    @settings(max_examples=12, suppress_health_check=list(HealthCheck), phases=[Phase.generate])
    def ask(case):
        case.call_and_validate(checks=CHECKS)

    ask()
    named = {"name": "social_security.pass"} if "{" in route.path else {}
    body = {"body": route.example, "media_type": "application/json"} if route.body else {}
    example = operation.Case(path_parameters=named, **body)
    assert example.call_and_validate(checks=CHECKS).status_code == 200


def test_a_whole_study_fits_its_schema(http):
    averages = {"headcount": 4, "women": 0.5, "mean_age": 55, "mean_pay": 40000}
    study = quote(20)["study"] | {"workforce": averages, "goal": {"budget": 9000}}
    answer = http.post("/v1/study", json={"study": study}).raise_for_status().json()
    validator("StudyAnswer").validate(answer)
    assert (
        set(answer) - set(DOCUMENT["components"]["schemas"]["StudyAnswer"]["properties"]) == set()
    )


def test_the_schema_of_a_study_takes_the_manuals_files_and_refuses_a_wrong_one():
    manual = "".join(page.read_text() for page in (ROOT / "docs").glob("*.md"))
    texts = re.findall(r"^```toml title=[^\n]*\n(.*?)^```", manual, re.MULTILINE | re.DOTALL)
    texts += [(ROOT / "app/cli/samples" / name).read_text() for name in ("study.toml", "demo.toml")]
    studies = [data for data in map(tomllib.loads, texts) if {"census", "workforce"} & set(data)]
    assert len(studies) >= 4
    for study in studies:
        validator("Study").validate(json.loads(json.dumps(study, default=str)))
    assert not validator("Study").is_valid({"plan": {"entry_fee": 3}})
    assert not validator("Study").is_valid({"plan": {"entry_fees": 0.01}})

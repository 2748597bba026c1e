"""Each route gives what the command line gives, under the law that the request names."""

import base64
import io
import json
import tomllib
from concurrent.futures import ThreadPoolExecutor

import openpyxl
import pytest

from tests.serving import PERSON, quote, serving
from tests.support import KNOWN_ON, ROOT

PEOPLE = "id,sex,birth_date,category,retirement_date\nA,F,1964-03-01,cadre,2031-04-01\n"
CAREERS = "id,year,salary\n" + "".join(f"A,{year},30000\n" for year in range(1990, 2031))
TABLE = "age,qx\n" + "".join(f"{age},{0.03 if age < 110 else 1}\n" for age in range(50, 111))


@pytest.fixture
def printed(cli):
    return lambda line: cli(*line.split(), "--known-on", KNOWN_ON, "--format", "json").json


def faults(answer, status=422):
    assert (answer.status_code, answer.json()["status"]) == (status, status)
    assert answer.headers["content-type"] == "application/problem+json"
    return {fault["field"]: fault for fault in answer.json()["errors"]}


def test_a_study_as_toml_or_as_an_object_is_that_of_the_command_line(http, printed, first_study):
    file = first_study()
    staff = {"name": "staff.csv", "text": file.with_name("staff.csv").read_text()}
    only = ["cost", "employees", "compliance"]
    expected = printed(f"study first/study.toml --only {','.join(only)}")
    as_toml = {"study": file.read_text(), "files": [staff]}
    settings = json.loads(json.dumps(tomllib.loads(file.read_text()), default=str))
    for body in (as_toml, {"study": settings, "census": staff}):
        assert http.post("/v1/study", json=body | {"only": only}).json() == expected

    checked = http.post("/v1/check", json=as_toml | {"on": "2026-07-01"}).json()
    assert checked == printed("check first/study.toml --on 2026-07-01")
    person = expected["employees"][0]["id"]
    told = http.post("/v1/study/explanation", json=as_toml | {"id": person}).json()
    assert told == printed(f"study first/study.toml --explain {person}")


@pytest.mark.parametrize(
    ("line", "path", "body"),
    [
        (
            "pension people.csv --careers careers.csv --explain A --starts --inflation 0.02",
            "/v1/pension",
            {"people": {"text": PEOPLE}, "careers": {"text": CAREERS}}
            | {"explain": "A", "starts": True, "inflation": 0.02},
        ),
        (
            "payout --source voluntary-deducted --paid 900 --gains 90 --marginal-rate 0.3",
            "/v1/payout",
            {"source": "voluntary-deducted", "paid": 900, "gains": 90, "marginal_rate": 0.3},
        ),
        (
            "payout --source mandatory --form capital --on 2024-01-01 --paid 9 --gains 1",
            "/v1/payout",
            {"source": "mandatory", "form": "capital", "on": "2024-01-01", "paid": 9, "gains": 1},
        ),
        (
            "payout --source voluntary --product PERCO --paid 90 --gains 9 --dated-gains 2007=9",
            "/v1/payout",
            {"source": "voluntary", "product": "PERCO", "paid": 90, "gains": 9}
            | {"dated_gains": {"2007": 9}},
        ),
        (
            "transfer --source mandatory --product article-83 --first-payment 2005-01-01 "
            "--not-employed --paid 900 --gains 90 --marginal-rate 0.3",
            "/v1/transfer",
            {"source": "mandatory", "product": "article-83", "first_payment": "2005-01-01"}
            | {"employed": False, "paid": 900, "gains": 90, "marginal_rate": 0.3},
        ),
        (
            "deduction --payment 9000 --profit 50000 --unused 2025=500 --on 2026-06-01",
            "/v1/deduction",
            {"payment": 9000, "profit": 50000, "unused": {"2025": 500}, "on": "2026-06-01"},
        ),
        (
            "annuity --birth-date 1962-01-01 --start 2026-01-01 --capital 9000 --loading 0.03",
            "/v1/annuity",
            {"birth_date": "1962-01-01", "start": "2026-01-01", "capital": 9000, "loading": 0.03},
        ),
        (
            "annuity --birth-date 1962-01-01 --start 2026-01-01 --capital 9000 --table own.csv",
            "/v1/annuity",
            {"birth_date": "1962-01-01", "start": "2026-01-01", "capital": 9000}
            | {"table": {"name": "own.csv", "text": TABLE}},
        ),
        ("rules list plafond --on 2020-01-01", "/v1/rules?search=plafond&on=2020-01-01", None),
        (
            "rules get cnav.age.legal --born 1965-06-01 --without suspension-2026",
            "/v1/rules/cnav.age.legal?born=1965-06-01&without=suspension-2026",
            None,
        ),
    ],
)
def test_other_routes_are_those_of_the_command_line(http, printed, write, line, path, body):
    for name, text in {"people.csv": PEOPLE, "careers.csv": CAREERS, "own.csv": TABLE}.items():
        write(name, text)
    answer = http.post(path, json=body) if body else http.get(path)
    assert answer.raise_for_status().json() == printed(line)


def test_the_manuals_quote_is_answered(http):
    quoted = (ROOT / "docs/server.md").read_text().split('title="quote.json"')[1].split("```")[0]
    assert http.post("/v1/study", json=json.loads(quoted)).json()["employees"][0]["id"] == "1"


def test_a_census_is_read_from_bytes_in_any_encoding(http, cli, write):
    text = "Matricule;Né le;Sexe;Statut;Salaire\n007;17/05/1980;F;Cadre;4 000,50\n"
    data = write("paie.csv", text, "cp1252").read_bytes()
    file = {"name": "paie.csv", "base64": base64.encodebytes(data).decode()}
    body = {"census": [file], "on": "2026-01-01", "reading": {"pay": "monthly"}}
    found = http.post("/v1/census", json=body).json()
    assert found["employees"][0]["salary"] == 48006
    line = "census paie.csv --on 2026-01-01 --pay monthly --format json"
    assert found == cli(*line.split()).json


def test_the_report_and_the_workbook_hold_the_study(http):
    body = quote()
    body["study"]["employer"] = {"name": "<b>Acme</b>"}
    report = http.post("/v1/study/report?lang=en", json=body)
    assert report.headers["content-type"].startswith("text/html")
    assert '<html lang="en"' in report.text
    assert "&lt;b&gt;Acme" in report.text
    book = openpyxl.load_workbook(io.BytesIO(http.post("/v1/study/workbook", json=body).content))
    assert 52000 * 0.02 in [cell for sheet in book for row in sheet.values for cell in row]


def test_concurrent_requests_each_get_their_own_law(http):
    # Born in June 1965: 62 before the 2023 reform, 63 y 3 m under it, and 63 once it is suspended.
    laws = {
        "known_on=2022-12-31": "2027-06-01",
        "without=suspension-2026": "2028-09-01",
        "": "2028-06-01",
    }
    body = quote(10, census={"rows": [PERSON | {"birth_date": "1965-06-01"}]}, only=["employees"])
    body["study"]["assumptions"]["retirement_age"] = "legal"
    asked = list(laws) * 4
    with ThreadPoolExecutor(len(asked)) as pool:
        found = list(pool.map(lambda q: http.post(f"/v1/study?{q}", json=body).json(), asked))
    assert [one["employees"][0]["retirement_date"] for one in found] == [laws[q] for q in asked]
    assert len({one["law"]["fingerprint"] for one in found}) == 3
    assert found == found[:3] * 4


def test_the_servers_own_rules_lie_under_every_request_and_their_path_is_not_told(write):
    rule = (
        '[social_security.pass]\nvalues = [{ from = 2027-01-01, value = 50000, reference = "X" }]'
    )
    folder = write("mine/pass.toml", rule).parent
    with serving(rules=[folder]) as http:
        assert http.get("/v1/rules/social_security.pass?on=2027-06-01").json()["value"] == 50000
        listed = http.get("/v1/plugins")
        assert listed.json()["plugins"][0]["name"] == "france"
        assert str(folder) not in listed.text


def test_faults_name_their_fields_all_at_once(http):
    study = {"date": "21/12/2026", "plan": {"abondment": {}}, "goal": {"max_rate": 3}}
    found = faults(http.post("/v1/study", json=quote(study=study)))
    assert set(found) == {"study.date", "study.goal.max_rate", "study.plan.abondment"}
    assert "abondement" in found["study.plan.abondment"]["remedy"]

    as_toml = faults(http.post("/v1/study", json=quote(study="[plan]\nentry_fee = 3")))
    assert as_toml["study.plan.entry_fee"]["line"] == 2
    rows = [PERSON, PERSON | {"id": "2", "sex": "X"}]
    cell = faults(http.post("/v1/study", json=quote(census={"rows": rows})))["sex"]
    assert (cell["file"], cell["line"]) == ("census", 3)
    assert "census.base64" in faults(http.post("/v1/census", json={"census": {"base64": "é"}}))
    assert "census.rows[1]" in faults(http.post("/v1/census", json={"census": {"rows": [[]]}}))
    assert "source" in faults(http.post("/v1/payout", json={"source": "gift"}))


@pytest.mark.parametrize(
    ("query", "field"),
    [
        ("known-on=2022-12-31", "known-on"),
        ("known_on=yesterday", "known_on"),
        ("known_on=2022-12-31&known_on=2024-12-31", "known_on"),
        ("with=json", "with"),
        ("rules=rulesets", "rules"),
        ("law=export.toml", "law"),
    ],
)
def test_a_query_can_only_choose_among_the_installed_laws(http, query, field):
    assert list(faults(http.get(f"/v1/rules?{query}"))) == [field]


def test_a_request_cannot_name_a_file_of_the_server(http, write):
    staff = str(write("staff.csv", (ROOT / "app/cli/samples/staff.csv").read_text()))
    table = str(write("table.csv", TABLE))
    for study in (
        {"census": staff},
        f"census = {json.dumps(staff)}",
        {"plan": {"annuity": {"table": table}}},
        {"assumptions": {"turnover": table}},
        {"assumptions": {"market": table}},
        {"assumptions": {"assets": {"equity": {"prices": table}}}},
        {"funds": {"growth": {"rate": 0.01, "prices": table}}},
        {"grids": {"own": {"file": table}}},
    ):
        (fault,) = faults(http.post("/v1/check", json={"study": study})).values()
        assert fault["message"] == "is not among the files given"
    assert "census" in faults(http.post("/v1/census", json={"census": staff}))
    named = http.post("/v1/census", json={"census": {"name": staff, "text": "a,b\n1,2"}})
    assert faults(named)[""]["message"].startswith("no column id")
    case = {"birth_date": "1962-01-01", "start": "2026-01-01", "capital": 9, "table": table}
    assert http.post("/v1/annuity", json=case).status_code == 422


def test_faults_of_http_are_problems_too(http):
    as_json = {"Content-Type": "application/json"}
    assert "body" in faults(http.post("/v1/study", content=b"{", headers=as_json), 400)
    deep = b'{"study":' + b'{"a":' * 900 + b"1" + b"}" * 901
    assert http.post("/v1/study", content=deep, headers=as_json).status_code == 400
    assert "Content-Type" in faults(http.post("/v1/study", data={"a": "b"}), 415)
    assert faults(http.get("/v1/study"), 405)
    assert faults(http.get("/page/application.py"), 404)


def test_what_other_clients_send_is_understood_or_named(http):
    assert (http.head("/health").status_code, http.head("/health").content) == (200, b"")
    marked = json.dumps(quote(only=["cost"])).encode("utf-8-sig")
    headers = {"Content-Type": "application/json"}
    assert http.post("/v1/study", content=marked, headers=headers).status_code == 200
    faults = {
        "files: is null. Leave it out": quote(files=None),
        "census.rows: is empty": quote(census={"rows": []}),
        "census: is missing. Send it": {"study": {}},
    }
    for words, body in faults.items():
        assert http.post("/v1/study", json=body).json()["detail"].startswith(words)

"""Limits, the queue, the token and privacy. Everything here stays on loopback."""

import base64
import io
import logging
import socket
import sys
import tempfile
import threading
import zipfile
from concurrent.futures import ThreadPoolExecutor, as_completed
from datetime import date, timedelta

import pytest

from perenne.core.errors import InputError
from perenne.loading.choice import LawChoice
from perenne.server import laws, limits, routes, work
from perenne.server.access import check_binding
from perenne.server.requests import LawQuery
from tests.serving import PERSON, quote, serving
from tests.support import DATA

TOKEN = "a-token-for-the-tests"


@pytest.fixture(scope="module")
def small():
    with serving(workers=1, queue=1, body_bytes=20_000, people=20, scenarios=100) as client:
        yield client


def refused(answer):
    return answer.status_code, answer.json()["errors"][0]["field"]


def status_after(client, head):
    """The status that a request gets when its announced body is never sent."""
    with socket.create_connection(("127.0.0.1", client.base_url.port), timeout=30) as line:
        line.sendall(b"POST /v1/study HTTP/1.1\r\nHost: localhost\r\n" + head + b"\r\n\r\n")
        return int(line.recv(100).split()[1])


def test_a_body_is_refused_before_it_arrives_or_once_it_is_too_long(small, monkeypatch):
    assert status_after(small, b"Content-Length: 20001") == 413
    chunks, as_json = iter([b" " * 15_000] * 2), {"Content-Type": "application/json"}
    assert refused(small.post("/v1/study", content=chunks, headers=as_json)) == (413, "body")
    monkeypatch.setattr(limits, "UPLOAD_SECONDS", 0.05)
    assert status_after(small, b"Content-Type: application/json\r\nContent-Length: 9") == 408


def test_too_much_work_is_refused_before_it_starts(small, monkeypatch):
    monkeypatch.setattr(work, "run_study", None)
    assert refused(small.post("/v1/study", json=quote(101))) == (413, "study.assumptions.scenarios")
    rows = [PERSON | {"id": str(n)} for n in range(21)]
    assert small.post("/v1/study", json=quote(census={"rows": rows})).status_code == 413
    averages = {"headcount": 21, "women": 0.5, "mean_age": 40, "mean_pay": 30000}
    answer = small.post("/v1/study", json={"study": {"workforce": averages}})
    assert refused(answer) == (413, "study.workforce")
    funds = {f"f{n}": {"rate": 0.01} for n in range(20)}
    assert refused(small.post("/v1/study", json=quote(study={"funds": funds}))) == (
        413,
        "study.funds",
    )
    ladders = {"people": {"rows": rows[:2]}, "starts": True}
    assert refused(small.post("/v1/pension", json=ladders)) == (413, "starts")


def test_a_small_zip_cannot_unpack_to_a_large_one(small):
    packed = io.BytesIO()
    with zipfile.ZipFile(packed, "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("a.dsn", " " * 200_000)
    file = {"base64": base64.b64encode(packed.getvalue()).decode()}
    answer = small.post("/v1/census", json={"census": file})
    assert answer.status_code == 413
    assert "160,000 bytes once unzipped" in answer.json()["detail"]


def test_a_full_queue_answers_503_while_the_event_loop_stays_free(small, monkeypatch):
    release, real = threading.Event(), routes.list_rules

    def slow(*arguments):
        assert release.wait(60)
        return real(*arguments)

    monkeypatch.setattr(routes, "list_rules", slow)
    with ThreadPoolExecutor(3) as pool:
        calls = [pool.submit(small.get, "/v1/rules?search=pass") for _ in range(3)]
        try:
            turned_away = next(as_completed(calls, 30)).result()
            assert small.get("/health").json()["status"] == "ok"
        finally:
            release.set()
    assert (turned_away.status_code, turned_away.headers["Retry-After"]) == (503, "1")
    assert sorted(call.result().status_code for call in calls) == [200, 200, 503]
    assert small.get("/v1/rules?search=pass").status_code == 200


def test_nothing_sent_is_logged_or_written(http, caplog, capfd, monkeypatch, tmp_path):
    caplog.set_level(logging.DEBUG)
    for name in ("httpx", "httpcore"):  # the client's own log
        caplog.set_level(logging.ERROR, name)
    caplog.handler.setLevel(logging.DEBUG)
    body = quote(census={"name": "Secret.csv", "rows": [PERSON | {"id": "Secret"}]})
    with monkeypatch.context() as patch:
        patch.setattr(tempfile, "tempdir", str(tmp_path / "absent"))  # any use of it fails
        for path in ("/v1/study", "/v1/study/report", "/v1/study/workbook"):
            http.post(path, json=body).raise_for_status()
    assert http.post("/v1/study", json=body | {"only": ["Secret"]}).status_code == 422
    http.get("/v1/rules/cnav.age.legal?born=1980-05-17").raise_for_status()

    def failing(study, *_):
        raise ValueError(study.workforce.ids[0])

    monkeypatch.setattr(work, "run_study", failing)
    failed = http.post("/v1/study", json=body)
    assert failed.status_code == 500
    said = caplog.text + "".join(capfd.readouterr()) + failed.text
    assert "POST /v1/study answered" in said
    assert "ValueError" in said
    assert [word for word in ("Secret", "1980-05-17", "52000") if word in said] == []


@pytest.mark.parametrize("host", ["0.0.0.0", "::", "", "192.0.2.1", "localhost.example"])
def test_only_loopback_goes_without_a_token(host):
    """`check_binding` only reads the text: no socket is opened."""
    with pytest.raises(InputError, match="PERENNE_TOKEN"):
        check_binding(host, None)
    with pytest.raises(InputError, match="at least 16"):
        check_binding(host, "")
    check_binding(host, TOKEN)


def test_the_command_asks_for_the_token_before_it_binds(cli, monkeypatch):
    monkeypatch.delenv("PERENNE_TOKEN", raising=False)
    monkeypatch.setattr(socket, "create_server", lambda *_, **__: pytest.fail("it would bind"))
    done = cli("serve", "--host", "0.0.0.0")
    assert done.status == 2
    assert "--host: '0.0.0.0' is open to other machines" in done.err


def test_a_port_in_use_and_a_missing_extra_are_explained(cli, http, monkeypatch):
    done = cli("serve", "--port", http.base_url.port)
    assert (done.status, "Choose another --port" in done.err) == (2, True)
    monkeypatch.setitem(sys.modules, "litestar", None)
    done = cli("serve")
    assert (done.status, 'pip install ".[server]"' in done.err) == (2, True)


def test_a_token_guards_every_computation():
    with serving(token=TOKEN) as http:
        document = http.get("/openapi.json").json()
        assert document["security"] == [{"token": []}]
        for path, methods in document["paths"].items():
            for method in methods:
                assert http.request(method, path).status_code == (200 if path == "/health" else 401)
        for given, status in ((f"Bearer {TOKEN}", 200), (f"Bearer {TOKEN}x", 401), (TOKEN, 401)):
            assert http.get("/v1/plugins", headers={"Authorization": given}).status_code == status


def test_without_a_token_only_a_loopback_name_is_answered(http):
    for name, status in (("localhost:80", 200), ("[::1]:80", 200), ("site.example", 421)):
        assert http.get("/v1/rules?search=zzz", headers={"Host": name}).status_code == status


def test_only_the_last_laws_are_kept(monkeypatch):
    monkeypatch.setattr(LawChoice, "load", lambda _: object())
    kept = laws.Laws(LawChoice())
    first = kept.of(LawQuery())
    assert kept.of(LawQuery(date.today())) is first
    for days in range(laws.KEPT):
        kept.of(LawQuery(date(2020, 1, 1) + timedelta(days)))
    assert kept.of(LawQuery()) is not first


def test_an_exported_law_is_served_as_it_is_and_its_path_is_not_told():
    kept = laws.Laws(LawChoice(export=DATA / "format-1" / "law.toml"))
    with pytest.raises(InputError, match=r"^without: cannot change the exported law"):
        kept.of(LawQuery(without=("france",)))

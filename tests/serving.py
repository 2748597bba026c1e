"""The real server on a free loopback port: on a thread, or as the program that users start."""

import os
import subprocess
import threading
from contextlib import contextmanager
from datetime import date

import httpx

from perenne.loading.choice import LawChoice
from perenne.server.application import create_app
from perenne.server.limits import Limits
from perenne.server.listening import listen, server_of, url_of
from tests.support import KNOWN_ON

PERSON = {"id": "1", "birth_date": "1980-05-17", "sex": "F", "category": "cadre", "salary": 52000}


def quote(scenarios=50, **more):
    """The request for one employee's figures."""
    plan = {"mandatory": {"employer_rate": 0.02}, "abondement": {"match": 1, "cap": 800}}
    study = {"date": "2026-01-01", "plan": plan, "assumptions": {"scenarios": scenarios}}
    return {"study": study, "census": {"rows": [PERSON]}, "only": ["cost", "employees"]} | more


def client_of(url):
    return httpx.Client(base_url=url, timeout=120, trust_env=False)


@contextmanager
def serving(token=None, rules=(), **limits):
    app = create_app(LawChoice(date.fromisoformat(KNOWN_ON), rules=rules), Limits(**limits), token)
    with listen("127.0.0.1", 0, token) as listener:
        server = server_of(app)
        thread = threading.Thread(target=server.run, args=([listener],))
        thread.start()
        try:
            with client_of(url_of(listener)) as client:
                yield client
        finally:
            server.should_exit = True
            thread.join()


@contextmanager
def program(*command, env=None, cwd=None):
    """Yields its URL. Its log goes on being read, so that it never blocks."""
    env = {k: v for k, v in (env or os.environ).items() if k != "PERENNE_TOKEN"}
    arguments = [*map(str, command), "serve", "--port", "0"]
    process = subprocess.Popen(arguments, stderr=subprocess.PIPE, text=True, env=env, cwd=cwd)
    try:
        line = process.stderr.readline()
        assert line.startswith("Perenne is at http://127.0.0.1:"), line
        threading.Thread(target=process.stderr.read, daemon=True).start()
        yield line.split()[-1]
    finally:
        process.terminate()
        process.wait(30)

import json
import shutil
from datetime import date
from textwrap import dedent
from types import SimpleNamespace

import pytest
from hypothesis import settings

import perenne
from perenne.cli.main import main
from tests.browser import chromium, tab  # noqa: F401 (fixtures)
from tests.plugins import install  # noqa: F401 (a fixture)
from tests.support import DATA, KNOWN_ON

settings.register_profile("seeded", derandomize=True, deadline=None, max_examples=40, database=None)
settings.load_profile("seeded")


@pytest.fixture(scope="session")
def law():
    return perenne.load_law(date.fromisoformat(KNOWN_ON))


@pytest.fixture
def write(tmp_path):
    """Write a text file under the test's own folder."""

    def write(name, text, encoding="utf-8"):
        path = tmp_path / name
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_bytes(dedent(text).removeprefix("\n").encode(encoding))
        return path

    return write


@pytest.fixture
def cli(capsys, tmp_path, monkeypatch):
    """Run the command line in the test's own folder."""
    monkeypatch.chdir(tmp_path)

    def run(*arguments):
        status = main([str(argument) for argument in arguments])
        out, err = capsys.readouterr()
        data = json.loads(out) if out.startswith("{") else None
        return SimpleNamespace(status=status, out=out, err=err, json=data)

    return run


@pytest.fixture
def first_study(tmp_path):
    """A copy of the thesis's three-person study, with some text replaced."""

    def copy(*replacements):
        folder = shutil.copytree(DATA / "first", tmp_path / "first", dirs_exist_ok=True)
        text = (folder / "study.toml").read_text().replace("scenarios = 10000", "scenarios = 200")
        for old, new in replacements:
            assert old in text
            text = text.replace(old, new)
        (folder / "study.toml").write_text(text)
        return folder / "study.toml"

    return copy

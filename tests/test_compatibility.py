"""What users wrote against a release, or stored with it, goes on working."""

from datetime import date
from gzip import decompress

import pytest

import perenne
from tests import surface
from tests.support import KNOWN_ON
from tests.surface import STORED


@pytest.fixture(scope="module")
def names():
    return surface.current()


def test_no_public_name_goes_and_each_new_one_is_recorded(names):
    assert surface.missing(surface.recorded(), names) == {}, "these are gone: bring them back"
    assert surface.missing(names, surface.recorded()) == {}, "run python -m tests.surface"


def test_a_lost_name_or_owner_is_noticed():
    before = {"command study": {"--out", "--only"}, "perenne.hookimpl": set()}
    gone = surface.missing(before, {"command study": {"--out"}})
    assert gone == {"command study": ["--only"], "perenne.hookimpl": []}


def test_a_stored_study_runs_under_a_stored_reform():
    law = perenne.load_law(date.fromisoformat(KNOWN_ON), rules=[STORED / "reform"])
    result = perenne.run_study(perenne.read_study(STORED / "study.toml"), law, ["cost"])
    first = result.to_data()["cost"]["years"][0]
    assert first["mandatory"] == 0.01 * 30_000 + 0.02 * (60_000 + 200_000)
    assert first["abondement"] == 3 * (1000 + 100)
    assert first["forfait_social"] == pytest.approx(0.22 * (5500 + 3300))


def test_a_stored_study_from_averages_runs(law):
    result = perenne.run_study(perenne.read_study(STORED / "averages.toml"), law, ["cost"])
    first = result.to_data()["cost"]["years"][0]
    assert first["mandatory"] == pytest.approx(0.02 * (20 * 28_000 + 10 * 55_000))


def test_a_stored_reform_keeps_its_rules_and_examples(cli):
    done = cli("rules", "test", STORED / "reform")
    assert (done.status, done.out.splitlines()[-1]) == (0, "1 passed, 0 failed.")
    law = perenne.load_law(rules=[STORED / "reform"])
    assert law.reader().value("stored.bonus", date(2026, 1, 1), 20) == 5000


def test_a_stored_export_keeps_its_fingerprint():
    law = perenne.load_law(export=STORED / "law.toml")
    assert (law.known_on, list(law.tables)) == (date(2023, 6, 1), ["TF00-02"])
    assert law.reader().value("cnav.age.legal", date(2030, 1, 1), date(1968, 1, 1)) == 64


def test_a_whole_stored_law_still_runs_every_section(tmp_path):
    (tmp_path / "law.toml").write_bytes(decompress((STORED / "whole-law.toml.gz").read_bytes()))
    law = perenne.load_law(export=tmp_path / "law.toml")
    found = perenne.run_study(perenne.read_study(STORED / "study.toml"), law).to_data()
    assert found["law"]["known_on"] == date(2026, 12, 21)
    assert found["cost"]["years"][0]["forfait_social"] == pytest.approx(0.2 * (5500 + 3300))
    assert {"employees", "design", "sensitivities", "compliance", "liabilities"} <= found.keys()

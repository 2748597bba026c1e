import json
import os
import re
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

from perenne import LawError, load_law
from perenne.core.rules.folder import toml_files
from tests.support import ROOT

PACKAGE = ROOT / "docs" / "example-regime"
GUIDE = (ROOT / "docs" / "extending.md").read_text(encoding="utf-8")
HOOK = "from perenne import hookimpl\n@hookimpl\n"


def test_the_guide_installs_the_example_and_a_study_shows_its_regime(tmp_path):
    for package in (ROOT / "docs").glob("example-*"):
        shutil.copytree(package, tmp_path / "docs" / package.name)
    commands = "\n".join(re.findall(r"^\$ (.*)", GUIDE, re.MULTILINE))
    path = os.pathsep.join([str(Path(sys.executable).parent), os.environ["PATH"]])
    done = subprocess.run(
        ["bash", "-euc", commands],
        cwd=tmp_path,
        env=os.environ | {"PATH": path, "UV_PYTHON": sys.executable},
        capture_output=True,
        text=True,
    )
    assert done.returncode == 0, done.stderr
    assert "1 passed, 0 failed" in done.stdout
    assert "years of work bring" in done.stdout
    results = json.loads((tmp_path / "results" / "results.json").read_text())
    assert "bakers" in results["law"]["plugins"]
    for person in results["employees"]:
        assert person["bakers_pension"] >= 30 * person["bakers_years"] > 0
        both = person["bakers_pension"] + person["agirc_arrco_pension"]
        assert person["complementary_pension"] == pytest.approx(both)


def test_the_example_is_short():
    files = [*toml_files(PACKAGE), *PACKAGE.rglob("*.py")]
    assert 0 < sum(len(path.read_text(encoding="utf-8").splitlines()) for path in files) < 100


@pytest.fixture
def install(write, tmp_path, monkeypatch):
    def install(code):
        write("site/stranger.py", code)
        write("site/stranger-2.0.dist-info/METADATA", "Name: stranger\nVersion: 2.0")
        write("site/stranger-2.0.dist-info/entry_points.txt", "[perenne]\nodd = stranger")
        monkeypatch.syspath_prepend(tmp_path / "site")

    yield install
    sys.modules.pop("stranger", None)


REGIME = """
class Odd:
    name = title = "odd"
    tier = "complementary"
    def pension(self, claim, awarded): ...
"""
GIVES = HOOK + "def perenne_regimes(): return "


@pytest.mark.parametrize(
    ("code", "cause"),
    [
        ("import absent", "No module named 'absent'"),
        (HOOK + "def perenne_regime(): ...", "unknown hook 'perenne_regime'"),
        (HOOK + "def perenne_regimes(): import absent", "No module named 'absent'"),
        ("def perenne_regimes(): return []", "not marked with @perenne.hookimpl"),
        (GIVES, "must return a list, not NoneType"),
        (REGIME + GIVES + "Odd()", "must return a list, not Odd"),
        (REGIME + GIVES + "[Odd]", "must return instances"),
        (REGIME.replace("tier", "tiers") + GIVES + "[Odd()]", "Odd has no `tier`"),
        (REGIME.replace("comple", "supple") + GIVES + "[Odd()]", "not base or complementary"),
    ],
)
def test_a_plugin_that_fails_is_named_with_the_cause(install, code, cause):
    install(code)
    with pytest.raises(LawError, match=f"the plugin odd .* failed to load: .*{cause}"):
        load_law().supplied("perenne_regimes")
    assert load_law(without=["odd"]).supplied("perenne_regimes")


def test_a_plugin_that_is_not_allowed_is_never_imported(install):
    install("")
    assert load_law(allow=["france"]).plugins == ("france",)
    assert "stranger" not in sys.modules
    assert "odd" in load_law().plugins


def test_a_misspelt_name_is_not_allowed_in_silence():
    with pytest.raises(LawError, match=r"allow: no plugin 'reform2023'. Use reform-2023"):
        load_law(allow=["france", "reform2023"])


def test_rules_without_a_manifest_are_not_passed_over(install, write):
    install("")
    write("site/stranger/__init__.py", "")
    write("site/stranger/rules.toml", "[cnav.full_rate]\nvalues = []")
    with pytest.raises(LawError, match=r"the plugin odd .* no plugin.toml"):
        load_law()

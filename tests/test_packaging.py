import json
import os
import shutil
import subprocess
import sys
import sysconfig
import zipfile
from pathlib import Path

import pytest

import perenne
from tests.support import ROOT

FOLDERS = {
    "app": "",
    "core": "core",
    "plugins": "plugins",
    "regimes": "regimes",
    "rulesets": "rulesets",
}
UV = Path(sys.executable).with_name("uv")


@pytest.fixture(scope="module")
def wheel(tmp_path_factory):
    source = tmp_path_factory.mktemp("source")
    for folder in FOLDERS:
        shutil.copytree(ROOT / folder, source / folder)
    for name in ("pyproject.toml", "README.md", "LICENSE"):
        shutil.copy(ROOT / name, source)
    subprocess.run(
        [UV, "build", "--quiet", "--wheel", "--python", sys.executable], cwd=source, check=True
    )
    (built,) = (source / "dist").glob("*.whl")
    return built


def test_the_wheel_holds_every_file_and_runs_the_demo_elsewhere(wheel, tmp_path):
    expected = {
        (Path("perenne", package) / path.relative_to(ROOT / folder)).as_posix()
        for folder, package in FOLDERS.items()
        for path in (ROOT / folder).rglob("*")
        if path.is_file() and "__pycache__" not in path.parts
    }
    with zipfile.ZipFile(wheel) as archive:
        assert {name for name in archive.namelist() if name.startswith("perenne/")} == expected
        archive.extractall(tmp_path / "site")
    # -S leaves out the editable install, and so the checkout.
    path = os.pathsep.join([str(tmp_path / "site"), sysconfig.get_path("purelib")])
    command = [sys.executable, "-S", "-m", "perenne", "demo", "--out", "out"]
    subprocess.run(command, cwd=tmp_path, env=os.environ | {"PYTHONPATH": path}, check=True)
    results = json.loads((tmp_path / "out/results.json").read_text())
    assert len(results["employees"]) == 1298
    assert results["cost"]["years"][0]["abondement"] == pytest.approx(1298 * 770.49)


def test_every_public_name_exists():
    assert [name for name in perenne.__all__ if not hasattr(perenne, name)] == []

"""Installing plugins for one test, as pip would lay them out."""

import shutil
import sys
from importlib import invalidate_caches
from textwrap import dedent

import pytest

from tests.support import ROOT

_PREAMBLE = "from datetime import date\nimport numpy as np\nfrom perenne import Formula, hookimpl\n"


@pytest.fixture
def install(tmp_path, monkeypatch):
    """`install(name, code)`; without code, the manual's example reform."""
    site, modules = tmp_path / "site", []
    site.mkdir()
    monkeypatch.syspath_prepend(site)

    def install(name="high-earners", code=None, requires=(), rules=None, version="2.0"):
        module = f"perenne_{name.replace('-', '_')}"
        folder, info = site / module, site / f"{module}.dist-info"
        sys.modules.pop(module, None)
        shutil.rmtree(folder, ignore_errors=True)
        if code is None:
            shutil.copytree(ROOT / "docs" / "example-reform" / module, folder)
        else:
            folder.mkdir()
            manifest = (
                f'name = "{name}"\npublished = 2026-01-01\nrequires = {["france", *requires]}'
            )
            (folder / "__init__.py").write_text(_PREAMBLE + dedent(code))
            (folder / "plugin.toml").write_text(manifest)
            if rules:
                (folder / "rules.toml").write_text(dedent(rules))
        info.mkdir(exist_ok=True)
        (info / "METADATA").write_text(f"Name: {module}\nVersion: {version}")
        (info / "entry_points.txt").write_text(f"[perenne]\n{name} = {module}")
        modules.append(module)
        invalidate_caches()

    yield install
    for module in modules:
        sys.modules.pop(module, None)


def setting(name, function, start="2027, 1, 1"):
    """The code of a plugin that sets one formula."""
    formula = f'Formula("{name}", date({start}), "Loi fictive", {function})'
    return f"@hookimpl\ndef perenne_formulas():\n    return [{formula}]\n"

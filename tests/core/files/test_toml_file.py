"""Bundled files go through a faster parser, which also knows TOML 1.1."""

import tomllib

import pytest

from perenne.core.errors import InputError
from perenne.core.files.toml_file import TomlFile
from tests.support import ROOT


def test_bundled_files_read_as_a_users_copy_of_them_would():
    paths = [path for top in ("rulesets", "plugins") for path in (ROOT / top).rglob("*.toml")]
    assert paths
    for path in paths:
        assert TomlFile.read(path, is_bundled=True).data == tomllib.loads(path.read_text("utf-8"))


def test_a_windows_path_is_not_read_as_an_escape():
    with pytest.raises(InputError, match="line 1"):
        TomlFile.parse(r'census = "paie\effectif.csv"', "study.toml")

import subprocess
import sys
from datetime import date

import pytest

from perenne.loading.choice import LawChoice
from perenne.workbench.lookup import list_rules


@pytest.mark.parametrize(
    ("words", "rule"),
    [
        ("plafond SECURITE sociale", "social_security.pass"),
        ("ceilings", "social_security.pass"),
        ("décote", "cnav.decote"),
        ("2025-1403", "cnav.age.legal"),
    ],
)
def test_search(law, words, rule):
    found = [found.name for found in list_rules(law, words).rules]
    assert rule in found
    assert "cnav.children.quarters" not in found


def test_a_near_miss_gets_did_you_mean(rules):
    assert 'Did you mean "surcote"?' in rules("list", "surcotte").out
    assert "Did you mean social_security.pass?" in rules("get", "plafond annuel sécurite").err


def test_the_history_has_each_reference_and_plugin(rules, data):
    history = data("get", "cnav.age.legal")["history"]
    assert [(value["from"], value["plugin"]) for value in history] == [
        ("2012-01-01", "france"),
        ("2023-09-01", "reform-2023"),
        ("2026-09-01", "suspension-2026"),
    ]
    text = rules("get", "cnav.age.legal").out
    assert all(value["reference"] in text for value in history)
    assert "birth date from 1969-01-01: 64" in text


def test_a_rule_that_has_ended_still_shows_its_history(rules):
    assert "to 2015-12-31" in rules("get", "cnav.lump_sum.years").out
    assert rules("get", "cnav.lump_sum.years", "--on", "2020-01-01").status == 2


def test_keys_walk_down_a_table(rules, data):
    assert (
        data("get", "agirc_arrco.contractual_rate", "--key", "cadre", "--key", "2")["value"] == 0.17
    )
    assert rules("get", "cnav.full_rate", "--key", "2").status == 2
    assert "is not a birth_date" in rules("get", "cnav.age.legal", "--key", "1964").err


def test_a_rule_loaded_alone_is_that_of_the_whole_law(law):
    stack = LawChoice(date(2026, 12, 21)).stack()
    amended = [r.name for r in law.rules.values() if len({v.plugin for v in r.values}) > 1]
    for name in [*amended, *list(law.rules)[::25]]:
        assert stack.rule(name) == law.rules[name]


def test_get_imports_nothing_heavy():
    code = """
import sys
from perenne.cli.main import main
assert main(["rules", "get", "cnav.age.legal"]) == 0
assert not {"numpy", "rich", "pandas"} & set(sys.modules)
"""
    subprocess.run([sys.executable, "-c", code], check=True, stdout=subprocess.DEVNULL)


def test_grids_are_found_in_french_and_a_short_name_comes_first(rules):
    assert "per.grid.low_risk_minimum" in rules("list", "grille", "minimum").out
    assert "Did you mean social_security.pass or" in rules("get", "pass").err

"""The figures of PER law live in rules: an overlay changes the results that depend on them."""

import pytest

import perenne
from perenne.workbench.examples import differences
from tests.examples import read_examples
from tests.support import KNOWN_ON, ROOT

STUDY = ("study", "first/study.toml", "--only", "cost")
FORFAIT = ("cost", "years", 0, "forfait_social")
ANNUITY = ("payout", "--source", "voluntary", "--form", "annuity", "--annuity", 1000, "--age", 64)


@pytest.mark.parametrize(
    ("rule", "value", "command", "keys", "before", "after"),
    [
        # 1.84% of a payroll of 226,801 is 4,173.14.
        ("forfait_social.rate", "0.1", STUDY, FORFAIT, 834.63, 417.31),
        ("grid.pme_minimum", "[{ value = 0 }]", STUDY, FORFAIT, 834.63, 667.70),
        (
            "exit.taxable_fraction",
            "[{ value = 0.5 }]",
            (*ANNUITY, "--marginal-rate", 0.3),
            ("income_tax",),
            120,
            150,
        ),
        (
            "grid.low_risk_minimum",
            "{ equilibre = [{ value = 0.15 }] }",
            ("check", "first/study.toml"),
            ("breaches", -1, "rule"),
            "per.grid.allocations",
            "per.grid.low_risk_minimum",
        ),
    ],
)
def test_an_overlay_changes_the_result(
    cli, write, first_study, rule, value, command, keys, before, after
):
    first_study()
    entry = f'{{ from = 2026-01-01, value = {value}, reference = "Test" }}'
    write("overlay/rule.toml", f"[per.{rule}]\nvalues = [{entry}]")
    for options, expected in (((), before), (("--rules", "overlay"), after)):
        found = cli(*command, *options, "--known-on", KNOWN_ON, "--format", "json").json
        for key in keys:
            found = found[key]
        assert found == expected


def test_the_examples_read_every_rule_of_the_per(law):
    reader = law.reader()
    for folder in ("rulesets/per", "plugins/sri", "plugins/industrie_verte"):
        for file, rank, example in read_examples(ROOT / folder):
            differences(file, rank, example, reader)
    read = {reading.rule.name for reading in reader.readings}
    assert {name for name in law.rules if name.startswith("per.")} - read == set()


def test_the_reforms_come_and_go_together():
    assert "industrie-verte" not in perenne.load_law(without=["sri"]).plugins

import pytest

EXAMPLE = """
    [[example]]
    title = "A case"
    source = "The law"
    date = 2030-01-01
    calculation = "rule"
    inputs = { name = "cnav.age.legal", born = 1975-01-01 }
    expected = { value = 64 }
"""


def test_a_new_folder_of_every_rule_is_sound_and_changes_nothing(law, rules, data):
    assert rules("new", "all", *(f"--rule={name}" for name in law.rules)).status == 0
    assert data("check", "all")["faults"] == []
    run = data("test", "all")
    assert (run["failed"], run["warnings"]) == (0, [])
    assert data("export", "--rules", "all")["fingerprint"] == law.fingerprint


def test_new_overwrites_nothing(rules, write):
    kept = write("mine/rules.toml", "# my work")
    assert (rules("new", "mine").status, kept.read_text()) == (2, "# my work")
    assert rules("new", "reform-2023").status == 2
    assert rules("new", "other", "--rule", "nonsense").status == 2
    assert not (kept.parent.parent / "other").exists()


def test_a_folder_without_examples_does_not_pass(rules):
    rules("new", "empty")
    assert rules("check", "empty").status == 0
    assert "no examples found" in rules("test", "empty").err


@pytest.mark.parametrize(
    ("key", "age"),
    [
        ("", 64),
        ('with = ["legal-age-65"]', 65),
        ('without = ["reform-2023"]', 62),
        ("known_on = 2022-12-31", 62),
    ],
)
def test_an_example_chooses_its_law(data, write, key, age):
    write("e/examples.toml", EXAMPLE.replace("64", str(age)) + f"    {key}")
    assert data("test", "e")["passed"] == 1


@pytest.mark.parametrize(
    ("old", "new", "line", "words"),
    [
        ("value = 64", "value = 63", 7, "expected 63, found 64"),
        ("value = 64", "valeu = 64", 7, "Use value"),
        ('"rule"', '"rules"', 5, "Use rule"),
        ("born =", "borne =", 6, "unknown key"),
        ("2030", "1930", 1, "has no value on 1930-01-01"),
        ("expected = { value = 64 }", 'refused = "too early"', 7, "found none"),
    ],
)
def test_a_failure_names_its_line_and_stops_no_other_example(rules, write, old, new, line, words):
    write("e/examples.toml", EXAMPLE.replace(old, new) + EXAMPLE)
    run = rules("test", "e")
    assert (run.status, "1 passed, 1 failed" in run.out) == (1, True)
    assert f"examples.toml, line {line}," in run.out
    assert words in run.out


def test_an_example_that_expects_nothing_is_refused(rules, write):
    write("e/examples.toml", EXAMPLE.replace("{ value = 64 }", "{}"))
    assert "proves nothing" in rules("test", "e").err

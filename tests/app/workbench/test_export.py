import tomllib
from datetime import date

import pytest
from attrs import evolve
from hypothesis import given
from hypothesis import strategies as st

from perenne import LawError, load_law
from perenne.core.files.toml_writer import pairs
from perenne.workbench.export import export_law
from tests.support import KNOWN_ON


@pytest.fixture(scope="module")
def text(law):
    return export_law(law).text


def test_a_quote_replays_without_its_folder(cli, rules, first_study, overlay):
    # The years before a planning value are projected, which rests on `checked`.
    folder = overlay("social_security.pass", 60000, "2035-01-01")
    study = first_study(("ceiling_growth = 0.0", "ceiling_growth = 0.02"))
    law, only = ("--rules", folder, "--with", "legal-age-65"), ("--only", "cost,employees")
    quote = cli("study", study, *law, *only, "--known-on", KNOWN_ON, "--format", "json")
    assert rules("export", *law, "--out", "law.toml").status == 0
    (folder / "social_security.pass.toml").unlink()
    replay = cli("study", study, "--law", "law.toml", *only, "--format", "json")
    assert (replay.status, replay.json) == (0, quote.json)


def test_everything_comes_back(law, text, write):
    back = load_law(export=write("law.toml", text.replace("\n", "\r\n"), "utf-16"))
    assert (back.rules, back.plugins, back.known_on) == (law.rules, law.plugins, law.known_on)
    assert export_law(back).text == text


def test_a_folder_can_be_laid_over_an_export(text, write, overlay):
    law = load_law(export=write("law.toml", text), rules=[overlay("cnav.full_rate", 0.49)])
    assert [value.content for value in law.rule("cnav.full_rate").values] == [0.5, 0.49]


@pytest.mark.parametrize(
    ("old", "new", "words"),
    [
        ("value = 48060", "value = 48061", "the file was changed"),
        ("100000 99616", "100000 99615", "the file was changed"),
        ("100000 99616", "100000 many", "damaged mortality table"),
        ("formulas = [", 'formulas = ["gone",', "formulas of the plugin gone"),
        ("[export", "[other", "is not an exported law"),
    ],
)
def test_a_changed_export_is_refused(text, write, old, new, words):
    assert old in text
    with pytest.raises(LawError, match=words):
        load_law(export=write("law.toml", text.replace(old, new)))


def test_an_export_cannot_be_known_on_another_date(text, write):
    with pytest.raises(LawError, match="Drop --known-on"):
        load_law(date(2020, 1, 1), export=write("law.toml", text))


def test_a_rule_newer_than_the_export_is_read_from_the_installed_law(law, write):
    older = evolve(law, rules={n: rule for n, rule in law.rules.items() if n != "cnav.full_rate"})
    reader = load_law(export=write("law.toml", export_law(older).text)).reader()
    assert reader.number("cnav.full_rate", date(2026, 1, 1)) == 0.5
    assert "read from the installed one: cnav.full_rate" in str(reader.notices[0])


TEXTS = st.text("ax é\"'\\.\n\t\0😀", max_size=6) | st.sampled_from(
    ["1\xa0000 €", "C:\\x41", '"\\\\x"', "a\n b", "\x7f"]
)
LEAVES = TEXTS | st.booleans() | st.dates() | st.integers(-9, 10**9) | st.floats(allow_nan=False)
NESTED = st.recursive(
    LEAVES, lambda inner: st.lists(inner) | st.dictionaries(TEXTS, inner), max_leaves=6
)


@given(st.dictionaries(TEXTS, NESTED, max_size=4))
def test_what_is_written_reads_back(table):
    assert tomllib.loads(pairs(table)) == table


def test_it_replaces_no_other_file(rules, write):
    study = write("study.toml", "date = 2026-01-01")
    assert (rules("export", "--out", study).status, study.read_text()) == (2, "date = 2026-01-01")


def test_an_export_never_replaces_one_of_other_figures(rules, overlay):
    assert [rules("export", "--out", "law.toml").status for _ in range(2)] == [0, 0]
    run = rules("export", "--out", "law.toml", "--rules", overlay("cnav.full_rate", 0.49))
    assert (run.status, "no export of these figures" in run.err) == (2, True)

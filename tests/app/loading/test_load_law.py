from concurrent.futures import ThreadPoolExecutor
from datetime import date

import pytest

from perenne import LawError, load_law

TODAY = date(2026, 12, 21)


def legal_age(law, born=date(1975, 1, 1)):
    return law.reader().value("cnav.age.legal", date(2030, 1, 1), born)


def ceiling(value, start="2031-01-01"):
    return (
        f'[social_security.pass]\nvalues = [{{ from = {start}, value = {value}, reference = "x" }}]'
    )


@pytest.mark.parametrize(
    ("known_on", "options", "age"),
    [
        (TODAY, {}, 64),
        (TODAY, {"without": ["reform-2023"]}, 62),
        (date(2022, 12, 31), {}, 62),
        (date(2023, 4, 14), {}, 62),
        (date(2023, 4, 15), {}, 64),
        (date(2022, 12, 31), {"with_plugins": ["reform-2023"]}, 64),
        (TODAY, {"with_plugins": ["legal-age-65"]}, 65),
    ],
)
def test_reforms_are_plugins(known_on, options, age):
    assert legal_age(load_law(known_on, **options)) == age


def test_dropping_a_plugin_drops_those_that_require_it(law):
    assert law.plugins.index("reform-2023") < law.plugins.index("suspension-2026")
    assert "suspension-2026" not in load_law(TODAY, without=["reform-2023"]).plugins
    with pytest.raises(LawError, match="suspension-2026 needs reform-2023"):
        load_law(TODAY, with_plugins=["suspension-2026"], without=["reform-2023"])


@pytest.mark.parametrize(
    ("known_on", "value"), [(date(2022, 12, 15), 41136), (date(2022, 12, 16), 43992)]
)
def test_a_value_is_unknown_before_it_is_published(known_on, value):
    # Asking for a later reform must not reveal later base law.
    law = load_law(known_on, with_plugins=["reform-2023"])
    assert law.reading("social_security.pass", date(2030, 1, 1)).value.content == value


def test_the_fingerprint_follows_the_figures_and_nothing_else(law, write):
    def fingerprint(text):
        return load_law(TODAY, rules=[write("r/a.toml", text).parent]).fingerprint

    assert fingerprint(ceiling(48060.0, "2026-01-01")) == law.fingerprint
    assert fingerprint(ceiling(48061, "2026-01-01")) != law.fingerprint
    assert load_law(date(2026, 12, 22)).fingerprint == law.fingerprint


def test_two_plugins_cannot_set_one_value_unless_one_requires_the_other(write):
    folders = [write(f"{name}/a.toml", ceiling(n)).parent for name, n in (("a", 1), ("b", 2))]
    write("a/plugin.toml", 'name = "a"')
    write("b/plugin.toml", 'name = "b"')
    with pytest.raises(LawError, match="b and a both set it from 2031-01-01"):
        load_law(TODAY, rules=folders)
    write("b/plugin.toml", 'name = "b"\nrequires = ["a"]')
    law = load_law(TODAY, rules=folders[::-1])
    assert law.reading("social_security.pass", date(2031, 1, 1)).value.content == 2


def test_a_rules_folder_never_runs_code(write, tmp_path):
    write("r/__init__.py", f"open({str(tmp_path / 'ran')!r}, 'w')")
    write("r/plugin.toml", 'name = "mine"')
    assert "mine" in load_law(TODAY, rules=[write("r/a.toml", ceiling(1)).parent]).plugins
    assert not (tmp_path / "ran").exists()


def test_a_rate_typed_as_a_percentage_is_refused_with_its_line(write):
    text = '[cnav.full_rate]\nvalues = [\n  { from = 2027-01-01, value = 20, reference = "x" },\n]'
    with pytest.raises(LawError, match=r"a\.toml, line 3.*20 is not a value in rate.*0\.2 for 20%"):
        load_law(TODAY, rules=[write("r/a.toml", text).parent])


def test_two_laws_run_side_by_side():
    with ThreadPoolExecutor(4) as pool:
        ages = pool.map(
            lambda out: legal_age(load_law(TODAY, without=out)), [[], ["reform-2023"]] * 2
        )
    assert list(ages) == [64, 62, 64, 62]


def test_the_law_cannot_be_changed(law):
    with pytest.raises(TypeError):
        law.rules["cnav.full_rate"] = None
    with pytest.raises(TypeError):
        law.rule("pension_levies.csg").values[0].content["full"] = 0

import pickle
import re
from datetime import date

import numpy as np
import pandas as pd
import pytest

import perenne
from tests.companies import one_person, study_of
from tests.plugins import setting
from tests.support import KNOWN_ON, ROOT

CAP = "per.abondement_cap"


def load(**options):
    return perenne.load_law(date.fromisoformat(KNOWN_ON), **options)


def pensions(law):
    """Two men with the same 44 years on 20,000, who retire at 67 on each side of 2027.

    Each has nine quarters of surcote.
    """
    born, start = ["1958-12-15", "1960-12-15"], ["2026-01-01", "2028-01-01"]
    people = pd.DataFrame({"id": ["a", "b"], "birth_date": born, "retirement_date": start})
    careers = pd.DataFrame(
        [(who, year, 20_000) for who in "ab" for year in range(1982, 2026)],
        columns=["id", "year", "salary"],
    )
    case = perenne.read_pension_case(people.assign(sex="M", category="non-cadre"), careers)
    return case, perenne.compute_pensions(case, law).people


@pytest.mark.parametrize(
    ("name", "function", "column", "expected", "told"),
    [
        (
            "cnav.average_salary",
            "lambda claim, pay, years, law: 1e4",
            "reference_salary",
            1e4,
            "The average salary is €10,000.00.",
        ),
        (
            "cnav.rate",
            "lambda claim, quarters, law: 0.4",
            "rate",
            0.4 * (1 + 9 * 0.0125),
            "The rate is 40.000%.",
        ),
        ("cnav.minimum", "lambda claim, own, held, whole, law: 0", "minimum_top_up", 0, None),
    ],
)
def test_each_pension_has_the_formula_of_its_start(
    install, law, name, function, column, expected, told
):
    _, before = pensions(law)
    install("new", setting(name, function))
    case, after = pensions(reformed := load())
    assert after[column].tolist() == pytest.approx([before[column][0], expected])
    for who, is_told in (("a", False), ("b", bool(told))):
        text = " ".join(step.text for step in perenne.explain(case, who, reformed).steps)
        assert (f"{told} The plugin new sets {name} from 2027-01-01" in text) == is_told


def test_points_have_the_formula_of_the_year_that_earned_them(install):
    more = "lambda spells, status, agreed, on, law, replaced: 2 * (spells.pay > 0)"
    install("b", setting("agirc_arrco.points", more, "2020, 1, 1"))
    install(
        "a", setting("agirc_arrco.points", "lambda spells, *rest: spells.pay > 0", "1900, 1, 1")
    )
    assert pensions(load())[1]["points"].tolist() == [38 + 2 * 6] * 2


def test_the_general_reduction_is_a_formula(install):
    def cost(law):
        on, status = (
            np.array(["2026-06-01", "2027-06-01"], "datetime64[D]"),
            np.array(["cadre"] * 2),
        )
        taxation = law.one("perenne_taxation")
        return taxation.employer_cost(np.full(2, 1e5), status, 100, on, law.reader())

    before = cost(load())  # far above the pay that is spared anything
    install("new", setting("payroll.general_reduction", "lambda gross, headcount, on, law: 0.01"))
    np.testing.assert_allclose(before - cost(load()), [0, 1000])


NEW_RULE = """
    [new.rate]
    title = "Taux"
    unit = "rate"
    by = ["birth_date"]
    values = [{{ from = {}, value = [{{ from = 1960-01-01, value = 0.4 }}], reference = "Loi" }}]
"""
READS = (
    'lambda claim, short, law: claim.law.number("new.rate", claim.on, claim.workforce.birth_date)'
)


def test_a_formula_needs_its_rules_only_where_it_applies(install):
    install("new", setting("cnav.rate", READS), rules=NEW_RULE.format("2027-01-01"))
    assert pensions(load())[1]["rate"][1] >= 0.4
    install("new", setting("cnav.rate", READS), rules=NEW_RULE.format("2029-01-01"))
    with pytest.raises(perenne.LawError, match="has no value on 2028-01-01"):
        pensions(load())


@pytest.mark.parametrize(
    ("code", "fault"),
    [
        (setting("per.abondement_kap", "lambda plan, payroll, law: 1"), f"Use {CAP}"),
        (setting(CAP, "lambda plan, payroll: 1"), "Give it the arguments (plan, payroll, law)"),
        (setting(CAP, "lambda plan, payroll, law: None"), "it gave nothing"),
        (setting(CAP, "lambda plan, payroll, law: -1"), "a negative figure"),
        (setting(CAP, "lambda plan, payroll, law: np.ones((3, 2))"), "of shape (3, 2)"),
        (setting(CAP, "1"), "Give a function"),
        (setting(CAP, "min").replace("Loi fictive", ""), "Cite the text"),
        (setting(CAP, "lambda *_: 1").replace("]", "] * 2"), "a second formula from 2027-01-01"),
        ("@hookimpl\ndef perenne_formulas(): return [min]", "must return perenne.Formula objects"),
    ],
)
def test_a_faulty_formula_is_refused_with_its_plugin(install, code, fault):
    install("odd", code)
    with pytest.raises(perenne.LawError, match=rf"plugin odd.*{re.escape(fault)}"):
        perenne.run_study(study_of(one_person(50_000)), load(), ["cost"])


def test_a_bundled_reform_brings_its_own_formulas(law):
    def reforms(law):
        return {row.cited.plugin for row in perenne.list_formulas(law).formulas} - {"france"}

    assert reforms(law) == {"industrie-verte", "reform-2023", "suspension-2026"}
    assert reforms(perenne.load_law(date(2023, 1, 1))) == set()


def test_a_ruleset_that_sets_a_reforms_rule_counts_without_that_reform(write):
    text = '[[cnav.salary.best_years_of_parents.values]]\nfrom = 2020-01-01\nreference = "Loi"\n'
    folder = write("mine/rules.toml", text + "value = [{ from = 1, value = 1 }]").parent
    people = pd.DataFrame(
        [["a", "1958-12-15", "F", "cadre", 1, "2026-01-01"]],
        columns=["id", "birth_date", "sex", "category", "children", "retirement_date"],
    )
    careers = pd.DataFrame({"id": "a", "year": [2024, 2025], "salary": [10_000, 40_000]})
    law = load(without=["suspension-2026"], rules=[folder])
    found = perenne.compute_pensions(perenne.read_pension_case(people, careers), law).people
    assert 40_000 <= found["reference_salary"][0] < 41_000  # the best year alone, revalued once


def test_the_commands_show_formulas_beside_values(install, cli, first_study):
    install(version="3.1")
    reform = {"name": CAP, "start": "2027-01-01", "plugin": "high-earners"}
    listed = cli("rules", "formulas", "--format", "json").json["formulas"]
    assert [row["plugin"] for row in listed if row["name"] == CAP] == ["france", "high-earners"]
    assert f"{CAP}(plan, payroll, law)" in cli("rules", "formulas").out
    for options in (["--without", "high-earners"], ["--from", "2026-06-01", "--to", "2027-06-01"]):
        changes = cli("rules", "diff", *options, "--format", "json").json["formulas"]
        assert [change["from"] for change in changes if change["name"] == CAP] == ["2027-01-01"]
        assert f"From 2027-01-01, the formula {CAP}" in cli("rules", "diff", *options).out
    file = first_study()
    impact = cli("rules", "impact", file, "--without", "high-earners", "--format", "json").json
    assert [cause["formulas"] for cause in impact["causes"]] == [[CAP]]
    assert [found["checked_on"] for found in impact["ended_breaches"]] == ["2027-01-01"]
    used = cli("study", file, "--only", "cost", "--format", "json").json["law"]
    assert any(reform.items() <= formula.items() for formula in used["formulas"])
    assert (used["plugin_versions"]["high-earners"], used["numpy_version"]) == (
        "3.1",
        np.__version__,
    )


def test_an_export_is_replayed_only_with_the_same_code(install, tmp_path):
    flat = setting(CAP, "lambda plan, payroll, law: 500")
    install("flat", flat)
    law, file = load(), tmp_path / "law.toml"
    perenne.export_law(law).write(file)
    assert perenne.load_law(export=file).code_fingerprint == law.code_fingerprint
    with pytest.raises(perenne.LawError, match=r"needs the formulas of the plugin flat \(.* 2.0\)"):
        perenne.load_law(export=file, allow=set(law.plugins) - {"flat"})
    install("flat", flat.replace("500", "600"))
    with pytest.raises(perenne.LawError, match="has other code"):
        perenne.load_law(export=file)
    with pytest.raises(perenne.InputError, match="no export of these figures and this code"):
        perenne.export_law(load()).write(file)


def test_a_law_pickles_whole_even_once_its_files_are_gone(install, write, tmp_path):
    install()
    ceiling = '[[social_security.pass.values]]\nfrom = 2027-01-01\nvalue = 50000\nreference = "A"'
    file = write("mine/rules.toml", ceiling)
    law = load(rules=[file.parent])
    perenne.export_law(law).write(tmp_path / "law.toml")
    sent = pickle.dumps([law, perenne.load_law(export=tmp_path / "law.toml")])
    file.unlink()
    study = study_of(one_person(150_000), plan={"abondement": {"unilateral": 1000}})
    for copy in pickle.loads(sent):
        assert (copy.fingerprint, copy.code_fingerprint) == (law.fingerprint, law.code_fingerprint)
        table = perenne.run_study(study, copy, ["cost"]).cost.table
        assert table["abondement"][1] == pytest.approx(100 * table["headcount"][1], abs=0.01)


def test_the_application_names_no_rule_of_the_per():
    sources = [*(ROOT / "app").rglob("*.py"), *(ROOT / "app").rglob("*.js")]
    assert [
        path.name for path in sources if re.search(r"""["']per\.""", path.read_text("utf-8"))
    ] == []


def test_the_manual_lists_every_step_with_its_arguments(law):
    guide = (ROOT / "docs" / "extending.md").read_text("utf-8")
    for name, (first, *_) in law.formulas.items():
        assert f"`{name}({', '.join(first.arguments)})`" in guide

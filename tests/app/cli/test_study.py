import csv
import json
from datetime import date
from io import StringIO
from statistics import mean

import pytest

from perenne.cli.samples import demo_files, thesis_files
from tests.support import HEADER, KNOWN_ON


def test_a_study_writes_its_files_with_the_published_keys(cli, first_study, tmp_path):
    run = cli("study", first_study(), "--out", "out", "--known-on", KNOWN_ON)
    assert run.status == 0
    # 3 × 770.49, and 1.84% of a payroll of 226,801.
    assert "2,311" in run.out
    assert "4,173" in run.out
    results = json.loads((tmp_path / "out/results.json").read_text())
    assert results["law"]["known_on"] == KNOWN_ON
    assert "cnav.decote" in {reading["rule"] for reading in results["law"]["rules"]}
    first = results["employees"][0]
    assert (first["id"], first["retirement_date"]) == ("NC", "2048-01-01")
    for key in ("capital", "annuity", "plan_replacement", "total_replacement"):
        assert first[key]["low"] < first[key]["median"] < first[key]["high"]
    row = next(csv.DictReader((tmp_path / "out/employees.csv").open(encoding="utf-8-sig")))
    assert float(row["capital_low"]) == first["capital"]["low"]
    assert "Exemple SA" in (tmp_path / "out/report.html").read_text()


def test_json_goes_to_standard_output_and_writes_nothing(cli, first_study, tmp_path):
    run = cli("study", first_study(), "--format", "json", "--only", "cost")
    assert run.json["cost"]["years"][0]["headcount"] == 3
    assert "employees" not in run.json
    assert [path.name for path in tmp_path.iterdir()] == ["first"]


def test_init_gives_a_study_that_runs_and_never_overwrites(cli):
    assert cli("init", "new").status == 0
    assert (
        len(
            cli("study", "new/study.toml", "--only", "employees", "--format", "json").json[
                "employees"
            ]
        )
        == 11
    )
    again = cli("init", "new")
    assert (again.status, "exists already" in again.err) == (2, True)


def test_a_study_file_needs_only_its_census_and_says_what_it_assumed(cli, write):
    write("s.csv", f"{HEADER}\na,1980-01-01,F,cadre,50000")
    run = cli("study", write("s.toml", 'census = "s.csv"'), "--format", "json")
    assert run.json["default_assumptions"]["inflation"] == "TDTE"
    assert run.json["cost"]["commitment"] == 0


def test_the_demo_could_be_a_real_company():
    people = list(csv.DictReader(StringIO(demo_files()["staff.csv"].decode())))
    others = [person for person in people if person["apprentice"] == "no"]
    part_time = [person for person in others if float(person["working_time"]) < 1]
    assert (len(people), len(others)) == (1298, 1272)
    assert 0.05 < len(part_time) / len(people) < 0.2
    # The SMIC of 1 January 2026, for 35 hours a week.
    assert min(float(p["salary"]) / float(p["working_time"]) for p in others) >= 12.02 * 35 * 52
    assert all(p["hire_date"] <= p["part_time_since"] <= "2026-01-01" for p in part_time)


def test_the_thesis_company_has_its_published_statistics():
    people = list(csv.DictReader(StringIO(thesis_files()["staff.csv"].decode())))
    assert mean(person["sex"] == "F" for person in people) == pytest.approx(0.4, abs=0.001)
    thesis = {
        "non-cadre": (552, 42.3, 21518),
        "cadre": (694, 46, 49517),
        "dirigeant": (52, 52, 155766),
    }
    for category, expected in thesis.items():
        group = [person for person in people if person["category"] == category]
        age = (
            mean((date(2022, 1, 1) - date.fromisoformat(p["birth_date"])).days for p in group)
            / 365.25
        )
        found = (len(group), age, mean(float(person["salary"]) for person in group))
        assert found == pytest.approx(expected, abs=0.001)


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        (
            "wage_growth",
            "wage_grwth",
            "line 44, assumptions.wage_grwth: unknown key. Use wage_growth",
        ),
        (
            "wage_growth = 0.02",
            "wage_growth = 2",
            "line 44, assumptions.wage_growth: 2 is not between",
        ),
        ("wage_growth = 0.02", "wage_growth = 0,02", "line 44: a decimal comma"),
        ("wage_growth = 0.02", 'wage_growth = "0.02"', "Write a number, without quotes"),
        ("wage_growth = 0.02", "wage_growth = nan", "Write a number"),
        ("seed = 1", "seed = true", "Write a whole number"),
        ("format = 1", "format = 3", "line 2, format"),
        ("date = 2026-01-01", 'date = "2026-01-01"', "a date such as"),
        ('kind = "PERU"', 'kind = "PERCO"', "Use PERCOL"),
        ("cadre = 0.0184, d", "cadre = 1.84, d", "plan.mandatory.employer_rate.cadre: 1.84"),
        ("cadre = 0.0184, d", "cadr = 0.0184, d", "the category 'cadr'. Use cadre"),
        (
            "growth = 0.4,",
            "growth = 0.5,",
            "line 36, grids.equilibre.steps[2].shares: adds up to 1.1",
        ),
        ("growth = 0.4,", "gold = 0.4,", "grids.equilibre.steps: there is no fund 'gold'"),
        ("above = 0,", "above = 1,", "Add a step with above = 0"),
        ("equity = 0.7", "gold = 0.7", "add [assumptions.assets.gold]"),
        ('default_grid = "equilibre"', 'default_grid = "x"', "line 11, plan.default_grid"),
        ('"TGF05"', '"TGF5"', "Use TGF05"),
        ("turnover = 0.0", 'turnover = "t.csv"', "t.csv: cannot be read"),
        ('"staff.csv"', '"staf.csv"', "staf.csv: cannot be read"),
        ("scenarios = 200", "scenarios = 0", "assumptions.scenarios"),
        ("[goal]", "[[goal]]", "goal"),
        ("date = 2026-01-01", "date = 1990-01-01", "gives an age outside"),
    ],
)
def test_a_bad_study_file_names_the_place_and_writes_nothing(
    cli, first_study, tmp_path, old, new, message
):
    run = cli("study", first_study((old, new)), "--out", "out")
    assert (run.status, run.out) == (2, "")
    assert message in run.err
    assert not (tmp_path / "out").exists()


def test_all_the_faults_of_a_study_file_come_together(cli, first_study):
    run = cli("study", first_study(("seed = 1", "sed = 1"), ("match = 1.0", "match = -1")))
    assert len(run.err.splitlines()) == 2


def test_an_output_never_replaces_an_input(cli, first_study, write):
    census = write("out/employees.csv", f"{HEADER}\na,1980-01-01,F,cadre,50000")
    run = cli("study", first_study(), "--census", census, "--out", "out")
    assert (run.status, "one of the inputs" in run.err) == (2, True)
    assert [path.name for path in census.parent.iterdir()] == ["employees.csv"]
    assert census.read_text().startswith(HEADER)


def test_users_text_stays_text(cli, first_study, write, tmp_path):
    census = write("c.csv", f"{HEADER}\n=1+1,1980-01-01,F,cadre,50000")
    run = cli("study", first_study(("Exemple SA", "<b>[red]")), "--census", census, "--out", "out")
    assert "<b>[red]" in run.out
    assert "&lt;b&gt;[red]" in (tmp_path / "out/report.html").read_text()
    assert "\n'=1+1," in (tmp_path / "out/employees.csv").read_text()

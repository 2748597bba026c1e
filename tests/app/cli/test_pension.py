"""`perenne pension`, and the mandatory pensions of `perenne study`."""

import pytest

from tests.careers import WORKED, worked, write_case
from tests.support import HEADER, KNOWN_ON

BORN_1970 = {"A": ("1970-01-01 M non-cadre", "1995-2021 30000")}
JSON = ("--format", "json")


@pytest.fixture
def pension(cli, tmp_path):
    def run(people, *options, known_on=KNOWN_ON):
        persons, careers = write_case(tmp_path, people)
        files = (persons, "--careers", careers) if careers else (persons,)
        return cli("pension", *files, "--known-on", known_on, *options)

    return run


@pytest.fixture
def study(cli, first_study, write):
    def run(census, *options, changes=()):
        staff = write("staff.csv", census)
        rates = ("{ non-cadre = 0.0184, cadre = 0.0184, dirigeant = 0.0184 }", "0.02")
        path = first_study(rates, *changes)
        only = ("--only", "employees")
        return cli("study", path, "--census", staff, *only, "--known-on", KNOWN_ON, *options)

    return run


def test_the_table_gives_yearly_euros(pension):
    run = pension(worked("minimum-increased"))
    assert run.status == 0
    assert "euros a year" in run.out
    assert "10,847" in run.out  # 12 × 903.93


def test_starts_give_the_key_dates_and_each_month_up_to_67(pension):
    career = {"A": (WORKED["decote-by-quarters"]["person"], *WORKED["decote-by-quarters"]["years"])}
    data = pension(career, "--starts", *JSON).json
    person, starts = data["people"][0], {row["date"]: row for row in data["starts"]}
    assert (person["earliest_date"], person["full_rate_date"]) == ("2020-06-01", "2025-06-01")
    assert (min(starts), max(starts), len(starts)) == ("2020-06-01", "2025-06-01", 61)
    assert starts["2021-01-01"]["base_pension"] == WORKED["decote-by-quarters"]["expect"][3]
    assert [day for day, row in starts.items() if row["full_rate"]] == ["2025-06-01"]
    assert "earliest start 2020-06-01, full rate 2025-06-01" in pension(career, "--starts").out


def test_an_early_start_is_refused_with_the_lawful_date(pension):
    run = pension({"A": ("1964-05-16 M cadre 2027-02-01", "1990-2026 40000")})
    assert (run.status, run.out) == (2, "")
    assert "A cannot start a pension on 2027-02-01" in run.err
    assert "2027-03-01" in run.err


@pytest.mark.parametrize(
    ("options", "known_on", "earliest"),
    [
        ((), KNOWN_ON, "2034-01-01"),
        (("--without", "reform-2023"), KNOWN_ON, "2032-01-01"),
        ((), "2022-12-31", "2032-01-01"),
        (("--with", "legal-age-65"), KNOWN_ON, "2034-04-01"),
    ],
)
def test_the_legal_age_follows_the_plugins(pension, options, known_on, earliest):
    data = pension(BORN_1970, "--starts", *JSON, *options, known_on=known_on).json
    assert data["people"][0]["earliest_date"] == earliest


def test_the_suspension_goes_with_the_reform_that_it_requires(pension):
    data = pension(BORN_1970, *JSON, "--without", "reform-2023").json
    assert {rule["plugin"] for rule in data["law"]["rules"]} == {"france"}


def test_an_explanation_gives_figures_rules_references_and_plugins(pension):
    people = worked("gaps", "mother-23-years")
    _, salary, _, base, *_ = WORKED["mother-23-years"]["expect"]
    text = " ".join(pension(people, "--explain", "mother-23-years").out.split())
    for part in (
        "best 23 years",
        f"€{salary:,.2f}",
        f"€{base:,.2f}",
        "R173-3-2",
        "[suspension-2026",
    ):
        assert part in text
    steps = pension(people, "--explain", "mother-23-years", *JSON).json["explanation"]["steps"]
    figures = [figure for step in steps for figure in step["figures"].values()]
    assert base in figures
    assert pytest.approx(salary, abs=0.005) in figures
    rules = {rule["rule"]: rule for step in steps for rule in step["rules"]}
    assert rules["cnav.salary.best_years_of_parents"]["plugin"] == "suspension-2026"
    assert all(rule["reference"] for rule in rules.values())


def test_an_explanation_marks_projected_and_unconfirmed_values(pension):
    people = {"A": ("1965-06-04 F cadre 2029-01-01 salary=50000",)}
    future = pension(people, "--explain", "A", "--inflation", "0.02").out
    assert "PROJECTED" in future
    assert "UNCONFIRMED" in future  # the ceiling of 2027
    assert "PROJECTED" not in pension(worked("gaps"), "--explain", "gaps").out


def test_an_unknown_id_is_refused_with_the_nearest(pension):
    run = pension(worked("gaps"), "--explain", "gasp")
    assert (run.status, "gaps" in run.err) == (2, True)


def test_a_future_pension_is_also_in_todays_euros(pension):
    options = ("--on", "2027-01-01", "--inflation", "0.02", *JSON)
    (found,) = pension({"A": ("1970-01-01 M cadre 2037-01-01 salary=50000",)}, *options).json[
        "people"
    ]
    total = found["base_pension"] + found["complementary_pension"]
    assert found["pension_real"] == pytest.approx(total / 1.02**10, abs=0.01)


def test_a_study_explains_the_pension_that_it_reports(study):
    census = f"{HEADER}\nA,1970-01-01,M,cadre,50000\nB,1980-01-01,F,non-cadre,25000\n"
    base = study(census, *JSON).json["employees"][1]["base_pension"]
    assert f"€{base:,.2f}" in study(census, "--explain", "B").out
    steps = study(census, "--explain", "B", *JSON).json["explanation"]["steps"]
    assert base in [figure for step in steps for figure in step["figures"].values()]


def test_a_census_may_hold_statements(study):
    census = f"""
        {HEADER},quarters,points
        A,1970-01-01,M,cadre,50000,100,3000
        B,1970-01-01,M,cadre,50000,120,4000
        C,1970-01-01,M,cadre,50000,,
    """.rstrip(" ")
    a, b, c = study(census, *JSON).json["employees"]
    # Eight years are left before 64; without a statement, work began at 21.
    assert [row["quarters"] for row in (a, b, c)] == [132, 152, 172]
    assert b["points"] - a["points"] == pytest.approx(1000, abs=0.011)
    assert [row["rate"] for row in (a, b, c)] == [0.425, 0.425, 0.5]


def test_a_study_moves_a_retirement_age_that_is_too_early(study):
    changes = [("retirement_age = 64", "retirement_age = 62")]
    data = study(f"{HEADER}\nEarly,1970-01-01,M,cadre,50000\n", *JSON, changes=changes).json
    assert data["employees"][0]["retirement_date"] == "2034-01-01"
    assert any("Early" in warning and "earliest" in warning for warning in data["warnings"])


def test_a_study_gives_three_replacement_rates_and_real_amounts(study):
    changes = [("inflation = 0.0", "inflation = 0.02")]
    data = study(f"{HEADER}\nA,1970-01-01,M,non-cadre,36000\n", *JSON, changes=changes).json
    (row,) = data["employees"]
    row["pension"] = row["base_pension"] + row["complementary_pension"]
    rates = [row[f"mandatory_replacement{kind}"] for kind in ("", "_net", "_net_of_tax")]
    shares = [row[f"pension{k}"] / row[f"final_salary{k}"] for k in ("", "_net", "_net_of_tax")]
    assert rates == pytest.approx(shares, abs=1e-6)
    assert rates == sorted(set(rates))  # levies and tax weigh more on pay
    assert row["final_salary"] == pytest.approx(36000 * 1.02**7, abs=0.01)
    assert row["final_salary_net"] == pytest.approx(row["final_salary"] * 0.7915975, abs=0.02)
    for name in ("final_salary", "base_pension", "complementary_pension"):
        assert row[f"{name}_real"] == pytest.approx(row[name] / 1.02**8, abs=0.01)

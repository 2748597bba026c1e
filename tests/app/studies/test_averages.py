from datetime import date

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy.stats import binom

import perenne
from perenne.core.dates import add_years
from perenne.studies.inputs.averages import Averages
from tests.support import DATA

ON = date(2026, 1, 1)
OVERALL = {"headcount": 40, "women": 0.4, "mean_age": 43.5, "mean_pay": 38_000}
THESIS = {
    "non-cadre": {"headcount": 552, "mean_age": 42.3, "mean_pay": 21_518},
    "cadre": {"headcount": 694, "mean_age": 46, "mean_pay": 49_517},
    "dirigeant": {"headcount": 52, "mean_age": 52, "mean_pay": 155_766},
}


def study_of(workforce, **more):
    return perenne.read_study({"date": ON, "workforce": workforce, **more})


def exact_age(born, on):
    whole = on.year - born.year - ((on.month, on.day) < (born.month, born.day))
    last, following = add_years(born, whole), add_years(born, whole + 1)
    return whole + (on - last).days / (following - last).days


@settings(max_examples=100)
@given(
    headcount=st.integers(1, 150),
    women=st.floats(0, 1),
    mean_age=st.floats(20, 64),
    mean_pay=st.floats(1000, 10**7),
    ages=st.sampled_from(["uniform", "binomial"]),
    pay=st.sampled_from(["flat", "rising"]),
    on=st.sampled_from([ON, date(2026, 12, 31), date(2028, 2, 29)]),
)
def test_every_rebuild_has_the_given_means(on, **figures):
    people, size = Averages(**figures).rebuild(on, 0.02), figures["headcount"]
    ages = np.array([exact_age(born, on) for born in people.birth_date.tolist()])
    assert len(people) == size
    assert abs((people.sex == "F").sum() - figures["women"] * size) <= 0.5001
    assert people.salary.mean() == pytest.approx(figures["mean_pay"], rel=1e-12)
    # To one day of one person's age; a 29 February has no anniversary in most years.
    slack = 1.5 / 365 / size + (on.day == 29) / 365
    assert ages.mean() == pytest.approx(figures["mean_age"], abs=slack)
    assert 20 <= ages.min() <= ages.max() < 64.01


def test_the_shapes_are_those_of_the_thesis():
    def rebuilt(**shape):
        people = Averages(5000, 0.4, 44.7, 40_000, **shape).rebuild(ON, 0.02)
        age = people.age_in_months(ON) // 12
        return np.bincount(age - 20, minlength=45), age, people.salary

    # Its two equations: x people at each age up to 44, and y at each age above.
    x, y = np.linalg.solve([[sum(range(20, 45)), sum(range(45, 65))], [25, 20]], [223_500, 5000])
    counts, age, pay = rebuilt()
    assert counts == pytest.approx([x] * 25 + [y] * 20, abs=1.01)
    assert pay / pay[0] == pytest.approx(1.02 ** (age - 20.0))
    counts, _, pay = rebuilt(ages="binomial", pay="flat")
    assert counts == pytest.approx(5000 * binom.pmf(range(45), 44, 24.7 / 44), abs=1.01)
    assert set(pay) == {40_000}


def test_the_thesis_company_spends_its_budget_whatever_the_rebuild(law):
    plan = {"abondement": {"unilateral": 1540.83}}
    study = study_of({"women": 0.4, "categories": THESIS}, plan=plan)
    assert (study.workforce.sex == "F").sum() == 519
    assert 2_000_000 / study.workforce.salary.sum() == pytest.approx(0.0368, abs=5e-5)
    data = perenne.run_study(study, law, ["cost", "averages"]).to_data()
    rebuilds = {(r["ages"], r["pay"]): r for r in data["averages"]["rebuilds"]}
    assert len(rebuilds) == 4
    for rebuild in rebuilds.values():
        assert rebuild["first_year"] == pytest.approx(1298 * 1540.83 * 1.2, abs=0.01)
    (used,) = (rebuild for rebuild in rebuilds.values() if rebuild["used"])
    assert used is rebuilds["uniform", "rising"]
    assert used["commitment"] == data["cost"]["commitment"]


def test_the_gaps_between_rebuilds_approach_those_of_the_thesis(law):
    # Its turnover table is not published: this is Groupama's (registration document, 2019).
    turnover = {"ages": [18, 35, 45, 55], "rates": [0.0693, 0.0353, 0.0145, 0.0]}
    assumptions = {"retirement_age": 64, "ceiling_growth": 0.0, "turnover": turnover}
    company = {"headcount": 1298, "women": 0.4, "mean_age": 44.67, "mean_pay": 41_866}

    def commitments(plan):
        study = study_of(company, plan=plan, assumptions=assumptions)
        rebuilds = perenne.run_study(study, law, ["averages"]).sections["averages"].rebuilds
        return [rebuild.cost.commitment for rebuild in rebuilds]

    flat, uniform, _, binomial = commitments({"abondement": {"match": 3.0, "cap": 1540.83}})
    assert flat == pytest.approx(uniform)
    assert binomial / uniform == pytest.approx(1.1374 / 0.9195, rel=0.04)
    flat, rising, *_ = commitments({"mandatory": {"employer_rate": 0.0368}})
    assert flat / rising == pytest.approx(1.0002 / 0.9104, rel=0.04)


@pytest.mark.parametrize("bonus", [{}, {"amount": 9000}])
def test_each_rebuild_is_the_study_that_chooses_it(law, bonus):
    plan = {
        "mandatory": {"employer_rate": 0.03},
        "abondement": {"match": 0.1, "applies_to": ["interessement"]},
        "savings": {"interessement": bonus},
    }
    section = perenne.run_study(study_of(OVERALL, plan=plan), law, ["averages"]).to_data()
    found = []
    for rebuild in section["averages"]["rebuilds"]:
        chosen = study_of(OVERALL | {key: rebuild[key] for key in ("ages", "pay")}, plan=plan)
        found.append(perenne.run_study(chosen, law, ["cost"]).cost.commitment)
        assert rebuild["commitment"] == pytest.approx(found[-1], abs=0.05)
    assert len(set(found)) == 4
    spread = {"low": min(found), "high": max(found), "relative": np.ptp(found) / found[1]}
    assert section["averages"]["spread"]["commitment"] == pytest.approx(spread, rel=1e-5)


def test_every_result_says_that_its_people_are_rebuilt(cli, write):
    keys = "\n".join(f"{key} = {value}" for key, value in OVERALL.items())
    write("s.toml", f"date = 2026-01-01\nassumptions.scenarios = 20\n[workforce]\n{keys}")
    done = cli("study", "s.toml", "--only", "cost,employees,averages", "--out", "out")
    assert "rebuilt, not real" in done.out
    for command in (["check"], ["study", "--only", "cost"]):
        warnings = cli(*command, "s.toml", "--format", "json").json["warnings"]
        assert "rebuilt from averages, not real" in warnings[0]
    rows = write("x", "").with_name("out").joinpath("employees.csv").read_text().splitlines()
    assert [row.startswith("rebuilt-") for row in rows[1:]] == [True] * 40


def test_a_census_replaces_the_averages(law):
    study = perenne.read_study({"date": ON, "workforce": OVERALL}, DATA / "first" / "staff.csv")
    result = perenne.run_study(study, law, ["averages"])
    assert (len(study.workforce), study.averages, result.sections) == (3, None, {})
    assert not any("rebuilt" in warning for warning in result.warnings)


def test_categories_are_named_as_in_a_census():
    one = {"headcount": 1, "mean_pay": 2500}
    parts = {"Cadres": one, "ETAM": one | {"pension_status": "cadre"}, "x": {"headcount": 0}}
    study = study_of({"women": 1, "mean_age": 40, "categories": parts})
    assert study.workforce.category.tolist() == ["ETAM", "cadre"]
    assert study.workforce.status.tolist() == ["cadre", "cadre"]
    assert study.notices[-1].people == ("ETAM", "cadre")  # their pay looks monthly


@pytest.mark.parametrize(
    ("workforce", "message"),
    [
        (OVERALL | {"mean_age": 64.5}, "workforce.mean_age: nobody aged 20 to 64 can average 64.5"),
        (OVERALL | {"women": 40}, "workforce.women: 40 is not between 0 and 1. Write 0.4"),
        (OVERALL | {"headcount": 0}, "workforce.headcount: there is nobody"),
        (OVERALL | {"headcount": 10**9}, "workforce.headcount: .* give a census"),
        (OVERALL | {"headcount": 4.5}, "whole number"),
        (OVERALL | {"mean_pay": 38}, "workforce.mean_pay: .* gross pay for a year"),
        (OVERALL | {"mean_pay": float("nan")}, "workforce.mean_pay"),
        (OVERALL | {"youngest": 50, "oldest": 40}, "workforce.youngest: is above"),
        (OVERALL | {"category": "ETAM"}, "workforce.category: no pension scheme"),
        ({}, "workforce.headcount: is missing"),
        ({"categories": THESIS}, "workforce.categories.cadre.women: is missing"),
        ({"women": 0, "mean_age": 40, "categories": THESIS}, "mean_age: is also given for cadre"),
        ({"women": 0, "headcount": 9, "categories": THESIS}, "add up to 1,298"),
        ({"women": 0, "youngest": 45, "categories": THESIS}, "categories.non-cadre.mean_age"),
        ({"categories": {"cadre": OVERALL, "Cadres": OVERALL}}, "second table for 'cadre'"),
        ({"categories": dict.fromkeys(THESIS, OVERALL | {"headcount": 50_000})}, "over the limit"),
    ],
)
def test_impossible_averages_are_refused(workforce, message):
    with pytest.raises(perenne.InputError, match=message):
        study_of(workforce)


@pytest.mark.parametrize(
    ("more", "message"),
    [
        ({"census": "staff.csv"}, "does not go with `census`"),
        ({"plan": {"mandatory": {"employer_rate": {"cadre": 0.02}}}}, "plan goes by category"),
    ],
)
def test_averages_that_do_not_fit_the_study_are_refused(more, message):
    with pytest.raises(perenne.InputError, match=message):
        study_of(OVERALL, **more)

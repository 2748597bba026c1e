"""What each format of the study file assumes."""

from datetime import date

import pytest
from attrs import evolve

import perenne
from tests.companies import one_person, random_staff, study_of
from tests.surface import STORED

PLAN = {"management_fee": 0.009, "mandatory": {"employer_rate": 0.02}}


def test_a_stored_quote_keeps_the_figures_of_the_first_release(law):
    """They are what version 0.1.0 answers without the three awards whose law it had wrong."""
    study = perenne.read_study(STORED / "study.toml")
    savings = evolve(
        study.plan.savings, participation=perenne.Bonus(), ppv=perenne.Bonus(), rest_days=0
    )
    result = perenne.run_study(evolve(study, plan=evolve(study.plan, savings=savings)), law)
    assert (result.cost.commitment, result.cost.open.commitment) == (118_458.07, 312_049.83)
    assert result.employees["capital_median"].tolist() == [206_273.7, 197_465.46, 180_170.71]


@pytest.mark.parametrize("settings", [{}, {"format": 1}])
def test_format_1_keeps_its_defaults_and_says_so_once(law, settings):
    study = perenne.read_study(settings | {"plan": PLAN}, random_staff(1))
    assumed = study.assumptions
    assert (assumed.wage_growth, assumed.ceiling_growth, assumed.inflation) == (0.02, 0.02, 0.0175)
    assert (assumed.voluntary_rate, assumed.take_up, assumed.career_start_age) == (0.05, 1, 21)
    assert (assumed.discount_rate, assumed.turnover, assumed.pay_profile) == (0, 0, "flat")
    result = perenne.run_study(study, law, ["cost"])
    (warning,) = (warning for warning in result.warnings if "format" in warning)
    assert "overstate" in warning
    assert "format = 2" in warning
    assert set(result.law.notes) <= set(result.warnings)


def test_format_2_keeps_notes_apart_and_every_default_has_a_source(law):
    study = study_of(random_staff(1), plan=PLAN, format=2)
    data = perenne.run_study(study, law, ["cost"]).to_data()
    assert (data["format"], data["study_format"], data["warnings"]) == (1, 2, [])
    assert any("could not be confirmed" in note for note in data["notes"])
    said = {"retirement_age", "scenarios"}
    assert data["default_assumptions"].keys() == data["assumptions"].keys() - said


@pytest.mark.parametrize("format", [1, 2])
@pytest.mark.parametrize(
    ("name", "growth"), [("cor-low", 0.0215), ("cor-reference", 0.0245), ("cor-high", 0.0275)]
)
def test_an_economy_gives_the_rates_that_the_study_does_not(format, name, growth):
    assumed = study_of(one_person(1e5), format=format, economy=name, inflation=0.02).assumptions
    assert (assumed.wage_growth, assumed.ceiling_growth) == (growth, growth)
    assert (assumed.inflation, assumed.point_index) == (0.02, "cor")


@pytest.mark.parametrize("key", ["economy", "pay_profile", "point_index"])
def test_an_unknown_name_is_refused_with_its_line(write, key):
    file = write("s.toml", f'format = 2\n[assumptions]\n{key} = "cor-referense"')
    with pytest.raises(perenne.InputError, match=rf"line 3, assumptions\.{key}: there is none"):
        perenne.read_study(file, one_person(50_000))


def test_the_point_has_an_index_of_its_own(law):
    def read(rule, year, **assumptions):
        growth = study_of(one_person(1e5), format=2, **assumptions).assumptions.growth
        return law.reader(growth).number(f"agirc_arrco.{rule}", date(year, 12, 1))

    # Eleven rises from 2027 to 2037, then three more.
    assert read("service_value", 2040) == pytest.approx(1.4587 * 1.0129**11 * 1.0159**3)
    assert read("purchase_price", 2040) == pytest.approx(20.1877 * 1.0245**11 * 1.0159**3)
    assert read("service_value", 2040, point_index="prices") == pytest.approx(1.4587 * 1.0175**14)
    assert read("service_value", 2040, ceiling_growth=0) == 1.4587


def test_cadres_start_later_whatever_their_category_is_called(law):
    def quarters(category, **facts):
        person = one_person(30_000, category, "1990-01-01", **facts)
        study = study_of(person, riskless=True, format=2, pay_profile="flat")
        return perenne.run_study(study, law, ["employees"]).employees["quarters"][0]

    # From 21 to 64; or from 22.75, when three months of this pay earn three quarters.
    assert quarters("non-cadre") == quarters("ouvriers", pension_status="non-cadre") == 43 * 4
    assert quarters("dirigeant") == quarters("experts", pension_status="cadre") == 41 * 4 + 3


def test_a_table_by_category_replaces_the_default_whole():
    with pytest.raises(perenne.InputError, match="career_start_age: gives nothing for dirigeant"):
        study_of(random_staff(1), format=2, career_start_age={"cadre": 24, "non-cadre": 19})
    rates = {"cadre": 0.1, "others": 0.2}
    assert study_of(random_staff(1), format=2, turnover=rates).assumptions.turnover == rates

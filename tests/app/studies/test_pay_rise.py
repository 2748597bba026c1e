from datetime import date

import pytest
from attrs import evolve

import perenne
from perenne.studies.projection import Projection
from tests.companies import one_person, section, study_of

FLAT = {"inflation": 0, "ceiling_growth": 0, "wage_growth": 0, "riskless": True}


def forms(law, person, headcount=100, **plan):
    study = study_of(person, plan=plan, **FLAT)
    study = evolve(study, employer=evolve(study.employer, headcount=headcount))
    return section(law, study, "pay_rise").to_data()["everyone"]


def test_a_cadre_s_euro_by_hand(law):
    found = forms(law, one_person(100_000))
    # Above the PASS and 3 SMIC: old age, Agirc-Arrco, CEG, CET, Apec, health, family, autonomy,
    # unemployment, AGS, dialogue, apprenticeship, FNAL, training, construction, accidents.
    employer = [
        2.11,
        12.95,
        1.62,
        0.21,
        0.036,
        13,
        5.25,
        0.3,
        4,
        0.25,
        0.016,
        0.68,
        0.5,
        1,
        0.45,
        2.08,
    ]
    gross = 1 / (1 + sum(employer) / 100)
    contributions = (0.4 + 8.64 + 1.08 + 0.14 + 0.024) / 100
    net = gross * (1 - contributions - 0.9825 * 0.097)
    tax = 0.30 * 0.9 * (net + gross * 0.9825 * 0.029)
    assert found["salary"]["employer_charges"] == pytest.approx(1 - gross, abs=1e-4)
    assert found["salary"]["net"] == pytest.approx(net - tax, abs=2e-3)

    gross = 1 / 1.2
    # At 64, 40% of the annuity bears 18.6% of levies and 30% of tax.
    net = gross * 0.903 * (1 - 0.4 * (0.186 + 0.30))
    assert found["abondement"]["net"] == pytest.approx(net, abs=2e-3)
    # As a pension: 10.1% of levies, of which 6.9% deductible; the 10% allowance is already capped.
    net = gross * (1 - 0.097 - 0.101 - 0.30 * 0.931)
    assert found["mandatory"]["net"] == pytest.approx(net, abs=2e-3)
    for form in ("salary", "abondement", "mandatory"):
        assert sum(found[form].values()) == pytest.approx(1, abs=1e-5)


def test_a_small_company_pays_no_forfait_on_abondement(law):
    found = forms(law, one_person(40_000), headcount=20)
    charges = [found[form]["employer_charges"] for form in ("abondement", "mandatory")]
    assert charges == pytest.approx([0, 1 - 1 / 1.2], abs=1e-6)


def test_a_form_that_the_plan_may_not_receive_is_blank(law):
    assert forms(law, one_person(40_000), kind="PERO")["abondement"] is None


def test_a_form_that_has_lost_its_exemption_is_blank(law):
    """Code du travail L3332-13: it would be salary by another name."""
    found = forms(law, one_person(40_000), setup={"months_since_pay_ended": 3})
    assert (found["abondement"], found["mandatory"]) == (None, None)


def test_a_half_timer_is_charged_as_at_the_same_hourly_pay(law):
    half = forms(law, one_person(50_000, working_time=0.5))["salary"]["employer_charges"]
    assert half == pytest.approx(
        forms(law, one_person(100_000))["salary"]["employer_charges"], abs=1e-4
    )


def test_pay_under_the_smic_is_taken_for_part_time(law):
    result = perenne.run_study(study_of(one_person(12.02 * 910), **FLAT), law, ["pay_rise"])
    told = forms(law, one_person(12.02 * 910, working_time=0.5))
    assert result.sections["pay_rise"].to_data()["everyone"]["salary"] == pytest.approx(
        told["salary"]
    )
    assert "part time at the SMIC" in " ".join(result.warnings)


@pytest.mark.parametrize(("time", "invested"), [(1.0, 1000), (0.5, 1000 - 0.097 * 982.5)])
def test_the_pay_limit_of_a_levy_free_ppv_is_prorated(law, time, invested):
    """Loi 2022-1158 art. 1: 3 SMIC at half time is 3 × 12.02 × 910 = 32,814.60."""
    plan = {"savings": {"ppv": {"amount": 1000}}}
    study = study_of(one_person(40_000, working_time=time), plan=plan, **FLAT)
    study = evolve(study, employer=evolve(study.employer, headcount=40))
    paid = Projection(study, law.reader({})).contributions
    assert paid.other_savings["ppv"][0, 0] == pytest.approx(invested)


def test_a_law_without_the_contributions_on_pay_gives_no_comparison(law):
    study = evolve(study_of(one_person(40_000), **FLAT), date=date(2019, 11, 1))
    result = perenne.run_study(study, law, ["pay_rise"])
    assert not result.sections
    assert "not compared with a pay rise, for want of payroll." in " ".join(result.warnings)

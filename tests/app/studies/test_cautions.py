"""What a result must say where a figure would otherwise mislead."""

import numpy as np
import pytest

import perenne
from perenne.core.model.workforce import Workforce
from perenne.reports.page import render_report
from perenne.studies.sections.design import sentences
from tests.companies import one_person, random_staff, section, study_of


def concerned(result, words):
    return [notice.people for notice in result.law.notices if words in notice.sentence]


SOUND = {"management_fee": 0.009, "mandatory": {"employer_rate": 0.02}}


def warnings_of(law, plan=SOUND, only=("employees",), format=2, **assumptions):
    staff = random_staff(1, children=[0] * 9)
    study = study_of(staff, plan=plan, format=format, **{"scenarios": 20} | assumptions)
    return perenne.run_study(study, law, only).warnings


def test_a_sound_study_has_no_warning(law):
    assert warnings_of(law, only=None) == []


@pytest.mark.parametrize(
    ("plan", "assumptions", "said"),
    [
        ({"mandatory": {"employer_rate": 0}}, {}, "The employer pays nothing"),
        ({"mandatory": {"employee_rate": 0.02}}, {}, "The employer pays nothing"),
        ({"mandatory": {}, "abondement": {"match": 1, "cap": 0}}, {}, "The employer pays nothing"),
        ({"management_fee": 0}, {}, "next to no fee"),
        ({"management_fee": 0.00009}, {}, "next to no fee"),
        ({"management_fee": 0.09}, {}, "plan.management_fee is 9.00%"),
        ({"entry_fee": 0.15}, {}, "plan.entry_fee is 15.00%"),
        ({"mandatory": {"employer_rate": 0.5}}, {}, "employer_rate is 50.00%"),
        ({}, {"voluntary_rate": 0.25}, "voluntary_rate is 25.00%"),
        ({}, {"wage_growth": 0.01}, "wage_growth of 1.00% leaves -0.75% a year"),
        ({}, {"inflation": 0.025}, "wage_growth, assumptions.ceiling_growth of"),
        ({}, {"hire_pay": 2500}, "hire_pay is 2,500 euros"),
        ({}, {"pay_profile": {"ages": [25, 40], "levels": [10, 1.3]}}, "from 10 to 1.3"),
        ({}, {"discount_rate": 0.2}, "discount_rate is 20.00%"),
        ({}, {"turnover": {"cadre": 0.9, "others": 0.1}}, "turnover is 90.00%"),
        ({}, {"assets": {"equity": {"drift": 0.2}}}, "assets.equity.drift is 20.00%"),
    ],
)
def test_unlikely_terms_get_one_warning(law, plan, assumptions, said):
    (warning,) = warnings_of(law, SOUND | plan, **assumptions)
    assert said in warning


@pytest.mark.parametrize(("old", "is_warned"), [(1, False), (3, True)])
@pytest.mark.parametrize(
    ("born", "facts", "said"),
    [("1955-01-01", {}, "retire in a month"), ("2005-01-01", {"apprentice": 1}, "Apprentices")],
)
def test_a_note_on_many_people_is_a_warning(law, born, facts, said, old, is_warned):
    few = np.arange(20) < old
    staff = Workforce(
        [f"e{n}" for n in range(20)],
        np.where(few, born, "1985-01-01"),
        ["F"] * 20,
        ["non-cadre"] * 20,
        [30_000] * 20,
        facts=dict.fromkeys(facts, few * 1.0),
    )
    study = study_of(staff, plan=SOUND, riskless=True, format=2)
    result = perenne.run_study(study, law, ["employees"])
    assert any(said in warning for warning in result.warnings) == is_warned
    assert any(said in note for note in result.to_data()["notes"]) != is_warned


def test_fees_are_not_asked_for_where_they_play_no_part(law):
    free = SOUND | {"management_fee": 0}
    assert warnings_of(law, free, ["cost"]) == []
    assert not any("no fee" in warning for warning in warnings_of(law, free, market="tdte"))


@pytest.mark.parametrize("options", [[], ["--demo"]])
def test_the_samples_print_no_warning_and_one_line_of_notes_after_the_result(cli, options):
    cli("init", "x", *options)
    run = cli("study", "x/study.toml", "--only", "cost,employees,compliance")
    assert run.err == ""
    before, after = run.out.split("\nNotes: ")
    assert "What the employer's money buys" in before
    assert "unconfirmed" in after.splitlines()[0]


def test_an_apprentice_on_the_minimum_pension_is_named(law):
    born = ["2005-01-01", "1990-01-01"]
    staff = Workforce(["apprenti", "b"], born, ["M", "M"], ["non-cadre"] * 2, [9_000, 30_000])
    study = study_of(staff, {"budget": 1000}, riskless=True)
    for name in ("employees", "design"):
        assert concerned(perenne.run_study(study, law, [name]), "exceed final pay") == [
            ("apprenti",)
        ]


def test_those_outside_a_pero_are_named(law):
    plan = {"kind": "PERO", "mandatory": {"employer_rate": {"cadre": 0.02}}}
    study = study_of(random_staff(1, ("cadre", "non-cadre"), 1), plan=plan, riskless=True)
    assert concerned(perenne.run_study(study, law, ["employees"]), "cannot join") == [("e1",)]


def test_a_design_at_the_legal_cap_is_not_blamed_on_the_plan_as_written(law):
    study = study_of(one_person(30_000), {"budget": 50_000}, riskless=True, ceiling_growth=0.03)
    result = perenne.run_study(study, law, ["design"])
    assert result.design.abondement == 7_689.60  # 16% of 48,060
    assert concerned(result, "was cut") == []
    assert "per.abondement.cap" in {rule["rule"] for rule in result.to_data()["law"]["rules"]}


def test_a_design_compares_no_payment_that_the_plan_may_not_receive(law):
    study = study_of(one_person(30_000), {"budget": 500}, {"kind": "PERCOL"}, riskless=True)
    assert section(law, study, "design").decided_by.template == sentences.NO_MANDATORY


def test_a_design_says_where_it_departs_from_the_study(law):
    goal = {"budget": 500, "max_abondement": 0, "confidence": 0.9}
    plan = {"mandatory": {"brackets": [{"above": 1}]}}
    study = study_of(one_person(60_000), goal, plan, riskless=True, take_up=0.5)
    notes = {note.template for note in section(law, study, "design").notes}
    assert notes == {sentences.CONFIDENCE, sentences.TAKE_UP, sentences.UNPAID_BRACKET}


def test_no_abondement_is_priced_for_minors_alone(law):
    study = study_of(one_person(9_000, "non-cadre", "2009-06-01"), riskless=True)
    assert section(law, study, "pay_rise").to_data()["everyone"]["abondement"] is None


def test_the_report_gives_the_conditions_of_the_plan(law):
    abondement = {"match": 1, "applies_to": ["voluntary", "ppv"], "categories": ["cadre"]}
    plan = {"abondement": abondement, "mandatory": {"employer_rate": 0.01, "seniority_months": 6}}
    study = study_of(random_staff(1), plan=plan, riskless=True)
    page = render_report(perenne.run_study(study, law, ["compliance"]), "en")
    for terms in ("Applies to: voluntary payments, PPV.", "Only for: cadre.", "service needed: 6."):
        assert terms in page


def test_a_section_asked_for_in_vain_says_what_it_needs(cli, first_study):
    run = cli("study", first_study(), "--only", "liabilities", "--format", "json")
    assert (run.status, "no liabilities section: it needs [ifc]" in run.err) == (0, True)

import pytest

import perenne
from tests.companies import one_person, study_of


@pytest.mark.parametrize(("status", "is_told"), [("civil-servant", True), ("cadre", False)])
def test_public_staff_are_said_to_have_a_private_plans_terms(law, status, is_told):
    study = study_of(one_person(40_000, pension_status=status, bonus_share=0.2), scenarios=10)
    result = perenne.run_study(study, law, ["cost"])
    said = "the terms of a private company's plan"
    assert any(said in warning for warning in result.to_data()["warnings"]) == is_told
    assert ("Des agents publics se voient" in perenne.render_report(result, "fr")) == is_told

"""What passes the social envelope counts as pay, and bears its charges (CSS L242-1, D242-1)."""

import pytest

from tests.companies import one_person, section, study_of

# On a cadre's pay above the PASS and 3 SMIC in 2026, in percent.
PENSIONS = 2.11 + 12.95 + 1.62 + 0.21 + 0.036  # old age, Agirc-Arrco, CEG, CET, Apec
WELFARE = 13 + 5.25 + 0.3 + 2.08 + 4 + 0.25  # health, family, autonomy, accidents, jobless, AGS
TAXES = 0.016 + 0.68 + 0.5 + 1 + 0.45  # dialogue, apprenticeship, FNAL, training, construction


def test_a_design_is_costed_with_the_charges_on_the_excess(law):
    goal = {"budget": 8000, "max_abondement": 0, "within_envelope": False, "horizon": 1}
    design = section(law, study_of(one_person(100_000), goal, riskless=True), "design")
    assert design.rates == {"cadre": pytest.approx(0.08)}
    expected = 8000 + 0.20 * 5000 + (PENSIONS + WELFARE + TAXES) / 100 * 3000
    assert (design.first_year_cost, design.commitment) == pytest.approx([expected] * 2, abs=0.02)

import pytest

from tests.support import HEADER

LEGAL = ("retirement_age = 64", 'retirement_age = "legal"')


def test_a_later_legal_age_moves_dates_and_cost(rules, data, first_study):
    found = data("impact", first_study(LEGAL), "--with", "legal-age-65")
    assert [(p["months_later"], p["verdict"]) for p in found["employees"]] == [(12, "mixed")] * 3
    assert found["employees"][0]["retirement_date_after"] == "2049-01-01"
    assert found["cost"]["first_year"]["change"] == 0 < found["cost"]["commitment"]["change"]
    assert [cause["rules"] for cause in found["causes"]] == [["cnav.age.legal"]]
    assert (
        "2049-01-01" in rules("impact", first_study(LEGAL), "--with", "legal-age-65", "--quick").out
    )


def test_causes_add_up_and_leave_out_rules_without_effect(data, first_study, overlay):
    overlay("agirc_arrco.service_value", 1.4587 * 0.9)
    overlay("cnav.full_rate", 0.49)
    overlay("cnav.survivor.rate", 0.6)  # never read
    folder = overlay("agirc_arrco.small_pension.yearly", 210)  # read, to no effect
    found = data("impact", first_study(), "--rules", folder)
    assert found["summary"]["loses"] == 3
    for person in found["employees"]:
        before, after = (person[f"complementary_pension_{side}"] for side in ("before", "after"))
        assert after == pytest.approx(0.9 * before, abs=0.01)
        assert person["annuity_median_before"] == person["annuity_median_after"]
    causes = {cause["rules"][0]: cause["effect"] for cause in found["causes"]}
    assert list(causes) == ["agirc_arrco.service_value", "cnav.full_rate"]
    total = sum(effect["mean_income_change_real"] for effect in causes.values())
    assert total == pytest.approx(found["summary"]["mean_income_change_real"], abs=0.02)


def test_a_lower_tax_is_a_gain(data, first_study, overlay):
    free = "{ exempt = 0, reduced = 0, median = 0, full = 0 }"
    found = data("impact", first_study(), "--rules", overlay("pension_levies.crds", free))
    assert (found["summary"]["gains"], found["summary"]["mean_income_change_real"]) == (3, 0)


def test_it_needs_two_laws(rules, first_study):
    run = rules("impact", first_study())
    assert (run.status, "only one version" in run.err) == (2, True)


def test_a_higher_floor_is_a_new_breach_and_the_old_ones_are_not(rules, data, first_study, overlay):
    floor = "per.grid.low_risk_minimum"
    # Far from retirement, the grid holds 10% in its euro fund.
    folder = overlay(floor, "{ equilibre = [{ value = 0.15 }] }", "2026-01-01")
    found = data("impact", first_study(), "--rules", folder)
    assert [(b["rule"], b["grid"]) for b in found["new_breaches"]] == [(floor, "equilibre")]
    assert [(c["rules"], c["effect"]["new_breaches"]) for c in found["causes"]] == [([floor], 1)]
    assert "New breaches: 1" in rules("impact", first_study(), "--rules", folder).out
    back = data("impact", first_study(), "--before-rules", folder)
    assert (back["new_breaches"], back["ended_breaches"]) == ([], found["new_breaches"])


def test_a_duty_that_starts_later_is_announced(data, first_study):
    found = data("impact", first_study(), "--before-without", "industrie-verte", "--quick")
    assert {b["rule"] for b in found["new_upcoming"]} == {"per.grid.unlisted_minimum"}


def test_a_doubled_indemnity_doubles_the_obligation(data, write, overlay):
    write("staff.csv", f"{HEADER},hire_date\nanne,1982-01-01,F,cadre,60000,2007-01-01")
    study = write("s.toml", 'date = 2026-01-01\ncensus = "staff.csv"\nifc.scale = "legal"')
    doubled = "[{ from = 0, below = 30, value = 3 }, { from = 30, value = 4 }]"
    found = data("impact", study, "--rules", overlay("ifc.voluntary.scale", doubled, "2026-01-01"))
    obligation = found["cost"]["ifc_obligation"]
    assert obligation["after"] == pytest.approx(2 * obligation["before"], abs=0.02)
    assert obligation["before"] > 0


def test_a_floor_raised_after_the_study_is_a_breach_to_come(rules, data, first_study, overlay):
    floor = "per.grid.low_risk_minimum"
    folder = overlay(floor, "{ equilibre = [{ value = 0.15 }] }", "2027-07-01")
    found = data("impact", first_study(), "--rules", folder)
    assert found["new_breaches"] == []
    assert [(b["rule"], b["checked_on"]) for b in found["new_upcoming"]] == [(floor, "2027-07-01")]
    assert [cause["rules"] for cause in found["causes"]] == [[floor]]


def test_a_quota_that_the_grid_misses_is_an_advantage_lost(rules, first_study, overlay):
    quota = "per.grid.pme_minimum"
    overlay(quota, "[{ value = 0 }]", "2019-10-01").rename("none")
    folder = overlay(quota, "[{ value = 0.1 }]", "2028-01-01")
    laws = ("--before-rules", "none", "--rules", "none", "--rules", folder)
    run = rules("impact", first_study(), *laws, "--quick")
    assert f"On 2028-01-01, {quota}" in run.out.partition("Advantages lost")[2]

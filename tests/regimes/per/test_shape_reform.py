"""A reform of a rule's shape is one plugin, and moves every answer together."""

from datetime import date

import numpy as np
import pytest

import perenne
from perenne.core.model.workforce import Workforce
from tests.plugins import setting
from tests.support import KNOWN_ON, ROOT

CAP = 0.002 * 48_900  # the example's, above two ceilings, in 2027
NO_FORFAIT = setting("per.forfait_rate", "lambda plan, payroll, source, paid_in, law: 0")
FLAT_CAP = setting("per.abondement_cap", "lambda plan, payroll, law: 500")


def load(**options):
    return perenne.load_law(date.fromisoformat(KNOWN_ON), **options)


def study(year=2027, pay=(150_000,), **more):
    ids = [f"e{rank}" for rank in range(len(pay))]
    same = [[value] * len(pay) for value in (np.datetime64("1985-01-01"), "M", "cadre")]
    settings = {
        "date": date(year, 1, 1),
        "employer": {"headcount": 100},
        "plan": {"abondement": {"match": 3, "cap": 3000}, "setup": {"instrument": "referendum"}},
        "assumptions": {"scenarios": 20, "ceiling_growth": 0, "wage_growth": 0},
    }
    return perenne.read_study(settings | more, Workforce(ids, *same, pay))


def answers(law, **terms):
    """The first year's abondement and forfait social, and the number of breaches."""
    result = perenne.run_study(study(**terms), law, ["cost", "compliance"])
    first = result.to_data()["cost"]["years"][0]
    return first["abondement"], first["forfait_social"], len(result.compliance.breaches)


def test_cost_levy_and_check_move_together_and_two_reforms_add_up(install):
    install()
    install("no-forfait", NO_FORFAIT)
    laws = [
        load(without=left_out)
        for left_out in (["high-earners", "no-forfait"], ["no-forfait"], ["high-earners"], [])
    ]
    assert [answers(law) for law in laws] == [
        (3000, 600, 0),
        (CAP, 19.56, 1),
        (3000, 0, 0),
        (CAP, 0, 1),
    ]
    assert len({(law.fingerprint, law.code_fingerprint) for law in laws}) == 4
    assert laws[0].fingerprint == laws[2].fingerprint  # which is of figures alone


def test_it_applies_from_its_date_only_within_one_projection(install):
    before = perenne.run_study(study(2026), load(), ["cost"]).cost.table
    install()
    result = perenne.run_study(study(2026), load(), ["cost", "compliance"])
    after = result.cost.table
    assert (after["total"][0], result.compliance.breaches) == (3600, [])
    assert after["abondement"][1] == pytest.approx(CAP * before["headcount"][1], abs=0.01)
    assert after["forfait_social"][1] == pytest.approx(0.2 * after["abondement"][1], abs=0.01)


def test_the_check_names_those_above_their_cap_and_cites_the_reform(install):
    install()
    (breach,) = perenne.check_study(study(pay=(40_000, 150_000)), load()).compliance.breaches
    assert (breach.people, breach.found, breach.required) == (("e1",), 3000, pytest.approx(CAP))
    assert breach.reference.startswith("Simple illustration")
    assert not perenne.check_study(study(pay=(40_000,)), load()).compliance.breaches


def test_the_design_keeps_under_the_lowest_cap_from_that_date(install):
    def design(year):
        terms = {"plan": {"kind": "PERCOL"}, "goal": {"budget": 4000}}
        return perenne.run_study(study(year, (40_000, 150_000), **terms), load(), ["design"]).design

    assert design(2027).abondement == 2000
    install()
    assert design(2027).abondement == pytest.approx(CAP)
    earlier = design(2026)
    assert earlier.abondement == 2000
    assert any("From 2027-01-01" in note.sentence for note in earlier.notes)


def test_a_pay_rise_is_not_compared_with_an_abondement_above_the_cap(install):
    install()
    found = perenne.run_study(study(), load(), ["pay_rise"]).to_data()["pay_rise"]["everyone"]
    assert found["abondement"] is None
    assert found["mandatory"]["net"] > 0


def test_a_formula_may_bar_a_source(install):
    bar = "lambda plan, on, law, replaced: set(replaced(plan, on, law)) - {'abondement'}"
    install("no-top-up", setting("per.allowed_sources", bar))
    result = perenne.run_study(study(goal={"budget": 1000}), load())
    assert [(b.found, b.reference) for b in result.compliance.breaches] == [
        ("abondement", "Loi fictive")
    ]
    assert result.design.abondement == 0
    assert result.to_data()["pay_rise"]["everyone"]["abondement"] is None


def test_a_formula_may_change_an_envelope(install):
    install("tight", setting("per.social_envelope", "lambda pay, abondement, on, law: 1000"))
    found = perenne.run_study(study(plan={"mandatory": {"employer_rate": 0.02}}), load())
    assert found.cost.table["forfait_social"][0] == 0.2 * 1000
    (lost,) = (f for f in found.compliance.findings if f.rule == "per.envelope.social.rate")
    assert (lost.found, lost.required) == (3000, 1000)


def test_a_formula_may_change_the_tax_on_each_part_of_a_capital(install):
    flat = "lambda paid, gains, case, on, law: [0, 0.1 * (paid + gains), 0]"
    install("flat-tax", setting("per.exit_tax.capital", flat))
    leaving = perenne.Exit("voluntary-deducted", paid=20_000, gains=0, marginal_rate=0.3, years=2)
    tax = perenne.compute_payout(leaving, date(2026, 6, 1), load()).payout.income_tax
    assert tax == 0.3 * 10_000 + 0.1 * 10_000


def test_two_plugins_that_set_one_formula_on_one_date_conflict(install):
    install()
    install("flat", FLAT_CAP)
    with pytest.raises(perenne.LawError, match="high-earners and flat both set it from 2027-01-01"):
        load()
    install("flat", FLAT_CAP, requires=["high-earners"])
    assert answers(load())[0] == 500


def test_a_later_formula_that_ends_an_unrelated_one_says_so(install):
    install()
    install("flat", FLAT_CAP.replace("2027", "2029"))
    result = perenne.run_study(study(), load(), ["cost"])
    each = result.cost.table["abondement"] / result.cost.table["headcount"]
    np.testing.assert_allclose(each[:3], [CAP, CAP, 500], atol=0.01)
    assert sum("sets aside that of high-earners" in text for text in result.warnings) == 1


def test_the_example_is_a_short_package_of_public_names_that_proves_itself(install):
    (source,) = (ROOT / "docs" / "example-reform").rglob("*.py")
    assert len(source.read_text("utf-8").splitlines()) < 20
    assert "perenne.core" not in source.read_text("utf-8")
    install()
    run = perenne.run_examples(perenne.LawChoice(), plugin="high-earners")
    assert [outcome.failures for outcome in run.outcomes] == [(), ()]


CUT = '[[per.forfait_social.rate.values]]\nfrom = 2027-01-01\nvalue = 0.1\nreference = "Décret"'


def test_a_reduced_rate_above_the_ordinary_one_is_neither_advised_nor_charged(write):
    folder = write("cut/rules.toml", CUT).parent
    law = load(rules=[folder])
    assert perenne.check_study(study(), load()).compliance.of_kind("lost_advantage")
    assert not perenne.check_study(study(), law).compliance.of_kind("lost_advantage")
    plan = {"abondement": {"unilateral": 1600}, "default_grid": "equilibre-pme"}
    result = perenne.run_study(study(plan=plan), law, ["cost"])
    assert result.cost.table["forfait_social"][0] == 160
    assert any("above the ordinary one" in text for text in result.warnings)
    doubts = perenne.check_rules(perenne.LawChoice(), folder).warnings
    assert [d.line for d in doubts if "(0.16) exceeds per.forfait_social.rate" in d.message] == [1]


def test_no_quota_is_advised_where_a_formula_gives_it_no_effect(install):
    install("one-rate", NO_FORFAIT.replace("law: 0", "law: 0.2"))
    assert not perenne.check_study(study(), load()).compliance.of_kind("lost_advantage")


def test_the_design_fills_the_envelope_that_the_formula_gives(install):
    install("apart", setting("per.social_envelope", "lambda pay, abondement, on, law: 0.02 * pay"))
    goal = {"budget": 3000, "max_abondement": 1000}
    design = perenne.run_study(study(pay=(100_000,), goal=goal), load(), ["design"]).design
    assert (design.feasible, design.abondement, design.rates) == (True, 1000, {"cadre": 0.02})


def test_the_report_names_an_added_formula_and_no_other(install):
    heading = "Formulas that added plugins have changed"
    assert heading not in perenne.render_report(perenne.run_study(study(), load()), "en")
    install()
    page = perenne.render_report(perenne.run_study(study(), load()), "en")
    assert heading in page
    assert "high-earners: per.abondement_cap, from 1" in page
    assert f"code {load().code_fingerprint}" in page


def test_a_payment_that_would_count_as_pay_is_not_shown_as_free_of_charges(install):
    install("tight", setting("per.social_envelope", "lambda pay, abondement, on, law: 0"))
    found = perenne.run_study(study(), load(), ["pay_rise"])
    assert found.to_data()["pay_rise"]["everyone"]["mandatory"] is None
    assert any("cap or envelope is lower" in text for text in found.law.notes)


@pytest.mark.parametrize("later", [0, 0.5])
def test_a_later_limit_on_the_match_does_not_bind_the_design_today(install, later):
    install("low", setting("per.max_match", f"lambda plan, payroll, law: {later}", "2035, 1, 1"))
    goal = {"budget": 6000, "max_rate": 0}
    design = perenne.run_study(study(pay=(30_000,), goal=goal), load(), ["design"]).design
    assert (design.feasible, design.abondement) == (True, 6000)
    notes = " ".join(note.sentence for note in design.notes)
    assert "a match of 300%, an employee must pay in 2,000.00" in notes
    assert ("From 2035-01-01" in notes) == (later == 0)


def test_the_least_commitment_counts_a_later_cap_that_only_a_large_abondement_meets(install):
    install("flat", FLAT_CAP.replace("500", "1500"))

    def commitment(**goal):
        terms = study(2026, goal={"budget": 3000, "objective": "commitment", **goal})
        return perenne.run_study(terms, load(), ["design"]).design.commitment

    assert commitment() == commitment(max_rate=0) < commitment(max_abondement=0)


def test_a_step_of_several_values_is_held_to_their_number(install):
    install("flat-tax", setting("per.exit_tax.capital", "lambda paid, gains, case, on, law: 100"))
    leaving = perenne.Exit("voluntary-deducted", paid=20_000, gains=0, marginal_rate=0.3)
    with pytest.raises(perenne.LawError, match="Return 3 values"):
        perenne.compute_payout(leaving, date(2027, 6, 1), load())


def test_two_values_are_not_taken_for_two_people(install):
    install("more", setting("cnav.surcote", "lambda claim, legal_age, required, law: (4, 0.1)"))
    two = study(pay=(40_000, 40_000))
    before, after = (
        perenne.run_study(two, law, ["employees"]).employees["base_pension"]
        for law in (load(without=["more"]), load())
    )
    np.testing.assert_allclose(after, 1.1 * before, atol=0.02)


def test_a_formula_gives_no_points_for_the_years_after_retirement(install):
    more = "lambda *given, replaced: replaced(*given) + 10"
    install("more", setting("agirc_arrco.points", more))
    born = np.array(["1970-01-01", "1990-01-01"], "datetime64[D]")
    people = Workforce(["a", "b"], born, ["M"] * 2, ["cadre"] * 2, [50_000] * 2)
    both = perenne.read_study(
        {"date": date(2027, 1, 1), "assumptions": {"retirement_age": 65}}, people
    )
    before, after = (
        perenne.run_study(both, law, ["employees"]).employees["points"]
        for law in (load(without=["more"]), load())
    )
    np.testing.assert_allclose(after - before, [80, 280], atol=0.02)


def test_rules_beside_a_formula_need_no_date_of_publication(install, tmp_path):
    install()
    (tmp_path / "site/perenne_high_earners/plugin.toml").write_text('name = "high-earners"')
    assert answers(load(), year=2026)[0] == 3000
    assert answers(load())[0] == CAP


def test_the_code_fingerprint_covers_every_module_of_the_distribution(install, tmp_path):
    def fingerprint(code):
        install("flat", FLAT_CAP)
        (tmp_path / "site/helper.py").write_text(code)
        (tmp_path / "site/perenne_flat.dist-info/RECORD").write_text("helper.py,,")
        return load().code_fingerprint

    assert fingerprint("CAP = 1") == fingerprint("CAP = 1") != fingerprint("CAP = 2")


def test_exits_are_compared_whole_under_an_older_law():
    leaving = perenne.Exit("voluntary", paid=1000, gains=0, marginal_rate=0.3)
    older = perenne.compare_exits(leaving, date(2026, 1, 1), perenne.load_law(date(2022, 1, 1)))
    assert next(payout for payout in older.exits if payout.form == "minor").refusal
    with pytest.raises(perenne.PerenneError):
        perenne.compare_exits(leaving, date(2026, 1, 1), perenne.load_law(date(2019, 6, 1)))

"""What is unlawful, what loses an exemption, and what each costs.

Prices are worked from the rates of 2026 on one more euro of a cadre's pay between 1 and 4 PASS,
in a company of 100.
"""

from datetime import date

import numpy as np
import pytest
from attrs import evolve
from hypothesis import given, settings
from hypothesis import strategies as st

import perenne
from perenne.core.model.workforce import Workforce
from tests.companies import RISKLESS, one_person, random_staff
from tests.plugins import setting
from tests.support import KNOWN_ON

# Health, family, old age, accidents, autonomy, FNAL, unemployment, AGS, Agirc-Arrco, CEG, CET,
# Apec, training, apprenticeship, social dialogue, construction.
CHARGES = (
    sum((13, 5.25, 2.11, 2.08, 0.3, 0.5, 4, 0.25, 12.95, 1.62, 0.21, 0.036, 1, 0.68, 0.016, 0.45))
    / 100
)
# Old age, Agirc-Arrco, CEG, CET, Apec, then CSG and CRDS on 98.25%.
WITHHELD = (0.4 + 8.64 + 1.08 + 0.14 + 0.024 + 9.7 * 0.9825) / 100
LOST = CHARGES - 0.2  # the forfait social is no longer due
OWED = LOST + WITHHELD - 0.097  # nor are the CSG and CRDS that were paid
PASS, FOUR = 48_060, {"employer_rate": 0.04}
AGREED = {"instrument": "collective-agreement"}
LONG_AGO = np.datetime64("2010-01-01")


def euros(amount):
    return pytest.approx(amount, abs=0.11)  # a payslip rounds each run to the cent


def study(staff=None, headcount=100, on=date(2026, 1, 1), assumed=None, more=None, **plan):
    plan["setup"] = AGREED | plan.get("setup", {})
    terms = {
        "date": on,
        "employer": {"headcount": headcount} if headcount else {},
        "plan": plan,
        "assumptions": {"retirement_age": 64, "scenarios": 1, **(assumed or {})},
    }
    return perenne.read_study(terms | (more or {}), staff or one_person(80_000, hire_date=LONG_AGO))


def run(law, *staff, **terms):
    """The first year's cost, and the findings."""
    result = perenne.run_study(study(*staff, **terms), law, ["cost", "compliance"])
    return result.to_data()["cost"]["years"][0], result.compliance


def cadres(count, **facts):
    same = [[value] * count for value in (np.datetime64("1981-01-01"), "M", "cadre", 80_000)]
    return Workforce(list("abcdefgh"[:count]), *same, facts)


def rising(employer, employee, then_employer, then_employee, above=1):
    upper = {"above": above, "employer_rate": then_employer, "employee_rate": then_employee}
    return {"employer_rate": employer, "employee_rate": employee, "brackets": [upper]}


@pytest.mark.parametrize(
    ("plan", "kind", "article"),
    [
        ({"mandatory": FOUR | {"seniority_months": 13}}, "lost_exemption", "R242-1-2"),
        ({"mandatory": FOUR | {"seniority_months": {"cadre": 13}}}, "lost_exemption", "R242-1-2"),
        ({"mandatory": FOUR, "setup": {"months_since_pay_ended": 11}}, "lost_exemption", "L242-1"),
        (
            {"mandatory": FOUR, "setup": {"opt_outs": ["hired-before"]}},
            "lost_exemption",
            "R242-1-6",
        ),
        ({"mandatory": FOUR | {"criteria": ["age"]}}, "breach", "L224-24"),
        ({"mandatory": FOUR | {"pay_thresholds": [1.5]}}, "breach", "R242-1-1"),
        ({"mandatory": FOUR, "kind": "PERCOL"}, "breach", "L224-20"),
        ({"mandatory": {"employer_amount": 3200, "criteria": ["contract"]}}, "breach", "R242-1-1"),
    ],
)
def test_a_mandatory_payment_that_is_not_exempt_is_costed_as_pay(law, plan, kind, article):
    cost, found = run(law, **plan)
    (fault,) = found.findings[:1]
    assert (fault.kind, found.faults, found.lost_advantages) == (kind, [fault], [])
    assert article in fault.reference
    assert (cost["total"], cost["forfait_social"]) == (euros(3200 * (1 + CHARGES)), 0)
    assert round(cost["total"]) == 4622
    assert fault.euros == pytest.approx(cost["total"] - 3840)
    assert "4,622 a year, in place of 3,840" in fault.message


def test_the_cost_says_why_and_the_employee_is_taxed_too(law):
    plan = study(mandatory=FOUR | {"seniority_months": 24})
    warnings = perenne.run_study(plan, law, ["cost"]).to_data()["warnings"]
    assert any("costed as pay. The mandatory part asks for 24 months" in w for w in warnings)
    payroll = plan.payroll(np.array([[80_000.0]]))
    paid = law.one("perenne_plan_regime").contributions(plan.plan, payroll, law.reader())
    assert (paid.tax_excess.item(), paid.mandatory_levies.item()) == (3200, euros(3200 * WITHHELD))


def test_a_price_counts_the_months_that_the_cost_does(law):
    staff = evolve(cadres(2), birth_date=[date(1981, 1, 1), date(1962, 3, 15)])  # 64 in March
    assumed = {"last_year": "pro-rata"}
    cost, found = run(law, staff, assumed=assumed, mandatory=FOUR | {"criteria": ["age"]})
    assert cost["total"] == euros(1.25 * 3200 * (1 + CHARGES))
    assert found.faults[0].euros == euros(1.25 * 3200 * LOST)


def test_two_faults_lose_one_exemption_once(law):
    cost, found = run(law, mandatory=FOUR | {"seniority_months": 24, "criteria": ["age"]})
    assert sorted(fault.euros for fault in found.faults) == [0, euros(3200 * LOST)]
    assert round(cost["total"]) == 4622


UPPER_BAND = [{"above": 1, "employer_rate": 0.01}, {"above": 8}]
CAR_MAKER = [
    {"above": 1, "employer_rate": 0.04, "employee_rate": 0.02},
    {"above": 2, "employer_rate": 0.08 * 2 / 3, "employee_rate": 0.08 / 3},
]
ENGINES = {
    "employer_rate": {"cadre": 0.0},
    "brackets": [{"above": 1, "employer_rate": {"cadre": 0.02}}, {"above": 8}],
}


@pytest.mark.parametrize(
    ("terms", "paid"),
    [
        ({"brackets": CAR_MAKER}, 0.04 * PASS + 0.08 * 2 / 3 * (110_000 - 2 * PASS)),
        ({"brackets": UPPER_BAND}, 0.01 * (110_000 - PASS)),
        ({"brackets": UPPER_BAND, "criteria": ["pay"], "pay_thresholds": [1]}, 619.40),
        (ENGINES, 0.02 * (110_000 - PASS)),
        (rising(0.02, 0.01, 0.04, 0.02), 0.02 * PASS + 0.04 * (110_000 - PASS)),
    ],
)
def test_real_plans_on_the_upper_band_turn_on_a_reading_and_have_both_prices(law, terms, paid):
    """CSS R242-1-4 3°, beside R242-1-1 2°."""
    cost, found = run(law, one_person(110_000), mandatory=terms)
    (doubt,) = found.undetermined
    assert (found.faults, doubt.rule) == ([], "per.categories.progressive_rates")
    assert cost["total"] == euros(paid * 1.2)
    assert (doubt.euros, doubt.euros_otherwise) == (0, euros(paid * LOST))
    assert f"{paid * 1.2:,.0f} a year, against {paid * (1 + CHARGES):,.0f}" in doubt.message


@pytest.mark.parametrize(
    ("terms", "kinds"),
    [
        (rising(0.01, 0, 0.03, 0), ["lost_exemption"]),  # the employee's does not rise at all
        (rising(0.01, 0.01, 0.03, 0.02), ["lost_exemption"]),  # less, however it is measured
        (rising(0, 0, 0.02, 0, above=1.5), ["lost_exemption"]),  # no category starts there
        (rising(0.01, 0.01, 0.03, 0.03), []),
        (rising(0.042, 0.018, 0.028, 0.012), []),
    ],
)
def test_a_rising_rate_that_no_reading_saves_loses_its_exemption(law, terms, kinds):
    found = perenne.check_study(study(mandatory=terms), law).compliance.findings
    assert [f.kind for f in found if f.rule == "per.categories.progressive_rates"] == kinds


@pytest.mark.parametrize(
    ("plan", "kind", "article"),
    [
        ({"abondement": {"seniority_months": 12}}, "breach", "L3342-1"),
        ({"setup": {"filed": False}}, "lost_exemption", "L3332-27"),
        ({"setup": {"months_since_pay_ended": 3}}, "breach", "L3332-13"),
        ({"kind": "PERO"}, "breach", "L224-25"),
    ],
)
def test_an_abondement_that_is_not_exempt_is_priced_at_the_take_up(law, plan, kind, article):
    plan = plan | {"abondement": {"match": 1, "cap": 1000} | plan.get("abondement", {})}
    cost, found = run(law, assumed={"take_up": 0.4}, **plan)
    (fault,) = found.faults
    assert (fault.kind, article in fault.reference) == (kind, True)
    assert (cost["total"], fault.euros) == (euros(400 * (1 + CHARGES)), euros(400 * LOST))


def test_an_abondement_that_is_pay_leaves_the_envelope_whole(law):
    terms = {"mandatory": {"employer_rate": 0.05}, "abondement": {"unilateral": 1000}}
    cost, found = run(law, setup={"filed": False}, **terms)
    assert cost["total"] == euros(4000 * 1.2 + 1000 * (1 + CHARGES))
    assert found.faults[0].euros == 0  # the 1,000 that passed the envelope no longer do
    cost, found = run(law, **terms)
    (over,) = (f for f in found.lost_advantages if f.rule == "per.envelope.social.rate")
    assert over.euros == euros(1000 * LOST)


def test_a_match_that_rises_with_the_payment_is_undetermined(law):
    """CT L3332-12. Saving 5% of 60,000 draws 250 + 6,000."""
    tiers = [{"up_to": 1000, "match": 0.25}, {"up_to": 3000, "match": 3}]
    cost, found = run(law, one_person(60_000), headcount=100, abondement={"tiers": tiers})
    (doubt,) = found.undetermined
    assert (doubt.required, doubt.found) == (0.25, pytest.approx(6250 / 3000))
    assert (cost["total"], doubt.euros, "L3332-12" in doubt.reference) == (7500, 0, True)
    assert doubt.euros_otherwise > 6250 * LOST  # and some general reduction is lost


@pytest.mark.parametrize(
    "terms",
    [
        # Nil and then 25%, but the ratio only ever falls.
        {"tiers": [{"up_to": 53.33, "match": 3}, {"up_to": 320, "match": 0}], "match": 0.25},
        {"tiers": [{"up_to": 1000, "match": 0.5}], "match": 1, "cap": 500},  # never reached
        {"lines": [{"when": {"pay": [0, 40_000]}, "match": 1}], "match": 0.5},
        {"lines": [{"when": {"seniority": [10, np.inf]}, "match": 1}], "match": 0.5},
    ],
)
def test_a_match_that_never_favours_higher_pay_passes(law, terms):
    found = perenne.check_study(study(abondement=terms), law).compliance
    assert (found.faults, found.undetermined) == ([], [])


@pytest.mark.parametrize(
    "lines",
    [
        [{"when": {"pay": [50_000, np.inf]}, "match": 1, "cap": 1000}, {"match": 0.5, "cap": 1000}],
        [{"when": {"pay": [0, 50_000]}, "match": 1, "cap": 500}, {"match": 1, "cap": 1000}],
        [{"when": {"salary": [50_000, np.inf], "age": [40, 70]}, "match": 1, "cap": 1000}],
    ],
)
def test_a_line_that_favours_higher_pay_is_unlawful(law, lines):
    cost, found = run(law, abondement={"lines": lines})
    (breach,) = found.breaches
    assert (breach.found, breach.euros, found.undetermined) == (50_000, euros(1000 * LOST), [])
    assert cost["total"] == euros(1000 * (1 + CHARGES))


def test_lines_that_leave_someone_with_no_match_are_undetermined(law):
    staff = cadres(2, hire_date=np.array([LONG_AGO, "2025-06-01"], "datetime64[D]"))
    lines = [{"when": {"seniority": [1, np.inf]}, "match": 1, "cap": 300}]
    (doubt,) = run(law, staff, abondement={"lines": lines})[1].undetermined
    assert (doubt.people, doubt.euros_otherwise) == (("b",), euros(300 * LOST))


def test_flat_amounts_are_exempt_but_may_differ_only_between_objective_categories(law):
    """CSS R242-1-4."""
    cost, found = run(law, mandatory={"employer_amount": 1000})
    assert (cost["total"], found.faults, found.undetermined) == (1200, [], [])
    staff = evolve(cadres(2), category=["cadre", "dirigeant"])
    terms = {"employer_amount": {"cadre": 1000, "dirigeant": 2000}}
    (doubt,) = run(law, staff, mandatory=terms)[1].undetermined
    assert doubt.euros_otherwise == euros(3000 * LOST)
    assert not run(law, staff, mandatory=terms | {"criteria": ["classification"]})[1].undetermined


@pytest.mark.parametrize(
    ("on", "since", "years"),
    [
        (date(2026, 1, 1), None, 3),
        (date(2026, 7, 1), None, 3.5),
        (date(2026, 1, 1), date(2024, 7, 1), 1.5),
        (date(2026, 1, 1), date(2026, 1, 1), None),
    ],
)
def test_urssaf_goes_back_three_calendar_years_for_both_sides_contributions(law, on, since, years):
    """CSS L244-3; L133-4-8 I and IV."""
    setup = {"since": since} if since else {}
    plan = study(on=on, mandatory=FOUR | {"criteria": ["age"]}, setup=setup)
    (fault,) = perenne.check_study(plan, law).compliance.faults
    assert (fault.reassessment_years, fault.reassessment_reduced) == (years, None)
    assert fault.reassessment == (years and euros(years * 3200 * OWED))


def test_filed_rules_keep_the_past_exempt(law):
    """CT L3345-3."""
    terms = {"match": 1, "cap": 1000, "seniority_months": 12}
    filed, unsaid = (
        perenne.check_study(study(abondement=terms, setup=setup), law).compliance.faults[0]
        for setup in ({"filed": True}, {})
    )
    assert (filed.reassessment, unsaid.reassessment) == (None, euros(3 * 1000 * OWED))


def test_a_lesser_fault_costs_three_times_the_sums_missing_and_never_more(law):
    """CSS L133-4-8 II 2°. After 21 months, a wait of 24 withholds a quarter of a year."""
    for count, reduced in ((8, 3 * 3 * 800), (2, 3 * 5600 * OWED)):
        hired = np.array(["2024-04-01", *[LONG_AGO] * (count - 1)], "datetime64[D]")
        terms = FOUR | {"seniority_months": 24}
        (fault,) = run(law, cadres(count, hire_date=hired), mandatory=terms)[1].faults
        assert fault.reassessment_reduced == pytest.approx(reduced, abs=0.5)


BOTH = {"employer_rate": 0.01, "employee_rate": 0.01}


def test_cost_and_savings_follow_those_who_opt_out(law):
    """CSS R242-1-6; CMF L224-25."""
    staff = cadres(4, opt_out=["non", "covered-elsewhere", "own-share", "Short contract"])
    setup = {"instrument": "unilateral", "negotiated": True}
    setup["opt_outs"] = ["covered-elsewhere", "short-contract"]
    flat = {"wage_growth": 0, "ceiling_growth": 0, "voluntary_rate": 0}
    plan = study(staff, assumed=flat, more=RISKLESS, mandatory=BOTH, setup=setup)
    result = perenne.run_study(plan, law, ["cost", "employees", "compliance"])
    first, second = result.cost.table["mandatory"][:2]
    assert (first, second) == (2 * 800, pytest.approx(3 * 800, rel=0.01))  # less mortality
    assert "per.opt_outs.grounds" not in {f.rule for f in result.compliance.findings}
    a, b, c, d = (row["capital"]["median"] for row in result.to_data()["employees"])
    assert (b, c, a > d > c) == (0, pytest.approx(a / 2), True)


@pytest.mark.parametrize(
    ("ground", "setup", "facts"),
    [
        ("covered-elsewhere", {"opt_outs": []}, {}),
        ("own-share", {}, {}),  # an agreement binds everyone
        ("part-time", {"opt_outs": ["part-time"]}, {"working_time": [1.0] * 8}),
        (
            "hired-before",
            {"instrument": "unilateral", "opt_outs": ["hired-before"], "since": date(2005, 1, 1)},
            {"hire_date": [LONG_AGO] * 8},
        ),
    ],
)
def test_an_opt_out_that_does_not_hold_is_costed_as_a_member(law, ground, setup, facts):
    staff = cadres(8, opt_out=[ground] + [""] * 7, **facts)
    cost, found = run(law, staff, mandatory=BOTH, setup=setup)
    (breach,) = found.faults
    assert (breach.people, breach.euros, cost["total"]) == (("a",), 960, 8 * 960)
    # CSS L133-4-8 I: on what the employer paid, so for the seven who joined.
    assert breach.reassessment == pytest.approx(3 * 7 * 800 * OWED, abs=0.5)
    assert breach.reassessment_reduced == breach.reassessment  # under 3 × 3 × 800


def test_opt_outs_under_a_deed_that_is_not_given_have_both_prices(law):
    """CSS L133-4-8 II 1°."""
    cost, found = run(law, cadres(8, opt_out=["covered-elsewhere"] + [""] * 7), mandatory=BOTH)
    (doubt,) = found.undetermined
    assert (cost["total"], doubt.euros, doubt.euros_otherwise) == (7 * 960, 0, 960)
    assert doubt.reassessment_reduced == 3 * 1.5 * 800


def test_an_unknown_ground_is_refused_with_the_lawful_ones(law):
    with pytest.raises(perenne.InputError, match=r"opt_out: .* for a\b.*covered-elsewhere"):
        run(law, cadres(1, opt_out=["oui"]), mandatory=BOTH)
    with pytest.raises(perenne.InputError, match=r"plan.setup.opt_outs: the law knows no 'age'"):
        run(law, mandatory=BOTH, setup={"opt_outs": ["age"]})


@pytest.mark.parametrize(
    ("officers", "headcount", "paid"),
    [([1, 0], 249, 2), ([1, 0], 250, 1), ([1, 0], None, 2), ([1, 1], None, 0)],
)
def test_officers_share_only_with_1_to_249_employees(law, officers, headcount, paid):
    """CT L3332-2, L3312-3."""
    terms = {"abondement": {"unilateral": 500}, "savings": {"interessement": {"amount": 1000}}}
    plan = study(cadres(2, officer=officers), headcount, **terms)
    result = perenne.run_study(plan, law, ["cost", "compliance"])
    assert result.cost.table["abondement"][0] == 500 * paid
    payroll = plan.payroll(np.full((2, 1), 80_000.0))
    awards = law.one("perenne_plan_regime").contributions(plan.plan, payroll, law.reader()).awards
    assert awards["interessement"].amount.sum() == 1000 * paid
    told = [f.people for f in result.compliance.findings if f.rule == "per.officers.headcount"]
    assert told == [("a", "b")[: 2 - paid]] * (paid < 2)


def with_a_director(**facts):
    born = [np.datetime64("1981-01-01")] * 2
    return Workforce(["a", "z"], born, ["M", "M"], ["cadre", "dirigeant"], [8e4, 1.6e5], facts)


def rules(found):
    return [f.rule for f in found.findings if f.grid is None]


@pytest.mark.parametrize("headcount", [100, 300])
@pytest.mark.parametrize(
    ("terms", "total"),
    [
        ({"abondement": {"unilateral": 500, "categories": ["cadre"]}}, 600),
        ({"mandatory": {"employer_rate": {"cadre": 0.04}}}, 3840),
    ],
)
def test_a_plan_may_leave_out_a_mere_officer(law, headcount, terms, total):
    """CT L3342-1 and CSS R242-1-1 are about employees."""
    cost, found = run(law, with_a_director(officer=[0, 1]), headcount=headcount, **terms)
    assert (cost["total"], rules(found)) == (total, [])
    plan = study(with_a_director(officer=[0, 1]), headcount, **terms)
    with_hires = perenne.run_study(plan, law, ["cost"]).to_data()["cost"]["open"]["years"]
    assert {year["excess_charges"] for year in with_hires} == {0}
    assert len(rules(run(law, with_a_director(), headcount=headcount, **terms)[1])) == 1


def test_terms_for_officers_alone_are_in_doubt_whatever_the_criterion_said(law):
    staff, said = with_a_director(officer=[0, 1]), {"criteria": ["classification"]}
    apart = said | {"employer_rate": {"dirigeant": 0.02}}
    (doubt,) = run(law, staff, mandatory=apart)[1].undetermined
    # An officer's pay bears neither unemployment insurance nor AGS.
    assert (doubt.euros, doubt.euros_otherwise) == (0, euros(3200 * (LOST - 0.04 - 0.0025)))
    assert run(law, staff, mandatory=said | FOUR)[1].undetermined == []


def test_a_criterion_that_is_said_and_falls_short_is_not_asked_for_again(law):
    terms = {"employer_rate": {"cadre": 0.01, "dirigeant": 0.02}, "criteria": ["status"]}
    (doubt,) = run(law, with_a_director(), mandatory=terms)[1].undetermined
    assert "status alone does not explain" in doubt.message


@pytest.mark.parametrize(
    ("kind", "instrument"),
    [("PERO", "union-agreement"), ("PERO", "ratification"), ("PERU", "works-council")],
)
def test_an_instrument_that_may_be_one_of_l911_1_keeps_the_exemption(law, kind, instrument):
    cost, found = run(law, kind=kind, mandatory=FOUR, setup={"instrument": instrument})
    (doubt,) = found.undetermined
    assert (cost["total"], found.faults, doubt.euros_otherwise) == (3840, [], euros(3200 * LOST))
    assert rules(run(law, abondement={"match": 1}, setup={"instrument": instrument})[1]) == []


@pytest.mark.parametrize(
    ("flags", "found"), [([0, 1], ["per.abondement.even_ratio"]), ([1, 0], [])]
)
def test_a_column_that_follows_pay_puts_the_abondement_in_doubt(law, flags, found):
    """CT L3332-12."""
    lines = [{"when": {"grade": [1, 2]}, "match": 2, "cap": 900}, {"match": 0.5, "cap": 900}]
    told = run(law, with_a_director(grade=flags), abondement={"lines": lines})[1]
    assert [f.rule for f in told.undetermined if f.euros_otherwise] == rules(told) == found


def test_a_unilateral_payment_over_both_caps_is_one_finding(law):
    assert rules(run(law, abondement={"unilateral": 8000})[1]) == ["per.unilateral.cap"]


@pytest.mark.parametrize(("invested", "count"), [({}, 0), ({"invested": 0.5}, 1)])
def test_participation_that_a_pero_does_not_receive_draws_no_finding(law, invested, count):
    """CT L3324-12."""
    savings = {"participation": {"amount": 500} | invested}
    assert len(rules(run(law, kind="PERO", mandatory=FOUR, savings=savings)[1])) == count


def test_a_quota_missed_at_four_horizons_is_one_finding_with_its_price(law):
    (lost,) = run(law, mandatory=FOUR)[1].lost_advantages
    assert (lost.euros, lost.remedy.count("%")) == (euros(3200 * (0.2 - 0.16)), 4)


def test_reforms_already_dated_are_upcoming_and_the_cost_follows(install):
    install("low-cap", setting("per.abondement_cap", "lambda plan, payroll, law: 900"))
    bar = "lambda plan, on, law, replaced: set(replaced(plan, on, law)) - {'abondement'}"
    install("no-top-up", setting("per.allowed_sources", bar))
    law = perenne.load_law(date.fromisoformat(KNOWN_ON))
    result = perenne.run_study(
        study(abondement={"match": 1, "cap": 1000}), law, ["cost", "compliance"]
    )
    assert result.compliance.faults == []
    assert [(f.rule, f.message[:15], f.reassessment) for f in result.compliance.upcoming] == [
        ("per.plan.sources", "From 2027-01-01", None),
        ("per.abondement.cap", "From 2027-01-01", None),
    ]
    table = result.cost.table
    assert (table["forfait_social"][:2].tolist(), table["excess_charges"][0]) == ([200, 0], 0)
    assert table["excess_charges"][1] == pytest.approx(900 * CHARGES, rel=0.01)
    assert any("not exempt from 2027-01-01" in w for w in result.to_data()["warnings"])


def test_a_reform_with_a_deadline_is_upcoming_from_that_day(law):
    grids = {"grids": {"own": {"steps": [{"above": 0, "shares": {"euro": 1}}]}}}
    (coming,) = perenne.check_study(study(on=date(2023, 1, 1), more=grids), law).compliance.upcoming
    assert (coming.rule, coming.message[:15]) == ("per.grid.unlisted_minimum", "From 2026-06-30")


def test_a_design_does_not_count_on_an_exemption_that_it_loses(law):
    staff, terms = random_staff(1), {"mandatory": {"criteria": ["age"]}}
    goal = {"budget": 5000, "max_abondement": 0}
    design = perenne.run_study(study(staff, more={"goal": goal}, **terms), law, ["design"]).design
    assert set(design.rates.values()) == {0}
    more = {"goal": goal | {"within_envelope": False}}
    design = perenne.run_study(study(staff, more=more, **terms), law, ["design"]).design
    assert design.first_year_cost > 1.3 * design.budget
    spent = min(design.frontier, key=lambda point: abs(point["budget"] - design.budget))
    assert spent["commitment"] / spent["budget"] == pytest.approx(
        design.commitment / design.budget, rel=0.02
    )


@settings(max_examples=15)
@given(
    seed=st.integers(0, 99),
    rate=st.sampled_from([0.01, 0.03, 0.07]),
    cap=st.sampled_from([0, 800, 3000]),
    take_up=st.sampled_from([0.3, 1]),
    tax_share=st.sampled_from([0, 0.8]),
    faults=st.sets(st.sampled_from(["wait", "age", "filed", "replaces", "top-up wait"])),
)
def test_the_prices_of_the_faults_are_what_the_cost_adds(
    law, seed, rate, cap, take_up, tax_share, faults
):
    """None of these faults moves a payment, so the mended plan differs only in its exemptions."""
    staff = random_staff(seed, each=2, hire_date=[LONG_AGO] * 6)

    def costed(faults):
        setup = {"filed": "filed" not in faults}
        setup["months_since_pay_ended"] = 3 if "replaces" in faults else 12
        mandatory = {"employer_rate": rate, "seniority_months": 24 * ("wait" in faults)}
        mandatory["criteria"] = ["age"] * ("age" in faults)
        top_up = {"match": 1, "cap": cap, "seniority_months": 6 * ("top-up wait" in faults)}
        more = {"employer": {"headcount": 100, "payroll_tax_share": tax_share}}
        terms = {"mandatory": mandatory, "abondement": top_up, "setup": setup}
        return run(law, staff, assumed={"take_up": take_up}, more=more, **terms)

    (cost, found), (mended, clean) = costed(faults), costed(set())
    assert clean.faults == []
    prices = sum(fault.euros or 0 for fault in found.faults)
    assert prices == pytest.approx(cost["total"] - mended["total"], abs=0.05)
    assert cost["total"] == mended["total"] or found.faults


@pytest.mark.parametrize(
    ("terms", "status", "heading"),
    [
        ("employer_rate = 0.04\nseniority_months = 13", 1, "An exemption is lost"),
        ("brackets = [{ above = 1, employer_rate = 0.01 }]", 0, "Cannot be told"),
    ],
)
def test_the_command_prices_a_plan_with_no_census(cli, write, terms, status, heading):
    staff = "workforce = { headcount = 20, women = 0.5, mean_age = 40, mean_pay = 60000 }"
    done = cli("check", write("s.toml", f"date = 2026-01-01\n{staff}\n[plan.mandatory]\n{terms}"))
    assert (done.status, heading in done.out, "Unlawful\n" in done.out) == (status, True, False)
    assert all(words in done.out for words in ("Price: €", "Urssaf could claim", "No branch"))

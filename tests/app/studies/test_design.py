from itertools import product

import numpy as np
import pytest
from attrs import evolve

import perenne
from perenne.core.errors import InputError
from perenne.core.model.abondement import Abondement
from perenne.core.model.mandatory import Mandatory
from perenne.studies.inputs.goal import Goal
from perenne.studies.projection import Projection
from perenne.studies.sections import cost, employees
from perenne.studies.sections.design import sentences
from perenne.studies.sections.design.appraisal import Appraiser
from perenne.studies.sections.design.linear import Envelope
from perenne.studies.sections.design.terms import Terms
from tests.companies import one_person, random_staff, section, study_of

PASS = 48_060
TWO = ("cadre", "non-cadre")
# Enough to draw any abondement, so that a design can be run as an ordinary plan.
SAVERS = {"voluntary_rate": 0.15, "ceiling_growth": 0.01, "discount_rate": 0.02, "turnover": 0.03}


def design_of(law, staff, goal, **settings):
    return section(law, study_of(staff, goal, **settings), "design")


class AsPlans:
    """Runs terms through the cost and employees sections, which know nothing of designs."""

    def __init__(self, law, study):
        self.study = evolve(study, goal=Goal())
        self.shared = Projection(self.study, law.reader(study.assumptions.growth))

    def run(self, abondement, rates):
        terms = {"mandatory": Mandatory(rates), "abondement": Abondement(3.0, abondement)}
        study = evolve(self.study, plan=evolve(self.study.plan, **terms))
        projection = self.shared.what_if(study)
        if projection.contributions.social_excess.max() > 0.005:
            return None
        table, years = employees.compute(projection).table, cost.closed(projection).table
        by_category = [table["category"] == name for name in sorted(rates)]
        return {
            "budget": years["abondement"][0] + years["mandatory"][0],
            "commitment": years["discounted"].sum(),
            "replacement": np.array(
                [table["total_replacement_median"][who].mean() for who in by_category]
            ),
        }


def lawful_grid(plans, budget, steps=7):
    """Designs that spend a budget, on a grid of rates."""
    people = plans.study.workforce
    for pair in product(np.linspace(0, 0.05, steps), repeat=2):
        rates = dict(zip(TWO, pair, strict=True))
        mandatory = sum(rates[name] * people.salary[people.category == name].sum() for name in TWO)
        abondement = (budget - mandatory) / len(people)
        if 0 <= abondement <= 0.16 * PASS and (found := plans.run(abondement, rates)):
            yield Terms(abondement, rates), found


@pytest.mark.parametrize(("seed", "budget"), [(0, 5_000), (1, 9_000), (2, 12_000), (3, 15_000)])
def test_no_search_beats_the_optimiser(law, seed, budget):
    study = study_of(random_staff(seed, TWO), **SAVERS)
    plans = AsPlans(law, study)
    terms, grid = zip(*lawful_grid(plans, budget), strict=True)

    def best(objective, **keys):
        goal = Goal(budget, objective, by_category=True, max_rate=0.05, **keys)
        design = section(law, evolve(study, goal=goal), "design")
        found = plans.run(design.abondement, design.rates)
        assert design.feasible
        assert design.commitment == pytest.approx(found["commitment"], abs=0.5)
        assert design.categories["replacement"] == pytest.approx(found["replacement"], abs=2e-6)
        if objective != "budget":
            assert found["budget"] > budget - 0.1 or objective == "replacement"
            assert found["budget"] < budget + 0.011
        return design

    assert best("commitment").commitment <= min(one["commitment"] for one in grid) + 0.5
    highest = max(one["replacement"].min() for one in grid)
    assert best("replacement").worst_replacement >= highest - 2e-6

    # Floors that the dearest design on the grid just meets.
    floors = max(grid, key=lambda one: one["commitment"])["replacement"] - 2e-4
    meeting = [one["commitment"] for one in grid if (one["replacement"] >= floors).all()]
    for objective in ("commitment", "budget"):
        design = best(objective, floors=dict(zip(TWO, floors.tolist(), strict=True)))
        assert (design.categories["replacement"] >= floors).all()
        if objective == "commitment":
            assert design.commitment <= min(meeting) + 0.5
    cheaper = lawful_grid(plans, 0.99 * design.budget, steps=5)
    assert not any((one["replacement"] >= floors).all() for _, one in cheaper)

    staff = Appraiser(plans.shared)
    outcomes = [staff.outcome(one, plans.shared.law) for one in terms]
    most = max(one.net_income / one.commitment for one in outcomes)
    # The solver takes tax to be proportional, which it nearly is.
    assert best("income").income_per_euro >= 0.995 * most


def test_net_income_by_hand(law):
    """Too poor for income tax: the annuity bears only 18.6% of levies on 40% of it."""
    goal = {"budget": 1000, "objective": "income", "max_rate": 0}
    flat = {"inflation": 0, "ceiling_growth": 0, "wage_growth": 0}
    design = design_of(
        law, one_person(15_000, "non-cadre"), goal | {"horizon": 1}, riskless=True, **flat
    )
    annuity = 1000 * (1 - 0.097) * 1.03**18 / 32.4688
    assert design.commitment == 1200
    assert design.net_income == pytest.approx(annuity * (1 - 0.4 * 0.186), abs=0.02)


def test_a_short_horizon_can_change_the_answer(law):
    """Under 50 employees abondement bears no forfait social, but here it grows faster than pay."""
    study = study_of(one_person(50_000), riskless=True, wage_growth=0, ceiling_growth=0.04)
    study = evolve(study, employer=evolve(study.employer, headcount=20))
    short, long = (
        section(law, evolve(study, goal=Goal(1000, horizon=years)), "design") for years in (2, 19)
    )
    assert (short.abondement, long.abondement, long.rates) == (1000, 0, {"cadre": 0.02})
    assert short.decided_by.template == sentences.BUDGET_COMMITMENT


def test_the_social_envelope_holds_a_rate_down(law):
    goal = {"budget": 30_000, "objective": "replacement", "max_abondement": 0}
    design = design_of(law, one_person(400_000), goal, riskless=True, wage_growth=0)
    assert design.rates["cadre"] == pytest.approx(0.05 * 5 * PASS / 400_000, abs=1e-7)
    said = {notice.template for notice in (design.decided_by, *design.notes)}
    assert said == {sentences.ENVELOPE, sentences.MAX_ABONDEMENT, sentences.UNSPENT}


def test_a_slice_of_pay_without_a_rate_keeps_none(law):
    plan = {"mandatory": {"brackets": [{"above": 1}]}}
    goal = {"budget": 0.03 * PASS, "max_abondement": 0}
    assert design_of(law, one_person(400_000), goal, plan=plan, riskless=True).rates == {
        "cadre": 0.03
    }


def test_a_waiting_period_does_not_make_a_rate_free(law):
    hire = one_person(50_000, hire_date=np.datetime64("2026-01-01"))
    plan = {"kind": "PERO", "mandatory": {"seniority_months": 12}}
    assert design_of(law, hire, {"budget": 500}, plan=plan, riskless=True).rates == {"cadre": 0.01}


def test_the_envelope_keeps_every_line_that_matters():
    random = np.random.default_rng(0)
    heights, slopes = random.uniform(0.02, 0.2, 300), random.uniform(1e-6, 4e-5, 300)
    envelope = Envelope.of(heights, slopes)
    assert envelope.filled_by == pytest.approx((heights / slopes).min())
    for abondement in np.linspace(0, envelope.filled_by, 50):
        kept = (envelope.heights - envelope.slopes * abondement).min()
        assert kept == pytest.approx((heights - slopes * abondement).min(), abs=1e-12)


@pytest.mark.parametrize(
    ("goal", "kind", "reason", "nearest", "decides"),
    [
        ({"budget": 50_000}, "PERU", sentences.BUDGET_TOO_LARGE, 0.16 * PASS, sentences.LEGAL_CAP),
        (
            {"budget": 900, "max_rate": 0.01, "max_abondement": 0},
            "PERU",
            sentences.BUDGET_TOO_LARGE,
            500,
            None,
        ),
        ({"budget": 4000}, "PERO", sentences.BUDGET_TOO_LARGE, 2500, None),
        ({"budget": 900}, "PERIN", sentences.BUDGET_TOO_LARGE, 0, None),
        (
            {"budget": 900, "min_rate": 0.02},
            "PERU",
            sentences.BUDGET_TOO_SMALL,
            1000,
            sentences.MIN_RATE,
        ),
        ({"budget": 2500, "min_rate": 0.09}, "PERU", sentences.RATE_IMPOSSIBLE, 0.05, None),
    ],
)
def test_an_impossible_goal_gets_the_nearest(law, goal, kind, reason, nearest, decides):
    design = design_of(law, one_person(50_000), goal, plan={"kind": kind}, riskless=True)
    (said,) = design.reasons
    assert (design.feasible, said.template) == (False, reason)
    assert said.values["nearest"] == pytest.approx(nearest)
    assert design.budget == pytest.approx(2500 if nearest == 0.05 else nearest, abs=0.01)
    assert decides in (None, design.decided_by.template)


def test_the_budget_said_to_reach_a_floor_does(law):
    staff = random_staff(5, TWO)
    rich = design_of(law, staff, {"budget": 10_000, "by_category": True}).categories["replacement"]
    goal = {"budget": 2000, "by_category": True, "floors": {"cadre": rich[0].item() - 0.002}}
    missed, needed = design_of(law, staff, goal).reasons
    assert missed.template == sentences.FLOOR_IMPOSSIBLE
    assert missed.values["nearest"] < rich[0]
    for share, feasible in ((1, True), (0.99, False)):
        goal["budget"] = needed.values["budget"] * share
        assert design_of(law, staff, goal).feasible == feasible


def test_a_target_out_of_reach_for_some_is_still_met_for_the_others(law):
    staff, goal = random_staff(6), {"objective": "budget", "by_category": True}
    base = design_of(law, staff, goal | {"replacement": 0})
    assert (base.budget, base.decided_by.template) == (0, sentences.NOTHING_NEEDED)
    floor = base.categories["replacement"][2].item() + 0.01
    floors = {"non-cadre": floor, "dirigeant": 1.5}
    design = design_of(law, staff, goal | {"floors": floors})
    assert [reason.values["category"] for reason in design.reasons] == ["dirigeant"]
    assert design.categories["replacement"][2] >= floor


def test_the_frontier_rises_and_passes_through_the_design(law):
    goal = {"budget": 9000, "objective": "replacement", "by_category": True}
    design = design_of(law, random_staff(7), goal)
    budgets, worst = np.array([(p["budget"], p["worst_replacement"]) for p in design.frontier]).T
    assert budgets == pytest.approx(np.linspace(0, 18_000, 11), abs=0.2)
    assert (np.diff(worst) >= -1e-6).all()
    assert worst[0] == design.categories["replacement_without"].min()
    assert worst[5] == pytest.approx(design.worst_replacement, abs=1e-5)


@pytest.mark.parametrize(
    ("goal", "words"),
    [
        ({"objective": "income"}, "goal.objective: cannot be met without a budget"),
        ({"objective": "budget"}, "no target"),
        ({"objective": "cheap", "budget": 1}, '"commitment" or "income"'),
        ({"floors": {"cadre": 0.6}}, "goal.floors"),
        ({"budget": 1, "floors": {"cadres": 0.6}}, "Use cadre"),
        ({"budget": 1, "floors": {"cadre": 60}}, "Write 0.7"),
        ({"budget": 1, "max_rate": {"cadre": 0.02}}, "by_category"),
        ({"budget": 1, "max_rate": 0.02, "min_rate": 0.03}, "above max_rate"),
    ],
)
def test_a_faulty_goal_is_explained(law, goal, words):
    with pytest.raises(InputError, match=words):
        design_of(law, one_person(50_000), goal, riskless=True)


def test_without_a_goal_there_is_no_design(law):
    result = perenne.run_study(study_of(one_person(50_000), riskless=True), law, ["design"])
    assert "design" not in result.to_data()
    with pytest.raises(InputError, match=r"goal\.budget"):
        _ = result.design


def test_the_first_study_gives_a_design(cli, first_study):
    design = cli("study", first_study(), "--only", "design", "--format", "json").json["design"]
    assert {"abondement", "rates", "objective", "frontier"} <= set(design)
    # Three people cannot take two million.
    assert (design["feasible"], design["abondement"]) == (False, 7689.6)
    assert "cannot be spent" in cli("study", first_study(), "--only", "design").out

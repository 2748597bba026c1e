import numpy as np
import pytest
from attrs import evolve

from perenne.studies.inputs.goal import Goal
from perenne.studies.projection import Projection
from tests import plain_loop
from tests.companies import one_person, random_staff, section, study_of

MATCHES = [
    {},
    {"match": 1, "cap": 800},
    {"match": 3},
    {"match": 0.2, "cap": 3000, "tiers": [{"up_to": 300, "match": 3}, {"up_to": 900, "match": 1}]},
    {"match": 3, "cap": 2000, "unilateral": 100, "tiers": [{"up_to": 600, "match": 0}]},
]
FLAT = {"inflation": 0, "ceiling_growth": 0, "wage_growth": 0}


def replacements(law, study, row, rate):
    """One employee's total replacement in each scenario, by the plain loop."""
    assumptions = evolve(study.assumptions, voluntary_rate=rate)
    alone = evolve(study, workforce=study.workforce.take(np.array([row])), assumptions=assumptions)
    found = Projection(alone, law.reader(assumptions.growth))
    months, pensions = int(found.horizon[0]), found.pensions
    assets = list(found.investments[0].asset_growth())
    growth = plain_loop.fund_growth(study.plan, assets, months, assumptions.scenarios)
    paid, held = sum(found.contributions.paid_in.values())[0], sum(found.opening.values())[0]
    annuity = plain_loop.accumulate(study.plan, growth, paid, months, held) / found.annuity_price
    pension = pensions["base_pension"] + pensions["complementary_pension"]
    return (pension + annuity) / pensions["final_salary"]


@pytest.mark.parametrize(("seed", "abondement"), [*enumerate(MATCHES)])
@pytest.mark.parametrize("ceiling_growth", [0.01, 0.02])  # the second is that of pay
def test_paying_the_advised_rate_reaches_the_target_and_less_does_not(
    law, seed, abondement, ceiling_growth
):
    target, confidence = 0.72, (0.5, 0.9, 0.5, 0.25, 0.5)[seed]
    staff = random_staff(seed, each=2, balance_voluntary=np.arange(6) * 1000.0)
    plan = {"abondement": abondement, "mandatory": {"employer_rate": 0.01}, "entry_fee": 0.02}
    goal = {"replacement": target, "confidence": confidence}
    study = study_of(staff, goal, plan, ceiling_growth=ceiling_growth, scenarios=201)
    rates = section(law, study, "employees").table["voluntary_rate_needed"]
    assert (rates > 0).sum() >= 3

    def reached(row, rate):
        return np.quantile(replacements(law, study, row, rate), 1 - confidence)

    for row, rate in enumerate(rates.tolist()):
        if np.isnan(rate):
            assert reached(row, 1.0) < target
            continue
        assert reached(row, rate) >= target - 1e-9
        assert rate == 0 or reached(row, rate * 0.995 - 1e-6) < target


@pytest.mark.parametrize("abondement", MATCHES)
@pytest.mark.parametrize("ceiling_growth", [0, 0.02])
def test_a_rate_is_found_on_every_piece_of_the_match(law, abondement, ceiling_growth):
    plan = {"abondement": abondement}
    study = study_of(one_person(30_000), plan=plan, ceiling_growth=ceiling_growth, scenarios=21)
    for rate in (0.004, 0.018, 0.027, 0.08):
        goal = Goal(replacement=np.median(replacements(law, study, 0, rate)).item())
        found = section(law, evolve(study, goal=goal), "employees").table["voluntary_rate_needed"]
        assert found.item() == pytest.approx(rate, abs=1.1e-6)


def advice(law, pay, needed_rate, **plan):
    """For a target that a riskless saver meets by paying exactly `needed_rate`."""
    study = study_of(one_person(pay), plan=plan, riskless=True, **FLAT)
    target = replacements(law, study, 0, needed_rate).item() - 1e-9
    table = section(law, evolve(study, goal=Goal(replacement=target)), "employees").table
    return {name: column[0] for name, column in table.items()}


def test_the_cost_is_net_of_tax_relief(law):
    found = advice(law, 60_000, 0.05)
    assert (found["voluntary_rate_needed"], found["voluntary_payment_needed"]) == (0.05, 3000)
    assert found["voluntary_cost_after_tax"] == pytest.approx(3000 * (1 - 0.30), abs=1)
    assert found["voluntary_flag"] == ""
    assert (
        advice(law, 60_000, 0.05, savings={"deducted": False})["voluntary_cost_after_tax"] == 3000
    )


def test_relief_stops_at_the_envelope(law):
    found = advice(law, 60_000, 0.1, mandatory={"employer_rate": 0.02})
    envelope = 0.1 * 47_100 - 0.02 * 60_000  # the floor, on the PASS of 2025
    assert (found["deduction_envelope"], found["voluntary_flag"]) == (envelope, "above-envelope")
    assert found["voluntary_cost_after_tax"] == pytest.approx(6000 - 0.30 * envelope, abs=1)


def test_more_than_net_pay_is_out_of_reach(law):
    assert advice(law, 60_000, 0.9)["voluntary_flag"] == "out-of-reach"
    study = study_of(one_person(60_000, born="1963-01-01"), {"replacement": 1.5}, riskless=True)
    (row,) = section(law, study, "employees").to_data()
    assert (row["voluntary_rate_needed"], row["voluntary_cost_after_tax"]) == (None, None)
    assert row["voluntary_flag"] == "out-of-reach"


def test_no_target_gives_no_advice(law):
    (row,) = section(law, study_of(one_person(60_000), riskless=True), "employees").to_data()
    assert (row["voluntary_rate_needed"], row["voluntary_flag"]) == (None, "")


def test_the_curves_follow_the_plain_loop(law):
    study = study_of(random_staff(1, each=1), plan={"abondement": MATCHES[1]})
    data = section(law, study, "savings").to_data()
    for rank in (0, 1, 10):
        expected = np.quantile(replacements(law, study, 1, rank / 100), [0.025, 0.5, 0.975])
        curves = data["employees"][1]["replacement"].values()
        assert [curve[rank] for curve in curves] == pytest.approx(expected, abs=1e-6)
    medians = [person["capital"]["median"] for person in data["employees"]]
    at_retirement = section(law, study, "employees").table["capital_median"]
    assert [path[-1] for path in medians] == pytest.approx(at_retirement, abs=0.6)
    for row in data["everyone"]["capital"]:
        held = [path[row["year"]] for path in medians if len(path) > row["year"]]
        assert (row["headcount"], row["median"]) == (
            len(held),
            pytest.approx(np.mean(held), abs=0.5),
        )


def test_capital_by_year_is_a_geometric_sum(law):
    study = study_of(one_person(40_000, balance_voluntary=500.0), riskless=True, **FLAT)
    (person,) = section(law, study, "savings").to_data()["employees"]
    expected = [500 * 1.03**n + 2000 * (1.03**n - 1) / 0.03 for n in range(20)]
    assert person["capital"]["median"] == pytest.approx(expected, abs=0.51)

"""The range and the maximum of the cost, where a budget bounds the abondement."""

from datetime import date

import numpy as np
import pytest

import perenne
from perenne.studies.projection import Projection
from tests.agreements import written

SIZE, DRAWS = 100, 4000


@pytest.mark.parametrize(
    ("budget", "rate", "unilateral"),
    [(20_000, 0, 0), (35_000, 0, 0), (30_000, 0.01, 100), (10**6, 0.01, 0), (5000, 0, 100)],
)
def test_the_range_is_that_of_a_company_that_never_passes_its_budget(budget, rate, unilateral, law):
    draw = np.random.default_rng(1)
    born = [date(int(year), 1, 1) for year in draw.integers(1965, 2002, SIZE)]
    pay = draw.uniform(40_000, 70_000, SIZE)
    staff = perenne.Workforce(np.arange(SIZE), born, ["F"] * SIZE, ["cadre"] * SIZE, pay)
    terms = {"match": 1, "cap": 1000, "budget": budget, "unilateral": unilateral}
    plan = {"mandatory": {"employer_rate": rate}, "abondement": terms}
    study = perenne.read_study({"format": 2, "date": date(2026, 1, 1), "plan": plan}, staff)
    found = perenne.run_study(study, law, ["cost"]).cost.range

    people = Projection(study, law.reader(study.assumptions.growth))
    index, pay = people.payroll.index, people.payroll.pay
    there = (draw.random((DRAWS, SIZE, 1)) < people.weights) * people.charged
    saves = draw.random((DRAWS, SIZE, 1)) < 0.35
    matched = (there * saves * np.minimum(0.02 * pay, 1000 * index)).sum(axis=1)
    given = there.sum(axis=1) * unilateral * index
    abondement = np.maximum(np.minimum(matched + given, budget * index), given)
    cost = 1.2 * (abondement + rate * (there * pay).sum(axis=1))
    levels, discount = [0.025, 0.5, 0.975], 1.034 ** -np.arange(people.years)
    whole = np.quantile(cost @ discount, levels)
    assert list(found.commitment.values()) == pytest.approx(whole, rel=0.02)
    for year in (0, 5):
        ends = [found.table[end][year] for end in ("low", "median", "high")]
        assert ends == pytest.approx(np.quantile(cost[:, year], levels), rel=0.02)


def test_the_maximum_is_never_under_the_expected_cost(write, law):
    """Abondement that counts as pay costs more on low pay, as it takes the general reduction."""
    staff = "id,birth_date,sex,category,salary,payment_voluntary\n"
    staff += "A,1990-01-01,F,non-cadre,24000,1000\nB,1990-01-01,F,cadre,150000,0\n"
    terms = "plan.setup.filed = false\nplan.abondement = { match = 1, cap = 1000, budget = 1000 }"
    cost = perenne.run_study(perenne.read_study(written(write, terms, staff)), law, ["cost"]).cost
    assert cost.maximum.first_year == cost.first_year
    assert cost.maximum.commitment >= cost.commitment

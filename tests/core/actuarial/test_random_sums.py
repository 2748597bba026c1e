from itertools import product

import numpy as np
import pytest
from scipy.stats import binom

from perenne.core.actuarial.random_sums import quantiles_of_sum

LEVELS = [0.025, 0.5, 0.975]


@pytest.mark.parametrize("seed", range(10))
def test_a_few_people_match_every_outcome_listed(seed):
    rng = np.random.default_rng(seed)
    amounts, chances = rng.uniform(0, 1000, (3, 6)), rng.dirichlet([1, 1, 6], 6).T
    picks, people = np.array(list(product(range(3), repeat=6))), np.arange(6)
    sums, weights = amounts[picks, people].sum(axis=1), chances[picks, people].prod(axis=1)
    expected = np.quantile(sums, LEVELS, weights=weights, method="inverted_cdf")
    span = np.ptp(sums)
    assert quantiles_of_sum(amounts, chances, LEVELS) == pytest.approx(expected, abs=span / 500)


@pytest.mark.parametrize("people", [1, 30, 40, 200, 1300, 100_000])
@pytest.mark.parametrize("staying", [0.998, 0.9, 0.5, 0.01])
def test_people_alike_are_within_one_of_the_binomial_law(people, staying):
    amounts, chances = (np.tile([[a], [b]], people) for a, b in ((0, 1.0), (1 - staying, staying)))
    found = quantiles_of_sum(amounts, chances, LEVELS)
    assert found == pytest.approx(binom.ppf(LEVELS, people, staying), abs=1.02)
    assert 0 <= found[0] <= found[1] <= found[2] <= people


def test_one_large_amount_is_not_smoothed_away():
    amounts, chances = np.tile([[0], [10.0]], 500), np.tile([[0.1], [0.9]], 500)
    amounts[1, 7] = 100_000
    low, median, _ = quantiles_of_sum(amounts, chances, LEVELS)
    assert (low, median) == pytest.approx((4490, 104_490), abs=150)


def test_what_is_certain_has_no_range():
    certain = quantiles_of_sum(np.array([[0, 0], [5.0, 7]]), np.array([[0, 0], [1.0, 1]]), LEVELS)
    assert certain.tolist() == [12, 12, 12]
    assert quantiles_of_sum(np.zeros((2, 0)), np.zeros((2, 0)), LEVELS).tolist() == [0, 0, 0]

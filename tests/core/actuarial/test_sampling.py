from statistics import NormalDist

import numpy as np
import pytest

from perenne.core.actuarial.sampling import quantiles_with_errors

LEVELS = (0.025, 0.5, 0.975)


def test_errors_are_those_of_theory_and_of_repeated_runs():
    runs = np.random.default_rng(0).lognormal(0, 0.3, (600, 4000))
    found, errors = quantiles_with_errors(runs, LEVELS)
    np.testing.assert_allclose(found, np.quantile(runs, LEVELS, axis=1).T)
    for rank, level in enumerate(LEVELS):
        z = NormalDist().inv_cdf(level)
        density = NormalDist().pdf(z) / (0.3 * np.exp(0.3 * z))
        theory = np.sqrt(level * (1 - level) / 4000) / density
        assert errors[:, rank].mean() == pytest.approx(theory, rel=0.04)
        assert errors[:, rank].mean() == pytest.approx(found[:, rank].std(), rel=0.1)


def test_too_few_scenarios_give_no_error_rather_than_a_small_one():
    _, errors = quantiles_with_errors(np.arange(100.0), LEVELS)
    assert np.isnan(errors).tolist() == [True, False, True]
    found, errors = quantiles_with_errors(np.array([7.0]), LEVELS)
    assert found.tolist() == [7, 7, 7]
    assert np.isnan(errors).all()


def test_a_sure_amount_has_no_error():
    assert not quantiles_with_errors(np.full(1000, 5.0), LEVELS)[1].any()

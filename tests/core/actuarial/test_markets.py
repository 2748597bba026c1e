import numpy as np
import pytest

from perenne import InputError
from perenne.core.actuarial.markets import Asset, BlackScholes, Market, correlations

ASSETS = {"equity": Asset(0.06, 0.2), "bonds": Asset(0.02, 0.05, {"equity": -0.4})}


def paths(assets=ASSETS, first=24_312, months=12, scenarios=50, seed=1):
    market = Market(assets, first, months, scenarios, seed)
    drawn = list(BlackScholes().growth(market, ["equity", "bonds"]))
    return {name: np.array([month[name] for month in drawn]) for name in ("equity", "bonds")}


def test_a_year_has_the_moments_of_the_model():
    year = {name: growth.prod(axis=0) for name, growth in paths(scenarios=100_000).items()}
    assert year["equity"].mean() == pytest.approx(np.exp(0.06), abs=0.003)
    assert np.log(year["equity"]).std() == pytest.approx(0.2, abs=0.002)
    assert np.log(year["bonds"]).std() == pytest.approx(0.05, abs=0.0005)
    assert np.corrcoef(np.log(list(year.values())))[0, 1] == pytest.approx(-0.4, abs=0.01)


def test_scenarios_depend_only_on_the_seed_and_the_calendar_month():
    reordered = {"gold": Asset(0, 0.1), **dict(reversed(ASSETS.items()))}
    later = paths(reordered, first=24_317, months=30, scenarios=80)
    np.testing.assert_allclose(later["equity"][:7, :50], paths()["equity"][5:], rtol=1e-12)
    assert not np.allclose(paths(seed=2)["equity"], paths()["equity"])


def test_perfect_correlation_is_allowed():
    twins = paths({"equity": Asset(0.05, 0.1), "bonds": Asset(0.05, 0.1, {"equity": 1})})
    np.testing.assert_allclose(twins["equity"], twins["bonds"])


def test_impossible_correlations_are_refused():
    assets = {
        "a": Asset(0, 0, {"b": 0.9, "c": 0.9}),
        "b": Asset(0, 0, {"c": -0.9}),
        "c": Asset(0, 0),
    }
    with pytest.raises(InputError, match="cannot all hold"):
        correlations(assets)


def test_an_asset_has_the_same_path_whatever_else_is_held():
    alone = BlackScholes().growth(Market(ASSETS, 24_312, 12, 50, 1), ["bonds"])
    np.testing.assert_allclose([month["bonds"] for month in alone], paths()["bonds"], rtol=1e-12)

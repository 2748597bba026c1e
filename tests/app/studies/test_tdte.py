"""Fugier-Garrel, Renforcer l'épargne retraite collective, Chaire TDTE, April 2026."""

import csv
from datetime import date

import numpy as np
import pytest

import perenne
from perenne.core.actuarial.sampling import quantiles
from perenne.core.arrays import round_half_up
from perenne.studies.projection import Projection
from tests.support import DATA, HEADER

CASE_2 = list(csv.DictReader((DATA / "tdte" / "case_2.csv").read_text().splitlines()))
FITTED_PAY_GROWTH = 0.013  # the paper does not give pay year by year


def published(name):
    return np.array([float(row[name]) for row in CASE_2])


def deciles(name):
    return np.column_stack([published(f"{name}_p{level}") for level in (10, 50, 90)])


def study_of(profile="equilibre", **assumptions):
    people = (f"{row['generation']},{row['generation']}-01-01,F,non-cadre,30000" for row in CASE_2)
    settings = {
        "date": date(2025, 1, 1),
        "census": "staff.csv",
        "plan": {"default_grid": profile, "annuity": {"table": "unisex"}},
        "assumptions": {"market": "tdte", "retirement_age": 64, "inflation": 0} | assumptions,
    }
    return perenne.read_study(settings, files={"staff.csv": "\n".join([HEADER, *people]).encode()})


def projected(law, *arguments, **assumptions):
    study = study_of(*arguments, **assumptions)
    return Projection(study, law.reader(study.assumptions.growth))


def capitals(projection, share):
    """The paper pays at the start of each year: an opening balance, then a year early."""
    years = projection.horizon // 12
    left = years[:, None] - np.arange(years.max() + 1)
    pay = published("reference_net_pay")[:, None] * (1 + FITTED_PAY_GROWTH) ** (1.0 - left)
    paid = share * pay * (left > 0)
    found = np.empty((len(years), projection.kernel.scenarios))
    for rows, capital in projection.kernel.capitals(paid[:, 1:], projection.horizon, paid[:, 0]):
        found[rows] = capital
    return found


def conversion_rates(projection):
    """In advance, the first payment comes on top of those in arrears."""
    return round_half_up(100 / (1 + projection.annuity_price), 3)


def test_the_21_conversion_rates(law):
    projection = projected(law)
    assert round_half_up(conversion_rates(projection), 2).tolist() == [
        *published("conversion_rate_pct")
    ]
    assert 100 / (1 + projection.annuity_price) == pytest.approx(
        published("conversion_rate_pct"), abs=0.006
    )
    annuities = deciles("capital") * conversion_rates(projection)[:, None] / 100
    assert annuities == pytest.approx(deciles("gross_annuity"), abs=0.51)


def test_the_63_quantiles_of_case_2(law):
    ours = quantiles(capitals(projected(law, scenarios=20_000), 0.042), (0.1, 0.5, 0.9))
    assert ours == pytest.approx(deciles("capital"), rel=0.03)


def test_the_headline_replacement_rates_of_case_2(law):
    """Dynamic profile; the employer adds 40% to 1% of pay and to the voluntary rate."""
    projection = projected(law, "dynamique", scenarios=20_000)
    annuity = np.median(capitals(projection, 1), axis=1) * conversion_rates(projection) / 100
    gain = 100 * annuity * (1 - 0.186 * 0.4) / published("reference_net_pay")
    paid = 1.4 * (0.01 + np.array([0, 0.02, 0.05]))
    assert 64.9 + gain[0] * paid == pytest.approx([65.8, 67.6, 70.2], abs=0.3)
    assert 61.9 + gain[-1] * paid == pytest.approx([63.9, 67.8, 73.7], abs=0.3)


@pytest.mark.parametrize(
    ("profile", "years_left", "mean", "weights"),
    [
        ("dynamique", 35, 0.043, (0.89, 0.11, 0)),
        ("equilibre", 5, 0.016, (0.32, 0.54, 0.15)),
        ("prudent", 1, -0.002, (0.05, 0.12, 0.83)),
    ],
)
def test_a_year_has_the_published_mean_and_volatility(law, profile, years_left, mean, weights):
    kernel = projected(law, profile, scenarios=10_000, inflation=0.02).kernel.groups[0][1]
    # A euro held from the start, over one paid a year later, is the first year's growth.
    held, later = kernel.capital(np.eye(2, 39, -1), 12 * years_left, np.array([1.0, 0.0]))
    real = held / later / 1.02 - 1
    equity, bonds, money = np.multiply(weights, (0.18, 0.06, 0.04))
    deviation = np.sqrt(equity**2 + bonds**2 + money**2 + 0.2 * equity * bonds)
    assert real.mean() == pytest.approx(mean, abs=3 * deviation / 100)
    assert real.std() == pytest.approx(deviation, rel=0.025)


def test_a_study_runs_under_it_and_says_what_it_sets_aside(law):
    result = perenne.run_study(study_of(scenarios=50), law, ["employees", "sensitivities"])
    assert any("the plan's funds, their fees" in warning for warning in result.warnings)
    section = result.sections["sensitivities"]
    grids = {row.variant: row for row in section.variants if row.factor == "grid"}
    assert grids["prudent"].change["capital_real"] < 0 < grids["dynamique"].change["capital_real"]
    assert "no path for the profile offensif" in grids["offensif"].unavailable
    own = result.employees["capital_real_median"].mean()
    assert section.base["capital_real"] == pytest.approx(own, abs=0.01)

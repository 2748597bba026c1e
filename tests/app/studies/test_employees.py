import numpy as np
import pandas as pd
import pytest

import perenne
from perenne.studies.benefits.capital import quantiles
from tests.support import HEADER

EURO_ONLY = """
date = 2026-01-01
census = "staff.csv"
funds.safe.rate = {rate}
grids.safe.steps = [{{ above = 0, shares = {{ safe = 1 }} }}]
[plan]
entry_fee = 0.02
annuity = {{ table = "TGF05", loading = 0.03 }}
mandatory = {{ employer_rate = 0.02, employee_rate = 0.01 }}
abondement = {{ match = 1, cap = 500, unilateral = 200 }}
[assumptions]
retirement_age = 64
wage_growth = 0.01
ceiling_growth = 0
inflation = 0.02
voluntary_rate = 0.04
scenarios = 3
"""


def employees(law, study, census=()):
    result = perenne.run_study(perenne.read_study(study, census), law, ["employees"])
    return result.employees.set_index("id"), " ".join(result.warnings)


@pytest.mark.parametrize(("rate", "loss"), [(0.03, 0), (0, 1)])
def test_a_riskless_plan_has_a_closed_form(law, write, rate, loss):
    write("staff.csv", f"{HEADER}\na,1981-01-01,M,cadre,40000")
    person = employees(law, write("study.toml", EURO_ONLY.format(rate=rate)))[0].loc["a"]

    payments = [0.07 * 40000 * 1.01**n + 700 * (1 - 0.097) for n in range(19)]
    capital = sum(0.98 * paid * (1 + rate) ** (18 - n) for n, paid in enumerate(payments))
    annuity, final_pay = capital / (32.4688 * 1.03), 40000 * 1.01**18
    assert person["retirement_date"] == pd.Timestamp("2045-01-01")
    assert person["final_salary"] == pytest.approx(final_pay, abs=0.01)
    assert person[["capital_low", "capital_high"]].tolist() == pytest.approx(
        [capital] * 2, abs=0.01
    )
    assert person["capital_real_median"] == pytest.approx(capital / 1.02**19, abs=0.01)
    assert person["annuity_median"] == pytest.approx(annuity, abs=0.01)
    assert person["paid_in_employee_savings"] == pytest.approx(19 * 700 * 0.903, abs=0.01)
    total = (person["base_pension"] + person["complementary_pension"] + annuity) / final_pay
    assert person["total_replacement_median"] == pytest.approx(total, abs=1e-6)
    assert person["loss_probability"] == loss


def test_quantiles_are_numpys():
    sample = np.random.default_rng(0).lognormal(size=(4, 1001))
    expected = np.quantile(sample[:, :998], [0.025, 0.5, 0.975], axis=1).T
    np.testing.assert_allclose(quantiles(sample[:, :998]), expected)


ODD = {
    "old": "1941-03-05,M,cadre,50000",
    "young": "2009-05-20,F,non-cadre,12000",
    "leaving": "1962-01-15,F,cadre,60000",
    "leap": "1980-02-29,M,non-cadre,30000",
    "star": "1985-12-31,F,dirigeant,2500000",
}


def test_ordinary_oddities_work(law, write, first_study):
    census = write("odd.csv", "\n".join([HEADER, *(f"{k},{v}" for k, v in ODD.items())]))
    table, warnings = employees(law, first_study((", dirigeant = 0.0184", "")), census)
    dates = table["retirement_date"].dt.strftime("%Y-%m").to_dict()
    assert dates == {
        "old": "2026-02",
        "young": "2073-06",
        "leaving": "2026-02",
        "leap": "2044-03",
        "star": "2050-01",
    }
    # One month of 5% + 1.84% of pay, and of the match net of 9.7%.
    month = (0.0684 * 60000 + 770.49 * 0.903) / 12
    assert table.loc["leaving", "capital_median"] == pytest.approx(month, abs=0.01)
    assert table.loc["star", "paid_in_mandatory"] == 0
    assert (table["base_pension"] > 0).all()
    assert "give their retirement_date. Concerns: old." in warnings
    assert "nearest generation is used. Concerns: young." in warnings
    assert "category dirigeant no mandatory contribution" in warnings


def test_a_result_does_not_depend_on_who_else_is_in_the_file(law, write, first_study):
    rows = [f"{name},{row}" for name, row in ODD.items()]
    study = first_study(
        ("retirement_age = 64", 'retirement_age = "full-rate"'),
        ("[employer]", "[employer]\nheadcount = 5"),
    )
    together, _ = employees(law, study, write("all.csv", "\n".join([HEADER, *rows[::-1]])))
    for name, row in zip(ODD, rows, strict=True):
        alone, _ = employees(law, study, write("one.csv", f"{HEADER}\n{row}"))
        pd.testing.assert_frame_equal(alone, together.loc[[name]], atol=0.011, rtol=1e-9)


@pytest.mark.parametrize(
    ("age", "date", "is_moved"),
    # Born 1970-03-10 and at work from 1 April 1994: 43 × 4 = 172 quarters by 2037.
    [
        ("60", "2034-04-01", True),
        ("65.5", "2035-10-01", False),
        ('"legal"', "2034-04-01", False),
        ('"full-rate"', "2037-01-01", False),
    ],
)
def test_retirement_dates(law, write, first_study, age, date, is_moved):
    study = first_study(
        ("retirement_age = 64", f"retirement_age = {age}"), ("start_age = 21", "start_age = 24")
    )
    table, warnings = employees(law, study, write("c.csv", f"{HEADER}\na,1970-03-10,M,cadre,50000"))
    assert table.loc["a", "retirement_date"] == pd.Timestamp(date)
    assert ("too early" in warnings) == is_moved

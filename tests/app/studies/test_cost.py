import pytest

import perenne
from tests.support import HEADER

STUDY = """
date = 2026-01-01
census = "staff.csv"
employer.headcount = {headcount}
plan.mandatory = {{ employer_rate = {{ cadre = 0.03, non-cadre = 0.01 }}, employee_rate = 0.01 }}
plan.abondement = {{ match = 0.5, cap = 900, unilateral = 100 }}
[assumptions]
retirement_age = 65
wage_growth = 0.025
ceiling_growth = 0.01
discount_rate = 0.03
voluntary_rate = 0.04
turnover = "turnover.csv"
"""
# id, birth date, sex, category, pay, age on the study's date, years begun before retiring
STAFF = [
    ("a", "1990-01-01", "F", "cadre", 60_000, 36, 29),
    ("b", "1975-07-14", "M", "non-cadre", 30_000, 50, 15),
    ("c", "1963-12-31", "M", "dirigeant", 150_000, 62, 3),
]


@pytest.mark.parametrize("headcount", [49, 50])
def test_cost_matches_the_formula_of_the_thesis(law, write, headcount):
    write("staff.csv", "\n".join([HEADER, *(",".join(map(str, row[:5])) for row in STAFF)]))
    write("turnover.csv", "age,rate\n18,0.06\n40,0.02\n55,0")
    study = perenne.read_study(write("study.toml", STUDY.format(headcount=headcount)))
    years = perenne.run_study(study, law, ["cost"]).cost.years

    assert len(years) == 29
    for n, row in years.iterrows():
        staff = abondement = mandatory = 0
        for _, _, sex, category, pay, age, working in STAFF:
            lx = law.table("TF00-02" if sex == "F" else "TH00-02").lx[0]
            weight = lx[age + n] / lx[age] * (n < working)
            for reached in range(age, age + n):
                weight *= 1 - (0.06 if reached < 40 else 0.02 if reached < 55 else 0)
            pay *= 1.025**n
            staff += weight
            abondement += weight * (min(0.5 * 0.04 * pay, 900 * 1.01**n) + 100 * 1.01**n)
            mandatory += weight * pay * {"cadre": 0.03, "non-cadre": 0.01}.get(category, 0)
        forfait = 0.2 * (mandatory + (abondement if headcount >= 50 else 0))
        total = abondement + mandatory + forfait
        expected = [staff, abondement, mandatory, forfait, total, total / 1.03**n]
        names = ["headcount", "abondement", "mandatory", "forfait_social", "total", "discounted"]
        assert row[names].tolist() == pytest.approx(expected, abs=0.02)


def test_survival_is_that_of_the_official_tables(law, first_study):
    years = perenne.run_study(perenne.read_study(first_study()), law, ["cost"]).cost.years
    # l(x) of TF00-02 at 42, 43, 52, 53 and of TH00-02 at 46, 47.
    assert years["headcount"][1] == pytest.approx(
        97872 / 98007 + 95778 / 96049 + 94164 / 94575, abs=1e-6
    )


def test_an_abondement_over_the_legal_cap_is_cut_with_a_warning(law, first_study):
    study = first_study(("match = 1.0", "match = 3.0"), ("cap = 770.49", "cap = 20000"))
    result = perenne.run_study(perenne.read_study(study), law, ["cost"])
    # Three times 5% of pay, but at most 16% of the ceiling of 48,060.
    expected = 0.15 * 21518 + 0.15 * 49517 + 7689.60
    assert result.cost.years["abondement"][0] == pytest.approx(expected, abs=0.01)
    assert any("legal cap" in warning and "DI" in warning for warning in result.warnings)

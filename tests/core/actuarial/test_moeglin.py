"""The tables of Alain Moeglin, Mathématiques des Assurances de personnes, module 4 (2017)."""

import numpy as np
import pytest

from perenne.core.actuarial.deposits import accumulated
from perenne.core.actuarial.funding import funding_plan
from perenne.core.actuarial.obligation import Benefits
from perenne.core.model.liabilities import Article39, Funding, Ifc, ScaleStep
from perenne.core.model.plan import AnnuityTerms
from perenne.studies.member.annuity import factors
from tests.support import DATA

SALARY, FINAL_SERVICE, RATE = 400_000, 266, 0.035
SCALE = Ifc(tuple(ScaleStep(years, n) for n, years in enumerate((5, 11, 21, 31, 36), start=1)))


def printed(name):
    return np.genfromtxt(
        DATA / "moeglin" / f"{name}.csv", delimiter=",", names=True, deletechars=""
    )


ROWS = printed("liabilities")


def price(law, table, ages, shift=0):
    terms, ages = AnnuityTerms(table, "quarterly", 0.03, RATE), np.array(ages, dtype=int)
    return factors(terms, law.table(table), 0 * ages, 12 * (ages + shift), None) * (
        1 + terms.loading
    )


def survival_to_65(law):
    age = ROWS["age"].astype(int)
    return law.table("TV88-90").survival(0 * age, age, 23)[np.arange(23), 65 - age]


def at_each_year_end(cost, probability):
    service, due = ROWS["service_months"].astype(int), 12 * (2007 - ROWS["year"].astype(int))
    return Benefits(cost, probability, due, -service, FINAL_SERVICE - service)


def indemnity():
    return SCALE.agreed_months(np.array([""]), np.array([FINAL_SERVICE])) * SALARY / 12


def test_presence(law):
    assert survival_to_65(law) == pytest.approx(ROWS["presence_probability"], abs=5e-7)


def test_indemnity_in_1997_at_five_percent(law):
    given = at_each_year_end(indemnity(), 0.94097).obligation(0.05)
    at_his_age = at_each_year_end(indemnity(), survival_to_65(law)).obligation(0.05)
    assert [given[12], at_his_age[12]] == pytest.approx([31_924.09, 32_040.94], abs=0.005)


def test_indemnity_at_each_year_end(law):
    found = at_each_year_end(indemnity(), survival_to_65(law)).obligation(RATE)
    assert found == pytest.approx(ROWS["ifc_liability"], abs=0.5)


def test_article_39_at_each_year_end(law):
    assert price(law, "TPRV93", [65], shift=1) == pytest.approx(15.7757, abs=5e-5)
    capital = Article39("additive", 0.1).pension(SALARY, 0) * price(law, "TPRV93", [65], shift=1)
    found = at_each_year_end(capital, survival_to_65(law)).obligation(RATE)
    assert found[0] == pytest.approx(3058.40, abs=0.005)
    assert found == pytest.approx(ROWS["article39_liability"], abs=0.51)


@pytest.mark.parametrize(("decimals", "on_rate", "on_fund"), [(9, 3e-8, 0.84), (0, 5e-10, 0.5)])
def test_funding(law, decimals, on_rate, on_fund):
    table, chance = printed("funding"), survival_to_65(law)
    first = at_each_year_end(indemnity(), chance).obligation(RATE)[0].round(decimals)
    zero = np.zeros(1, dtype=int)
    payments = Benefits(indemnity(), chance[:1], zero + 12 * 23, zero, zero).payments()
    plan = funding_plan(Funding(RATE), table["payroll"], payments.round(decimals), first, 0)
    assert payments == pytest.approx(table["expected_benefit"], abs=0.5)
    assert plan.first_year_rate == pytest.approx(0.0012, abs=5e-5)
    assert plan.level_rate == pytest.approx(0.007003502, abs=on_rate)
    assert plan.contributions == pytest.approx(table["net_contribution"], abs=0.5)
    assert plan.fund == pytest.approx(table["fund_end_of_year"], abs=on_fund)


@pytest.mark.parametrize(("table", "first_age"), [("TV88-90", 0), ("TPRV93", 17)])
def test_annuity_prices(law, table, first_age):
    rows = printed("annuities")[first_age:]
    assert price(law, table, rows["age"]) == pytest.approx(rows[table], abs=5e-5)


def test_one_mistyped_survivor_explains_the_young_ages_of_tprv93(law):
    right, rows = law.table("TPRV93"), printed("annuities")[:17]
    lx, ages = right.lx.copy(), rows["age"].astype(int)
    lx[0, 16] = 95_211
    terms = AnnuityTerms("TPRV93", "quarterly", 0.03, RATE)
    found = factors(terms, type(right)("mistyped", "", lx), 0 * ages, 12 * ages, None) * (
        1 + terms.loading
    )
    assert found == pytest.approx(rows["TPRV93"], abs=5e-5)
    assert price(law, "TPRV93", [16]) == pytest.approx(26.6744, abs=5e-5)


def test_article_83(law):
    rows = printed("article83")
    savings = accumulated(np.tile(rows["contribution"], (18, 1)), 0.03, 12 * np.arange(1, 19))
    assert savings == pytest.approx(rows["savings_end_of_year"], abs=0.5)
    (factor,) = price(law, "TPRV93", [60], shift=-1)
    assert factor == pytest.approx(18.3470, abs=5e-5)
    assert [savings[-1] / factor, savings[-1] / factor / 4] == pytest.approx([13145, 3286], abs=0.5)

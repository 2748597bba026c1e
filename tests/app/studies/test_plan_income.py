import pytest

import perenne
from tests.support import HEADER

STUDY = """
date = 2026-01-01
census = "staff.csv"
funds.safe.rate = 0.02
grids.safe.steps = [{{ above = 0, shares = {{ safe = 1 }} }}]
{plan}
[assumptions]
retirement_age = 64
wage_growth = 0
ceiling_growth = 0
inflation = 0
voluntary_rate = 0
scenarios = 2
"""


@pytest.fixture
def run(law, write):
    def run(plan="", columns="", cells="", pay=150_000):
        write("staff.csv", f"{HEADER}{columns}\na,1981-01-01,M,cadre,{pay}{cells}")
        study = perenne.read_study(write("study.toml", STUDY.format(plan=plan)))
        return perenne.run_study(study, law, ["cost", "employees"])

    return run


@pytest.mark.parametrize(
    ("origin", "levies", "taxable"),
    # This pension is in the 30% band, and has used up its allowance. Of a mandatory annuity,
    # 5.9% of CSG and the 1% for health are deductible.
    [
        ("voluntary_deducted", 0.4 * 0.186, 1),
        ("voluntary", 0.4 * 0.186, 0.4),
        ("employee_savings", 0.4 * 0.186, 0.4),
        ("mandatory", 0.101, 0.931),
    ],
)
def test_an_opening_balance_grows_and_is_taxed_by_its_origin(run, origin, levies, taxable):
    person = run(columns=f",balance_{origin}", cells=",50000").employees.iloc[0]
    annuity = 50000 * 1.02**19 / 32.4688
    assert person["capital_median"] == pytest.approx(50000 * 1.02**19, abs=0.01)
    assert person["annuity_net_median"] == pytest.approx(annuity * (1 - levies), abs=0.03)
    expected = annuity * (1 - levies - 0.3 * taxable)
    assert person["annuity_net_of_tax_median"] == pytest.approx(expected, abs=1.5)


def test_origins_are_weighed_by_what_they_grow_to(run):
    plan = "plan.mandatory.employer_rate = 0.01"
    person = run(plan, ",balance_voluntary", ",20000").employees.iloc[0]
    mandatory, voluntary = 1500 * (1.02**19 - 1) / 0.02, 20000 * 1.02**19
    net = (mandatory * 0.899 + voluntary * (1 - 0.4 * 0.186)) / 32.4688
    assert person["annuity_net_median"] == pytest.approx(net, abs=0.03)


def test_what_passes_the_envelope_bears_contributions_and_no_forfait_social(run):
    year = run("plan.mandatory.employer_rate = 0.06", pay=100_000).cost.years.iloc[0]
    # Between 1 and 4 PASS, for a cadre in a firm of one, in 2026: old age, Agirc-Arrco, CEG, CET,
    # APEC, health, family, autonomy, unemployment, AGS, social dialogue, apprenticeship,
    # training and accidents.
    rate = (
        2.11 + 12.95 + 1.62 + 0.21 + 0.036 + 13 + 5.25 + 0.3 + 4 + 0.25 + 0.016 + 0.68 + 0.55 + 2.08
    )
    assert year["forfait_social"] == 0.2 * 5000
    assert year["excess_charges"] == pytest.approx(10 * rate, abs=0.02)
    assert year["total"] == pytest.approx(7000 + 10 * rate, abs=0.02)


def test_a_newcomer_waits_for_the_seniority_condition(run):
    plan = "plan.mandatory = { employer_rate = 0.01, seniority_months = 12 }"
    years = run(plan, ",hire_date", ",2025-10-01").cost.years
    assert years["mandatory"][0] == 1500 * 3 / 12


def test_a_study_prices_annuities_by_sex_or_on_its_own_table(run, write):
    write("own.csv", "age,lx\n64,100\n65,80\n66,40\n67,0")
    for table, factor in (("by-sex", 28.7319), ("own.csv", 1.2)):
        person = run(f'plan.annuity.table = "{table}"', ",balance_mandatory", ",9000").employees
        assert (person["capital_low"] / person["annuity_low"])[0] == pytest.approx(factor, abs=1e-3)


def test_a_higher_csg_band_is_charged_to_the_total_and_not_to_the_annuity(run):
    # These pensions alone are under the median band's ceiling of 26,472; the annuity passes it.
    result = run(columns=",balance_voluntary_deducted", cells=",500000", pay=30_000)
    person = result.employees.iloc[0]
    assert person["annuity_net_median"] == pytest.approx(
        person["annuity_median"] * (1 - 0.4 * 0.186), abs=0.02
    )
    total = person["total_replacement_net_of_tax_median"] * person["final_salary_net_of_tax"]
    assert total < person["pension_net_of_tax"] + person["annuity_net_of_tax_median"] - 100
    assert any("higher CSG band" in warning for warning in result.warnings)

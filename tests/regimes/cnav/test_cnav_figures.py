"""Figures that the law and the CNAV's scales state, and faults known from other simulators."""

import csv

import numpy as np
import pytest

import perenne
from perenne.regimes.cnav.salary import coefficients
from tests.support import DATA

AT_67 = "1959-03-01 M non-cadre 2026-03-01"
WIDOW = (
    "survivor_start=2026-03-01 survivor_birth_date={born} survivor_married=yes "
    "survivor_remarried=no survivor_own_pensions={own} survivor_earnings=0 survivor_other_income=0"
)


def test_every_column_of_revaluation_coefficients(law):
    """The columns of 2021 to 2024 and 2026 are the CNAV's; the others follow by truncation."""
    header, *rows = csv.reader((DATA / "salary_coefficients.csv").read_text().splitlines())
    table = np.array([[float(cell or 1) for cell in row] for row in rows])
    found = coefficients(table[:, 0].astype(int), np.array(header[1:], "M8[D]"), law.reader({}))
    np.testing.assert_allclose(found.T, table[:, 1:], rtol=0, atol=1e-9)


@pytest.mark.parametrize(
    ("born", "earliest"),
    [
        ("1964-05-16", "2027-03-01"),  # 62y9m
        ("1964-05-01", "2027-02-01"),  # born on a 1st: on the birthday
        ("1965-12-31", "2029-01-01"),  # 63
        ("1966-01-01", "2029-04-01"),  # 63y3m
        ("1966-12-31", "2030-04-01"),
        ("1967-01-01", "2030-07-01"),  # 63y6m
        ("1967-12-31", "2031-07-01"),
        ("1968-01-01", "2031-10-01"),  # 63y9m
        ("1968-12-31", "2032-10-01"),
        ("1969-01-01", "2033-01-01"),  # 64
    ],
)
def test_the_earliest_start_follows_the_legal_age(pension, born, earliest):
    with pytest.raises(perenne.InputError, match=f"earliest lawful date is {earliest}"):
        pension(f"{born} M non-cadre 2026-10-01", "2000-2025 30000")


@pytest.mark.parametrize(
    ("year", "pay", "quarters"),
    [
        (2026, 1802, 0),
        (2026, 1803, 1),  # 150 hours at 12.02, the SMIC of 1 January
        (2026, 7211, 3),
        (2026, 7212, 4),
        (2026, 90000, 4),
        (2013, 1885, 0),
        (2013, 1886, 1),  # 200 hours at 9.43
        (2014, 1430, 1),  # 150 hours at 9.53
    ],
)
def test_pay_earns_whole_quarters(pension, year, pay, quarters):
    assert pension("1959-03-01 M non-cadre 2027-01-01", f"{year} {pay}")["quarters"] == quarters


def test_a_june_start_allows_one_quarter(pension):
    assert pension("1959-06-01 M non-cadre 2026-06-01", "2026 40000")["quarters"] == 1


@pytest.mark.parametrize(
    ("born", "start", "quarters", "rate"),
    [
        ("1960-01-01", "2022-01-01", 20, 0.375),
        ("1964-01-01", "2026-10-01", 17, 0.39375),
        ("1970-01-01", "2034-01-01", 12, 0.425),
    ],
)
def test_age_limits_the_decote(pension, born, start, quarters, rate):
    found = pension(f"{born} M non-cadre {start}", "2000-2020 30000")
    assert (found["decote_quarters"], found["rate"]) == (quarters, rate)


def test_the_maximum_of_2026(pension):
    found = pension(f"{AT_67} quarters=167 points=0 reference_salary=50000")
    assert found["base_pension"] == 24030


@pytest.mark.parametrize(("contributed", "monthly"), [(119, 756.29), (167, 903.93)])
def test_the_minimum_of_2026_is_twelve_monthly_amounts(pension, contributed, monthly):
    statement = f"quarters=167 contributed_quarters={contributed} points=0 reference_salary=9000"
    assert pension(f"{AT_67} {statement}")["base_pension"] == round(12 * monthly, 2)


@pytest.mark.parametrize(("month", "cap"), [("05", 1410.89), ("06", 1444.89)])
def test_all_pensions_with_the_minimum_stay_within_the_monthly_cap(pension, month, cap):
    statement = "quarters=167 points=6000 reference_salary=9000"
    found = pension(f"1959-05-01 M non-cadre 2026-{month}-01 {statement}")
    assert found["base_pension"] + found["complementary_pension"] == pytest.approx(12 * cap)


@pytest.mark.parametrize(
    ("first", "salary", "lump_sum"),
    [("2015-12-01", 366, 15 * 183), ("2015-12-01", 367, None), ("2016-01-01", 366, None)],
)
def test_a_pension_under_183_01_is_a_lump_sum_for_those_retired_before_2016(
    pension, first, salary, lump_sum
):
    # The points lift all pensions over the cap, so that there is no minimum.
    statement = f"quarters=167 points=20000 reference_salary={salary} first_pension_date={first}"
    assert pension(f"{AT_67} {statement}")["base_lump_sum"] == lump_sum


@pytest.mark.parametrize(
    ("salary", "born", "own", "expected"),
    [
        (40000, "1965-01-01", 0, 10800),  # 54% of 20,000
        (40000, "1965-01-01", 20000, 5001.60),  # the limit is 25,001.60
        (9000, "1965-01-01", 0, 4019.13),  # the minimum
        (40000, "1955-01-01", 0, 11998.80),  # 11.1% more
        (40000, "1955-01-01", 1000, 11080.28),  # within 4 × 3,020.07
        (40000, "1971-03-02", 0, 0),  # a day short of 55
    ],
)
def test_the_survivors_pension_of_2026(pension, salary, born, own, expected):
    widow = WIDOW.format(born=born, own=own)
    found = pension(f"{AT_67} quarters=167 points=0 reference_salary={salary} {widow}")
    assert found["survivor_base_pension"] == expected


def test_pay_too_low_for_a_quarter_gives_no_pension_even_to_a_mother(pension):
    found = pension("1959-03-01 F non-cadre 2026-03-01 children=3", "1990-2025 900")
    assert (found["quarters"], found["base_pension"]) == (0, 0)


def test_pay_too_low_for_a_quarter_does_not_lower_the_average(pension):
    assert pension(AT_67, "2024 900", "2025 30000")["reference_salary"] == 30270  # × 1.009


@pytest.mark.parametrize(("month", "quarters"), [("01", 3), ("03", 3), ("04", 2), ("10", 0)])
def test_surcote_counts_the_quarters_left_in_the_year_of_the_legal_age(pension, month, quarters):
    found = pension(f"1958-{month}-15 M non-cadre 2021-01-01", "1977-2020 30000")
    assert found["surcote_quarters"] == quarters


def test_the_safeguard_clause_gives_the_full_rate_to_one_who_has_stopped_work(pension):
    career = ("1963-10-10 M non-cadre", "1981-2022 30000")  # 168 quarters; 170 are now required
    found = pension(*career, starts=True)
    assert str(found["earliest_date"]) == str(found["full_rate_date"]) == "2023-11-01"

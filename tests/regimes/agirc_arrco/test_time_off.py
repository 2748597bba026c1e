"""Points for time off work. A point cost 18.7669 in 2023, 19.6321 in 2024 and 20.1877 in 2025."""

import pytest

HE, SHE = "1959-01-01 M non-cadre 2026-01-01", "1959-01-01 F non-cadre 2026-01-01 children={}"
CADRE = HE.replace("non-cadre", "cadre")
YEAR = "2023 30000"  # 99.11 points


def test_unemployment_earns_points_on_last_years_daily_pay(pension):
    # 153.94 on pay, and 184 × 50 × 6.2% / 19.6321 = 29.05.
    found = pension(HE, "2022-2023 18250", "2024 9100 months=6 unemployment_days=184")
    assert found["points"] == 182.99
    assert "give unemployment_daily_pay" in found["warnings"]


@pytest.mark.parametrize(
    ("columns", "points"),
    [
        # 100 × 80 × 6.2% / 19.6321
        ("unemployment_days=100 unemployment_daily_pay=80", 25.26),
        # Not at the employer's own rate.
        ("unemployment_days=100 unemployment_daily_pay=80 agirc_arrco_rate=0.08", 25.26),
        # Up to four ceilings: 46,368 × (6.2% + 3 × 17%) / 19.6321
        ("unemployment_days=366 unemployment_daily_pay=900", 1350.98),
        # Two quarters are at least 100 days: 100 × 30,000 / 365 × 6.2% / 19.6321
        ("unemployment_quarters=2", 25.96),
        ("unemployment_quarters=2 unemployment_days=140", 36.34),
        # A stop earns the last year's daily points, if it passes 60 days.
        ("sickness_days=60", 0),
        ("sickness_days=61", 16.56),
        ("sickness_quarters=2", 32.58),
        ("invalidity_quarters=4", 99.11),
        ("credited_quarters=4", 0),
    ],
)
def test_a_year_off(pension, columns, points):
    assert pension(HE, YEAR, f"2024 0 {columns}")["points"] == round(99.11 + points, 2)


def test_days_and_quarters_of_one_break_are_not_added_up(pension):
    assert (
        pension(HE, YEAR, "2024 0 unemployment_quarters=2 unemployment_days=140")["quarters"] == 6
    )


def test_a_part_year_is_made_daily_before_it_serves_as_reference(pension):
    # 9,125 over six months is 50 a day: 30.15 points, and 29.05.
    assert pension(HE, "2023 9125 months=6", "2024 0 unemployment_days=184")["points"] == 59.2


def test_an_unemployed_cadre_kept_the_guarantee(pension):
    # 30,000 × 6.2% / 16.1879 and / 16.7226, and twice 120 × 0.347791548.
    found = pension(CADRE, "2017 30000", "2018 0 unemployment_days=365")
    assert found["points"] == pytest.approx(114.90 + 111.23 + 83.47)


def test_time_off_counts_only_up_to_the_start(pension):
    # A quarter of 2025: 91.25 × 50 × 6.2% / 20.1877 = 14.01, after 57.79 on pay.
    person = "1958-01-01 M non-cadre 2025-04-01"
    found = pension(person, "2024 18300", "2025-2026 0 unemployment_days=365")
    assert found["points"] == 71.8


def test_a_long_invalidity_keeps_the_points_of_the_last_year_worked(pension):
    # 30,000 × 6.2% / 17.0571 = 109.05 in 2019, and in each of six more years.
    found = pension(HE, "2019 30000", "2020-2025 0 invalidity_quarters=4")
    assert found["points"] == pytest.approx(7 * 109.05, abs=0.005)


def test_a_cadres_stop_goes_on_across_the_merger(pension):
    # 2018 earns 111.23 Arrco points and 120 Agirc; so does a year's sickness after it.
    found = pension(CADRE, "2018 30000", "2019 0 sickness_days=365")
    assert found["points"] == pytest.approx(2 * (111.23 + 120 * 0.347791548), abs=0.005)


def test_a_stop_never_lifts_a_year_above_the_one_before(pension):
    assert pension(HE, YEAR, "2024 29000 sickness_days=100")["points"] == 2 * 99.11


def test_a_stop_in_the_first_year_rests_on_that_years_work(pension):
    # 60.00 points in 265 days, and 100 days more at that pace.
    assert pension(HE, "2023 18161.5 sickness_days=100")["points"] == 82.64


@pytest.mark.parametrize(
    ("columns", "points", "is_assumed"),
    [
        ("maternity_quarters=1 maternity_benefit=7250", 195.27, True),  # 112 × 99.11 / 365
        ("maternity_days=90", 189.30, False),
        ("births=2", 198.22, True),  # 238 days, but no more than the year before
    ],
)
def test_maternity_leave(pension, columns, points, is_assumed):
    found = pension(SHE.format(2), YEAR, f"2024 20820 {columns}")
    assert found["points"] == points
    assert ("give maternity_days" in found["warnings"]) == is_assumed


def test_one_leave_over_two_years_is_counted_once(pension):
    # 56 days in each year, at 99.11 / 365 a day; the second rests on the first.
    found = pension(SHE.format(1), YEAR, "2024-2025 0 maternity_quarters=1")
    assert found["points"] == pytest.approx(99.11 + 30.41, abs=0.015)


def test_a_statement_already_holds_these_points(pension):
    found = pension(f"{HE} points=500 statement_date=2025-12-31", YEAR, "2024 0 sickness_days=99")
    assert found["points"] == 500
    assert "unbroken stop" not in found["warnings"]


def test_time_off_that_follows_no_private_pay_earns_none_and_says_so(pension):
    found = pension(HE, "2023 30000 category=public-contractor", "2024 0 unemployment_days=200")
    assert found["points"] == 0
    assert "follows no pay in that scheme" in found["warnings"]


# 30,000 in 2022 bought 106.70 points at 17.4316.
@pytest.mark.parametrize(
    "years",
    [
        ["2023 25000 sickness_days=300", "2024 0 sickness_days=366"],
        ["2023 22500 sickness_days=184", "2024 0 sickness_days=366"],
        [
            "2023 25000 sickness_days=300",
            "2024 0 sickness_days=366",
            "2025 0 invalidity_quarters=4",
        ],
        ["2023 15000 invalidity_quarters=4", "2024 9000 invalidity_quarters=4"],
    ],
)
def test_each_year_of_a_long_stop_has_the_points_of_the_year_before_it(pension, years):
    assert pension(HE, "2022 30000", *years)["points"] == round(106.70 * (1 + len(years)), 2)


def test_an_invalid_who_works_part_time_keeps_the_last_full_years_points(pension):
    # 30,000 × 6% / 14.4047 = 124.96.
    found = pension(HE, "2010 30000", "2011-2020 15000 invalidity_quarters=4")
    assert found["points"] == round(11 * 124.96, 2)


@pytest.mark.parametrize(
    ("first_year", "points"),
    [
        ("2023 40000 sickness_days=100", 132.15),  # its pay alone passes 2022
        ("2023 5000 sickness_days=100", 16.52 + 29.23),
        ("2023 15000 sickness_days=30", 49.56 + 8.77),  # 30 days, but of a long stop
    ],
)
def test_the_year_in_which_a_stop_begins_is_not_its_reference(pension, first_year, points):
    found = pension(HE, "2022 30000", first_year, "2024 0 sickness_days=366")
    assert found["points"] == round(2 * 106.70 + points, 2)


def test_a_short_stop_does_not_raise_the_daily_points_of_its_year(pension):
    found = pension(HE, f"{YEAR} sickness_days=50", "2024 29000 sickness_days=100")
    assert found["points"] == 2 * 99.11


def test_a_first_years_few_days_of_work_are_not_taken_to_pass_the_ceiling(pension):
    # 6,000 bought 19.82 points. A whole year at that pace is one at the ceiling of 43,992.
    found = pension(HE, "2023 6000 sickness_days=350")
    assert found["points"] == round(19.82 * 43992 / 6000, 2)
    assert "or the months worked" in found["warnings"]


def test_a_year_that_is_mostly_work_may_pass_it(pension):
    # (43,992 × 6.2% + 16,008 × 17%) / 18.7669 = 290.34 in 265 days, and 100 days more.
    assert pension(HE, "2023 60000 sickness_days=100")["points"] == round(290.34 * 365 / 265, 2)


def test_a_stop_in_a_year_of_public_service_earns_none(pension):
    found = pension(HE, YEAR, "2024 30000 category=public-contractor sickness_days=90")
    assert found["points"] == 99.11


@pytest.mark.parametrize(
    ("first", "second"),
    [("", ""), ("unemployment_daily_pay=65.75", ""), ("", "unemployment_daily_pay=65.75")],
)
def test_a_spell_of_unemployment_keeps_one_daily_pay(pension, first, second):
    # 85.36 and 19.82 on pay; then 350 and 366 days at 24,000 / 365 are 76.03 and 76.00.
    years = f"2023 6000 unemployment_days=350 {first}", f"2024 0 unemployment_days=366 {second}"
    assert pension(HE, "2022 24000", *years)["points"] == 257.21


def test_a_daily_pay_holds_until_the_next_job(pension):
    # 2021 and 2022: 100 days at 50. 2024: 100 days at 30,000 / 365.
    spell = "2021 0 unemployment_days=100 unemployment_daily_pay=50", "2022 0 unemployment_days=100"
    found = pension(HE, *spell, YEAR, "2024 0 unemployment_days=100")
    assert found["points"] == round(17.82 + 17.78 + 99.11 + 25.96, 2)


def test_a_little_work_or_a_sickness_within_a_spell_is_not_the_job_lost(pension):
    # 2025 adds 100 × 24,000 / 365 × 6.2% / 20.1877.
    for middle in ("2024 3000 unemployment_days=366", "2024 9000 sickness_days=340"):
        career = HE, "2022 24000", "2023 6000 unemployment_days=350", middle
        added = pension(*career, "2025 0 unemployment_days=100")["points"]
        assert added - pension(*career)["points"] == pytest.approx(20.19)


def test_a_daily_pay_that_cannot_be_one_is_named(pension):
    found = pension(HE, YEAR, "2024 0 unemployment_days=100 unemployment_daily_pay=2500")
    assert "the pay of one day" in found["warnings"]


def test_a_birth_gives_a_father_no_leave(pension):
    found = pension(HE, YEAR, "2024 15000 births=1")
    assert found["points"] == 99.11 + 47.37
    assert "A man's births are not used" in found["warnings"]
    # He may have had one all the same: 90 × 99.11 / 365.
    assert pension(HE, YEAR, "2024 15000 maternity_days=90")["points"] == 170.92


@pytest.mark.parametrize("time", [1.11, 0])
@pytest.mark.parametrize("person", [HE, CADRE])
def test_overtime_and_a_nil_working_time_are_full_time(pension, person, time):
    # A cadre on such pay gets the guaranteed points, which go by working time.
    career = "2010-2015 20000 sickness_days=0", "2016 9000 months=6 unemployment_days=184"
    assert pension(f"{person} working_time={time}", *career) == pension(person, *career)

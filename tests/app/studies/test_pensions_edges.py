"""Default dates, shared minimums and survivors at the edge of what the rules cover."""

import numpy as np
import pytest
from attrs import evolve

import perenne
from perenne.core.pensions.claim import Claim
from tests.careers import compute, write_case

WIDOW = (
    "survivor_birth_date=1950-01-01 survivor_married=yes survivor_remarried=no "
    "survivor_own_pensions=0 survivor_earnings=0 survivor_other_income=0"
)


def test_who_stopped_work_under_the_safeguard_clause_starts_at_once(tmp_path, law):
    # 168 quarters before September 2023, but never the 170 that the legal age would ask for.
    people = {"A": ("1963-10-10 M non-cadre", "1981 1900", "1982-2022 8800+500")}
    found = compute(tmp_path, law, people)["people"]["A"]
    assert (str(found["retirement_date"]), found["rate"]) == ("2023-11-01", 0.5)
    assert found["quarters"] < 170


@pytest.mark.parametrize(
    ("first_year", "share"),
    [(1976, 40 / 180), (1980, 24 / 167)],
    ids=["quarters to spare", "none to spare"],
)
def test_the_minimum_contributif_is_shared_between_schemes(tmp_path, law, first_year, share):
    # CSS L351-10, at 67 with 167 quarters required. The civil pension leaves room under the cap.
    career = f"{first_year}-1985 4000 category=non-cadre", "1986-2020 9000"
    people = {
        "A": ("1959-01-01 M civil-servant 2026-01-01 bonus_share=0 working_time=0.5", *career)
    }
    found = compute(tmp_path, law, people)["people"]["A"]
    assert found["minimum_top_up"] > 0
    assert found["cnav_pension"] == pytest.approx(10847.16 * share, abs=0.01)


def test_a_survivor_before_2019_is_left_blank_and_nobody_else_is(tmp_path, law):
    people = {
        start: (
            f"1950-01-01 M non-cadre 2015-01-01 survivor_start={start} {WIDOW}",
            "1975-2014 20000",
        )
        for start in ("2018-12-01", "2019-01-01")
    }
    result = compute(tmp_path, law, people)
    early, covered = result["people"].values()
    assert early["survivor_base_pension"] is early["survivor_complementary_pension"] is None
    assert early["base_pension"] == covered["base_pension"] > 0
    alone = compute(tmp_path, law, {"2019-01-01": people["2019-01-01"]})["people"]["2019-01-01"]
    assert covered == alone
    assert covered["survivor_complementary_pension"] > 0
    (warning,) = (str(w) for w in result["warnings"] if "left blank" in str(w))
    assert "2018-12-01" in warning


@pytest.mark.parametrize(
    ("option", "day", "fault"),
    [
        ("--on", "9999-12-31", "is not between"),
        ("--on", "1975-01-01", "gives an age under"),
        ("--known-on", "1900-01-01", "is not between"),
        ("--known-on", "2005-01-01", "cnav.age.legal: has no value on 2005-01-01"),
    ],
)
def test_a_date_out_of_reach_is_refused_in_words(cli, tmp_path, option, day, fault):
    people, _ = write_case(tmp_path, {"A": ("1980-05-17 F cadre salary=52000",)})
    result = cli("pension", people, option, day)
    assert result.status != 0
    assert fault in result.err


@pytest.mark.parametrize("amount", [5.0, np.array([np.nan]), np.array([-1.0]), np.zeros(2)])
def test_a_regime_that_gives_no_proper_amount_is_named(tmp_path, law, amount):
    class Faulty:
        name, title, tier = "faulty", "Faulty", "complementary"

        def pension(self, claim, awarded):
            return perenne.Pension(amount)

    case = perenne.read_pension_case(
        *write_case(tmp_path, {"A": ("1980-05-17 F cadre salary=9000",)})
    )
    (claim,) = case.claims(case.reader(law))
    record = evolve(claim.record, regimes=(*claim.record.regimes, Faulty()))
    with pytest.raises(perenne.LawError, match="the regime faulty must give"):
        Claim(record, claim.start, claim.law).pensions()

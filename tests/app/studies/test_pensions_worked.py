"""Whole careers, to the cent.

The figures of `data/careers.toml` were computed by a separate model-written calculator from the
legal rules, in exact fractions, with the conventions of docs/pensions.md.
"""

import pytest

import perenne
from perenne.studies.pensions.possible_starts import key_dates
from tests.careers import WORKED, worked, write_case

KEYS = ("quarters", "reference_salary", "rate", "base_pension", "points", "complementary_pension")


@pytest.fixture(scope="module")
def results(tmp_path_factory, law):
    case = perenne.read_pension_case(*write_case(tmp_path_factory.mktemp("worked"), worked()))
    people = perenne.compute_pensions(case, law).to_data()["people"]
    (claim,) = case.claims(case.reader(law))
    earliest = key_dates(claim.record, claim.law)["earliest_date"].astype(str)
    return {
        row["id"]: row | {"earliest_date": day} for row, day in zip(people, earliest, strict=True)
    }


@pytest.mark.parametrize("name", WORKED)
def test_a_career_gives_the_figures_worked_out_apart(name, results):
    career = WORKED[name]
    expected = dict(zip(KEYS, career["expect"], strict=True)) | career.get("also", {})
    found = {key: results[name][key] for key in expected}
    assert found == expected, career["shows"]

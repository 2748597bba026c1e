"""What is done about the years that the files do not give."""

import pytest

import perenne
from tests.careers import compute

AT_WORK = "1965-01-01 M non-cadre 2029-01-01 salary=30000"
BARE = "1960-03-01 M cadre 2026-01-01 quarters=180 reference_salary=30000"


def test_the_present_year_is_not_lost_when_the_careers_file_ends_last_year(tmp_path, law):
    result = compute(tmp_path, law, {"A": (AT_WORK, "1990-2025 30000")})
    assert result["people"]["A"]["quarters"] == 4 * (2029 - 1990)
    assert "rebuilt from" not in str(result["warnings"])


def test_past_years_after_the_file_ends_are_rebuilt_with_a_warning(tmp_path, law):
    result = compute(tmp_path, law, {"A": (AT_WORK, "1990-2020 30000")})
    assert result["people"]["A"]["quarters"] == 4 * (2029 - 1990)
    assert "rebuilt from the present salary" in str(result["warnings"])


def test_a_year_listed_without_pay_stays_empty_even_in_the_future(tmp_path, law):
    result = compute(tmp_path, law, {"A": (AT_WORK, "1990-2025 30000", "2026-2027 0")})
    assert result["people"]["A"]["quarters"] == 4 * (2029 - 1990 - 2)


def test_a_statement_without_points_is_not_a_pension_of_nothing(tmp_path, law):
    with pytest.raises(perenne.InputError, match="points"):
        compute(tmp_path, law, {"A": (BARE,)})


def test_a_statement_alone_says_nothing_of_earlier_dates(tmp_path, law):
    result = compute(tmp_path, law, {"A": (f"{BARE} points=4000",)}, starts=True)
    assert "no surcote or long career is counted" in str(result["warnings"])
    assert result["people"]["A"]["full_rate_date"] is None
    assert str(result["starts"][0]["date"]) == "2026-01-01"


def test_more_contributed_quarters_than_quarters_are_refused(tmp_path, law):
    with pytest.raises(perenne.InputError, match="is more than quarters"):
        compute(tmp_path, law, {"A": (f"{AT_WORK} quarters=100 contributed_quarters=140",)})


@pytest.mark.parametrize(
    ("career", "warning"),
    [
        ((AT_WORK, "1990-2001 131000", "2002-2025 20000"), "in francs"),
        ((f"{AT_WORK} quarters=130 statement_date=2062-01-01",), "statement_date is in a later"),
        ((f"{AT_WORK} dependent_children=1",), "still dependent"),
    ],
)
def test_doubtful_input_is_named_in_a_warning(tmp_path, law, career, warning):
    result = compute(tmp_path, law, {"A": career, "B": (AT_WORK, "1990-2025 20000")})
    (found,) = [text for text in result["warnings"] if warning in text]
    assert found.endswith("Concerns: A.")

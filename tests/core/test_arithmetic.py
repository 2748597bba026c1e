from datetime import date

import pytest

from perenne.core.arrays import round_down, round_half_up, round_up
from perenne.core.dates import add_years, first_day, months_between, next_first


@pytest.mark.parametrize(
    ("value", "rounded"), [(1.005, 1.01), (2.675, 2.68), (-1.005, -1.01), (1.0049, 1)]
)
def test_halves_round_up_despite_binary_floats(value, rounded):
    assert round_half_up(value, 2) == rounded


def test_an_exact_multiple_is_not_rounded_to_its_neighbour():
    assert round_down(0.3 / 0.1) == 3
    assert round_up(0.1 * 3 * 10) == 3


@pytest.mark.parametrize(
    ("day", "first"),
    [("1964-05-16", "1964-06-01"), ("1964-05-01", "1964-05-01"), ("1964-12-31", "1965-01-01")],
)
def test_next_first(day, first):
    assert str(first_day(next_first(date.fromisoformat(day)))) == first


def test_ages_count_completed_months():
    assert months_between(date(1964, 5, 16), date(2026, 5, 15)) == 62 * 12 - 1
    assert months_between(date(1964, 5, 16), date(2026, 5, 16)) == 62 * 12
    assert add_years(date(2024, 2, 29), 1) == date(2025, 3, 1)
    assert add_years(date(2024, 2, 29), 4) == date(2028, 2, 29)

"""The minimum contributif stops where all pensions together reach the cap (CSS L173-2)."""

import pytest


def test_the_surcote_counts_towards_the_cap(pension):
    # 176 quarters, of which 9 beyond the 167 required: 8,000 and a surcote of 900.
    statement = "reference_salary=16000 points=4000 statement_date=2025-12-31"
    found = pension(f"1959-03-01 M non-cadre 2026-03-01 {statement}", "1982-2025 16000")
    assert (found["surcote_quarters"], found["complementary_pension"]) == (9, 5754.40)
    # The whole top-up would be 12 × 903.93 − 8,000 = 2,847.16.
    room = 12 * 1410.89 - 8000 - 900 - 5754.40
    assert found["minimum_top_up"] == pytest.approx(room, abs=0.005)
    assert found["base_pension"] == pytest.approx(8900 + room, abs=0.005)

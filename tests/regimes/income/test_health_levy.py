"""The 1% health contribution on complementary pensions (CSS L131-2, D242-8)."""

import numpy as np
import pytest

from perenne.core.model.income import Household, PensionIncome


def test_the_child_bonus_is_spared_it(law):
    gross = PensionIncome(*np.array([[20_000.0], [22_000.0], [2_000.0]]))
    home = Household(np.array([False]), np.zeros(1), np.array([67.0]))
    on = np.array(["2026-06-01"], "M8[D]")
    found = law.one("perenne_taxation").pensions(gross, home, on, law.reader({}))
    health = 0.01 * (22_000 - 2_000)
    assert found.net == pytest.approx(42_000 * (1 - 0.083 - 0.005 - 0.003) - health, abs=0.005)
    assert found.taxable == round(42_000 * (1 - 0.059) - health)

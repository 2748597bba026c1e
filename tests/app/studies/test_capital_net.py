"""A study's net capital is what one member's exits give, origin by origin."""

from datetime import date

import pytest

import perenne
from tests.companies import one_person, random_staff, section, study_of

FLAT = {"inflation": 0, "wage_growth": 0, "ceiling_growth": 0, "voluntary_rate": 0}
GRIDS = {"all": {"steps": [{"above": 0, "shares": {"cash": 1}}]}}


def row(law, rate=0.0, **balances):
    """Of someone who retires in 2026, on a pension in the 30% band and the highest CSG band."""
    staff = one_person(110_000, born="1959-07-01", career_start_age=21, **balances)
    settings = {"date": date(2026, 1, 1), "assumptions": FLAT | {"retirement_age": 67}}
    settings |= {"grids": GRIDS, "funds": {"cash": {"rate": rate}}}
    table = section(law, perenne.read_study(settings, staff), "employees").table
    assert 36_000 < table["base_pension"][0] + table["complementary_pension"][0] < 62_000
    return {name: column[0] for name, column in table.items()}


def test_deducted_payments_have_the_quotient_of_cgi_163_0_a(law):
    found = row(law, balance_voluntary_deducted=120_000)
    assert found["capital_net_median"] == 120_000 - 4 * 0.3 * 30_000


@pytest.mark.parametrize(("origin", "rate"), [("employee_savings", 0.186), ("voluntary", 0.314)])
def test_gains_bear_their_levies_and_flat_tax(law, origin, rate):
    found = row(law, 0.05, **{f"balance_{origin}": 50_000})
    gains = found["capital_median"] - 50_000
    assert gains > 1000
    assert found["capital_net_median"] == pytest.approx(50_000 + gains * (1 - rate), abs=0.01)


@pytest.mark.parametrize(("held", "net"), [(20_000, 20_000 * (1 - 0.3 - 0.101)), (90_000, 0)])
def test_mandatory_savings_leave_only_as_a_small_annuity(law, held, net):
    assert row(law, balance_mandatory=held)["capital_net_median"] == pytest.approx(net)


def test_the_range_stays_in_order_around_the_limit_of_a_buy_out(law):
    study = study_of(random_staff(1, each=20), plan={"mandatory": {"employer_rate": 0.01}})
    table = section(law, study, "employees").table
    low, median, high = (table[f"capital_net_{level}"] for level in ("low", "median", "high"))
    assert ((low < median) & (median <= high) & (high < table["capital_high"])).all()

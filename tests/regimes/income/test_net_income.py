"""Gross to net to net of tax.

The four worked examples and the employer's costs agree with Urssaf's modele-social or with
OpenFisca-France. The other cases come from a separate model-written calculator.
"""

from datetime import date

import numpy as np
import pytest

from perenne import InputError
from perenne.core.model.employer import Employer
from perenne.core.model.grid import Fund
from perenne.core.model.income import Household, PensionIncome
from perenne.core.model.mandatory import Mandatory
from perenne.regimes.per.calculations import Member


def one(value):
    return np.array([float(value)])


def june(year):
    return np.array([f"{year}-06-01"], "M8[D]")


def pay(law, year, gross, status, couple=False, children=0, bonuses=0):
    home = Household(np.array([couple]), one(children), one(40))
    return law.one("perenne_taxation").pay(
        one(gross), np.array([status]), home, june(year), law.reader({}), one(bonuses)
    )


def pensions(law, year, base, complementary, earlier=None, couple=False, age=67):
    gross = PensionIncome(one(base), one(complementary), one(0))
    home = Household(np.array([couple]), one(0), one(age))
    earlier = None if earlier is None else one(earlier)
    return law.one("perenne_taxation").pensions(gross, home, june(year), law.reader({}), earlier)


def steps(income):
    figures = (income.net, income.taxable, income.reference, income.tax, income.net_of_tax.round())
    return [figure.item() for figure in figures]


@pytest.mark.parametrize(
    ("gross", "status", "bonuses", "expected"),
    [
        (36000, "non-cadre", 0, [28497.51, 29523, 26571, 1495, 27003]),
        (72000, "cadre", 0, [57173.25, 59225, 53302, 9095, 48078]),
        (39000, "civil-servant", 9000, [31653.20, 32764, 29488, 1962, 29691]),
    ],
)
def test_worked_examples_of_pay(law, gross, status, bonuses, expected):
    assert steps(pay(law, 2025, gross, status, bonuses=bonuses)) == expected


@pytest.mark.parametrize("earlier", [20000, None])
def test_the_worked_example_of_a_pension(law, earlier):
    assert steps(pensions(law, 2025, 30000, 0, earlier)) == [27780, 28740, 24455, 1157, 26623]


@pytest.mark.parametrize(
    ("gross", "status", "cost", "net"),
    [(36000, "non-cadre", 1648.26, 791.60), (72000, "cadre", 1444.52, 801.86)],
)
def test_what_a_rise_of_1000_costs_and_gives_in_2026(law, gross, status, cost, net):
    before, after = (
        law.one("perenne_taxation")
        .employer_cost(one(amount), np.array([status]), 100, june(2026), law.reader({}), 0.0208)
        .item()
        for amount in (gross, gross + 1000)
    )
    assert after - before == pytest.approx(cost, abs=0.011)
    gain = pay(law, 2026, gross + 1000, status).net - pay(law, 2026, gross, status).net
    assert gain.item() == pytest.approx(net, abs=0.011)


@pytest.mark.parametrize(("pme", "cost"), [(0.0, 1200), (0.1, 1160)])
def test_what_an_exempt_contribution_of_1000_costs_and_gives_in_2026(law, pme, cost):
    member = Member(
        pay=40000,
        employer=Employer(headcount=100),
        mandatory=Mandatory(employer_rate=0.025),
        fund=Fund(mix={"equity": 1}, pme=pme),
    )
    found = law.named("perenne_calculations")["per.money_in"].run(
        member, date(2026, 7, 1), law.reader()
    )
    assert found["employer_cost"] == cost
    assert (found["paid_in_mandatory"], found["mandatory_levies"]) == (1000, 97)


@pytest.mark.parametrize("status", ["civil-servant", "public-contractor"])
def test_a_public_employers_cost_is_refused_rather_than_understated(law, status):
    taxation = law.one("perenne_taxation")
    with pytest.raises(InputError, match="not known for"):
        taxation.employer_cost(one(25000), np.array([status]), 100, june(2026), law.reader({}))


@pytest.mark.parametrize(
    ("year", "gross", "status", "couple", "children", "net", "taxable", "tax"),
    [
        (2025, 72000, "cadre", True, 0, 57173.25, 59225, 3311),
        (2025, 72000, "cadre", True, 2, 57173.25, 59225, 1473),
        (2025, 150000, "cadre", True, 3, 119718.13, 123992, 12458),
        (2025, 45000, "non-cadre", False, 1, 35621.89, 36904, 704),
        (2025, 90000, "cadre", False, 2, 71606.68, 74171, 7061),
        (2025, 450000, "cadre", False, 0, 367111.62, 380066, 141004),
        (2025, 4000, "non-cadre", False, 0, 3166.39, 3280, 0),
        (2025, 23900, "non-cadre", False, 0, 18919.18, 19600, 67),
        (2019, 24000, "non-cadre", False, 0, 18998.34, 19682, 533),
        (2019, 27500, "non-cadre", False, 0, 21768.93, 22552, 1181),
        (2019, 60000, "cadre", True, 1, 47629.21, 49339, 2443),
    ],
)
def test_households_and_years(law, year, gross, status, couple, children, net, taxable, tax):
    found = pay(law, year, gross, status, couple, children)
    assert (found.net.item(), found.taxable.item(), found.tax.item()) == (net, taxable, tax)


@pytest.mark.parametrize(
    ("year", "earlier", "couple", "age", "net", "taxable", "tax"),
    [
        (2025, 12817, False, 64, 30000, 30000, 1564),  # exempt
        (2025, 12818, False, 64, 28710, 28860, 1399),  # reduced
        (2025, 16755, False, 64, 28710, 28860, 1399),  # reduced
        (2025, 16756, False, 64, 27680, 28640, 1367),  # median
        (2025, 26003, False, 67, 27680, 28640, 1142),  # median
        (2025, 26004, False, 67, 27170, 28130, 1070),  # full
        (2025, 19661, True, 64, 30000, 30000, 0),  # exempt
        (2025, 19662, True, 64, 28710, 28860, 0),  # reduced
        (2019, 22579, False, 67, 27680, 28640, 2200),  # median
        (2019, 22580, False, 64, 27170, 28130, 2135),  # full
    ],
)
def test_both_sides_of_each_levy_band(law, year, earlier, couple, age, net, taxable, tax):
    found = pensions(law, year, 20000, 10000, earlier, couple, age)
    assert (found.net.item(), found.taxable.item(), found.tax.item()) == (net, taxable, tax)

"""The levies on a year's payments, against a payslip written out from the published rates."""

from datetime import date

import pytest
from attrs import evolve

import perenne
from perenne.core.model.origin import Origin
from perenne.studies.projection import Projection
from tests.companies import one_person

PASS = {2025: 47_100, 2026: 48_060}
SMIC = {2025: 11.88 * 1820, 2026: 12.02 * 1820}


def slices(pay, year=2026, time=1.0):
    """Up to 1 PASS, from 1 to 8, up to 4, and up to 8 if it passes 1."""
    top = PASS[year] * time
    first, all_ = min(pay, top), min(pay, 8 * top)
    return first, all_ - first, min(pay, 4 * top), all_ * (pay > top)


def reduction(pay, size, year=2026, time=1.0):
    """CSS D241-7."""
    smics, large = pay / (SMIC[year] * time), size >= 50
    if year == 2025:
        return pay * round((0.3193 + 0.004 * large) / 0.6 * min(max(1.6 / smics - 1, 0), 0.6), 4)
    slope = min(max((3 / smics - 1) / 2, 0), 1)
    return pay * round(0.02 + (0.3781 + 0.004 * large) * slope**1.75, 4) * (smics < 3)


def employer(pay, size, time=1.0, basic=True):
    """A cadre's, in 2026, before the reduction. `basic` are old age, health and family."""
    t1, t2, t4, cet = slices(pay, time=time)
    due = 0.0601 * t1 + 0.1457 * t2 + 0.0021 * cet + (0.04 + 0.0025 + 0.00036) * t4
    due += pay * (0.0208 + 0.003 + 0.00016 + 0.0068 + (0.01 if size > 10 else 0.0055))
    due += 0.0095 * pay if size >= 50 else 0.001 * t1
    return due + basic * (0.0855 * t1 + (0.0211 + 0.13 + 0.0525) * pay)


def employee(pay, time=1.0, basic=True):
    t1, t2, t4, cet = slices(pay, time=time)
    due = 0.0401 * t1 + 0.0972 * t2 + 0.0014 * cet + 0.00024 * t4 + 0.097 * (pay - 0.0175 * t4)
    return due + basic * (0.069 * t1 + 0.004 * pay)


def payroll_tax(base, low=9229, high=18_423):
    """CGI 231: 4.25% of all, and its two increases."""
    return (
        0.0425 * base + 0.0425 * min(max(base - low, 0), high - low) + 0.0935 * max(base - high, 0)
    )


def close(expected):
    return pytest.approx(expected, abs=0.03)  # a payslip rounds several lines to the cent


@pytest.fixture
def paid(law):
    def first_year(pay, plan, on=date(2026, 1, 1), time=1.0, format=2, law=law, **employer):
        settings = {"format": format, "date": on, "plan": plan}
        settings["employer"] = {"headcount": 100, **employer}
        study = perenne.read_study(settings, one_person(pay, working_time=time))
        projection = Projection(study, law.reader({}))
        payroll = study.payroll(study.workforce.salary[:, None])
        return projection.regime.contributions(study.plan, payroll, projection.law)

    return first_year


@pytest.mark.parametrize("share", [1.0, 0.35])
@pytest.mark.parametrize("pay", [8_000, 17_900, 30_000, 400_000])
def test_the_payroll_tax_is_what_the_plan_adds_on_each_persons_scale(paid, pay, share):
    """CGI 231; CSS L136-1-1. The bonus is owed anyway, so it takes the lower bands."""
    plan = {"mandatory": {"employer_rate": 0.08}, "abondement": {"unilateral": 500}}
    plan["savings"] = {"participation": {"amount": 300}}
    found = paid(pay, plan, time=0.4, payroll_tax_share=share)
    with_bonus, with_plan = payroll_tax(pay + 300), payroll_tax(pay * 1.08 + 800)
    assert found.payroll_tax.item() == close(share * (with_plan - with_bonus))
    on_bonus = found.awards["participation"].payroll_tax.item()
    assert on_bonus == close(share * (with_bonus - payroll_tax(pay)))
    assert (found.total_cost - paid(pay, plan, time=0.4).total_cost).item() == close(
        share * (with_plan - with_bonus)
    )


def test_the_payroll_tax_has_each_years_scale(paid):
    found = paid(18_000, {"abondement": {"unilateral": 500}}, date(2025, 3, 1), payroll_tax_share=1)
    assert found.payroll_tax.item() == close(0.085 * 259 + 0.136 * 241)


def test_a_ppv_that_is_spared_the_csg_is_spared_the_payroll_tax(paid):
    """Loi 2022-1158 art. 1."""
    plan = {"savings": {"ppv": {"amount": 1000}}}
    small, large = (paid(30_000, plan, headcount=n, payroll_tax_share=1) for n in (49, 50))
    assert [it.awards["ppv"].payroll_tax.item() for it in (small, large)] == close([0, 136])


@pytest.mark.parametrize(
    ("pay", "year", "owed"), [(384_480, 2026, 7209), (144_000, 2026, 7200), (2e5, 2025, 7065)]
)
def test_participation_counts_pay_up_to_three_ceilings(paid, pay, year, owed):
    """Code du travail L3324-5, D3324-10. Intéressement has no such limit."""
    savings = {"participation": {"rate": 0.05}, "interessement": {"rate": 0.05}}
    awards = paid(pay, {"savings": savings}, date(year, 1, 1)).awards
    assert [awards[name].amount.item() for name in savings] == close([owed, 0.05 * pay])


@pytest.mark.parametrize(
    ("pay", "lost"),
    [(21_876.4, 1595), (24_000, 1347), (30_000, 869), (40_000, 437), (63_000, 1285)],
)
def test_a_ppv_of_3000_lowers_the_general_reduction(paid, pay, lost):
    """CSS L241-13 II and III."""
    assert reduction(pay, 50) - reduction(pay + 3000, 50) == pytest.approx(lost, abs=0.5)
    award = paid(pay, {"savings": {"ppv": {"amount": 3000}}}).awards["ppv"]
    assert award.charges.item() == pytest.approx(lost, abs=0.5)


@pytest.mark.parametrize(
    ("pay", "size", "year", "time"),
    [(25_000, 20, 2026, 1), (13_000, 300, 2026, 0.5), (26_000, 60, 2025, 1), (70_000, 60, 2026, 1)],
)
def test_it_does_so_at_any_size_and_working_time(paid, pay, size, year, time):
    plan = {"savings": {"ppv": {"amount": 1500}}}
    award = paid(pay, plan, date(year, 6, 1), time, headcount=size).awards["ppv"]
    lost = reduction(pay, size, year, time) - reduction(pay + 1500, size, year, time)
    assert award.charges.item() == close(lost)


def test_it_did_not_before_2025(paid):
    plan = {"savings": {"ppv": {"amount": 1500}}}
    assert paid(24_000, plan, date(2024, 9, 1)).awards["ppv"].charges.item() == 0


@pytest.mark.parametrize(("pay", "allowed"), [(40_000, 3000), (191_240, 1000), (200_000, 0)])
def test_a_ppv_has_the_csg_allowance_up_to_four_ceilings(paid, pay, allowed):
    """CSS L136-2 I 1°."""
    found = paid(pay, {"savings": {"ppv": {"amount": 3000, "invested": 1}}})
    assert found.other_savings["ppv"].item() == close(3000 - 0.097 * (3000 - 0.0175 * allowed))


@pytest.mark.parametrize(
    ("format", "kind", "expected"),
    [
        (1, "PERU", [1000, 2000, 2000]),
        (1, "PERO", [0, 2000, 2000]),
        (2, "PERCOL", [1000, 0, 0]),
        (2, "PERO", [0, 0, 0]),
    ],
)
def test_what_is_paid_in_unasked(paid, format, kind, expected):
    """Code du travail L3324-12, L3315-2."""
    savings = {name: {"amount": 2000} for name in ("participation", "interessement", "ppv")}
    awards = paid(40_000, {"kind": kind, "savings": savings}, format=format).awards
    assert [awards[name].paid_in.item() for name in savings] == expected


@pytest.mark.parametrize(
    ("pay", "size", "time"),
    [(52_000, 100, 1), (26_000, 8, 1), (47_500, 30, 1), (27_000, 100, 0.5), (195_000, 300, 1)],
)
def test_rest_days_are_spared_only_the_basic_contributions(paid, pay, size, time):
    """CSS L242-4-3, L241-5. They stay in the base of the general reduction (L241-13)."""
    found, after = (
        paid(pay, {"savings": {"rest_days": 10}}, time=time, headcount=size),
        pay * 27 / 26,
    )
    due = employer(after, size, time, basic=False) - employer(pay, size, time, basic=False)
    due += reduction(pay, size, time=time) - reduction(after, size, time=time)
    withheld = employee(after, time, basic=False) - employee(pay, time, basic=False)
    assert found.awards["rest_days"].charges.item() == close(due)
    assert found.other_savings["rest_days"].item() == close(pay / 26 - withheld)


def test_rest_days_had_no_cut_in_the_rates_that_they_are_spared(paid):
    """In 2025 pay of 39,000 has lower health and family rates, and no general reduction."""
    found = paid(39_000, {"savings": {"rest_days": 10}}, date(2025, 6, 1))
    rate = 0.0601 + 0.04286 + 0.0212 + 0.003 + 0.00016 + 0.0068 + 0.01 + 0.0095
    assert found.awards["rest_days"].charges.item() == close(1500 * rate)


@pytest.mark.parametrize("has_cet", [None, False, True])
def test_only_a_cet_lets_more_than_ten_days_in_and_they_are_pay(paid, has_cet):
    """Code du travail L3334-8, L3152-4."""
    given = {} if has_cet is None else {"has_cet": has_cet}
    ten, found = (paid(78_000, {"savings": {"rest_days": n}}, **given) for n in (10, 14))
    extra = 1200 if has_cet else 0
    net = extra - (employee(81_000 + extra) - employee(81_000))
    charges = employer(81_000 + extra, 100) - employer(81_000, 100)
    assert (found.total_paid_in - ten.total_paid_in).item() == close(net)
    assert found.by_origin[Origin.EMPLOYEE_SAVINGS_TAXED].item() == close(net)
    assert (found.awards["rest_days"].charges - ten.awards["rest_days"].charges).item() == close(
        charges
    )
    assert (found.envelopes.tax.item(), found.occupational.item()) == close((6240 - 3000, 3000))


@pytest.mark.parametrize(
    ("pay", "size"), [(60_000, 100), (30_000, 9), (47_000, 40), (190_000, 300), (500_000, 100)]
)
def test_the_social_excess_is_pay_for_both_sides(paid, pay, size):
    """CSS L242-1 II 4°, D242-1."""
    found = paid(pay, {"mandatory": {"employer_rate": 0.09}}, headcount=size)
    exempt = 0.05 * min(max(pay, 48_060), 5 * 48_060)
    after = pay * 1.09 - exempt
    due = (
        employer(after, size) - reduction(after, size) - employer(pay, size) + reduction(pay, size)
    )
    assert found.excess_charges.item() == close(due)
    assert found.mandatory_levies.item() == close(0.097 * exempt + employee(after) - employee(pay))


def test_the_excess_is_charged_on_top_of_a_ppv(paid):
    plan = {"mandatory": {"employer_rate": 0.12}, "savings": {"ppv": {"amount": 3000}}}
    after = 33_600 - 2403
    due = employer(after, 100) - employer(30_000, 100)
    due += reduction(33_000, 100) - reduction(after + 3000, 100)
    assert paid(30_000, plan).excess_charges.item() == close(due)


@pytest.mark.parametrize(
    ("size", "share", "rate"),
    [
        (249, 0, 0),
        (250, 0, 0.004),
        (2000, 0.0099, 0.004),
        (2001, 0, 0.006),
        (2001, 0.01, 0.002),
        (300, 0.02, 0.001),
        (300, 0.03, 0.0005),
        (300, 0.05, 0),
    ],
)
def test_the_extra_apprenticeship_levy_is_due_on_what_counts_as_pay(paid, size, share, rate):
    """Code du travail L6242-1."""
    plan = {"mandatory": {"employer_rate": 0.08}}
    found = paid(100_000, plan, headcount=size, apprentice_share=share)
    due = employer(103_000, size) - employer(100_000, size)
    assert found.excess_charges.item() == close(due + 3000 * rate)


@pytest.mark.parametrize(
    ("company", "forfait", "unilateral"),
    [
        ({"headcount": 30}, 0, 5000),
        ({"headcount": 50}, 0.2, 3000),
        ({"headcount": 30, "ues_headcount": 49}, 0, 5000),
        ({"headcount": 30, "ues_headcount": 50}, 0.2, 3000),
        ({"headcount": 60, "earlier_headcounts": [55, 45, 40, 40]}, 0, 5000),
    ],
)
def test_voluntary_participation_spares_the_forfait_and_raises_the_cap(
    paid, company, forfait, unilateral
):
    """CSS L137-15, L130-1; Code du travail L3322-2, D3334-3-2."""
    plan = {"abondement": {"unilateral": 5000}, "savings": {"participation": {"amount": 1000}}}
    found = paid(40_000, plan, **company)
    assert found.abondement.item() == unilateral
    assert found.forfait_social.item() == close(forfait * unilateral)
    assert found.awards["participation"].forfait_social.item() == close(forfait * 1000)


def test_unknown_contributions_are_a_warning_and_no_refusal(law):
    """The law has no employer's rates before 2020."""
    settings = {"date": date(2019, 11, 1), "plan": {"savings": {"rest_days": 5}}}
    study = perenne.read_study(settings, one_person(52_000))
    assert "are not known" in str(perenne.run_study(study, law, ["cost"]).to_data()["warnings"])
    study = evolve(study, date=date(2020, 1, 1))
    assert "are not known" not in str(perenne.run_study(study, law, ["cost"]).to_data()["warnings"])

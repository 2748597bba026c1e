"""The payroll tax, the legal headcount and corporate tax, and the doubts that a study prices."""

from datetime import date

import numpy as np
import openpyxl
import pytest
from attrs import evolve

import perenne
from perenne.core.model.workforce import Workforce
from perenne.wording.language import Language

PLAN = {"mandatory": {"employer_rate": 0.02}, "abondement": {"unilateral": 500}}
MATCH = {"mandatory": {"employer_rate": 0.02}, "abondement": {"match": 1.0, "cap": 800}}


def staff(size, pay=40_000, **facts):
    ids, born = [f"e{n}" for n in range(size)], [np.datetime64("1985-01-01")] * size
    return Workforce(ids, born, ["F"] * size, ["cadre"] * size, [pay] * size, facts)


def study(people, plan=PLAN, format=2, **employer):
    settings = {"format": format, "date": date(2026, 1, 1), "plan": plan, "employer": employer}
    return perenne.read_study(settings | {"assumptions": {"scenarios": 50}}, people)


@pytest.fixture
def run(law):
    return lambda *given, **employer: perenne.run_study(study(*given, **employer), law, ["cost"])


def told(result, words):
    return [str(it) for it in result.law.notices if words in str(it) and not it.is_note]


def test_every_total_counts_the_payroll_tax(run):
    """CGI 231: full-timers are in the top band, so it adds 13.6% of payments that bear 20%."""
    plain, bank = (run(staff(60), MATCH, headcount=60, payroll_tax_share=n).cost for n in (0, 1))

    def totals(cost):
        ends = [cost.range.commitment[end] for end in ("low", "high")]
        return np.array(
            [cost.first_year, cost.commitment, cost.maximum.commitment, cost.open.commitment, *ends]
        )

    assert totals(bank) / totals(plain) == pytest.approx([1.336 / 1.2] * 6, rel=1e-3)
    assert bank.maximum.first_year == pytest.approx(60 * 1600 * 1.336)
    payments = bank.table["abondement"] + bank.table["mandatory"]
    assert bank.table["payroll_tax"] == pytest.approx(0.136 * payments, abs=0.01)


def test_a_design_and_sensitivities_count_it(law):
    def costs(share):
        company = study(staff(6), MATCH, headcount=60, payroll_tax_share=share)
        company = evolve(company, goal=perenne.Goal(budget=9000, replacement=0.9))
        found = perenne.run_study(company, law, ["design", "sensitivities"]).to_data()
        design, base = found["design"], found["sensitivities"]["base"]
        return np.array([design["first_year_cost"], design["commitment"], base["commitment"]])

    assert costs(1) / costs(0) == pytest.approx([1.336 / 1.2] * 3, rel=1e-4)


def test_a_pay_rise_bears_it_as_the_plan_does(law):
    def charges(pay, **employer):
        company = study(
            staff(1, pay, working_time=[min(pay / 100_000, 1)]), headcount=300, **employer
        )
        forms = perenne.run_study(company, law, ["pay_rise"]).to_data()["pay_rise"]["everyone"]
        return [forms[form]["employer_charges"] for form in ("salary", "abondement", "mandatory")]

    # Contributions above the PASS are 44.452%, and the extra apprenticeship levy 0.4%.
    rates = np.array([0.44452 + 0.004, 0.2, 0.2])
    found = charges(100_000, payroll_tax_share=1, apprentice_share=0)
    assert found == pytest.approx(1 - 1 / (1.136 + rates), abs=2e-5)
    # The first 423 euros bear 8.5% only.
    gross = (1000 + 423 * (0.136 - 0.085)) / (1.136 + rates)
    found = charges(18_000, payroll_tax_share=1, apprentice_share=0)
    assert found == pytest.approx(1 - gross / 1000, abs=2e-5)


@pytest.mark.parametrize(("plan", "only"), [({}, ["cost", "pay_rise"]), (PLAN, ["pay_rise"])])
def test_other_sections_ask_for_the_share_too(law, plan, only):
    result = perenne.run_study(study(staff(2), plan, idcc=1672), law, only)
    assert len(told(result, "payroll_tax_share")) == 1


def test_bonuses_bear_it_apart(run):
    plan = PLAN | {"savings": {"interessement": {"amount": 1000, "invested": 0}}}
    result = run(staff(60), plan, headcount=60, payroll_tax_share=0.5)
    first = result.cost.bonuses.years.iloc[0]
    assert first[["payroll_tax", "total"]].tolist() == pytest.approx([4080, 64_080])
    (warning,) = told(result, "labour ministry")
    assert "falls by €2,040 for the plan and €4,080 for bonuses" in warning
    (notice,) = result.cost.doubts
    assert "baisse de 2\xa0040\xa0€ pour le plan et de 4\xa0080" in Language("fr").notice(notice)


def test_mandatory_payments_bear_it_beyond_doubt(run):
    result = run(staff(60), {"mandatory": PLAN["mandatory"]}, headcount=60, payroll_tax_share=1)
    assert result.cost.doubts == ()


@pytest.mark.parametrize(("value", "tax"), [("true", 60 * 176.8), ("false", 60 * 108.8)])
def test_a_ruleset_settles_the_doubt(law, write, value, tax):
    rules = write(
        "ours/tax.toml",
        "[per.payroll_tax.on_employee_savings]\n"
        f'values = [{{ from = 2026-01-01, value = {value}, reference = "Rescrit" }}]',
    )
    ours = perenne.load_law(law.known_on, rules=[rules.parent])
    cost = perenne.run_study(
        study(staff(60), headcount=60, payroll_tax_share=1), ours, ["cost"]
    ).cost
    assert (cost.table["payroll_tax"][0], cost.doubts) == (pytest.approx(tax), ())


@pytest.mark.parametrize(
    ("employer", "asks"),
    [
        ({"idcc": 2120}, True),
        ({"idcc": 29}, True),
        ({"idcc": 2120, "payroll_tax_share": 0}, False),
        ({"idcc": 3248}, False),
        ({}, False),
    ],
)
def test_a_branch_outside_vat_is_asked_for_its_share(run, employer, asks):
    found = told(run(staff(100), **employer), "payroll_tax_share")
    assert ["by €17,680." in it for it in found] == [True] * asks  # 13.6% of 100 × 1,300


@pytest.mark.parametrize(
    ("size", "pay", "headcount", "words"),
    [
        (1, 12_000, 1, "adds €0 to it, not the €63 counted"),  # 628 of tax, and 8.5% of 740
        (1, 22_000, 1, "adds €224 to it, not the €128 counted"),  # 1,660: 1.75 × 13.6% of 940
        (5, 40_000, 5, "an association or the like, it deducts €24,256"),  # 20,540
        (5, 40_000, 50, None),  # these are a tenth of its staff
        (6, 40_000, 6, None),  # 24,649
    ],
)
def test_the_relief_of_a_small_employer_is_priced(run, size, pay, headcount, words):
    """CGI 1679, 1679 A."""
    result = run(staff(size, pay), headcount=headcount, payroll_tax_share=1)
    assert [words in it for it in told(result, "The plan then adds")] == [True] * bool(words)


@pytest.mark.parametrize("format", [1, 2])
@pytest.mark.parametrize(
    ("facts", "headcount"),
    [
        ({}, 52),
        ({"working_time": [0.8] * 10 + [np.nan] * 42}, 50),
        ({"working_time": [0.8] * 11 + [1] * 41}, 49),
        ({"apprentice": [1] * 3 + [0] * 49}, 49),
    ],
)
def test_the_legal_headcount_prorates_part_time_and_leaves_out_apprentices(
    run, facts, headcount, format
):
    """CSS R130-1."""
    cost = run(staff(52, **facts), {"abondement": {"unilateral": 500}}, format).cost
    assert cost.legal_headcount == headcount
    assert cost.first_year == 26_000 * (1.2 if headcount >= 50 else 1)
    assert cost.open.table["forfait_social"][5:].any() == (headcount >= 50)


@pytest.mark.parametrize(
    ("size", "plan", "employer", "words"),
    [
        (48, PLAN, {}, "rise by €4,800."),
        (52, PLAN, {}, "fall by €5,200."),
        (
            240,
            PLAN | {"savings": {"interessement": {"amount": 100}}},
            {},
            "€4,800 for bonuses",
        ),
        (48, PLAN, {"headcount": 48}, None),
        (48, PLAN, {"ues_headcount": 200}, None),
        (48, {"mandatory": PLAN["mandatory"]}, {}, None),
        (30, PLAN, {}, None),
        (240, PLAN, {}, None),
    ],
)
def test_a_headcount_is_asked_for_only_where_it_moves_the_cost(run, size, plan, employer, words):
    found = told(run(staff(size), plan, **employer), "employer.headcount")
    assert [words in it for it in found] == [True] * bool(words)


def test_the_share_of_apprentices_is_the_censuss_or_else_asked_for(run):
    """Code du travail L6242-1: 3 to 297 is over 1%, and so 0.2% of an excess of 3,000."""
    plan = {"mandatory": {"employer_rate": 0.08}}
    unknown = run(staff(300, 100_000), plan, headcount=300)
    known = run(staff(300, 100_000, apprentice=[1] * 3 + [0] * 297), plan, headcount=300)
    assert known.cost.first_year - unknown.cost.first_year == pytest.approx(300 * 6)
    assert ["by €3,600." in str(it) for it in unknown.cost.doubts] == [True]
    assert known.cost.doubts == ()


@pytest.mark.parametrize(
    ("given", "rate"), [("standard", 0.25), ("reduced", 0.15), (0.25825, 0.25825), (0, 0)]
)
def test_the_cost_after_corporate_tax(run, given, rate):
    """CGI 219 I."""
    cost = run(staff(60), headcount=60, corporate_tax_rate=given).cost
    net = {"first_year": 60 * 1300 * 1.2 * (1 - rate), "commitment": cost.commitment * (1 - rate)}
    assert cost.to_data()["after_corporate_tax"] == pytest.approx({"rate": rate, **net}, abs=0.01)


def test_the_report_and_the_workbook_show_both_taxes(cli, write):
    write(
        "staff.csv",
        "id,birth_date,sex,category,salary\n"
        + "".join(f"e{n},1985-01-01,F,cadre,40000\n" for n in range(10)),
    )
    terms = "date = 2026-01-01\ncensus = 'staff.csv'\nplan.mandatory.employer_rate = 0.02\n"
    file = write(
        "study.toml", terms + "employer = { payroll_tax_share = 1, corporate_tax_rate = 0.25 }"
    )
    shown = cli("study", file, "--only", "cost", "--lang", "en", "--out", "out").out
    page = (file.parent / "out/report.html").read_text()
    # 13.6% of 8,000; and three quarters of that, 8,000 and its forfait social.
    assert all(figure in text for figure in ("1,088", "8,016") for text in (shown, page))
    book = openpyxl.load_workbook(file.parent / "out/results.xlsx")
    assert ("Cost after corporate tax", 8016) in [row[::2] for row in book["Summary"].values]
    assert any(1088 in row for row in book["Cost"].values)


def test_no_corporate_tax_is_assumed(run):
    assert run(staff(60)).cost.to_data()["after_corporate_tax"] is None


@pytest.mark.parametrize(("format", "words"), [(1, "All of this"), (2, "None of this")])
def test_a_study_says_what_it_takes_to_be_paid_in(run, format, words):
    unsaid, said = (
        run(staff(3), {"savings": {"ppv": {"amount": 500, **more}}}, format)
        for more in ({}, {"invested": 0.3})
    )
    assert [words in it for it in told(unsaid, "ppv.invested")] == [True]
    assert not told(said, "ppv.invested")


@pytest.mark.parametrize(
    ("employer", "words"),
    [
        ({"payroll_tax_share": 80}, "employer.payroll_tax_share"),
        ({"corporate_tax_rate": 25}, "as fractions"),
        ({"corporate_tax_rate": "normal"}, "standard"),
        ({"headcount": 60, "ues_headcount": 20}, "Count the whole UES"),
    ],
)
def test_faulty_facts_are_refused(employer, words):
    with pytest.raises(perenne.InputError, match=words):
        study(staff(1), **employer)


def test_an_officer_bears_no_unemployment_insurance_and_loses_no_reduction(run):
    """L5422-13, L3253-6; CSS L241-13 II. Above the PASS, an employee's rates add up to 44.452%."""
    plan = {"mandatory": {"employer_rate": 0.08}}
    cost = run(staff(1, 55_000, officer=[1]), plan, headcount=60).cost
    assert cost.table["excess_charges"][0] == pytest.approx(1650 * (0.44452 - 0.0425), abs=0.02)


@pytest.mark.parametrize(("headcount", "participation"), [(49, 500), (50, 0)])
def test_an_officer_has_only_the_bonuses_that_need_no_contract(run, headcount, participation):
    """L3312-3 and L3323-6 open intéressement and voluntary participation to them."""
    sources = ("interessement", "participation", "ppv")
    plan = {"savings": {name: {"amount": 500} for name in sources} | {"rest_days": 5}}
    table = run(staff(1, officer=[1]), plan, headcount=headcount).cost.bonuses.table
    assert [table[name][0] for name in (*sources, "rest_days")] == [500, participation, 0, 0]


@pytest.mark.parametrize(("amount", "words"), [(3000, "in later years only"), (3001, "was cut")])
def test_a_bonus_at_its_cap_today_is_not_said_to_pass_it(run, amount, words):
    result = run(staff(1), {"savings": {"ppv": {"amount": amount}}}, headcount=60)
    assert [words in text for text in told(result, "legal cap")] == [True]


def test_the_maximum_pays_in_all_of_a_bonus_and_the_expected_cost_its_share(run):
    """Both share one working of the levies. 9.7% is withheld before the match."""
    savings = {"interessement": {"amount": 1000, "invested": 0.25}, "rest_days": 5}
    plan = {"abondement": {"match": 1.0, "applies_to": ["interessement"]}, "savings": savings}
    cost = run(staff(1), plan, headcount=30).cost
    assert (cost.first_year, cost.maximum.first_year) == pytest.approx((903 / 4, 903))
    assert cost.bonuses.table["paid_in"][0] == pytest.approx(250 + 40_000 * 5 / 260, abs=0.01)

"""The retirement indemnity through a study: branches' scales, a company's own, and part time."""

import re
from datetime import date

import pytest

import perenne
from perenne.core.errors import InputError, LawError
from perenne.reports.page import render_report
from tests.support import KNOWN_ON

STEADY = "assumptions = { wage_growth = 0, inflation = 0, ceiling_growth = 0 }"
BRANCH = 'scale = "branch"'


def person(years, category="non-cadre", **columns):
    """On 3,000 a month, retiring on 1 July 2026 after these years."""
    hired = 2026 * 12 + 6 - round(years * 12)
    return {
        "birth_date": "1958-01-01",
        "sex": "F",
        "category": category,
        "salary": 36000,
        "hire_date": f"{hired // 12}-{hired % 12 + 1:02}-01",
        "retirement_date": "2026-07-01",
    } | columns


@pytest.fixture
def run(law, write):
    def run(ifc, *staff, idcc=None, top=STEADY, law=law):
        rows = [{"id": f"p{n}"} | row for n, row in enumerate(staff)]
        heads = list(dict.fromkeys(key for row in rows for key in row))
        lines = [heads, *([str(row.get(key, "")) for key in heads] for row in rows)]
        write("staff.csv", "\n".join(map(",".join, lines)))
        employer = f"employer.idcc = {idcc}" if idcc else ""
        text = f'date = 2026-06-01\ncensus = "staff.csv"\n{top}\n{employer}\n[ifc]\n{ifc}\n'
        return perenne.run_study(
            perenne.read_study(write("study.toml", text)), law, ["liabilities"]
        )

    return run


def column(result, key="indemnity"):
    return result.liabilities.ifc.tables["employees"][key].tolist()


def said(result):
    return " ".join(map(str, result.law.notices))


@pytest.mark.parametrize(
    ("idcc", "category", "article", "euros"),
    [
        (1486, "cadre", "47513843", {12: 7200, 25: 15000, 38: 22800}),
        (3248, "non-cadre", "46314553", {12: 6000, 25: 9000, 38: 15000}),
        (16, "non-cadre", "05849401", {12: 1500, 25: 6000, 38: 7500}),
        (16, "cadre", "05849573", {12: 1620, 25: 7560, 38: 9000}),
        (1596, "non-cadre", "05778355", {12: 1635, 25: 5722.5, 38: 7630}),
        (1597, "non-cadre", "05776869", {12: 1635, 25: 5722.5, 38: 7630}),
        (2609, "non-cadre", "18773873", {12: 3900, 25: 9750, 38: 15000}),
        # The capital comes on top of the legal 1.5 and 2 months.
        (1090, "non-cadre", "51834611", {12: 1500, 25: 16328.76 + 4500, 38: 28458.70 + 6000}),
        (3043, "non-cadre", "27172426", {12: 1500, 25: 4500, 38: 7500}),
        (44, "cadre", "29439148", {12: 7500, 25: 13500, 38: 18000}),
        (2120, "cadre", "05785598", {12: 1846.15, 25: 5538.46, 38: 8030.77}),
        (1672, "cadre", "05792106", {12: 3600, 25: 7500, 38: 11400}),
        (2264, "non-cadre", "05802016", {12: 4750, 17.5: 7250, 38: 17750}),
    ],
)
def test_a_branchs_scale_to_the_cent(run, idcc, category, article, euros):
    result = run(BRANCH, *(person(years, category) for years in euros), idcc=idcc)
    assert column(result) == pytest.approx(list(euros.values()), abs=1e-6)
    (cited,) = (r for r in result.law.readings if r.rule.name == f"branch.ifc.{idcc}")
    assert f"KALIARTI0000{article}" in cited.value.reference


@pytest.mark.parametrize(
    ("ifc", "years", "since", "time", "monthly", "euros"),
    [
        ("", 10, "2025-07-01", 0.5, 1200, 1140),  # 0.5 x (9 x 2,400 + 1,200) / 10
        ("scale = [{ from = 30, months = 4.5 }]", 42, "2018-07-01", 0.5, 1400, 11400),
        ('departure = "employer"', 13, "2022-07-01", 0.8, 2000, 8211.54),
        ('departure = "employer"', 5, "2024-07-01", 0.5, 1000, 2000),
    ],
)
def test_each_period_counts_at_its_working_time_under_l3123_5(
    run, ifc, years, since, time, monthly, euros
):
    result = run(ifc, person(years, salary=12 * monthly, working_time=time, part_time_since=since))
    assert column(result) == [euros]
    assert "counts each period" not in said(result)


def test_a_fuller_history_of_working_time(run):
    # Back at full time: 239 months at 60%, and the last one whole, for 1.5 months.
    back = person(20, average_working_time=0.6, part_time_since="2000-01-01")
    # Phased for the last 5 years of 20, at 40%.
    phased = person(20, salary=14400, phased_start="2021-07-01", phased_working_time=0.4)
    assert column(run("", back, phased)) == [4500 * (239 * 0.6 + 1) / 240, 4500 * 17 / 20]


@pytest.mark.parametrize(
    ("top", "euros", "way"),
    [(STEADY, 750, "understate"), (f"format = 2\n{STEADY}", 1493.75, "overstate")],
)
def test_part_timers_with_no_history_are_named(run, top, euros, way):
    result = run("", person(10, salary=18000, working_time=0.5), person(10), top=top)
    assert column(result)[0] == euros  # in format 2, full time for 119 months of 120
    assert f"may {way} it: give part_time_since or average_working_time. Concerns: p0." in said(
        result
    )


def test_reference_pay_follows_the_scale_and_the_law_keeps_its_own(run):
    # A rise of 2% three months before leaving: the year's mean is 3,015, and the quarter's 3,060.
    late = person(25, hire_date="2002-09-01", retirement_date="2027-09-01")
    top = "assumptions.wage_growth = 0.02"
    for idcc, euros in ((1672, 2.5 * 3015), (44, 4.5 * 3060), (3248, 3 * 3060)):
        result = run(BRANCH, late, idcc=idcc, top=top)
        assert (column(result), column(result, "legal_indemnity")) == ([euros], [1.5 * 3060])


def test_a_narrower_base_never_takes_the_indemnity_under_the_law(run):
    staff = person(25, main_pay=32500), person(25, main_pay=26000)
    assert column(run(f'{BRANCH}\nbase = "main_pay"', *staff, idcc=2120)) == [5000, 4500]


def test_a_companys_own_terms(run):
    steps = "scale = [{ from = 2, months = 0.5, per_year = 0.25 }]"
    staff = person(1), person(10.5), person(10.5, "cadre")
    assert column(run(f"{steps}\npayments = 15\nwhole_years = true", *staff)) == [0, 6000, 6000]
    assert column(run(f'{steps}\ncategories = ["cadre"]', *staff), "id") == ["p2"]


@pytest.mark.parametrize(
    ("terms", "euros"),
    [
        ("floor = 2\ncap = 4", [0, 6000, 9000, 12000]),
        ("floor_amount = 4000\ncap_amount = 5000", [0, 4000, 5000, 6000]),  # the law's 2 months
        ('departure = "employer"', [0, 0, 3000, 6000]),
    ],
)
def test_floors_and_caps_hold_from_the_least_service(run, terms, euros):
    ifc = f"[[ifc.scales]]\nsteps = [{{ from = 5, months = 1, per_year = 0.2 }}]\n{terms}"
    assert column(run(ifc, *map(person, (4, 5, 15, 40)))) == euros


def test_a_company_scale_on_top_of_the_branchs(run):
    ifc = f"{BRANCH}\nscales = [{{ steps = [{{ from = 3, amount = 7000 }}] }}]"
    assert column(run(ifc, person(12), person(25), idcc=3248)) == [7000, 9000]


def test_ifric_attributes_a_capped_scale_to_the_years_that_reach_the_cap(run):
    # 1 + 0.15 x 20 meets the cap of 4 months at 30 years, and 10 years are left of 40.
    young = person(0, birth_date="1972-06-01", hire_date="1996-06-01", retirement_date="2036-06-01")
    assert column(run(BRANCH, young, idcc=2216), "attributed_share") == [pytest.approx(20 / 30)]


def test_what_a_fund_pays_is_the_employees_and_not_the_employers(run):
    result = run(f"{BRANCH}\nemployer_charges = 0.4", person(12), person(25), idcc=1090)
    assert column(result, "agreed_indemnity") == [0, 16328.76]
    assert column(result, "branch_fund") == [0, 20828.76]
    assert column(result, "cost") == [1500 * 1.4, 0]
    figures = result.liabilities.ifc.figures
    assert figures["branch_fund_value"] == pytest.approx(20828.76, rel=0.01)  # a month away
    assert figures["indemnity_value"] == pytest.approx(22328.76, rel=0.01)
    assert "leaves out what the branch's fund pays" in said(result)


def test_car_services_count_years_in_the_trade_at_their_working_time(run):
    # 30 years at 80% are 24 whole ones: 39.6% of 38,878, twice revalued by 2%.
    hired = {"hire_date": "2023-01-01", "branch_entry_date": "1997-01-01"}
    leaver = person(0, working_time=0.8, retirement_date="2027-01-01", **hired)
    result = run(BRANCH, leaver, idcc=1090, top="assumptions.inflation = 0.02")
    assert column(result) == [round(0.396 * 38878 * 1.02**2, 2)]
    assert "give branch_entry_date" not in said(result)
    assert "give branch_entry_date" in said(run(BRANCH, person(25), idcc=1090))


def test_a_builder_has_staff_under_three_agreements(run):
    staff = person(25), person(25, employee_idcc=2609), person(25, "cadre", employee_idcc=2420)
    result = run(BRANCH, *staff, person(25, "cadre"), idcc=1597)
    assert column(result, "cost") == [0, 9750, 18000, 4500]
    assert "give it in an employee_idcc column. Concerns: p3." in said(result)
    assert "could not be confirmed: branch.ifc.1597" in said(result)


def test_a_transport_cadres_floor_needs_the_guaranteed_pay(run):
    result = run(BRANCH, person(30, "cadre", guaranteed_pay=36000), person(30, "cadre"), idcc=16)
    assert column(result) == [11880, 9000]  # 33% and 25% of a year
    assert "the indemnity may be higher. Concerns: p1." in said(result)


def test_a_study_that_leaves_its_branchs_scale_out_is_told(run):
    result = run("", person(1), person(12), idcc=3248)
    assert column(result) == [0, 1500]
    assert 'set ifc.scale = "branch". Concerns: p1.' in said(result)
    assert "ifc.scale" not in said(run("scale = [{ from = 0, months = 6 }]", person(12), idcc=3248))


def test_the_report_tells_what_is_not_modelled_in_its_own_language(run):
    result = run(BRANCH, *[person(25)] * 5, idcc=1597)
    assert "second-hand and not revalued" in render_report(result, "en")
    assert "de seconde main et non revalorisés" in render_report(result, "fr")


@pytest.mark.parametrize(
    ("ifc", "idcc", "line", "fault"),
    [
        (BRANCH, None, 6, "names no branch"),
        (BRANCH, 9998, 6, "no scale is known for IDCC 9998"),
        (f'{BRANCH}\nbase = "main_pay"', 2120, 7, "no column 'main_pay'"),
        ("\npayments = 13", None, 7, "cannot change the legal indemnity"),
        (f"{BRANCH}\npayments = 1", 2120, 7, "not between 12 and 18"),
        ('\ncategories = ["cadres"]', None, 7, "nobody has the category"),
        ("scale = [{ from = 5, amount = 900 }, { from = 9, amount = 800 }]", None, 6, "900 euros"),
        ("[[ifc.scales]]\nsteps = [{ from = 5 }]", None, 7, "pay nothing"),
        *(
            (f"[[ifc.scales]]\nsteps = [{{ from = 5, months = 1 }}]\n{term}", None, 8, fault)
            for term, fault in {
                "cap = 1\nfloor = 2": "under the floor",
                "cap = 9000": "not between 0 and 60",
                "cap_amount = 0": "nothing to pay",
                "reference_months = []": "names no period",
                'grows_with = "prices"': "no euros to index",
                'categories = ["cadres"]': "nobody has the category",
                'base = "main_pay"': "no column 'main_pay'",
            }.items()
        ),
    ],
)
def test_a_faulty_scale_is_refused_with_its_line_and_a_remedy(run, ifc, idcc, line, fault):
    with pytest.raises(InputError, match=fault) as error:
        run(ifc, person(20), idcc=idcc)
    (problem,) = error.value.problems
    assert (problem.file.endswith("study.toml"), problem.line) == (True, line)
    assert problem.remedy


OWN_BRANCH = """
    [branch.ifc.9998]
    title = "Horlogers"
    unit = "ifc"

    [[branch.ifc.9998.values]]
    from = 2020-01-01
    reference = "Art. 1"
    value.scales = [{ steps = [{ from = 5, months = 2 }] }]

    [[branch.ifc.9998.values]]
    from = 2027-01-01
    reference = "Avenant 1"
    value.scales = [{ steps = [{ from = 5, months = 2.25 }] }]
    value.omits = "la prime de fidélité"
"""


def test_a_folder_of_rules_adds_a_branch_with_no_python(run, write, cli, tmp_path):
    folder = write("ours/horlogers.toml", OWN_BRANCH).parent
    staff = person(12), person(12, retirement_date="2027-01-01")
    assert cli("rules", "check", folder, "--format", "json").json["warnings"] == []
    assert cli("rules", "export", "--rules", folder, "--out", "law.toml").status == 0
    ours = perenne.load_law(date.fromisoformat(KNOWN_ON), rules=[folder])
    for law in (ours, perenne.load_law(export=tmp_path / "law.toml")):
        result = run(BRANCH, *staff, idcc=9998, law=law)
        assert column(result) == [6000, 6750]
        assert "Limits of the scale of IDCC 9998: la prime de fidélité." in said(result)


def test_a_bundled_branch_is_shown_and_drafted_like_any_rule(cli):
    shown = cli("rules", "get", "branch.ifc.2264").out
    assert "scales, 1, steps, 1, per_year: 0.125" in shown
    assert cli("rules", "new", "draft", "--rule", "branch.ifc.1090").status == 0
    assert cli("rules", "test", "draft").status == 0


def test_an_amendment_of_a_bundled_branch_shows_in_the_diff(cli, write):
    amendment = """
        [[branch.ifc.1672.values]]
        from = 2027-01-01
        reference = "Avenant"
        value.scales = [{ steps = [{ from = 10, months = 1.1, per_year = 0.1 }] }]
    """
    shown = cli("rules", "diff", "--rules", write("ours/insurance.toml", amendment).parent).out
    assert re.search(r"scales, 1, steps, 1, months\W+1\W+1\.1", shown)


@pytest.mark.parametrize(
    ("old", "new", "line", "fault"),
    [
        ("months = 2 }", "months = 2 }, { from = 9, months = 1 }", 8, "falls from 2 months"),
        ("months = 2.25", "mois = 2.25", 13, "unknown key"),
        ("9998", "0016", 1, "not the name of a branch's rule"),
    ],
)
def test_a_faulty_branch_is_refused_with_its_line(write, old, new, line, fault):
    folder = write("ours/horlogers.toml", OWN_BRANCH.replace(old, new)).parent
    with pytest.raises(LawError, match=fault) as error:
        perenne.load_law(rules=[folder])
    assert error.value.problems[0].line == line
    assert error.value.problems[0].remedy


@pytest.mark.parametrize(
    ("retires", "departure", "tax"),
    [
        ("2027-01-01", "voluntary", 0.136 * 6000),  # paid with December, after a whole year
        ("2026-07-01", "voluntary", 0.085 * 423 + 0.136 * 5577),  # on top of 18,000
        ("2027-02-01", "voluntary", 0.0425 * 6000),  # on top of January's 3,000
        ("2027-01-01", "employer", 0),  # outside the CSG base
    ],
)
def test_the_indemnity_bears_the_payroll_tax(run, retires, departure, tax):
    """CGI 231, for an employer that is liable on half of its pay."""
    terms = f'employer_charges = 0.4\ndeparture = "{departure}"'
    plain, bank = (
        run(terms, person(35, retirement_date=retires), top=f"{STEADY}\n{liable}")
        for liable in ("", "employer.payroll_tax_share = 0.5")
    )
    assert column(bank, "payroll_tax") == pytest.approx([tax / 2], abs=0.01)
    assert column(bank, "cost")[0] - column(plain, "cost")[0] == pytest.approx(tax / 2, abs=0.01)
    assert ("on top of ifc.employer_charges" in said(bank)) == bool(tax)


def test_a_company_officer_gets_no_indemnity(run):
    """Code du travail L1237-9 gives it to employees."""
    officer = person(35, "dirigeant", officer="oui")
    result = run("", officer, person(35, "dirigeant", officer="non"))
    assert (column(result, "id"), column(result)) == (["p1"], [6000])
    assert "get no retirement indemnity" in said(result)
    with pytest.raises(InputError, match="covers only company officers"):
        run("", officer)


def test_the_agreement_of_building_cadres_covers_nobody_else(run):
    result = run(BRANCH, person(20, "cadre"), person(20), idcc=2420)
    assert column(result) == [4.5 * 3000, 1.5 * 3000]
    assert "employee_idcc" in said(result)

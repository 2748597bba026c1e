from datetime import date
from types import SimpleNamespace

import pytest
from attrs import evolve

import perenne
from perenne.cli.summaries.liabilities import show
from perenne.core.errors import InputError, LawError
from perenne.core.files.structure import structure
from perenne.core.files.toml_file import TomlFile
from perenne.core.model.liabilities import Promises
from perenne.studies.projection import Projection
from perenne.studies.sections.liabilities import compute
from tests.support import HEADER, KNOWN_ON

# She is 44, was hired at 25, and retires at 64.
ANNE = "anne,1982-01-01,F,cadre,60000,2007-01-01"
OTHERS = (
    "bruno,1962-06-15,M,non-cadre,30000,1990-03-10",
    "carla,1999-11-30,F,non-cadre,26000,2024-09-01",
    "denis,1970-01-01,M,dirigeant,200000,2000-01-01",
)
ASSUMED = {"retirement_age": 64, "wage_growth": 0, "ceiling_growth": 0.02, "discount_rate": 0.03}
ANNUITY = 'annuity = { table = "TPRV93", frequency = "quarterly", loading = 0.03, '
ANNUITY += "technical_rate = 0.035 }\nage_shift = 2"
PRICE = 15.775714  # Moeglin's A(66)


@pytest.fixture
def value(law, write):
    def value(promises, staff=(ANNE,), law=law, header=f"{HEADER},hire_date", **assumed):
        write("staff.csv", "\n".join([header, *staff]))
        lines = [f"{key} = {v}" for key, v in (ASSUMED | assumed).items() if v is not None]
        text = "\n".join(['date = 2026-01-01\ncensus = "staff.csv"\n[assumptions]', *lines])
        study = perenne.read_study(write("study.toml", text))
        file = TomlFile.read(write("promises.toml", promises))
        study = evolve(study, promises=structure(file.data, Promises, file))
        projection = Projection(study, law.reader(study.assumptions.growth))
        section = compute(projection)
        return SimpleNamespace(
            **(section.to_data() if section else {}),
            section=section,
            projection=projection,
            warnings=" ".join(map(str, projection.law.notices)),
        )

    return value


@pytest.fixture
def lx(law):
    return law.table("TF00-02").lx[0]


def test_no_promise_gives_no_section(value):
    assert value("valuation.discount_rate = 0.03").section is None


@pytest.mark.parametrize(
    ("attribution", "at_80_percent", "years"),
    [("whole-career", 2157.92, 19), ("ifric", 1476.47, 10)],
)
def test_legal_indemnity(value, lx, attribution, at_80_percent, years):
    found = value(f'[ifc]\nattribution = "{attribution}"\nemployer_charges = 0.45', turnover=0.01)
    expected = at_80_percent / 0.8 * lx[64] / lx[44] * 0.99**20 * 1.45
    ifc = found.ifc
    assert ifc["obligation"] == pytest.approx(expected, abs=0.02)
    assert ifc["service_cost"] == pytest.approx(expected / years, abs=0.01)
    assert ifc["interest_cost"] == pytest.approx(0.03 * expected * (1 + 1 / years), abs=0.01)
    assert ifc["duration"] == pytest.approx(20)
    assert ifc["sensitivity"][-1] == pytest.approx(
        {"discount_rate": 0.04, "obligation": expected * (1.03 / 1.04) ** 20}, abs=0.02
    )
    assert [row["year"] for row in ifc["years"] if row["payments"]] == [19]
    assert ("French practice" in found.warnings) == (attribution == "ifric")


def test_ages_between_birthdays_and_the_last_three_months_of_pay(value, lx):
    found = value("[ifc]", ["eve,1982-07-01,F,cadre,60000,2007-01-01"], wage_growth=0.02)
    (eve,) = found.ifc["employees"]
    assert eve["retirement_date"] == date(2046, 7, 1)
    assert eve["indemnity"] == pytest.approx(2 * 5000 * 1.02**20, abs=0.005)
    assert eve["probability"] == pytest.approx(lx[64] / ((lx[43] + lx[44]) / 2))
    assert eve["attributed_share"] == pytest.approx(9.5 / 30)


@pytest.mark.parametrize(
    ("scale", "months", "share"),
    [
        ("[{ from = 5, months = 1 }]", 2, 10 / 30),  # the law gives more
        ("[{ from = 5, months = 1 }, { from = 25, months = 4 }]", 4, 5 / 25),
        ("[{ from = 35, months = 3 }, { from = 40, months = 4 }]", 3, 15 / 35),
        ("[{ from = 10, months = 3 }]", 3, 0),
        ("[{ from = 0, months = 3 }]", 3, 19 / 39),
        ("[{ from = 0, per_year = 0.2 }]", 7.8, 19 / 39),
        (
            "[{ from = 0, per_year = 0.2 }, { from = 10, per_year = 0.4 }, { from = 24 }]",
            7.6,
            4 / 24,
        ),
        ("{ cadre = [{ from = 25, months = 4 }] }", 4, 5 / 25),
        ("{ non-cadre = [{ from = 25, months = 4 }] }", 2, 10 / 30),
    ],
)
def test_agreed_scales(value, scale, months, share):
    (anne,) = value(f"ifc.scale = {scale}").ifc["employees"]
    assert [anne["indemnity"], anne["attributed_share"]] == pytest.approx([5000 * months, share])


def test_mise_a_la_retraite_bears_the_levy_in_place_of_charges(value):
    found = value('[ifc]\ndeparture = "employer"\nemployer_charges = 0.45')
    (anne,) = found.ifc["employees"]
    assert anne["cost"] == pytest.approx(5000 * (10 / 4 + 29 / 3) * 1.4, abs=0.01)
    assert anne["attributed_share"] == pytest.approx(19 / 39)
    assert "too young" in found.warnings


def test_presence_with_three_causes(value, lx):
    found = value(
        """
        [ifc]
        [valuation]
        resignation = { ages = [18, 50], rates = [0.04, 0.01] }
        dismissal = 0.02
        turnover_factor = 1.5
        """,
        turnover=0.5,
    )
    expected = 1
    for age in range(44, 64):
        q, r, d = 1 - lx[age + 1] / lx[age], 1.5 * (0.04 if age < 50 else 0.01), 1.5 * 0.02
        expected *= 1 - r - d - q * (1 - r / 2 - d / 2)
    assert found.ifc["employees"][0]["probability"] == pytest.approx(expected)


def test_the_obligation_rolls_forward_and_the_fund_meets_it(value):
    found = value(
        "ifc.funding = { return_rate = 0.02, fund = 1000, loading = 0.02, years = 15 }",
        (ANNE, *OTHERS),
        turnover=0.03,
    )
    ifc, funding = found.ifc, found.ifc["funding"]
    first, last = funding["years"][0], funding["years"][-1]
    rolled = ifc["obligation"] + ifc["service_cost"] + ifc["interest_cost"] - first["payments"]
    assert first["payments"] > 0
    assert first["closing_obligation"] == pytest.approx(rolled, abs=0.03)
    assert first["fund"] == pytest.approx(rolled, abs=0.03)
    assert (last["year"], last["fund"]) == (14, pytest.approx(last["closing_obligation"], abs=0.01))
    assert ifc["net_liability"] == pytest.approx(ifc["obligation"] - 1000)
    assert ifc["years"][-1]["closing_obligation"] == 0


def test_an_overdrawn_fund_is_reported(value):
    funding = 'ifc.funding = { return_rate = 0.02, target = "zero", years = 40 }'
    young = [f"y{n},2000-01-01,F,cadre,90000,2025-01-01" for n in range(3)]
    rich = "[ifc.scale]\ndirigeant = [{ from = 33, months = 12, per_year = 3 }]"
    staff = [*young, "denis,1970-01-01,M,dirigeant,200000,2000-01-01"]
    assert "overdrawn in year 7" in value(f"{funding}\n{rich}", staff).warnings


@pytest.mark.parametrize(
    ("terms", "pension", "share", "levy"),
    [
        ("", 6000 * 13 / 39, 1, 0),
        ('closed_on = 2012-01-01\nlevy = "premiums"', 6000, 19 / 39, 0.24),
        ('closed_on = 2012-01-01\nlevy = "annuities"', 6000, 19 / 39, 0.32 / 1.03),
        ("closed_on = 2005-01-01", 0, 1, 0),
    ],
)
def test_additive_plan(value, lx, terms, pension, share, levy):
    found = value(f'[article39]\nkind = "additive"\nrate = 0.1\n{terms}\n{ANNUITY}').article39
    expected = pension * PRICE * (1 + levy) * lx[64] / lx[44] * share / 1.03**20
    assert found["obligation"] == pytest.approx(expected, abs=0.01)
    assert found["service_cost"] == pytest.approx(expected / 19 if share < 1 else 0, abs=0.01)


@pytest.mark.parametrize("rate", [0.1, 0.9])
def test_chapeau_tops_up_the_other_pensions(value, rate):
    found = value(
        f"""
        article83 = {{ return_rate = 0, amount = 1000, categories = ["cadre"] }}
        article39 = {{ kind = "chapeau", rate = {rate}, closed_on = 2012-01-01 }}
        """,
        (OTHERS[1], ANNE),
    )
    (anne,), (saver,) = found.article39["employees"], found.article83["employees"]
    pensions = found.projection.pensions
    others = pensions["base_pension"][1] + pensions["complementary_pension"][1] + saver["annuity"]
    assert 6000 < others < 54_000
    assert anne["pension"] == pytest.approx(max(60_000 * rate - others, 0), abs=0.01)
    assert "closed" in found.warnings


def test_article_83_gives_moeglins_savings(value):
    terms = f"[article83]\nreturn_rate = 0.03\namount = 10000\n{ANNUITY}".replace("= 2", "= -5")
    found = value(terms, ["x,1980-01-01,F,cadre,60000"], header=HEADER).article83
    (saver,) = found["employees"]
    assert [saver["capital"], saver["annuity"]] == pytest.approx([241_168.68, 13_144.89], abs=0.01)


def test_article_83_with_savings_and_a_fee(value):
    terms = "article83 = { return_rate = 0.02, rate = 0.05, entry_fee = 0.04, savings.x = 500 }"
    (saver,) = value(terms, ["x,1963-07-01,F,cadre,60000,"]).article83["employees"]
    assert saver["capital"] == pytest.approx(3380 * 1.02**1.5 + 1440 * 1.02**0.5, abs=0.005)


def test_vested_plan(value, lx):
    terms = "[vested_plan]\naccrual = 0.02\nrevaluation = 0.05\n"
    terms += f"rights.anne = {{ pension = 3000, points = 25 }}\n{ANNUITY}"
    found = value(terms, turnover=0.1)
    plan, deferred = found.vested_plan, PRICE * lx[64] / lx[44] / 1.03**20
    # Revaluation is cut to the ceiling's 2%, and five points are left: 2, 2 and 1.
    pension = 3000 * 1.02**20 + 1200 * 1.02**19 + 1200 * 1.02**18 + 600 * 1.02**17
    assert plan["employees"][0]["pension"] == pytest.approx(pension, abs=0.005)
    assert plan["obligation"] == pytest.approx(3000 * 1.02**20 * deferred, abs=0.01)
    premiums = [1200 * 1.02**19 * deferred, 1200 * 1.02**18 * deferred * 1.03 * 0.9]
    assert [row["premium"] for row in plan["years"][:2]] == pytest.approx(premiums, abs=0.01)
    assert plan["levy"] == pytest.approx(0.297 * premiums[0], abs=0.01)
    assert "lifetime cap" in found.warnings
    assert "revaluation" in found.warnings


@pytest.mark.parametrize("conditions", ["true", "false"])
def test_officers_need_performance_conditions(value, conditions):
    terms = f"vested_plan = {{ accrual = 0.01, performance_conditions = {conditions} }}"
    assert ("performance" in value(terms, OTHERS).warnings) == (conditions == "false")


def test_what_is_left_unsaid_is_reported(value):
    unsaid = value("[ifc]", discount_rate=None).warnings
    assert "ifc.employer_charges" in unsaid
    assert "valuation.discount_rate" in unsaid
    said = value("ifc.employer_charges = 0\nvaluation.discount_rate = 0.04", discount_rate=None)
    assert "give" not in said.warnings
    assert said.ifc["discount_rate"] == 0.04


@pytest.mark.parametrize(
    ("hired", "fault"),
    [
        ("", "is missing for x"),
        ("2062-02-01", "not before retirement"),
        ("1990-01-01", "age of 14"),
    ],
)
def test_a_wrong_hire_date_is_refused(value, hired, fault):
    with pytest.raises(InputError, match=f"hire_date: .*{fault}"):
        value("[ifc]", [ANNE, f"x,1982-01-01,F,cadre,60000,{hired}"])


@pytest.mark.parametrize("attribution", ["ifric", "whole-career"])
def test_someone_about_to_join_has_earned_no_indemnity(value, attribution):
    terms = f'ifc.attribution = "{attribution}"'
    both = value(terms, [ANNE, "x,1982-01-01,F,cadre,60000,2026-02-01"])
    assert both.ifc["obligation"] == value(terms).ifc["obligation"] > 0


def test_a_census_without_hire_dates_is_refused(value):
    with pytest.raises(InputError, match=r"\[ifc\] counts service.*hire_date column"):
        value("[ifc]", ["x,1982-01-01,F,cadre,60000"], header=HEADER)


@pytest.mark.parametrize(
    ("promises", "fault"),
    [
        ("ifc.scale = []", "line 1, ifc.scale: has no step"),
        ("ifc.scale = [{ from = 9, months = 1 }, { from = 5, months = 2 }]", "out of order"),
        ("ifc.scale.cadre = [{ from = 5, months = 2 }, { from = 9, months = 1 }]", "falls from 2"),
        ("ifc.scale.cadres = [{ from = 5, months = 2 }]", "Use cadre"),
        ("ifc.employer_charges = 45", "fractions"),
        ("valuation.resignation = 0.02", "valuation.dismissal: is missing"),
        ("article83.return_rate = 0.02", "holds no money"),
        (
            "article83 = { return_rate = 0, savings.ane = 5 }",
            "no member has the id 'ane'. Use anne",
        ),
        ('vested_plan = { accrual = 0.01, categories = ["dirigeant"] }', "covers nobody"),
    ],
)
def test_wrong_terms_are_refused(value, promises, fault):
    with pytest.raises(InputError, match=fault):
        value(promises)


def test_without_the_plugin(value):
    with pytest.raises(LawError, match="Keep the plugin liabilities"):
        value("[ifc]", law=perenne.load_law(date.fromisoformat(KNOWN_ON), without=["liabilities"]))


def test_summary(value, capsys):
    found = value(
        """
        ifc.funding.return_rate = 0.02
        article39 = { kind = "additive", rate = 0.1 }
        vested_plan.accrual = 0.01
        article83 = { return_rate = 0.02, amount = 1234 }
        """
    )
    show(SimpleNamespace(liabilities=found.section))
    lines = [" ".join(line.split()) for line in capsys.readouterr().out.splitlines()]
    assert f"Obligation {found.ifc['obligation']:,.0f}" in lines
    assert "Duration, years 20.0" in lines
    assert "Contributions, first year 1,234" in lines

"""Turnover by category, take-up, hires, bonuses and the range, each against a plain calculation."""

from datetime import date

import numpy as np
import pytest

import perenne
from perenne.core.model.workforce import Workforce
from perenne.studies.projection import Projection
from perenne.studies.sections import cost

ON = date(2026, 1, 1)
MATCH = {"abondement": {"match": 1.0, "cap": 500}, "mandatory": {"employer_rate": 0.02}}
STILL = {"retirement_age": 65, "wage_growth": 0.0, "ceiling_growth": 0.0}


def staff(*people, **facts):
    """From (age, sex, category, pay)."""
    ages, *columns = zip(*people, strict=True)
    born = [date(ON.year - age, 1, 1) for age in ages]
    return Workforce([f"e{n}" for n in range(len(people))], born, *columns, facts)


def study_of(people, plan=MATCH, headcount=100, files=None, **assumptions):
    settings = {"date": ON, "plan": plan, "assumptions": STILL | assumptions}
    return perenne.read_study(settings | {"employer": {"headcount": headcount}}, people, files)


@pytest.fixture
def run(law):
    return lambda *given, **more: perenne.run_study(study_of(*given, **more), law, ["cost"]).cost


@pytest.fixture
def alive(law):
    def alive(sex, age, years):
        lx = law.table("TF00-02" if sex == "F" else "TH00-02").lx[0]
        return lx[age + years] / lx[age]

    return alive


PAIR = staff((40, "F", "cadre", 60_000), (53, "M", "non-cadre", 30_000))


def test_each_employee_leaves_on_their_own_retirement_date(run, alive):
    own = np.array(["2031-07-01", "NaT"], "datetime64[D]")
    people = staff((60, "F", "cadre", 50_000), (56, "M", "cadre", 50_000), retirement_date=own)
    # She works into a sixth year. He was born in 1970, so his legal age is 64.
    expected = [alive("F", 60, n) * (n < 6) + alive("M", 56, n) for n in range(8)]
    assert run(people, retirement_age="legal").table["headcount"] == pytest.approx(expected)


@pytest.mark.parametrize(
    "turnover",
    [
        {"cadre": 0.1, "non-cadre": {"ages": [18, 55], "rates": [0.02, 0.0]}},
        {"cadre": 0.1, "non-cadre": "ages.csv"},
        {"cadre": "both.csv", "non-cadre": "both.csv"},
        "both.csv",
        "bands.csv",
        "words.csv",
    ],
)
def test_turnover_goes_by_age_and_category(run, alive, turnover):
    files = {
        "words.csv": "Tranche d'âge,CSP,Taux\n18 ans,cadre,0.1\nMoins de 35 ans,NC,0.5\n"
        "De 35 à 44 ans,NC,0.5\n45-54,NC,0.02\n55 ans et plus,NC,0".encode(),
        "ages.csv": b"age,rate\n18,0.02\n55,0",
        "both.csv": "Catégorie;Âge;Taux\nNon cadres;55;0\nCadres;18;10 %\nNC;18;0,02".encode(),
        "bands.csv": b"category,age_from,age_to,turnover_pct\n"
        b"cadre,18,,10\nnon-cadre,18,54,2\nnon-cadre,55,,0",
    }
    found = run(PAIR, files=files, turnover=turnover).table["headcount"][:6]
    expected = [
        alive("F", 40, n) * 0.9**n + alive("M", 53, n) * 0.98 ** min(n, 2) for n in range(6)
    ]
    assert found == pytest.approx(expected, abs=1e-6)


@pytest.mark.parametrize(
    ("assumption", "file", "message"),
    [
        ({"turnover": {"cadre": 0.1}}, "", "assumptions.turnover: gives nothing for non-cadre"),
        ({"take_up": {"non-cadre": 0.1}}, "", "assumptions.take_up: gives nothing for cadre"),
        ({"take_up": 70}, "", "take_up: 70 is not between 0 and 1"),
        ({"turnover": {"cadre": 5, "non-cadre": 0}}, "", "turnover.cadre: 5 is not between"),
        ({"turnover": {"ages": [20]}}, "", "turnover.rates: is missing"),
        ({"turnover": "t.csv"}, "age,rate\n20,0.1\nplus de 55,0", "not an age or a band"),
        ({"turnover": "t.csv"}, "age,rate\n20,0.1\n,0.01", "line 3, age: is empty"),
        ({"hire_age": 12}, "", "hire_age: 12 is not between 18 and 69"),
        ({"hire_pay": "mean"}, "", '"as-staff"'),
        ({"turnover": "t.csv"}, "age,category,rate\n20,cadre,0\n30,,0", "line 3, category: is em"),
        ({"turnover": "t.csv"}, "age,age_to,rate\n20,29,0\n40,,0", "line 2, age_to: does not meet"),
        ({"turnover": "t.csv"}, "age,category,rate\n20,cadre,0\n20,cadre,0", "listed twice"),
        ({"turnover": {"non-cadre": "t.csv"}}, "age,category,rate\n20,cadre,0", "no row for"),
    ],
)
def test_faulty_assumptions_are_refused(assumption, file, message):
    with pytest.raises(perenne.InputError, match=message):
        study_of(PAIR, files={"t.csv": file.encode()}, **assumption)


def test_turnover_rows_that_are_left_out_are_named():
    rows = b"category,age,rate\ncdare,18,0.1\ncadre,45,0\nnon-cadre,18,0\nMoyenne,,0.03"
    stray, unused = map(str, study_of(PAIR, files={"t.csv": rows}, turnover="t.csv").notices)
    assert stray.endswith("left out: 5.")
    assert unused == "The assumption turnover names categories that nobody has: 'cdare'."


def test_liabilities_follow_turnover_by_category(law):
    def obligation(rows, turnover):
        people = PAIR.with_facts(hire_date=np.array(["2010-01-01"] * 2, "datetime64[D]"))
        settings = {"date": ON, "ifc": {}, "assumptions": {"turnover": turnover}}
        result = perenne.run_study(
            perenne.read_study(settings, people.take(rows)), law, ["liabilities"]
        )
        return result.to_data()["liabilities"]["ifc"]["obligation"]

    apart = obligation([0], 0.1) + obligation([1], 0.02)
    assert obligation([0, 1], {"cadre": 0.1, "non-cadre": 0.02}) == pytest.approx(apart, abs=0.02)


def test_take_up_lowers_the_match_and_nothing_else(run):
    plan = MATCH | {"abondement": {"match": 1.0, "cap": 500, "unilateral": 100}}
    first = run(PAIR, plan, take_up={"cadre": 0.8, "non-cadre": 0.3}).years.iloc[0]
    abondement = 2 * 100 + (0.8 + 0.3) * 500
    expected = [abondement, 1800, 0.2 * (abondement + 1800)]
    assert first[["abondement", "mandatory", "forfait_social"]].tolist() == pytest.approx(expected)


def test_those_who_do_not_save_keep_their_social_envelope(run):
    plan = {"abondement": {"match": 1.0, "cap": 2000}, "mandatory": {"employer_rate": 0.04}}
    first = run(staff((40, "F", "cadre", 80_000)), plan, take_up=0.25).years.iloc[0]
    # The envelope is 4,000: a saver has 2,000 of it left for 3,200, and the others have it all.
    assert first["forfait_social"] == pytest.approx(0.2 * (0.25 * (2000 + 2000) + 0.75 * 3200))


@pytest.mark.parametrize(("growth", "wait"), [(0.0, 0), (0.03, 6), (-0.2, 0)])
def test_the_open_group_matches_a_loop_over_cohorts(run, alive, growth, wait):
    people = [(40, "F", "cadre", 60_000), (62, "M", "cadre", 6_000), (50, "M", "non-cadre", 30_000)]
    plan = MATCH | {"mandatory": {"employer_rate": 0.02, "seniority_months": wait}}
    ages, leaving = {"cadre": 30, "non-cadre": 58}, {"cadre": 0.05, "non-cadre": 0.1}
    more = {"headcount_growth": growth, "hire_age": ages, "turnover": leaving, "take_up": 0.5}
    found = run(staff(*people), plan, 100_000, wage_growth=0.02, **more).open.table

    headcount, hires, total = np.zeros((3, 25))
    for category in ages:
        own = [person for person in people if person[2] == category]
        groups = [(1.0, 0, age, sex, pay) for age, sex, _, pay in own]
        for year in range(25):

            def there(count, hired, age, sex, _, year=year, rate=leaving[category]):
                years = year - hired
                return count * alive(sex, age, years) * (1 - rate) ** years * (age + years < 65)

            vacant = max(len(own) * (1 + growth) ** year - sum(there(*g) for g in groups), 0)
            hires[year] += vacant
            for (_, sex, _, _), (*_, pay) in ((a, b) for a in own for b in own):
                groups.append((vacant / len(own) ** 2, year, ages[category], sex, pay))
            for group in groups:
                pay, member = group[4] * 1.02**year, 1 - wait / 12 * (0 < year == group[1])
                headcount[year] += there(*group)
                total[year] += (
                    there(*group) * 1.2 * (min(0.05 * pay, 500) / 2 + 0.02 * pay * member)
                )
    assert found["headcount"] == pytest.approx(headcount, abs=1e-6)
    assert found["hires"] == pytest.approx(hires, abs=1e-6)
    assert found["total"] == pytest.approx(total, abs=0.02)


def test_by_default_hires_keep_the_headcount_and_the_payroll(run):
    people = staff(*((age, "F", "cadre", 40_000) for age in (24, 30, 41, 45, 50, 55, 60, 63)))
    found = run(people, wage_growth=0.02, turnover=0.04).open
    assert found.table["headcount"] == pytest.approx(8)
    assert found.table["mandatory"] == pytest.approx(6400 * 1.02 ** np.arange(41), abs=0.01)
    hire = {"category": "cadre", "age": 27, "pay": 40_000, "women": 1, "years_to_retirement": 38}
    assert found.to_data()["hires"] == [hire]


def test_a_staff_that_retires_within_the_year_hires_nobody(run):
    found = run(staff((66, "M", "cadre", 50_000)), turnover=1.0)
    assert found.open.commitment == found.commitment == found.range.commitment["low"] == 1800


def test_hires_can_be_given_their_pay(run, alive):
    found = run(staff((40, "F", "cadre", 60_000)), hire_pay=25_000, turnover=0.5).open.table
    stays = alive("F", 40, 1) / 2
    assert found["mandatory"][1] == pytest.approx(1200 * stays + 500 * (1 - stays), abs=0.01)


def test_a_growing_company_owes_the_forfait_after_five_years_over_the_threshold(run):
    found = run(PAIR, {"abondement": MATCH["abondement"]}, 45, headcount_growth=0.06)
    # 47.7 employees in year 1 and 50.6 in year 2: the fifth year at 50 or more is year 6.
    rates = found.open.table["forfait_social"] / found.open.table["abondement"]
    assert rates[:8] == pytest.approx([0] * 6 + [0.2] * 2, abs=1e-4)
    assert not found.table["forfait_social"].any()


SAVINGS = {
    "interessement": {"amount": 1000, "invested": 0.25},
    "participation": {"rate": 0.02},
    "rest_days": 2,
    "paid_days": 250,
}


@pytest.mark.parametrize(
    ("headcount", "pme", "forfait"),
    [
        (49, 0, 0),
        (50, 0, 0.2 * 1800),
        (250, 0, 0.2 * 3800),
        (250, 1, 0.16 * (500 + 900) + 0.2 * (1500 + 900)),
    ],
)
def test_bonuses_are_shown_apart_with_their_forfait(law, headcount, pme, forfait):
    def run(plan):
        settings = {
            "date": ON,
            "employer": {"headcount": headcount},
            "plan": plan,
            "funds": {"only": {"mix": {"equity": 1.0}, "pme": pme}},
            "grids": {"only": {"steps": [{"above": 0, "shares": {"only": 1.0}}]}},
        }
        return perenne.run_study(perenne.read_study(settings, PAIR), law, ["cost"]).cost

    found, without = run(MATCH | {"savings": SAVINGS}), run(MATCH)
    names = ["interessement", "participation", "rest_days", "paid_in", "forfait_social", "total"]
    first = found.bonuses.years.iloc[0]
    expected = [2000, 1800, 720, 500 + 900 + 720, forfait, 4520 + forfait + first["charges"]]
    assert first[names].tolist() == pytest.approx(expected)
    assert found.commitment == without.commitment
    assert without.to_data()["bonuses"] is None


def crowd(size):
    rng = np.random.default_rng(size)
    ages, sexes = rng.integers(25, 64, size).tolist(), rng.choice(["F", "M"], size).tolist()
    pay = np.exp(rng.normal(10.5, 0.5, size)).round().tolist()
    return list(zip(ages, sexes, ["cadre"] * size, pay, strict=True))


@pytest.mark.parametrize("size", [5, 120])
def test_the_range_matches_a_simulation(run, alive, size):
    people, rng, draws = crowd(size), np.random.default_rng(0), 40_000
    found = run(staff(*people), turnover=0.05, take_up=0.6, discount_rate=0.03).range
    totals = np.zeros((len(found.table["year"]), draws))
    for age, sex, _, pay in people:
        there = np.array([alive(sex, age, n) * 0.95**n for n in range(65 - age)])
        saves = rng.random(draws) < 0.6
        yearly = 1.2 * (0.02 * pay + saves * min(0.05 * pay, 500))
        totals[: len(there)] += (rng.random(draws) < there[:, None]) * yearly
    commitment = 1.03 ** -np.arange(len(totals)) @ totals
    cases = [(list(found.commitment.values()), commitment)]
    cases += [([found.table[k][n] for k in found.commitment], totals[n]) for n in (0, 1, 10, 20)]
    for quantiles, simulated in cases:
        # Cost moves in steps, so it is held between the simulated quantiles either side. Past 32
        # people the steps are smoothed: allow half of one, a match of 600 with its forfait.
        levels, slack = np.array([0.025, 0.5, 0.975]), 0.02 * simulated.std() + 300 * (size > 32)
        assert (np.quantile(simulated, levels - 0.004) - slack <= quantiles).all()
        assert (np.quantile(simulated, levels + 0.004) + slack >= quantiles).all()


def test_at_full_take_up_the_first_year_is_certain(run):
    found = run(PAIR, turnover=0.1)
    assert [found.range.table[level][0] for level in ("low", "median", "high")] == [3360] * 3


def test_the_cost_depends_neither_on_order_nor_on_seed(run):
    people, more = crowd(150), {"turnover": 0.05, "take_up": 0.6}
    assert (
        run(staff(*people), **more).to_data() == run(staff(*people[::-1]), seed=2, **more).to_data()
    )


def test_the_sums_of_two_parts_of_a_staff_add_up(law):
    def sums(people):
        study = study_of(staff(*people), turnover=0.05, take_up=0.6)
        return cost.yearly_sums(Projection(study, law.reader(study.assumptions.growth)))

    people = crowd(20)
    first, second, whole = sums(people[:7]), sums(people[7:]), sums(people)
    for name, amounts in whole.items():
        assert first[name][:10] + second[name][:10] == pytest.approx(amounts[:10])

"""Pay by age, part time, and those whose pay says nothing of their career."""

from datetime import date

import numpy as np
import pandas as pd
import pytest

import perenne
from perenne.core.model.workforce import Workforce
from perenne.reports.statements import statement_files
from tests.companies import RISKLESS, one_person, random_staff, study_of
from tests.support import HEADER

PLAN = {"mandatory": {"employer_rate": 0.02}}
STILL = {"wage_growth": 0, "ceiling_growth": 0, "inflation": 0, "turnover": 0, "discount_rate": 0}
DOUBLING = {"ages": [30, 50], "levels": [1, 2]}


def run(law, staff, only=("employees",), goal=None, **assumptions):
    study = study_of(staff, goal, PLAN, riskless=True, format=2, **assumptions)
    return perenne.run_study(study, law, only)


def pension(row):
    return row["base_pension"] + row["complementary_pension"]


def as_listed(law, born, pay, end, **columns):
    """What `perenne pension` gives for these years of pay, with nothing growing."""
    people = {"id": ["a"], "birth_date": [born], "sex": ["M"], "category": ["non-cadre"]}
    careers = pd.DataFrame({"id": "a", "year": list(pay), "salary": list(pay.values()), **columns})
    case = perenne.read_pension_case(pd.DataFrame(people | {"retirement_date": [end]}), careers)
    return pension(perenne.compute_pensions(case, law).people.iloc[0])


@pytest.mark.parametrize(
    ("category", "rise"),
    [
        ("cadre", 1.1813 / 0.8875),
        ("dirigeant", 1.1813 / 0.8875),
        ("non-cadre", (1.1024 + 1.0805) / (1.0442 + 1.0134)),
    ],
)
def test_insee_lifts_pay_from_35_to_55_on_top_of_general_growth(law, category, rise):
    (final,) = run(law, one_person(50_000, category, "1991-01-01")).employees["final_salary"]
    assert final == pytest.approx(50_000 * rise * 1.0245**28, abs=0.01)


def test_a_profile_drives_the_pension_the_cost_and_the_savings(law):
    person = one_person(45_000, "non-cadre", "1986-01-01")
    own = STILL | {"pay_profile": DOUBLING, "past_pay": "wage-growth", "voluntary_rate": 0}
    result = run(law, person, ["cost", "employees"], **own)
    pay = {1986 + age: 30_000 * np.clip(1 + (age - 30) / 20, 1, 2) for age in range(21, 64)}
    row, coming = result.employees.iloc[0], [pay[year] for year in range(2026, 2050)]
    assert pension(row) == pytest.approx(as_listed(law, "1986-01-01", pay, "2050-01-01"), abs=0.02)
    years = result.cost.years
    assert list(years["mandatory"] / years["headcount"]) == pytest.approx(
        [0.02 * each for each in coming], abs=0.01
    )
    capital = sum(0.02 * each * 1.03 ** (23 - n) for n, each in enumerate(coming))
    assert row["capital_median"] == pytest.approx(capital, abs=0.01)


def test_a_profile_drives_the_retirement_indemnity(law):
    person = one_person(45_000, born="1986-01-01", hire_date=np.datetime64("2010-01-01"))
    assumptions = STILL | {"pay_profile": DOUBLING, "retirement_age": 64}
    settings = {"format": 2, "date": date(2026, 1, 1), "assumptions": assumptions, "ifc": {}}
    result = perenne.run_study(perenne.read_study(settings, person), law, ["liabilities"])
    (row,) = result.to_data()["liabilities"]["ifc"]["employees"]
    assert row["indemnity"] == 2 * 60_000 / 12  # two months from 30 years: Code du travail D1237-1


def test_hires_start_lower_and_then_rise_with_their_own_age(law):
    staff = Workforce(
        ["a", "b"], ["1963-01-01", "1996-01-01"], ["M"] * 2, ["cadre"] * 2, [8e4, 4e4]
    )
    cost = run(law, staff, ["cost"], **STILL, pay_profile=DOUBLING, hire_age=30).cost
    assert cost.open.hires["pay"].tolist() == [40_000]
    # One replaces the first after a year. Deaths bring in a few thousandths more.
    added = (cost.open.years["mandatory"] - cost.years["mandatory"])[[1, 11]]
    assert list(added) == pytest.approx([0.02 * 40_000, 0.02 * 60_000], rel=0.015)


def test_a_past_is_not_rebuilt_under_the_smic(law):
    person = one_person(12.02 * 1820, "non-cadre", "1970-01-01")
    by_age, flat = (run(law, person, pay_profile=p).employees.iloc[0] for p in ("insee", "flat"))
    assert by_age["points"] == pytest.approx(flat["points"], abs=0.05)


@pytest.mark.parametrize(
    "text",
    [
        "age,pay\n35,40000\n55,60000",
        "Tranche d'âge;Salaire moyen\n50-59 ans;60 000,00\n30 à 39 ans;40 000,00",
        "age_from,age_to,level\n30,39,2\n50,59,3",
        "category,age_band,relative_pay\ncadre,under 39,2\ncadre,53 and over,3\nothers,40,1",
    ],
)
def test_a_company_gives_its_own_profile_in_a_file(law, text):
    assumptions = STILL | {"pay_profile": "own.csv", "scenarios": 1}
    settings = {"format": 2, "date": date(2026, 1, 1), "assumptions": assumptions}
    person = one_person(50_000, born="1981-01-01")
    study = perenne.read_study(settings, person, {"own.csv": text.encode()})
    assert perenne.run_study(study, law, ["employees"]).employees["final_salary"][0] == 60_000


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("age,pay\n35,1\n35,2", "line 3, age: is listed twice"),
        ("age,pay\n35,0\n45,2", "line 2, pay: is nil"),
        ("age,pay\n35,1.1\n45,52000", "own.csv: the highest level is over 20 times"),
        ("category,age,pay\nnon-cadre,35,1", "gives nothing for cadre"),
    ],
)
def test_a_faulty_profile_is_refused(text, message):
    settings = {"assumptions": {"pay_profile": "own.csv"}}
    with pytest.raises(perenne.InputError, match=message):
        perenne.read_study(settings, one_person(50_000), {"own.csv": text.encode()})


def test_a_staff_rebuilt_from_averages_follows_the_profile():
    averages = {"headcount": 90, "women": 0.5, "mean_age": 42, "mean_pay": 40_000}
    settings = {"format": 2, "workforce": averages, "assumptions": {"pay_profile": DOUBLING}}
    pay = perenne.read_study(settings).workforce.salary
    assert (pay.mean(), pay.max() / pay.min()) == pytest.approx((40_000, 2))


@pytest.mark.parametrize(
    ("format", "since", "first_half_year", "said"),
    [
        (2, "2016-01-01", 2016, None),
        (1, "2016-01-01", 2016, None),
        (2, "NaT", 2026, "worked full time until now"),
        (1, "NaT", 0, "always worked part time"),
    ],
)
def test_part_time_is_a_period(law, format, since, first_half_year, said):
    facts = {"working_time": 0.5, "part_time_since": np.datetime64(since, "D")}
    own = STILL | {"pay_profile": "flat", "past_pay": "wage-growth"}
    person = one_person(12_000, "non-cadre", "1976-01-01", **facts)
    study = study_of(person, riskless=True, format=format, **own)
    result = perenne.run_study(study, law, ["employees"])
    time = {year: 0.5 if year >= first_half_year else 1 for year in range(1997, 2040)}
    pay = {year: 24_000 * share for year, share in time.items()}
    expected = as_listed(law, "1976-01-01", pay, "2040-01-01", working_time=list(time.values()))
    assert pension(result.employees.iloc[0]) == pytest.approx(expected, abs=0.02)
    about = [warning for warning in result.warnings if "part_time_since" in warning]
    assert [said in warning for warning in about] == [True] * bool(said)


@pytest.mark.parametrize(
    ("time", "since", "said"),
    [(1, "2020-01-01", "counts only with"), (0.8, "2027-01-01", "after the valuation date")],
)
def test_a_date_of_part_time_that_cannot_count_is_not_passed_over(law, time, since, said):
    person = one_person(30_000, working_time=time, part_time_since=np.datetime64(since))
    assert said in " ".join(run(law, person).warnings)


TYPICAL = [f"t{n},19{70 + 4 * n}-01-01,M,non-cadre,{30 + n}000,1," for n in range(5)]
ATYPICAL = {
    "apprentice": "x,2005-01-01,M,Apprenti,24000,1,",
    "low-pay": "x,2005-01-01,M,non-cadre,11000,1,",
    "late-part-time": "x,1966-01-01,M,non-cadre,16000,0.5,2025-01-01",
}


def study_with(law, rows, **settings):
    census = "\n".join([f"{HEADER},working_time,part_time_since", *rows])
    settings |= {"format": 2, "date": date(2026, 1, 1), "plan": PLAN, "census": "s.csv", **RISKLESS}
    settings |= {"assumptions": {"scenarios": 1}, "reading": {"categories": {"CFA": "CFA"}}}
    return perenne.run_study(perenne.read_study(settings, files={"s.csv": census.encode()}), law)


@pytest.mark.parametrize("reason", ATYPICAL)
def test_atypical_pay_is_in_the_cost_and_in_no_mean(law, reason):
    goal = {"objective": "budget", "replacement": 0.66}
    alone, joined = (study_with(law, TYPICAL + x, goal=goal) for x in ([], [ATYPICAL[reason]]))
    assert joined.employees["out_of_means"].tolist() == [""] * 5 + [reason]
    pay = float(ATYPICAL[reason].split(",")[4])
    assert joined.cost.years["mandatory"][0] - alone.cost.years["mandatory"][0] == 0.02 * pay

    def means(result):
        data = result.to_data()
        base, (category,) = data["sensitivities"]["base"], data["design"]["categories"]
        curve = [point["median"] for point in data["savings"]["everyone"]["replacement"]]
        return [base["total_replacement"], category["mandatory_replacement"], *curve]

    assert means(joined) == pytest.approx(means(alone), abs=2e-6)
    assert joined.design.mean_replacement == pytest.approx(0.66, abs=1e-4)
    rate = f"replace {alone.employees['mandatory_replacement'].mean():.1%} of final pay"
    assert rate in perenne.render_report(joined, "en")


@pytest.mark.parametrize("objective", ["commitment", "income", "replacement", "budget"])
def test_a_category_of_apprentices_alone_decides_no_design(law, objective):
    staff = Workforce(
        ["a", "b"],
        ["1985-01-01", "2005-01-01"],
        ["M"] * 2,
        ["non-cadre", "CFA"],
        [30_000, 11_000],
        {"pension_status": ["non-cadre"] * 2},
    )
    goal = {"budget": 2000, "objective": objective, "replacement": 0.66}
    design = run(law, staff, ["design"], goal).to_data()["design"]
    apprentices, others = design["categories"]
    assert (apprentices["in_means"], apprentices["replacement"]) == (0, None)
    assert design["mean_replacement"] == design["worst_replacement"] == others["replacement"]


def test_apprentices_alone_get_a_cost_and_are_promised_no_pension(law, cli, write):
    write("s.csv", f"{HEADER},apprenti\nx,2005-01-01,M,non-cadre,11000,oui")
    write("s.toml", 'format = 2\ncensus = "s.csv"\ngoal.budget = 500\nassumptions.scenarios = 9')
    run = cli("study", "s.toml")
    assert (run.status, "There is no mean replacement rate" in run.out) == (0, True)
    assert "nan" not in run.out
    result = study_with(law, [ATYPICAL["apprentice"]])
    (statement,) = (make().decode() for make in statement_files(result, "en").values())
    assert "no pension is estimated" in statement
    assert "of your final pay" not in statement


def test_a_company_pays_its_own_agirc_arrco_rate_from_hiring(law):
    def points(employer):
        person = one_person(
            30_000, "non-cadre", "1976-01-01", hire_date=np.datetime64("2026-01-01")
        )
        settings = {"format": 2, "date": date(2026, 1, 1), "employer": employer}
        settings["assumptions"] = STILL | {"pay_profile": "flat", "retirement_age": 64, "seed": 1}
        study = perenne.read_study(settings | RISKLESS, person)
        return perenne.run_study(study, law, ["employees"]).employees["points"][0]

    more = 14 * 30_000 * (0.08 - 0.062) / 20.1877
    assert points({"agirc_arrco_rate": 0.08}) - points({}) == pytest.approx(more, abs=0.15)
    assert points({"agirc_arrco_rate": {"cadre": 0.08}}) == points({})
    with pytest.raises(perenne.InputError, match=r"employer\.agirc_arrco_rate: nobody has"):
        points({"agirc_arrco_rate": {"cadr": 0.08}})


def test_a_phased_retirement_lowers_pay_and_the_plans_cost_from_its_start(law):
    facts = {"phased_start": np.datetime64("2028-07-01"), "phased_working_time": 0.6}
    person = one_person(40_000, "non-cadre", "1966-01-01", **facts)
    result = run(law, person, ["cost", "employees"], **STILL)
    years = result.cost.years
    assert list(years["mandatory"] / years["headcount"]) == pytest.approx(
        [800, 800, 640, 480], abs=0.01
    )
    assert result.employees["final_salary"][0] == 24_000
    too_young = one_person(40_000, "non-cadre", "1976-01-01", **facts)
    with pytest.raises(perenne.InputError, match="phased_start"):
        run(law, too_young)


@pytest.mark.parametrize("time", [0, 1.11])
def test_overtime_and_a_nil_share_count_as_full_time(law, time):
    def pensions(**facts):
        return pension(run(law, one_person(30_000, "non-cadre", **facts)).employees.iloc[0])

    assert pensions(working_time=time) == pensions()


@pytest.mark.parametrize(
    ("column", "cells"),
    [("temps partiel", ["oui", "non", "", "80%"]), ("quotité", ["Temps partiel", "1", "", "0.8"])],
)
def test_part_time_with_no_share_is_named(write, column, cells):
    rows = [f"e{n},1980-01-01,F,non-cadre,24000,{cell}" for n, cell in enumerate(cells)]
    census = write("staff.csv", "\n".join([f"{HEADER},{column}", *rows]))
    study = perenne.read_study({"format": 2, "date": date(2026, 1, 1)}, census)
    assert [it.people for it in study.notices if "no share" in it.sentence] == [("e0",)]


def test_the_statement_of_someone_outside_a_pero_says_so(law):
    plan = {"kind": "PERO", "mandatory": {"employer_rate": {"cadre": 0.02}}}
    study = study_of(random_staff(1, ("cadre", "non-cadre"), 1), plan=plan, riskless=True, format=2)
    pages = statement_files(perenne.run_study(study, law, ["employees"]), "en").values()
    assert [b"you cannot join it" in page() for page in pages] == [False, True]


@pytest.mark.parametrize(("time", "is_part_time"), [(0.8, True), (0, False), (1.11, False)])
def test_a_statement_speaks_of_part_time_only_to_those_who_work_it(law, time, is_part_time):
    (page,) = statement_files(run(law, one_person(30_000, working_time=time)), "en").values()
    assert (b"your part time" in page()) == is_part_time


def test_a_census_column_that_cannot_count_is_not_passed_over(law):
    result = run(law, one_person(30_000, incapacity_exposed=1))
    assert "incapacity_exposed is not used without incapacity_rate" in " ".join(result.warnings)


def test_a_salary_alone_rises_with_age_on_request(law):
    people = pd.DataFrame(
        [dict(zip(HEADER.split(","), ["a", "1991-01-01", "M", "cadre", 50_000], strict=True))]
    )

    def pensions(**profile):
        case = perenne.read_pension_case(people, on=date(2026, 1, 1), **profile)
        return perenne.compute_pensions(case, law)

    assert "not to rise with age" in " ".join(pensions().law.warnings)
    (final,) = pensions(pay_profile="insee").people["final_salary"]
    assert final == pytest.approx(50_000 * 1.1813 / 0.8875, abs=0.01)

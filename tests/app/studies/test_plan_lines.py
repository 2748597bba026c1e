"""Lines, own payments and budgets in every projected year, against a plain loop."""

import random
from datetime import date
from math import inf

import numpy as np
import pytest
from attrs import evolve

import perenne
from perenne.studies.benefits.saving_needed import payments_at
from perenne.studies.projection import Projection
from perenne.studies.sections import cost
from tests.agreements import STAFF, projected, written
from tests.companies import one_person, random_staff, section, study_of

SOURCES = ["voluntary", "interessement", "participation", "rest_days"]
GROWTH = 0.03
CERTAIN = {"turnover": 0, "ceiling_growth": GROWTH, "voluntary_rate": 0.02, "take_up": 0.4}


def projection_of(study, law):
    return Projection(study, law.reader(study.assumptions.growth))


def some_staff(seed):
    draw, size = np.random.default_rng(seed), 9

    def column(*choices):
        return draw.choice(choices, size).astype(float)

    return random_staff(
        seed,
        hire_date=np.datetime64("2012-01-01") + draw.integers(0, 5100, size),
        shift=column(0, 1, 1, np.nan),
        payment_voluntary=column(0, 40, 900, 5000, np.nan),
        payment_interessement=column(0, 300, 2000),
        payment_participation=column(0, 700),
        payment_rest_days=column(0, 2.5, 10),
        pee_abondement=column(0, 400, 3000, np.nan),
    )


def some_terms(draw):
    def amount(low, high):
        euros = draw.randint(low, high)
        return draw.choice([euros, euros, {"pass": euros / 50_000}])

    def formula(sources):
        tiers = [
            {"up_to": amount(low, 2 * low), "match": draw.choice([0, 1, 4])} for low in (100, 500)
        ]
        options = {"tiers": tiers, "floor": amount(50, 200), "cap": amount(300, 9000)}
        options["shared_cap"] = amount(300, 4000)
        if "rest_days" in sources:
            options["per_day"] = amount(10, 150)
        chosen = {key: value for key, value in options.items() if draw.random() < 0.4}
        return {"applies_to": sources, "match": draw.choice([0.25, 1, 3]), **chosen}

    ranges = {
        "age": [[0, 45], [45, 55.5], [58, inf]],
        "seniority": [[0, 5], [5, 20], [15, inf]],
        "years_to_retirement": [[0, 2], [2, 10.25]],
        "pay": [[0, 45_000], [{"pass": 1}, inf], [35_000, {"pass": 3}]],
        "shift": [[1, 2], [0, 1]],
    }
    lines = [
        formula(draw.sample(SOURCES, draw.randint(1, 3)))
        | {
            "when": {
                n: draw.choice(ranges[n]) for n in draw.sample(list(ranges), draw.randint(0, 2))
            }
        }
        for _ in range(draw.randint(0, 6))
    ]
    whole = {
        "unilateral": amount(50, 900),
        "seed": amount(100, 4000),
        "budget": amount(5000, 20_000),
    }
    chosen = {key: value for key, value in whole.items() if draw.random() < 0.4}
    return (
        formula(draw.sample(SOURCES, 2)) | chosen | {"lines": lines, "indexed": draw.random() < 0.5}
    )


def months(earlier, later):
    return (
        12 * (later.year - earlier.year) + later.month - earlier.month - (later.day < earlier.day)
    )


def by_hand(terms, person, paid, euros, ceiling, most_given, is_first):
    """One person's lawful match in one year, and what they get besides."""

    def holds(name, low, high):
        ends = (euros(low), euros(high)) if name == "pay" else (low, high)
        return ends[0] <= person[name] < ends[1]

    def limited(match, part):
        if match > 0:
            match = max(match, euros(part.get("floor", 0)))
        room = max(euros(part.get("shared_cap", inf)) - person["pee"], 0)
        return min(match, room, euros(part.get("cap", inf)))

    own = {key: terms[key] for key in ("applies_to", "match", "tiers", "per_day") if key in terms}
    left, total, taken = list(SOURCES), 0, 0
    for line in [*terms["lines"], own]:
        if not all(holds(name, *ends) for name, ends in line.get("when", {}).items()):
            continue
        its = [source for source in left if source in line["applies_to"]]
        left = [source for source in left if source not in its]
        payment, start = sum(paid[source] for source in its), 0
        match = euros(line.get("per_day", 0)) * person["days"] * ("rest_days" in its)
        for tier in [*line.get("tiers", []), {"up_to": inf, "match": line["match"]}]:
            end = max(euros(tier["up_to"]), start)
            match += tier["match"] * max(min(payment, end) - start, 0)
            start = end
        total, taken = total + limited(match, line), taken + payment
    given = min(
        euros(terms.get("unilateral", 0)) + euros(terms.get("seed", 0)) * is_first, most_given
    )
    return min(min(limited(total, terms), 3 * taken) + given, 0.16 * ceiling) - given, given


@pytest.mark.parametrize("seed", range(25))
def test_any_abondement_is_that_of_a_plain_loop(seed, law):
    terms, staff = some_terms(random.Random(seed)), some_staff(seed)
    projection = projection_of(
        study_of(staff, plan={"abondement": terms}, format=2, **CERTAIN), law
    )
    pays, facts, weight = projection.payroll.pay, staff.facts, projection.weights
    spent = cost.closed(projection).table["abondement"]
    for year in range(projection.years):
        on, index = date(2026 + year, 1, 1), (1 + GROWTH) ** year if terms["indexed"] else 1
        ceiling = float(projection.law.number("social_security.pass", on))
        most_given = float(projection.law.number("per.unilateral.cap", on, "higher"))

        def euros(amount, index=index, ceiling=ceiling):
            return amount["pass"] * ceiling if isinstance(amount, dict) else amount * index

        found, expected = {}, np.zeros(2)
        for row in np.flatnonzero(projection.horizon > 12 * year):
            pay, own = pays[row, year], facts["payment_voluntary"][row]
            rise = pay / staff.salary[row]
            person = {
                "age": months(staff.birth_date[row].item(), on) / 12,
                "seniority": months(facts["hire_date"][row].item(), on) / 12,
                "years_to_retirement": (projection.horizon[row] - 12 * year) / 12,
                "pay": pay,
                "shift": facts["shift"][row],
                "days": facts["payment_rest_days"][row],
                "pee": np.nan_to_num(facts["pee_abondement"][row]) * rise,
            }
            paid = {name: 0.903 * facts[f"payment_{name}"][row] * rise for name in SOURCES[1:3]}
            # What is withheld from a rest day is tested with the other levies.
            paid["rest_days"] = projection.contributions.other_savings["rest_days"][row, year]
            cases = [(0, 0.6), (0.02 * pay, 0.4)] if np.isnan(own) else [(own * rise, 1)]
            counted = weight[row, year] * min(person["years_to_retirement"], 1)
            for voluntary, chance in cases:
                payments = paid | {"voluntary": voluntary}
                found[row] = by_hand(terms, person, payments, euros, ceiling, most_given, not year)
                expected += counted * chance * np.array(found[row])
        room = max(euros(terms.get("budget", inf)) - expected[1], 0)
        share = min(room / expected[0], 1) if expected[0] else 1
        assert spent[year] == pytest.approx(share * expected[0] + expected[1], abs=0.006)
        wanted = [share * match + given for match, given in found.values()]
        assert projection.contributions.abondement[list(found), year] == pytest.approx(wanted)


def test_flat_mandatory_amounts_come_on_top_of_rates(write, law):
    terms = """[plan.mandatory]
    employer_rate = { cadre = 0.01 }
    employer_amount = { cadre = 200, non-cadre = { pass = 0.01 } }
    employee_amount = 120
    seniority_months = { cadre = 6 }
    indexed = false"""
    projection = projected(written(write, terms), law)
    paid, pay = projection.contributions, projection.payroll.pay
    assert paid.mandatory_employer[:, 0] == pytest.approx([480.60, 1300, 360, 480.60])
    assert paid.mandatory_employee[:, 0] == pytest.approx([120, 120, 60, 120])
    assert paid.mandatory_employer[2, 10] == pytest.approx(0.01 * pay[2, 10] + 200)
    assert paid.mandatory_employee[:, 10].tolist() == [120, 0, 120, 0]  # B and E have retired


def test_a_flat_amount_covers_the_categories_that_it_names_and_follows_the_pass(write, law):
    terms = "[plan.mandatory]\nemployer_amount = { cadre = 500 }\nemployee_rate = 0.01"
    paid = projected(written(write, terms, assumptions="ceiling_growth = 0.02"), law).contributions
    assert paid.mandatory_employer[:, 1] == pytest.approx([0, 510, 510, 0])
    assert paid.mandatory_employee[:, 0] == pytest.approx([0, 1100, 520, 0])


def test_a_base_grows_like_pay_and_leaves_the_envelope_on_salary(write, law):
    projection = projected(
        written(write, '[plan.mandatory]\nemployer_rate = 0.01\nbase = "main_pay"'), law
    )
    paid, pay = projection.contributions, projection.payroll.pay
    assert paid.mandatory_employer[0] == pytest.approx(0.009 * pay[0])
    assert paid.envelopes.social[1, 0] == pytest.approx(0.05 * 110_000)


def test_a_seed_is_paid_once_and_shares_the_cap_of_the_periodic_payment(law):
    """Code du travail D3334-3-2: 3,000 for both, where there is no intéressement."""
    plan = {"abondement": {"unilateral": 1000, "seed": 2500, "indexed": False}}
    result = perenne.run_study(
        study := study_of(one_person(40_000), plan=plan), law, ["cost", "compliance"]
    )
    assert projection_of(study, law).contributions.abondement[0, :3].tolist() == [3000, 1000, 1000]
    assert [
        (f.found, f.required) for f in result.compliance.findings if "unilateral" in f.rule
    ] == [(3500, 3000)]


def test_a_seed_goes_to_those_who_have_the_seniority_when_the_plan_opens(write, law):
    paid = projected(
        written(write, "[plan.abondement]\nseed = 300\nseniority_months = 3"), law
    ).contributions
    assert paid.abondement.sum(axis=1).tolist() == [300, 300, 0, 300]


def test_a_blank_payment_takes_the_assumptions_and_a_zero_is_none(law):
    staff = random_staff(
        1, ["cadre", "non-cadre"], 2,
        payment_voluntary=[0, np.nan, 500, np.nan], payment_interessement=[0, np.nan, 3000, 200],
    )  # fmt: skip
    plan = {"savings": {"interessement": {"amount": 1000, "invested": 0.5}}}
    assumed = {
        "voluntary_rate": {"cadre": 0.01, "others": 0},
        "voluntary_amount": {"cadre": 100, "others": 240},
    }
    projection = projection_of(study_of(staff, plan=plan, take_up=0.3, **assumed), law)
    paid, award = projection.contributions, projection.contributions.awards["interessement"]
    assert paid.voluntary[:, 0] == pytest.approx([0, 0.01 * staff.salary[1] + 100, 500, 240])
    assert projection.take_up.tolist() == [1, 0.3, 1, 0.3]
    assert award.paid_in[:, 0] == pytest.approx([0, 500, 3000, 200])
    assert award.amount[:, 0] == pytest.approx([1000, 1000, 3000, 1000])


@pytest.mark.parametrize(
    ("when", "years"),
    [
        ({"age": [32, 35]}, (2, 5)),
        ({"seniority": [1, 4]}, (1, 4)),
        ({"years_to_retirement": [30, 32]}, (3, 5)),
    ],
)
def test_each_cohort_of_hires_goes_through_the_lines_from_its_own_first_day(when, years, law):
    """Hired at 30, they retire at 64: the line holds between these years of their service."""
    staff = one_person(40_000, born="1990-01-01", hire_date=np.datetime64("2015-01-01"))
    line = {"when": when, "match": 1, "cap": 100}
    assumed = {"turnover": 0.5, "hire_age": 30, "pay_profile": "flat", "take_up": 1, "format": 2}
    study = study_of(staff, plan={"abondement": {"lines": [line], "indexed": False}}, **assumed)
    result = section(law, study, "cost")
    hired = result.open.table["hires"]
    for year in range(12):
        there = sum(hired[year - n] * 0.5**n for n in range(*years) if n <= year)
        added = result.open.table["abondement"][year] - result.table["abondement"][year]
        assert added == pytest.approx(100 * there, rel=0.01, abs=0.01)  # a few die


def test_a_budget_bounds_the_cost_with_hires_the_maximum_and_the_range(law):
    terms = {"match": 1, "cap": 2000, "unilateral": 100, "budget": 3000, "indexed": False}
    study = study_of(random_staff(2, each=6), plan={"abondement": terms}, format=2)
    result = perenne.run_study(study, law, ["cost"])
    for yearly in (result.cost, result.cost.open, result.cost.maximum):
        assert yearly.table["abondement"][:2].tolist() == [3000, 3000]
        assert yearly.table["abondement"].max() == 3000
    assert result.cost.open.table["abondement"][-1] == 3000 > result.cost.table["abondement"][-1]
    assert result.cost.range.table["high"].max() <= 3000 * 1.2
    assert any("budget cuts every match, from 2026" in n.sentence for n in result.law.notices)


@pytest.mark.parametrize(
    "change",
    [{"take_up": 1.0}, {"turnover": 0.3}, {"last_year": "whole"}, {"voluntary_amount": 900.0}],
)
def test_a_what_if_shares_a_budget_again(change, law):
    study = study_of(random_staff(3), plan={"abondement": {"match": 1, "budget": 2000}}, format=2)
    origin, other = (
        projection_of(study, law),
        evolve(study, assumptions=evolve(study.assumptions, **change)),
    )
    fresh = projection_of(other, law).contributions.abondement
    assert not np.allclose(origin.contributions.abondement, fresh)
    assert np.array_equal(origin.what_if(other).contributions.abondement, fresh)


def test_the_maximum_takes_all_rest_days_and_bonuses_that_are_matched(write, law):
    terms = """[plan.savings]
    interessement = { amount = 2200, invested = 0 }
    [plan.abondement]
    lines = [
      { applies_to = ["rest_days"], per_day = 50 },
      { applies_to = ["interessement"], match = 1 },
    ]"""
    most = section(law, perenne.read_study(written(write, terms)), "cost").maximum
    assert most.table["abondement"][0] == pytest.approx(4 * 500 + 0.903 * (3 * 2200 + 2500))


# It rises with pay, so it counts as pay, and its levies are rounded.
NOT_EXEMPT = {"lines": [{"when": {"pay": [50_000, inf]}, "match": 0.2}], "match": 0.1}


@pytest.mark.parametrize("seed", range(9))
def test_the_saving_needed_is_the_least_that_reaches_the_target(seed, law):
    plan = {"abondement": some_terms(random.Random(seed)) if seed else NOT_EXEMPT}
    study = study_of(some_staff(seed), {"replacement": 0.68}, plan, riskless=True, format=2)
    projection, table = projection_of(study, law), section(law, study, "employees").table
    rates = table["voluntary_rate_needed"]

    def replacement(rates):
        capital, yearly = np.empty(len(rates)), payments_at(projection, rates)[:, None]
        for rows, found in projection.kernel.capitals(
            yearly, projection.horizon, 0 * yearly[..., 0]
        ):
            capital[rows] = found[:, 0, 0]
        annuity = capital / projection.annuity_price / projection.pensions["final_salary"]
        return projection.mandatory_replacement + annuity

    assert (saves := rates > 0).any()
    assert (replacement(np.nan_to_num(rates))[rates >= 0] >= 0.68 - 1e-9).all()
    assert (replacement(np.maximum(np.nan_to_num(rates) - 2e-6, 0))[saves] < 0.68).all()


def test_a_search_on_saving_pays_in_what_the_study_does_and_leaves_it_as_it_was(law):
    plan = {"abondement": some_terms(random.Random(1)), "mandatory": {"employer_rate": 0.06}}
    study = study_of(some_staff(1), plan=plan, format=2)
    searched, plain = projection_of(study, law), projection_of(study, law)
    tried = payments_at(searched, study.saving_rates)
    assert plain.contributions.excess_charges.any()
    assert tried == pytest.approx(plain.contributions.total_paid_in)
    assert np.array_equal(searched.contributions.total_cost, plain.contributions.total_cost)
    assert searched.law.record() == plain.law.record()


def test_averages_take_the_assumptions_and_share_a_budget_in_every_rebuild(law):
    lines = [{"when": {"shift": [1, 2]}, "match": 3}, {"when": {"seniority": [0, inf]}, "match": 1}]
    settings = {
        "format": 2,
        "date": date(2026, 1, 1),
        "workforce": {"headcount": 200, "women": 0.5, "mean_age": 40, "mean_pay": 30_000},
        "assumptions": {"take_up": 0.5, "voluntary_rate": 0.01, "retirement_age": 67},
    }
    for budget, spent in ((10**6, 30_000), (9000, 9000)):
        plan = {
            "mandatory": {"employer_rate": 0.01, "base": "main_pay"},
            "abondement": {"lines": lines, "budget": budget},
        }
        result = perenne.run_study(
            perenne.read_study(settings | {"plan": plan}), law, ["cost", "averages"]
        )
        assert (result.cost.table["abondement"][0], result.cost.table["mandatory"][0]) == (
            spent,
            60_000,
        )
        assert {it.cost.first_year for it in result.averages.rebuilds} == {result.cost.first_year}
    assert any("Averages have no shift, main_pay" in warning for warning in result.warnings)


WHOLE = """\
[goal]
budget = 9000
replacement = 0.6
[plan.mandatory]
employer_rate = 0.01
employer_amount = { cadre = { pass = 0.005 } }
base = "main_pay"
seniority_months = { cadre = 0, non-cadre = 12 }
[plan.abondement]
match = 0.2
cap = { pass = 0.08 }
seed = 300
budget = 5000
indexed = false
lines = [
  { when = { age = [50, 60], pay = [0, { pass = 3 }] }, match = 1.5, floor = 99, shared_cap = 900 },
  { when.years_to_retirement = [0, 2], applies_to = ["rest_days"], per_day = 100 },
]"""


def test_a_whole_study_tells_the_plan_and_each_employees_own_rate(write, cli, tmp_path):
    file = written(write, WHOLE, STAFF)
    said = {
        "en": "For an age from 50 years to under 60 years and pay under 3 PASS: 150% of",
        "fr": "Pour un délai avant la retraite de moins de 2 ans : 100,00 € par jour de repos",
    }
    for lang, words in said.items():
        done = cli("study", file, "--out", lang, "--lang", lang, "--statements")
        assert done.status == 0, done.err
        assert words in (tmp_path / lang / "report.html").read_text().replace("\u00a0", " ")
    assert "Capital, saving 2.73%" in (tmp_path / "en/statements/id-B.html").read_text()

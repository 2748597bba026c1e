"""Faulty plans, likely slips, and the columns and categories that a plan names."""

import json
from math import inf

import attrs
import pytest

import perenne
from tests.agreements import STAFF, projected, written
from tests.support import HEADER


def lines(*more):
    """The first of `more` is on line 8 of the file."""
    listed = "".join(f"  {{ {line} }},\n" for line in more)
    return f"[plan.abondement]\nlines = [\n  {{ when.age = [60, inf], match = 1 }},\n{listed}]"


TOP_UP, MANDATORY = "[plan.abondement]\nmatch = 1\n", "[plan.mandatory]\nemployee_rate = 0.01\n"
FAULTS = [
    (lines("match = 1, floor = 600, cap = 500"), 8, "lines[2].floor", "above `cap`"),
    (lines("match = 1, floor = 600, shared_cap = 500"), 8, "lines[2].floor", "above `shared_cap`"),
    (lines("match = 1, floor = 600") + "\ncap = 500", 8, "lines[2].floor", "whole abondement"),
    (lines("match = 1, floor = 600, cap = { pass = 0.01 }"), 8, "lines[2].floor", "above `cap`"),
    (lines("floor = 100"), 8, "lines[2].floor", "nobody does"),
    (lines("when.age = [50, 40], match = 1"), 8, "when.age", "holds for nobody"),
    (lines("when.main_pay = [1, 1], match = 1"), 8, "when.main_pay", "holds for nobody"),
    (lines("when.pay = [{ pass = 2 }, 50000], match = 1"), 8, "when.pay", "holds for nobody"),
    (lines("when.age = [], match = 1"), 8, "when.age", "not a range"),
    (lines("when.age = [40], match = 1"), 8, "when.age", "not a range"),
    (lines("when.age = 40, match = 1"), 8, "when.age", "does not fit"),
    (lines("when.age = [nan, 40], match = 1"), 8, "when.age[1]", "does not fit"),
    (lines("when.age = [{ pass = 1 }, inf], match = 1"), 8, "when.age", "not an amount"),
    (lines("when.seniority = [120, inf], match = 1"), 8, "when.seniority", "nobody reaches"),
    (lines("when.seniority = [-5, 3], match = 1"), 8, "when.seniority", "negative"),
    (lines("when.senority = [5, inf], match = 1"), 8, "when.senority", "Use seniority"),
    (lines("when.hire_date = [5, inf], match = 1"), 8, "when.hire_date", "no column of numbers"),
    (lines("when.category = [0, 1], match = 1"), 8, "when.category", "Write `categories`"),
    (lines('applies_to = ["bonus"], match = 1'), 8, "applies_to[1]", '"rest_days"'),
    (lines("applies_to = [], match = 1"), 8, "applies_to", "is empty"),
    (lines("per_day = 100"), 8, "lines[2].per_day", 'Add "rest_days"'),
    (lines("match = 50"), 8, "lines[2].match", "Write 1.0"),
    (lines("match = 1, cap = -5"), 8, "lines[2].cap", "not between"),
    (lines("match = 1, cap = inf"), 8, "lines[2].cap", "does not fit"),
    (lines("match = 1, cap = 0.08"), 8, "lines[2].cap", "{ pass = 0.08 }"),
    (lines('match = 1, cap = "8% PASS"'), 8, "lines[2].cap", "{ pass = 0.08 }"),
    (lines('match = 1, cap = "8%"'), 8, "lines[2].cap", "does not fit"),
    (lines("match = 1, cap = { pass = 8 }"), 8, "lines[2].cap", "Write 0.08"),
    (lines("match = 1, budget = 5000"), 8, "lines[2].budget", "unknown key"),
    (
        lines("tiers = [{ up_to = 500, match = 1 }, { up_to = 200, match = 1 }]"),
        8,
        "tiers",
        "order",
    ),
    (
        TOP_UP + "tiers = [{ up_to = { pass = 0.1 }, match = 1 }, { up_to = 900, match = 1 }]",
        7,
        "tiers",
        "order",
    ),
    (TOP_UP + "per_day = 100", 7, "per_day", 'Add "rest_days"'),
    (TOP_UP + "floor = 600\ncap = 500", 7, "floor", "above `cap`"),
    (TOP_UP + "budget = 0.02", 7, "budget", "less than a euro"),
    (TOP_UP + "seed = { pass = -0.1 }", 7, "seed.pass", "not between"),
    (TOP_UP + 'categories = ["cadres"]', 7, "categories", "Use cadre"),
    (MANDATORY + "seniority_months = { cadr = 3 }", 7, "seniority_months", "nobody has"),
    (MANDATORY + "employer_amount = { ouvriers = 300 }", 7, "employer_amount", "nobody has"),
    (MANDATORY + "employer_amount = 0.02", 7, "employer_amount", "less than a euro"),
    (MANDATORY + "employee_amount = { cadre = -1 }", 7, "employee_amount.cadre", "not between"),
    (MANDATORY + 'base = "mainpai"', 7, "base", "Use main_pay"),
]


@pytest.mark.parametrize(("terms", "line", "key", "words"), FAULTS)
def test_a_faulty_plan_is_refused_with_its_line(terms, line, key, words, write, law):
    with pytest.raises(perenne.InputError) as caught:
        projected(written(write, terms), law)
    (problem,) = caught.value.problems
    assert (problem.line, problem.file[-10:]) == (line, "study.toml")
    assert problem.field.endswith(key)
    assert problem.remedy
    assert words in str(problem)


def said(write, terms, staff=STAFF):
    return [str(notice) for notice in perenne.read_study(written(write, terms, staff)).notices]


@pytest.mark.parametrize(
    ("terms", "warning"),
    [
        (lines("when.age = [62, 64], match = 2"), "Line 2 of the abondement is never reached"),
        (lines("when.age = [0, 60], match = 2", "when.pay = [0, 30000], match = 3"), "Line 3 of"),
        (lines("match = 2") + "\nmatch = 1", "own rates are never reached"),
        (
            lines(
                "when.pay = [0, { pass = 2 }], match = 2",
                "when.pay = [{ pass = 1 }, { pass = 2 }], match = 3",
            ),
            "Line 3 of",
        ),
        (lines("cap = 500"), "Line 2 of the abondement has no match"),
        (lines("when.main_pay = [1, 2], match = 1"), "fits nobody"),
        (lines('applies_to = ["ppv"], match = 1'), "matches ppv"),
        (TOP_UP + "cap = 0.08", "cap is 0.08 euros"),
        (lines("when.age = [30, 59], match = 2"), "holds age from 59 to 60"),
        (lines("when.age = [30, 59], match = 2", "match = 1"), "End it at 60"),
        (lines("when.age = [30, 60], match = 2", "when.age = [0, 29], match = 1"), "29 to 30"),
        (lines("when.age = [30, 59], match = 2", "when.age = [0, 60], match = 1"), None),
        (lines("when.pay = [0, 2500], match = 2"), "a pay of 2500 euros a year"),
        (lines("when.pay = [0, { pass = 2 }], match = 2"), None),
        (TOP_UP + "cap = 2000\nbudget = 500", "for the whole company"),
        (TOP_UP + "cap = 2000\nbudget = 2000", None),
        (lines("when.age = [55, 64], match = 2"), None),
        (lines('when.age = [62, 64], applies_to = ["voluntary", "rest_days"], match = 2'), None),
        (lines("when = { age = [0, 60], seniority = [1, inf] }, match = 2", "match = 1"), None),
    ],
)
def test_a_likely_slip_gets_a_warning(terms, warning, write):
    found = [text for text in said(write, terms) if "abondement" in text]
    assert [warning in text for text in found] == [True] * bool(warning)


def census(heading, *cells):
    rows = (f"p{n};1980-01-01;F;cadre;40000;{cell}" for n, cell in enumerate(cells))
    return "\n".join([f"{HEADER.replace(',', ';')};{heading}", *rows])


def test_a_gap_between_ranges_of_a_column_counts_if_someone_is_in_it(write):
    terms = lines("when.niveau = [1, 3], match = 1", "when.niveau = [4, 7], match = 2")
    assert said(write, terms, census("Niveau", "1", "5")) == []
    assert "niveau from 3 to 4" in said(write, terms, census("Niveau", "1", "3", "5"))[0]


def test_a_rate_in_a_column_of_euros_gets_a_warning(write):
    (warning,) = said(write, TOP_UP, census("Versement volontaire", "0,02", "0", "600"))
    assert warning.endswith("not a rate. Concerns: p0.")
    assert said(write, TOP_UP, census("Jours CET versés", "0,5")) == []


def test_a_flag_may_be_in_words_and_a_blank_is_not_zero(write, law):
    terms = lines(
        "when.poste = [1, 2], match = 1, cap = 200", "when.poste = [0, 1], match = 1, cap = 100"
    )
    staff = census("Posté", "oui", "0", "", "1,0")
    assert projected(written(write, terms, staff), law).contributions.abondement[:, 0].tolist() == [
        200,
        100,
        0,
        200,
    ]
    (warning,) = said(write, terms, staff)
    assert warning.endswith("a blank is not 0. Concerns: p2.")


@pytest.mark.parametrize(
    ("name", "heading"),
    [
        ("main_pay", "Main pay"),
        ("base_pay", "Salaire de base"),
        ("salaire_de_base", "Salaire de base"),
    ],
)
def test_the_base_is_read_beside_pay_without_a_warning(name, heading, write, law):
    terms, staff = (
        f'[plan.mandatory]\nemployer_rate = 0.01\nbase = "{name}"',
        census(heading, "36 000,00 €"),
    )
    assert projected(written(write, terms, staff), law).contributions.mandatory_employer[
        0, 0
    ] == pytest.approx(360)
    assert said(write, terms, staff) == []
    assert "check that it is for a year" in said(write, terms, census(heading, "3000"))[0]


@pytest.mark.parametrize(
    ("terms", "staff", "words"),
    [
        (
            MANDATORY + 'base = "main_pay"',
            census("main_pay", "100", ""),
            "main_pay: is missing for p1",
        ),
        (
            MANDATORY + 'base = "main_pay"',
            census("main_pay", "100", "abc"),
            "line 3, main_pay: 'abc'",
        ),
        (MANDATORY + 'base = "main_pay"', census("main_pay", "-100"), "is not an amount for p0"),
        (lines("when.anciennete = [5, inf], match = 1"), census("Ancienneté", "7"), "seniority"),
        ("", census("payment_voluntary", "-100"), "line 2, payment_voluntary"),
        (lines("when.seniority = [5, inf], match = 1"), census("children", "1"), "line 8"),
        (
            lines("when.seniority = [5, inf], match = 1"),
            census("hire_date", "2020-01-01", ""),
            "is missing for p1",
        ),
    ],
)
def test_a_figure_that_the_plan_needs_is_not_guessed(terms, staff, words, write):
    with pytest.raises(perenne.InputError) as caught:
        said(write, terms, staff)
    assert words in str(caught.value)


def test_a_column_that_the_plan_names_keeps_its_usual_meaning(write, law):
    terms = lines(
        "when = { enfants = [3, inf], part_time = [0, 1], grade = [2, 5] }, match = 1, cap = 90"
    )
    terms += '\n[reading]\ncolumns.grade = "Échelon"'
    staff = census("Enfants;part_time;Échelon", "3;non;2", "2;non;2", "3;non;5")
    projection = projected(written(write, terms, staff), law)
    assert projection.contributions.abondement[:, 0].tolist() == [90, 0, 0]
    assert projection.study.workforce.facts["children"].tolist() == [3, 2, 3]


def test_a_plan_may_make_a_category_of_supervisors(write, law):
    staff = f"{HEADER}\n" + "".join(
        f"p{n},1980-01-01,F,{word},40000\n"
        for n, word in enumerate(["Maîtrise", "ouvrier", "cadre"])
    )
    terms = "[plan.mandatory]\nemployer_rate = { non-cadre = 0.01, maitrise = 0.02, cadre = 0.03 }"
    projection = projected(written(write, terms, staff), law)
    assert projection.contributions.mandatory_employer[:, 0].tolist() == [800, 400, 1200]
    assert projection.study.workforce.status.tolist() == ["non-cadre", "non-cadre", "cadre"]
    unnamed = perenne.read_study(written(write, "", staff))
    assert unnamed.workforce.category.tolist() == ["non-cadre", "non-cadre", "cadre"]


def test_lines_are_the_same_as_objects_as_a_dict_and_in_json(write):
    line = perenne.Line({"age": (60, inf)}, match=1, cap=perenne.InPass(0.08))
    terms = perenne.Abondement(lines=[line])
    staff = perenne.read_study(written(write, "")).workforce
    text = '{"lines": [{"when": {"age": [60, "inf"]}, "match": 1, "cap": {"pass": 0.08}}]}'
    for given in (json.loads(text), attrs.asdict(terms)):
        settings = {"date": "2026-01-01", "plan": {"abondement": given}}
        assert perenne.read_study(settings, staff).plan.abondement == terms

"""Duties that no study can check are listed, and only for the companies that they concern."""

from datetime import date

import pytest

import perenne
from tests.companies import one_person
from tests.support import KNOWN_ON

MANDATORY, TOP_UP = {"mandatory": {"employer_rate": 0.01}}, {"abondement": {"match": 1}}
PARTICIPATION = {"savings": {"participation": {"amount": 500}}}
UNILATERAL = {"setup": {"instrument": "unilateral"}}
TWO = perenne.Workforce.of(
    perenne.Employee(name, date(1980, 1, 1), "F", name, 50_000) for name in ("cadre", "non-cadre")
)


def items(law, plan=None, staff=None, on=date(2026, 1, 1), **employer):
    settings = {"date": on, "employer": {"headcount": 30} | employer, "plan": plan or {}}
    study = perenne.read_study(settings, staff or one_person(50_000))
    found = perenne.check_study(study, law).compliance.checklist
    return {item.rule.removeprefix("per.checklist."): item for item in found}


def flat(**facts):
    return {"plan": {"mandatory": {"employee_amount": 900}}, "staff": one_person(9000, **facts)}


def director(headcount, **facts):
    return {"plan": TOP_UP, "staff": one_person(2e5, "dirigeant", **facts), "headcount": headcount}


@pytest.mark.parametrize(
    ("name", "article", "concerned", "others"),
    [
        ("branch", "L2253-1", {}, [{"idcc": 1486}]),
        (
            "cadres",
            "R242-1-1",
            {"plan": {"mandatory": {"employer_rate": {"cadre": 0.02}}}, "staff": TWO},
            [{"plan": MANDATORY, "staff": TWO}],
        ),
        ("enrolment", "R242-1-6", {"plan": MANDATORY}, [{"plan": TOP_UP}]),
        (
            "opt_out_requests",
            "L133-4-8",
            {"plan": MANDATORY | {"setup": {"opt_outs": ["part-time"]}}},
            [{"plan": MANDATORY}],
        ),
        (
            "own_share",
            "L224-25",
            {"plan": {"mandatory": {"employee_rate": 0.01}} | UNILATERAL},
            [{"plan": MANDATORY | UNILATERAL}],
        ),
        ("low_pay", "R242-1-4", flat(working_time=0.4), [flat(working_time=1.0)]),
        ("suspended_contracts", "2021/127", {"plan": MANDATORY}, [{"plan": TOP_UP}]),
        ("absences", "D3324-11", {"plan": PARTICIPATION}, [{}]),
        (
            "seniority",
            "L3342-1",
            {"plan": {"abondement": {"match": 1, "seniority_months": 3}}},
            [{"plan": TOP_UP}],
        ),
        ("officers", "L3332-2", director(250), [director(249), director(250, officer=0)]),
        (
            "officers",
            "L3324-2",
            director(250) | {"plan": PARTICIPATION},
            [director(250) | {"plan": {}}],
        ),
        (
            "own_cap",
            "D3334-3-2",
            {"plan": {"abondement": {"match": 1, "cap": 900, "seed": 300}}},
            [{"plan": {"abondement": {"match": 1, key: 300}}} for key in ("cap", "unilateral")],
        ),
        ("filing", "L3332-27", {"plan": TOP_UP}, [{"plan": TOP_UP | {"setup": {"filed": True}}}]),
        (
            "value_sharing",
            "2023-1107",
            {"headcount": 11},
            [
                *({"headcount": size} for size in (10, 50)),
                {"plan": TOP_UP},
                {"has_profit_sharing": True},
                {"on": date(2024, 12, 31)},
            ],
        ),
        (
            "participation",
            "L3322-2",
            {"headcount": 50},
            [
                {"headcount": 49},
                {"headcount": 50, "earlier_headcounts": [50, 49]},
                {"headcount": 50, "plan": PARTICIPATION},
            ],
        ),
        ("default_payment", "L224-20", {"plan": PARTICIPATION}, [{}]),
        (
            "exceptional_profits",
            "L3346-1",
            {"headcount": 50},
            [{}, {"headcount": 50, "has_representatives": False}],
        ),
        ("negotiation", "L3334-3", {}, [{"plan": {"setup": {"instrument": "union-agreement"}}}]),
    ],
)
def test_an_item_is_shown_to_those_it_concerns(law, name, article, concerned, others):
    assert article in items(law, **concerned)[name].reference
    assert [terms for terms in others if name in items(law, **terms)] == []


ITEM = """
[per.checklist.council]
title = "Le CSE est consulté."
title_en = "The works council is consulted."
unit = "names"
values = [{{ from = 2026-01-01, value = ["{}", "staff >= 20"], reference = "Note interne" }}]
"""


def test_a_ruleset_adds_an_item_and_a_misspelt_condition_is_refused(write):
    def law(condition):
        folder = write("own/rules.toml", ITEM.format(condition)).parent
        return perenne.load_law(date.fromisoformat(KNOWN_ON), rules=[folder])

    own = law("no abondement")
    assert items(own)["council"].message == "The works council is consulted."
    assert "council" not in items(own, headcount=19) | items(own, on=date(2025, 1, 1))
    with pytest.raises(perenne.LawError, match=r"council: there is no condition 'abondment'"):
        items(law("abondment"))

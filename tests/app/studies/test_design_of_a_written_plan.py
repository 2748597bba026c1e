"""A design says what it takes from the plan as written, and why it may advise no rate."""

import pytest

import perenne
from perenne.reports.chapters.design import chapter
from perenne.wording.language import Language
from tests.agreements import written

BY_AGE = 'plan.mandatory = { employer_rate = 0.01, criteria = ["age"] }\n'


@pytest.fixture
def advised(write, law):
    def run(terms, goal=""):
        file = written(write, f"{terms}\n[goal]\nbudget = 3000\n{goal}")
        return perenne.run_study(perenne.read_study(file), law, ["design"])

    return run


def said(result):
    return " ".join(n.sentence for n in (result.design.decided_by, *result.design.notes))


@pytest.mark.parametrize(
    "goal", ["", "max_abondement = 0", "min_rate = 0.01", "by_category = true", "max_rate = 0"]
)
def test_a_rate_that_would_not_be_exempt_is_left_out_for_its_true_reason(goal, advised):
    """CSS R242-1-1: a category may not be defined by age."""
    result = advised(BY_AGE, goal)
    assert not any(result.design.rates.values())
    assert said(result).count("Categories may not be defined by age") == 1
    assert "envelope" not in said(result)
    assert "Corriger ce point" in str(chapter(result, Language("fr")))


@pytest.mark.parametrize(
    ("terms", "goal", "cause"),
    [
        (BY_AGE, "within_envelope = false\nmax_abondement = 0", "defined by age"),
        ("plan.setup.filed = false", "max_rate = 0", "not filed"),
    ],
)
def test_a_design_that_is_costed_as_pay_says_why(terms, goal, cause, advised):
    result = advised(terms, goal)
    assert result.design.first_year_cost > 1.3 * 3000
    assert cause in said(result)
    assert "envelope" not in said(result)


def test_a_rate_on_a_narrower_base_is_not_called_a_share_of_pay(advised):
    result = advised('plan.mandatory.base = "main_pay"', "max_abondement = 0")
    assert result.design.rates["cadre"] == pytest.approx(3000 / 209_000, abs=1e-7)
    assert "main_pay" in said(result)
    shown = chapter(result, Language("en"))
    assert "1.435% of the plan’s base" in shown.blocks[0].text
    assert "of pay," not in shown.card.caption


@pytest.mark.parametrize(
    ("terms", "words", "is_said"),
    [
        ("abondement = { match = 1, indexed = false }", "rises with the PASS", True),
        ("abondement = { match = 1 }", "rises with the PASS", False),
        ("mandatory = { employer_rate.cadre = 0.01, employee_rate = 0.01 }", "brings non-c", True),
        ("mandatory = { employer_rate.cadre = 0.01 }", "brings", False),
    ],
)
def test_what_a_design_changes_besides_its_figures_is_said(terms, words, is_said, advised):
    assert (words in said(advised(f"plan.{terms}", "max_rate = 0"))) == is_said

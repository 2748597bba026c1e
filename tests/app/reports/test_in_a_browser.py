import re

import pytest

import perenne
from perenne.reports.page import render_report
from perenne.reports.statements import statement_files
from tests.companies import one_person, study_of

_SPILLS = """[...document.querySelectorAll("svg text, td, th, .figure")].filter(element => {
    const box = element.getBoundingClientRect();
    return box.left < -1 || box.right > document.documentElement.clientWidth + 1;
}).map(element => element.textContent)"""
_A4_TEXT_WIDTH = 680  # 180 mm


@pytest.mark.parametrize("lang", ["fr", "en"])
def test_the_report_opens_with_no_error_and_fetches_nothing(full, tmp_path, tab, lang):
    file = tmp_path / "report.html"
    file.write_text(render_report(full, lang), "utf-8")
    tab.page.goto(file.as_uri())
    assert tab.page.inner_text("h1") == "Ateliers <b>Martin</b> & fils"
    cards = [card.bounding_box() for card in tab.page.query_selector_all(".card")]
    assert len(cards) == 4
    assert max(card["y"] + card["height"] for card in cards) < tab.page.viewport_size["height"]
    tab.page.emulate_media(media="print")
    tab.page.set_viewport_size({"width": _A4_TEXT_WIDTH, "height": 1000})
    assert tab.page.evaluate(_SPILLS) == []
    assert (tab.errors, tab.requests) == ([], [file.as_uri()])


@pytest.mark.parametrize("lang", ["fr", "en"])
def test_a_statement_prints_on_one_page(law, tab, lang):
    # The longest kind: part time, savings already held, a match on bonuses within a budget, and a
    # target above the tax envelope.
    facts = {"working_time": 0.8, "balance_mandatory": 1000}
    terms = {"match": 1, "cap": 800, "budget": 9000, "applies_to": ["voluntary", "participation"]}
    savings = {"participation": {"amount": 500}}
    plan = {"mandatory": {"employer_rate": 0.02}, "abondement": terms, "savings": savings}
    study = study_of(one_person(90_000, **facts), {"replacement": 0.7}, plan, format=2)
    result = perenne.run_study(study, law, ["employees", "savings"])
    (statement,) = statement_files(result, lang).values()
    tab.page.set_content(statement().decode())
    pdf = tab.page.pdf(prefer_css_page_size=True)
    assert len(re.findall(rb"/Type /Page\b", pdf)) == 1
    assert (tab.errors, tab.requests) == ([], [])

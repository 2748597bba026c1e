import re
from html import unescape
from itertools import pairwise

import numpy as np
import pytest
from attrs import evolve
from hypothesis import given
from hypothesis import strategies as st

import perenne
from perenne.reports.groups import periods, pooled, runs
from perenne.reports.page import CHAPTERS, render_report
from perenne.studies.run import SECTIONS
from tests.support import HEADER


def text_of(page):
    return " ".join(unescape(re.sub(r"<style>.*</style>|<[^>]*>", " ", page, flags=re.S)).split())


def chapter_of(page, name):
    return re.search(rf'<section id="{name}">.*?</section>', page, re.S)[0]


def run(write, law, people, more="", only=("cost", "employees")):
    write("s.csv", "\n".join([HEADER, *(f"p{n},{line}" for n, line in enumerate(people))]))
    text = f'date = 2026-01-01\ncensus = "s.csv"\n{more}\n[assumptions]\nscenarios = 20'
    return perenne.run_study(perenne.read_study(write("s.toml", text)), law, only)


def test_every_section_has_a_chapter_that_stands_alone(full):
    assert set(SECTIONS) <= set(CHAPTERS)
    for name, section in full.sections.items():
        page = render_report(evolve(full, sections={name: section}))
        assert re.findall('<section id="(.*?)"', page) == ["staff", name, "basis", "law"]


def test_the_first_screen_gives_the_cost_of_a_plain_calculation(write, law):
    # 2% of twenty salaries of 50,000, and a forfait social of 20% on that.
    people = [f"19{70 + n}-01-01,F,cadre,50000" for n in range(20)]
    result = run(write, law, people, "[plan.mandatory]\nemployer_rate = 0.02")
    text = text_of(render_report(result, "en"))
    assert "€24k in the first year, charges included 2.4% of payroll, or €1,200 for each" in text
    assert "estimates, not guarantees" in text
    assert "Charges on the excess" not in text


def test_findings_the_excess_and_liabilities_are_shown(full):
    text = text_of(render_report(full))
    for words in (
        "L’abondement vaut 350 % du versement ; le maximum est de 300 %. Le ramener à 300 %.",
        "L’épargne est réallouée tous les 12 mois ; le maximum est de 6 mois.",
        "L’acte de mise en place du plan n’est pas précisé.",
        "Conforme, mais un avantage est perdu",
        "Charges sur l’excédent",
        "Indemnités de fin de carrière",
    ):
        assert words in text
    obligation = full.sections["liabilities"].promises["ifc"].figures["obligation"]
    assert f"Engagement {obligation:,.0f} €".replace(",", " ") in text


def test_the_bundled_grid_is_drawn_against_the_floors_of_the_2019_arrete(full):
    floors = [f for f in full.compliance.floors if f.grid == "equilibre"]
    assert [(f.above, f.minimum) for f in floors] == [(10, 0), (5, 0.2), (2, 0.5), (0, 0.7)]
    assert [f.held for f in floors] == pytest.approx([0.1, 0.3, 0.6, 0.8])  # the euro fund


def test_two_dirigeants_show_nowhere(full):
    page = render_report(full, "en")
    text = text_of(page)
    assert "DEMO-" not in page
    assert "<td>dirigeant</td>" not in page
    assert ">dirigeant</text>" not in page
    assert "Worst-served" not in text
    assert f"{full.sections['design'].to_data()['worst_replacement']:.1%}" not in text_of(
        chapter_of(page, "design")
    )
    vested = full.sections["liabilities"].promises["vested_plan"].figures
    assert f"{vested['premium']:,.0f}" not in text
    personal = [finding for finding in full.compliance.findings if finding.people]
    assert personal
    assert not any(f"{finding.found:,.2f}" in text for finding in personal)


def test_a_study_of_four_people_shows_no_figure_of_theirs(write, law):
    result = run(write, law, ["1980-01-01,F,cadre,54321"] * 4, only=None)
    page = render_report(result, "en")
    assert re.findall('<section id="(.*?)"', page) == ["staff", "compliance", "basis", "law"]
    assert "54,321" not in page
    assert "fewer than five people, so costs" in page


def test_a_plan_for_one_person_shows_no_cost(write, law):
    people = ["1980-01-01,F,cadre,50000"] * 10 + ["1970-01-01,M,dirigeant,123400"]
    result = run(write, law, people, "[plan.mandatory]\nemployer_rate = { dirigeant = 0.05 }")
    assert result.cost.table["mandatory"][0] == 6170
    assert not re.search("6,170|Mean pay", render_report(result, "en"))


def test_the_pyramid_joins_ages_and_sexes_that_are_too_few(write, law):
    people = ["1990-06-01,M,cadre,40000"] * 7 + ["1970-06-01,M,cadre,40000"] * 5
    people += ["2003-06-01,F,cadre,40000"]
    chart = chapter_of(render_report(run(write, law, people, only=["cost"]), "en"), "staff")
    assert re.findall('class="name end">(.*?)<', chart) == ["40 and over", "Under 40"]
    assert re.findall('class="on-navy middle">(.*?)<', chart) == ["5", "8"]
    assert "Women" not in chart


def test_the_report_stays_small_with_many_people_and_categories(write, law):
    people = [f"19{65 + n % 35}-03-01,{'FM'[n % 2]},c{n % 200},30000,cadre" for n in range(2000)]
    write(
        "s.csv",
        "\n".join([f"{HEADER},pension_status", *(f"p{n},{p}" for n, p in enumerate(people))]),
    )
    study = perenne.read_study(write("s.toml", 'census = "s.csv"\n[assumptions]\nscenarios = 10'))
    assert len(render_report(perenne.run_study(study, law, ["cost", "employees"]))) < 80_000


def test_a_study_from_averages_says_so_first(write, law):
    text = "[workforce]\nheadcount = 30\nmean_age = 42\nmean_pay = 35000\nwomen = 0.5"
    study = perenne.read_study(write("s.toml", text))
    page = render_report(perenne.run_study(study, law, ["cost", "averages"]), "en")
    assert page.index("rebuilt from averages") < page.index('class="cards"')
    assert chapter_of(page, "averages").count("Ages ") == 4


@given(st.lists(st.integers(1, 9), min_size=1, max_size=30))
def test_pooling_keeps_everyone_in_groups_of_five(sizes):
    sizes = {f"c{n}": size for n, size in enumerate(sizes)}
    groups = pooled(sizes)
    assert all(sum(sizes[name] for name in names) >= 5 for names in groups.values())
    pooled_names = sorted(name for names in groups.values() for name in names)
    assert pooled_names == (sorted(sizes) if sum(sizes.values()) >= 5 else [])


def test_a_lone_category_joins_the_smallest_other():
    assert pooled({"a": 50, "b": 8, "c": 1}) == {"a": ["a"], "b + c": ["c", "b"]}


@given(st.lists(st.tuples(st.integers(0, 7), st.integers(0, 7)), max_size=12))
def test_no_bar_holds_one_to_four_people(counts):
    counts = np.array([*counts, (5, 5)])
    found = runs(counts)
    assert [row for run in found for row in run] == list(range(len(counts)))
    assert not any(0 < count < 5 for run in found for count in counts[run].sum(axis=0))


@given(st.lists(st.integers(0, 7), max_size=20), st.integers(5, 9))
def test_five_people_leave_between_two_periods_of_cost(leavers, stayers):
    leavers = np.array([*leavers, stayers])
    found = periods(leavers[::-1].cumsum()[::-1].astype(float))
    if leavers[:-1].sum() >= 5:
        assert [year for period in found for year in period] == list(range(len(leavers)))
    assert found[0] == range(1)
    # Those who count differently in two periods leave within them, before the last year.
    for earlier, later in pairwise(found):
        moved = leavers[earlier.start : later.stop - 1].sum()
        assert moved == 0 or moved >= 5


def test_the_late_years_of_a_last_employee_are_joined_with_earlier_ones():
    assert periods(np.array([16.0, 11, 6, 1, 1, 1])) == [range(1), range(1, 2), range(2, 6)]

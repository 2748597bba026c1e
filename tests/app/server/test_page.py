"""The web page, in Chromium, against the real server."""

import re

import openpyxl
import pytest
from playwright.sync_api import expect

from tests.serving import serving
from tests.support import HEADER

PAYROLL = "Matricule;Naissance;Sexe;Statut;Salaire\n" + "".join(
    f"{n};01/02/1970;F;ETAM;2500\n" for n in range(1, 6)
)
DROP = """([name, text]) => {
    const dataTransfer = new DataTransfer();
    dataTransfer.items.add(new File([text], name));
    const drop = new DragEvent("drop", { dataTransfer, bubbles: true, cancelable: true });
    document.getElementById("drop").dispatchEvent(drop);
}"""

expect.set_options(timeout=30_000)


@pytest.fixture
def visit(tab, http):
    def visit(address, server=http):
        tab.page.goto(f"{server.base_url}/{address}")
        return tab.page

    yield visit
    assert [url for url in tab.requests if not re.match(r"(blob:)?http://127\.0\.0\.1:", url)] == []
    assert [error for error in tab.errors if "status of 4" not in error] == []


def beside(page, name):
    """The error that is tied to a field, as a screen reader finds it."""
    expect(page.locator(f"#{name}")).to_have_attribute("aria-invalid", "true")
    return page.locator("#" + page.get_attribute(f"#{name}", "aria-describedby").split()[-1])


def tab_to(page, selector):
    for _ in range(80):
        if page.evaluate("selector => document.activeElement.matches(selector)", selector):
            return
        page.keyboard.press("Tab")
    pytest.fail(f"Tab never reaches {selector}")


def test_a_dropped_census_is_mended_then_studied_and_its_workbook_downloaded(visit, tmp_path):
    page = visit("?lang=fr")
    page.evaluate(DROP, ["<i>paie.csv", PAYROLL])
    expect(beside(page, "census")).to_contain_text(
        "<i>paie.csv, Salaire : salaire mensuel ou annuel"
    )
    page.get_by_label("Cotisation employeur").fill("beaucoup")
    page.keyboard.press("Enter")
    expect(beside(page, "plan-mandatory-employer_rate")).to_have_text("Saisissez un nombre.")
    expect(beside(page, "census")).to_contain_text("'ETAM' : cadre ou non-cadre")
    page.get_by_label("Période du salaire").select_option("monthly")
    page.get_by_label("Catégories").fill("ETAM = non-cadre")
    page.get_by_label("Cotisation employeur").fill("1,5")
    expect(page.locator("#census-summary")).to_contain_text("effectif de 5")
    expect(page.locator("#census-summary")).to_contain_text("remplir « Mois payés par an »")
    page.get_by_text("Hypothèses").click()
    page.get_by_label("Scénarios").fill("20")
    page.get_by_role("button", name="Lancer l’étude").click()

    # 1.5% of twelve months of 12,500 euros.
    report = page.frame_locator("#report").locator("html")
    expect(report).to_have_attribute("lang", "fr")
    expect(report).to_contain_text(re.compile(r"2\s250"))
    with page.expect_download() as download:
        page.get_by_role("button", name="Télécharger le classeur").click()
    download.value.save_as(tmp_path / download.value.suggested_filename)
    book = openpyxl.load_workbook(tmp_path / "results.xlsx")
    assert 2250 in [cell for sheet in book for row in sheet.values for cell in row]

    page.get_by_role("button", name="English").click()
    expect(report).to_contain_text("2,250")
    expect(page.locator("#census-summary")).to_contain_text("fill in “Months paid a year”")
    expect(page.locator("#stale")).to_be_hidden()
    page.get_by_label("Employer’s rate").fill("2")
    expect(page.get_by_text("The form has changed")).to_be_visible()


def test_averages_and_a_budget_by_keyboard_alone(visit):
    page = visit("?lang=en")
    tab_to(page, "[name=source]")
    page.keyboard.press("ArrowRight")
    typed = {
        "workforce-categories-cadre-headcount": "5",
        "workforce-categories-cadre-mean_age": "55",
        "workforce-categories-cadre-mean_pay": "50.000",
        "workforce-women": "40",
        "goal-budget": "7 654",
    }
    for name, text in typed.items():
        tab_to(page, f"#{name}")
        page.keyboard.type(text)
    tab_to(page, "summary[data-en=Assumptions]")
    page.keyboard.press("Enter")
    tab_to(page, "#assumptions-scenarios")
    page.keyboard.type("20000\n")

    # The page finds the first fault, and the server the second. Each takes the focus.
    for name, words, mended in (
        ("workforce-categories-cadre-mean_pay", "Write thousands with a space", "50 000"),
        ("assumptions-scenarios", "limit of 10,000 scenarios", "20"),
    ):
        expect(beside(page, name)).to_contain_text(words)
        expect(page.locator(f"#{name}")).to_be_focused()
        page.keyboard.press("Control+A")
        page.keyboard.type(f"{mended}\n")
    expect(page.get_by_role("heading", name="The report")).to_be_focused()
    expect(page.frame_locator("#report").locator("body")).to_contain_text("7,654")
    page.keyboard.press("Tab")
    expect(page.get_by_role("button", name="Download the workbook")).to_be_focused()


def test_the_commonest_faults_of_a_file_are_told_in_french(visit):
    page = visit("?lang=fr")
    faults = {
        "id,birth_date,sex,category,x\n1,1980-01-01,F,cadre,3": "colonne introuvable : salary.",
        f"{HEADER}\n1,31/02/1980,F,cadre,30000": "ligne 2, birth_date : '31/02/1980' n’est pas",
        f"{HEADER}\n1,1980-01-01,X,cadre,30000": "'X' n’est pas un sexe",
        f"{HEADER}\n1,1980-01-01,F,cadre,abc": "'abc' n’est pas un nombre",
        f"{HEADER}\n1,1980-01-01,F,cadre,": "cellule vide",
        f"{HEADER}\n1,1980-01-01,F,cadre,21.518": "décimales ou milliers",
        f"{HEADER}" + "\n1,1980-01-01,F,cadre,30000" * 2: "figure aussi à la ligne 2",
        "S10.G00.00.001,'x'\n": "aucune déclaration",
    }
    for text, words in faults.items():
        file = {"name": "paie.txt", "mimeType": "text/plain", "buffer": text.encode()}
        page.set_input_files("#census", file)
        expect(beside(page, "census")).to_contain_text(words)


def test_rules_are_browsed_at_any_date_and_under_any_law(visit):
    page = visit("?lang=en")
    tab_to(page, "[href='#rules']")
    page.keyboard.press("Enter")
    expect(page.get_by_role("heading", name="Browse the rules")).to_be_focused()
    page.get_by_label("Words to find").fill("social_security.pass")
    page.get_by_label("In force on").fill("2019-06-01")
    row = page.locator("#rules-rows tr", has=page.get_by_text("social_security.pass", exact=True))
    expect(row).to_contain_text(re.compile(r"40,524.*01/01/2019.*Arrêté"))
    page.set_viewport_size({"width": 360, "height": 800})
    reference = row.get_by_text("Arrêté").bounding_box()
    assert reference["x"] + reference["width"] <= 360
    row.get_by_role("button").press("Enter")
    expect(page.locator(".past", has_text="01/01/2024")).to_contain_text("46,368")

    page.get_by_label("In force on").fill("2026-10-01")
    page.get_by_label("Words to find").fill("cnav.age.legal")
    page.keyboard.press("Enter")
    row = page.locator("#rules-rows tr", has=page.get_by_text("cnav.age.legal", exact=True))
    expect(row).to_contain_text("suspension-2026")
    page.get_by_text("Law applied").click()
    page.get_by_label("suspension-2026").uncheck()
    expect(row).to_contain_text("reform-2023")
    row.get_by_text("Table by birth date").click()
    expect(row).to_contain_text("63 years 3 months")


def test_the_page_asks_for_the_token_of_a_server_that_has_one(visit):
    with serving(token="a-token-for-the-tests") as guarded:
        page = visit("?lang=en#rules", guarded)
        expect(page.get_by_label("Access token")).to_be_focused()
        page.keyboard.type("wrong\n")
        expect(beside(page, "token")).to_have_text("This token is refused.")
        page.get_by_label("Access token").fill("a-token-for-the-tests")
        page.keyboard.press("Enter")
        expect(page.locator("#rules-status")).to_contain_text("Rules on 21/12/2026")

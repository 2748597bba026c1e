import ast
import re
from datetime import date
from string import Formatter

import pytest

import perenne
from perenne.core.notices import Notice
from perenne.reports.page import render_report
from perenne.studies.inputs.defaults import assumed, bundled
from perenne.wording.language import Language, french_notices, wording
from tests.support import ROOT

FRENCH = french_notices()
ENGLISH_WORDS = re.compile(
    r"\b(the|and|of|is|are|for|with|to|from|by|not|which|board|average|rate|published|amount)\b",
    re.I,
)
_COMPUTING = ("app/readers", "app/studies", "core", "regimes", "plugins")


def templates():
    """Texts handed to a warning or a phrase, and whole sentences kept under a name for one."""
    found = set()
    for path in (path for folder in _COMPUTING for path in (ROOT / folder).rglob("*.py")):
        for node in ast.walk(ast.parse(path.read_text("utf-8"))):
            if isinstance(node, ast.Call):
                name = getattr(node.func, "attr", getattr(node.func, "id", ""))
                if name in ("warn", "Notice", "phrase") or _is_a_note(node):
                    found.update(_texts(node.args))
                elif ast.unparse(node.func) == "audit.note":
                    found.update(_texts(node.args[2:4]))
            elif isinstance(node, ast.Dict) or _is_kept(node):
                texts = _texts(node.keys if isinstance(node, ast.Dict) else [node.value])
                found.update(text for text in texts if " " in text and text.endswith("."))
            if isinstance(node, ast.Assign) and ast.unparse(node.targets[0]) == "needs":
                found.update(_texts([node.value]))
            if isinstance(node, ast.Assign) and path.parent.name in ("checks", "conditions"):
                found.update(_worded(node))
    return found


def _is_a_note(call):
    return ast.unparse(call.func).endswith("law.note")


def _worded(node):
    """The messages and remedies of findings."""
    names, values = (getattr(side, "elts", [side]) for side in (node.targets[0], node.value))
    named = zip(map(ast.unparse, names), values, strict=False)
    return _texts(value for name, value in named if name in ("message", "remedy"))


def _is_kept(node):
    """A `sentence` is a step of --explain, which no report shows."""
    return isinstance(node, ast.Assign) and ast.unparse(node.targets[0]) != "sentence"


def _texts(nodes):
    return [n.value for n in nodes if isinstance(n, ast.Constant) and isinstance(n.value, str)]


def fields(template):
    return {name for _, name, _, _ in Formatter().parse(template) if name}


def test_every_template_in_the_source_has_its_french_and_no_other_has():
    assert templates() - FRENCH.keys() == set()
    assert FRENCH.keys() - templates() == set()


def test_a_translation_uses_the_values_of_its_original():
    pairs = [*FRENCH.items(), *(p for topic in wording("report").values() for p in topic.values())]
    assert [english for english, french in pairs if fields(english) != fields(french)] == []


def test_sources_have_their_french():
    economies = bundled("economies")["economies"]
    sources = {e["source"] for n in (1, 2) for name in economies for e in assumed(n, name).values()}
    assert sources == wording("french_sources").keys()


def test_bundled_references_are_in_french_with_their_dates_in_words():
    files = [path for top in ("rulesets", "plugins") for path in (ROOT / top).rglob("*.toml")]
    text = "".join(path.read_text("utf-8") for path in files)
    references = set(re.findall(r'\breference = "(.*?)"', text))
    assert {"Arrêté du 1er août 2006", "CSS L137-16"} < references
    foreign = re.compile(
        r"\b(as|in|no|only|act|law|decree|decision|agreement|circular|practice|amended|tables?)\b"
        r"|\b(january|february|march|april|may|june|july|august|(septem|octo|novem|decem)ber)\b"
        r"|\d{4}-\d\d-\d\d\b|\d/\d\d/\d",
        re.I,
    )
    assert [r for r in references if ENGLISH_WORDS.search(r) or foreign.search(r)] == []


def test_a_users_reference_is_shown_as_written(cli, first_study, write, tmp_path):
    reference = "Smith and Sons, note to staff of 2020-03-01"
    value = f'{{ from = 2025-01-01, value = 0.21, reference = "{reference}" }}'
    write("own/rules.toml", f"[per.forfait_social.rate]\nvalues = [{value}]")
    cli("study", first_study(), "--rules", "own", "--only", "cost", "--lang", "fr", "--out", "out")
    assert reference in (tmp_path / "out/report.html").read_text("utf-8")


def test_a_french_report_holds_no_english(full):
    page = re.sub(r"<style>.*</style>|<[^>]*>", " ", render_report(full), flags=re.S)
    assert [line for line in page.splitlines() if ENGLISH_WORDS.search(line)] == []
    assert not re.search(r"\d\.\d+\s?[%€]|€\d|\b[a-z]+_[a-z]+\b", _less_keys(page))


def _less_keys(text):
    """Remedies name keys of the study file, such as plan.setup.free_choice."""
    return re.sub(r"\w+(\.[a-z_]+)+", "", text)


@pytest.mark.parametrize(
    ("value", "unit", "french", "english"),
    [
        (1234567.6, "euros", "1 234 568 €", "€1,234,568"),
        (-770.49, "cents", "−770,49 €", "−€770.49"),
        (-0.2, "euros", "0 €", "€0"),
        (4_683, "short_euros", "4 680 €", "€4,680"),
        (999_700, "short_euros", "1 M€", "€1M"),
        (31_485_843, "short_euros", "31,5 M€", "€31.5M"),
        (0.7214, "percent", "72,1 %", "72.1%"),
        (0.0184, "rate", "1,84 %", "1.84%"),
        (date(2026, 8, 1), "date", "1er août 2026", "1 August 2026"),
        (float("nan"), "euros", "–", "–"),
    ],
)
def test_figures_are_written_as_each_language_writes_them(value, unit, french, english):
    shown = [Language(code).show(value, unit).replace("\u00a0", " ") for code in ("fr", "en")]
    assert shown == [french, english]


def test_a_notice_is_translated_with_its_values_and_a_plugins_stays_in_english():
    say = Language("fr")
    known = Notice(
        "{amount:,.0f} euros of the budget are left: the limits let them improve nothing.",
        {"amount": 1500.0},
    )
    assert say.notice(known).startswith("Il reste 1\u00a0500\u00a0€ du budget\u00a0:")
    assert (
        say.notice(Notice("Bakers rise at {hour}.", {"hour": 3.5}, ("a",))) == "Bakers rise at 3.5."
    )


def test_an_unknown_language_is_refused(full):
    with pytest.raises(perenne.InputError, match="Choose from: en, fr"):
        render_report(full, "de")

"""The rules that the study read, with their references and how sure each is."""

from itertools import groupby

from perenne.core.rules.reading import Reading
from perenne.core.rules.rule import Rule
from perenne.reports.blocks import Block, Chapter, Table, Text
from perenne.studies.run import StudyResult
from perenne.wording.language import Language


def chapter(result: StudyResult, say: Language) -> Chapter:
    law = result.law
    doubtful = []
    settled: dict[str, list[str]] = {}
    for _, group in groupby(law.readings, lambda reading: reading.rule.name):
        readings = list(group)
        title, reference = title_of(readings[-1].rule, say), readings[-1].value.reference
        if doubts := dict.fromkeys(doubt for r in readings for doubt in doubts_of(r, say)):
            doubtful.append((title, reference, ", ".join(doubts)))
        else:
            settled.setdefault(reference, []).append(title)
    plugins = ", ".join(map(say.term, law.plugins))
    blocks: list[Block] = [Text(say("law.lead", known_on=law.known_on, plugins=plugins), "lead")]
    head = [say.label(key) for key in ("title", "reference", "status")]
    if doubtful:
        blocks += [
            Text(say("law.doubtful"), "heading"),
            Text(say("law.doubtful_note"), "note"),
            Table(head, doubtful, "words small"),
        ]
    if settled:
        rows = [(" · ".join(titles), reference) for reference, titles in settled.items()]
        blocks += [
            Text(say("law.settled"), "heading"),
            Text(say("law.settled_note"), "note"),
            Table(head[:2], rows, "words small"),
        ]
    # Bundled reforms show through their rules.
    if added := [one for one in law.formulas if not one.is_bundled]:
        rows = [(say("law.formula", **one.to_data()), one.reference) for one in added]
        blocks += [Text(say("law.formulas"), "heading"), Table(head[:2], rows, "words small")]
    return Chapter("law", say("law.title"), blocks)


def title_of(rule: Rule, say: Language) -> str:
    return rule.title if say.is_french else rule.title_en or rule.title


def doubts_of(reading: Reading, say: Language) -> list[str]:
    doubts = {
        "projected": reading.status == "projected",
        "held": reading.status == "held" and reading.rule.grows_with,
        "unconfirmed": reading.value.unconfirmed,
    }
    return [say.term(doubt) for doubt, holds in doubts.items() if holds]

"""The assumptions, and what had to be taken for granted."""

from collections.abc import Iterator, Mapping, Sequence
from typing import Any

from perenne.core.notices import Notice
from perenne.core.shapes import plain
from perenne.reports.blocks import Block, Chapter, Entries, Entry, Table, Text
from perenne.reports.groups import MOST_GROUPS, is_telling
from perenne.studies.inputs.study import Study
from perenne.studies.run import StudyResult
from perenne.wording.language import Language, wording

_MOST_WARNINGS = 40


def chapter(result: StudyResult, say: Language) -> Chapter:
    head = [say("basis.assumption"), say("basis.value"), say("basis.source")]
    rows = [
        (say.label(key), describe(key, value, say), source)
        for key, value, source in assumptions(result.study, say)
    ]
    blocks: list[Block] = [Text(say("basis.lead"), "lead"), Table(head, rows, "words")]
    # The chapter on the law marks each rule that is projected or unconfirmed.
    if notes := [n for n in result.law.notices if n.is_note and "rules" not in n.values]:
        blocks += [Text(say("basis.notes"), "heading"), Entries(listed(notes, result.study, say))]
    return Chapter("basis", say("basis.title"), blocks)


def assumptions(study: Study, say: Language) -> Iterator[tuple[str, Any, str]]:
    """Each one's key, its value as plain data, and where it comes from."""
    for key, value in plain(study.assumptions).items():
        default = study.defaulted.get(key)
        source = say("basis.default", source=say.source(default)) if default else say("basis.given")
        if value is not None:
            yield key, value, source


def describe(key: str, value: Any, say: Language) -> str:
    """An assumption in words: a figure, a name, or a table of them."""
    if isinstance(value, str):
        own = f"{key}:{value}"  # for a word that means something else under another key
        return say.term(own if own in wording("terms") else value)
    if not isinstance(value, Mapping):
        return say.show(value, say.column(key)[1])
    if "rates" in value and "ages" in value:
        return say("basis.by_age", low=min(value["rates"]), high=max(value["rates"]))
    if "levels" in value and "ages" in value:
        ages, levels = value["ages"], value["levels"]
        return say("basis.profile", times=levels[-1] / levels[0], low=ages[0], high=ages[-1])
    if "volatility" in value and "drift" in value:
        pairs = (value.get("correlation") or {}).items()
        linked = (say("basis.correlation", asset=say.term(name), value=v) for name, v in pairs)
        return ", ".join([say("basis.asset", **value), *linked])
    parts = [
        say("page.named", name=say.term(name), value=describe(key, part, say))
        for name, part in list(value.items())[:MOST_GROUPS]
    ]
    return "\n".join(parts + ["…"] * (len(value) > MOST_GROUPS))


def concerned(count: int, out_of: int, say: Language) -> str:
    """How many people something is about, unless that would single out a few."""
    if not count or is_telling(count, out_of) or is_telling(out_of, out_of):
        return ""
    return say("basis.all") if count == out_of else say("basis.concerned", count=count)


def listed(notices: Sequence[Notice], study: Study, say: Language) -> list[Entry]:
    entries = [
        Entry(say.notice(notice), source=concerned(len(notice.people), len(study.workforce), say))
        for notice in notices[:_MOST_WARNINGS]
    ]
    rest = len(notices) - len(entries)
    return entries + [Entry(say("page.more", count=rest))] * bool(rest)

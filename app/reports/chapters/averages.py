"""How much the results depend on the way in which people were rebuilt from averages."""

from typing import Any

from perenne.reports.blocks import Block, Chapter, Text, table_of
from perenne.studies.run import StudyResult
from perenne.wording.language import Language


def chapter(result: StudyResult, say: Language) -> Chapter:
    gaps = {name: spread["relative"] for name, spread in result.averages.spread.items()}
    rows = rebuilds(result, say)
    blocks: list[Block] = [
        Text(say("averages.lead", **gaps), "lead"),
        table_of(say, rows, [*rows[0]]),
    ]
    return Chapter("averages", say("averages.title"), blocks)


def rebuilds(result: StudyResult, say: Language) -> list[dict[str, Any]]:
    return [
        {"rebuild": say("averages.used" if it.used else "averages.shape", ages=it.ages, pay=it.pay)}
        | it.figures
        for it in result.averages.rebuilds
    ]

"""How much the results depend on the way in which people were rebuilt from averages."""

from typing import Any

from perenne.reports.blocks import Block, Chapter, Text, table_of
from perenne.studies.run import StudyResult
from perenne.wording.language import Language

COLUMNS = ("rebuild", "first_year", "commitment", "mandatory_replacement")


def chapter(result: StudyResult, say: Language) -> Chapter:
    data = result.averages.to_data()
    gaps = {name: spread["relative"] for name, spread in data["spread"].items()}
    blocks: list[Block] = [
        Text(say("averages.lead", **gaps), "lead"),
        table_of(say, rebuilds(data, say), COLUMNS),
    ]
    return Chapter("averages", say("averages.title"), blocks)


def rebuilds(data: dict[str, Any], say: Language) -> list[dict[str, Any]]:
    return [
        row | {"rebuild": say("averages.used" if row["used"] else "averages.shape", **row)}
        for row in data["rebuilds"]
    ]

"""The sheets that each section of a study gives the workbook."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from typing import Any

import numpy as np
from attrs import asdict

from perenne.core.errors import some
from perenne.reports.blocks import ages_name
from perenne.reports.chapters.averages import COLUMNS, rebuilds
from perenne.reports.chapters.compliance import sentences
from perenne.reports.chapters.sensitivities import name_of
from perenne.reports.groups import EVERYONE, by_age, by_category, typical
from perenne.reports.xlsx import Sheet, SheetColumn
from perenne.studies.columns import Columns
from perenne.studies.run import SectionName, StudyResult
from perenne.wording.language import Language

_Rows = Sequence[Mapping[str, Any]]
_Sheets = Iterator[Sheet]


def sheet_of(name: str, table: Columns | _Rows, say: Language, first_year: int = 0) -> Sheet:
    """A table, or rows, under the headings of wording/keys.toml. Plan years become dates."""
    if not isinstance(table, Mapping):
        table = {key: [row[key] for row in table] for key in (table[0] if table else ())}
    columns = []
    for key, values in table.items():
        heading, unit = say.column(key)
        if key == "year":
            values = np.asarray(values) + first_year
        elif unit == "term" or not isinstance(values, np.ndarray):
            values = [in_words(value, unit, say) for value in values]
        columns.append(SheetColumn(heading, unit, values))
    return Sheet(name, columns)


def in_words(value: Any, unit: str, say: Language) -> Any:
    if isinstance(value, bool):
        return say("workbook.yes" if value else "workbook.no")
    return say.term(value) if unit == "term" and value else value


def _cost(result: StudyResult, say: Language) -> _Sheets:
    year, spread = result.study.date.year, result.cost.range.table
    ends = {f"total_{end}": spread[end] for end in ("low", "median", "high")}
    yield sheet_of(say("sheets.cost"), result.cost.table | ends, say, year)
    yield sheet_of(say("sheets.open"), result.cost.open.table, say, year)
    yield sheet_of(say("sheets.hires"), result.cost.open.hires, say)
    if result.cost.bonuses:
        yield sheet_of(say("sheets.bonuses"), result.cost.bonuses.table, say, year)


def _employees(result: StudyResult, say: Language) -> _Sheets:
    table = typical(result.by_employee.table)
    rows = by_category(table)
    if len(rows) > 1 and rows[-1]["category"] == EVERYONE:
        rows[-1]["category"] = say("page.everyone")
    yield sheet_of(say("sheets.categories"), rows, say)
    rows = [{"ages": ages_name(say, *ends)} | means for ends, means in by_age(table).items()]
    yield sheet_of(say("sheets.ages"), rows, say)
    yield sheet_of(say("sheets.employees"), result.by_employee.table, say)


def _savings(result: StudyResult, say: Language) -> _Sheets:
    groups = [
        *result.savings.categories,
        result.savings.everyone | {"category": say("page.everyone")},
    ]
    ends = ("low", "median", "high")
    effort = [
        {"category": group["category"], "voluntary_rate": row["rate"]}
        | {f"total_replacement_{end}": row[end] for end in ends}
        for group in groups
        for row in group["replacement"]
    ]
    capital = [
        {"category": group["category"], "year": row["year"], "headcount": row["headcount"]}
        | {f"capital_{end}": row[end] for end in ends}
        for group in groups
        for row in group["capital"]
    ]
    yield sheet_of(say("sheets.saving"), effort, say)
    yield sheet_of(say("sheets.capital"), capital, say, result.study.date.year)


def _design(result: StudyResult, say: Language) -> _Sheets:
    data = result.design.to_data()
    yield sheet_of(say("sheets.design"), data["categories"], say)
    points = data["frontier"]
    sheet = sheet_of(say("sheets.frontier"), [_without(point, "rates") for point in points], say)
    rates = [
        SheetColumn(
            f"{say.label('employer_rate')}, {name}", "rate", [p["rates"][name] for p in points]
        )
        for name in data["rates"]
    ]
    yield Sheet(sheet.name, [*sheet.columns, *rates])


def _pay_rise(result: StudyResult, say: Language) -> _Sheets:
    groups = [
        *result.pay_rise.categories,
        result.pay_rise.everyone | {"category": say("page.everyone")},
    ]
    rows = [
        {"category": group["category"], "headcount": group["headcount"], "form": form, **shares}
        for group in groups
        for form, shares in group.items()
        if isinstance(shares, Mapping)
    ]
    yield sheet_of(say("sheets.pay_rise"), rows, say)


def _sensitivities(result: StudyResult, say: Language) -> _Sheets:
    data = result.sensitivities.to_data()
    rows = [{"variant": say("sensitivities.base"), **data["base"], "moved": None}]
    for variant in data["variants"]:
        figures = variant["figures"] or dict.fromkeys(data["base"])
        rows.append({"variant": name_of(variant, say), **figures, "moved": variant["moved"]})
    # Here the employer's part is that expected at the take-up, and not a saver's.
    names = {"employer_replacement": "expected_employer_replacement"}
    rows = [{names.get(key, key): value for key, value in row.items()} for row in rows]
    yield sheet_of(say("sheets.sensitivities"), rows, say)


def _averages(result: StudyResult, say: Language) -> _Sheets:
    rows = [{key: row[key] for key in COLUMNS} for row in rebuilds(result.averages.to_data(), say)]
    yield sheet_of(say("sheets.averages"), rows, say)


def _compliance(result: StudyResult, say: Language) -> _Sheets:
    rows = [
        {
            "kind": finding.kind,
            **dict(zip(("message", "remedy"), sentences(finding, say), strict=True)),
            "found": finding.found,
            "required": finding.required,
            "people": say.listed(some(finding.people, 1000)),
            "reference": finding.reference,
            "rule": finding.rule,
        }
        for finding in result.compliance.findings
    ]
    yield sheet_of(say("sheets.compliance"), rows, say)
    yield sheet_of(say("sheets.grids"), [asdict(floor) for floor in result.compliance.floors], say)


def _liabilities(result: StudyResult, say: Language) -> _Sheets:
    for name, valued in result.liabilities.promises.items():
        funding = {"funding": valued.funding.years} if valued.funding else {}
        for part, table in {**valued.tables, **funding}.items():
            title = f"{say(f'sheets.{name}')} - {say(f'sheets.{part}')}"
            yield sheet_of(title, table, say, result.study.date.year)


def _without(row: Mapping[str, Any], key: str) -> dict[str, Any]:
    return {name: value for name, value in row.items() if name != key}


OF_SECTION: dict[SectionName, Callable[[StudyResult, Language], _Sheets]] = {
    "cost": _cost,
    "employees": _employees,
    "savings": _savings,
    "design": _design,
    "pay_rise": _pay_rise,
    "sensitivities": _sensitivities,
    "averages": _averages,
    "compliance": _compliance,
    "liabilities": _liabilities,
}

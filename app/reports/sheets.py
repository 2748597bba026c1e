"""The sheets that each section of a study gives the workbook."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from typing import Any

import numpy as np
from attrs import asdict

from perenne.core.errors import some
from perenne.reports.blocks import ages_name
from perenne.reports.chapters.averages import rebuilds
from perenne.reports.chapters.compliance import reminder, sentences
from perenne.reports.chapters.sensitivities import name_of
from perenne.reports.groups import EVERYONE, by_age, by_category, typical
from perenne.reports.xlsx import Sheet, SheetColumn
from perenne.studies.columns import Columns, rows_of
from perenne.studies.run import SectionName, StudyResult
from perenne.studies.sections.compliance import KEYS
from perenne.studies.sections.pay_rise import PayRise
from perenne.studies.sections.savings import SavingsCurves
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
    groups = _with_everyone(result.savings, say)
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
    design, label = result.design, say.label("employer_rate")
    yield sheet_of(say("sheets.design"), rows_of(design.categories), say)
    points = [dict(point) for point in design.frontier]
    rates = [point.pop("rates") for point in points]
    sheet = sheet_of(say("sheets.frontier"), points, say)
    more = (SheetColumn(f"{label}, {n}", "rate", [its[n] for its in rates]) for n in design.rates)
    yield Sheet(sheet.name, [*sheet.columns, *more])


def _pay_rise(result: StudyResult, say: Language) -> _Sheets:
    groups = _with_everyone(result.pay_rise, say)
    rows = [
        {"category": group["category"], "headcount": group["headcount"], "form": form, **shares}
        for group in groups
        for form, shares in group.items()
        if isinstance(shares, Mapping)
    ]
    yield sheet_of(say("sheets.pay_rise"), rows, say)


def _sensitivities(result: StudyResult, say: Language) -> _Sheets:
    base = result.sensitivities.base
    rows: list[dict[str, Any]] = [{"variant": say("sensitivities.base"), **base, "moved": None}]
    for variant in result.sensitivities.variants:
        figures = variant.figures or dict.fromkeys(base)
        rows.append({"variant": name_of(variant, say), **figures, "moved": variant.moved})
    # Here the employer's part is that expected at the take-up, and not a saver's.
    names = {"employer_replacement": "expected_employer_replacement"}
    rows = [{names.get(key, key): value for key, value in row.items()} for row in rows]
    yield sheet_of(say("sheets.sensitivities"), rows, say)


def _averages(result: StudyResult, say: Language) -> _Sheets:
    yield sheet_of(say("sheets.averages"), rebuilds(result, say), say)


def _compliance(result: StudyResult, say: Language) -> _Sheets:
    rows = [
        {
            "kind": finding.kind,
            **dict(zip(("message", "remedy"), sentences(finding, say), strict=True)),
            "euros": finding.euros,
            "euros_otherwise": finding.euros_otherwise,
            "reassessment": finding.reassessment,
            "reassessment_reduced": finding.reassessment_reduced,
            "reassessment_years": finding.reassessment_years,
            "found": finding.found,
            "required": finding.required,
            "people": say.listed(some(finding.people, 1000)),
            "reference": finding.reference,
            "rule": finding.rule,
        }
        for kind in KEYS
        for finding in result.compliance.of_kind(kind)
    ]
    yield sheet_of(say("sheets.compliance"), rows, say)
    items = (reminder(item, say) for item in result.compliance.checklist)
    if rows := [{"message": item.text, "reference": item.source} for item in items]:
        yield sheet_of(say("sheets.checklist"), rows, say)
    yield sheet_of(say("sheets.grids"), [asdict(floor) for floor in result.compliance.floors], say)


def _liabilities(result: StudyResult, say: Language) -> _Sheets:
    for name, valued in result.liabilities.promises.items():
        funding = {"funding": valued.funding.years} if valued.funding else {}
        for part, table in {**valued.tables, **funding}.items():
            title = f"{say(f'sheets.{name}')} - {say(f'sheets.{part}')}"
            yield sheet_of(title, table, say, result.study.date.year)


def _with_everyone(section: SavingsCurves | PayRise, say: Language) -> _Rows:
    return [*section.categories, section.everyone | {"category": say("page.everyone")}]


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

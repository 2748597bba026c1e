"""results.xlsx: a sheet a subject. Unlike the report, it holds each person."""

from collections.abc import Iterator, Mapping
from typing import Any

from perenne.core.errors import some
from perenne.reports import sheets
from perenne.reports.chapters.basis import assumptions, describe
from perenne.reports.chapters.law import doubts_of, title_of
from perenne.reports.chapters.staff import plan_terms
from perenne.reports.groups import by_category, typical
from perenne.reports.sheets import sheet_of
from perenne.reports.xlsx import Cell, Sheet, SheetColumn, to_xlsx
from perenne.studies.run import StudyResult
from perenne.version import VERSION
from perenne.wording.language import Language

_GAINS = (
    *("mandatory_replacement", "expected_employer_replacement"),
    *("non_saver_employer_replacement_median", "employer_replacement_median"),
    *("plan_replacement_median", "loss_probability_real"),
)


def render_workbook(result: StudyResult, lang: str = "fr") -> bytes:
    say = Language(lang)
    found = [_summary(result, say)]
    for name, sheets_of in sheets.OF_SECTION.items():
        found += sheets_of(result, say) if name in result.sections else ()
    found += [_assumptions(result, say), _warnings(result, say), _law(result, say)]
    return to_xlsx([sheet for sheet in found if sheet.columns and len(sheet.columns[0].values)])


def _summary(result: StudyResult, say: Language) -> Sheet:
    notes = ["workbook.caution", *(["page.rebuilt"] if result.study.averages else [])]
    rows: list[tuple[str, str, Any]] = [(say("workbook.warning"), say(n), None) for n in notes]
    for subject, figures in _headlines(result, say):
        for key, value in figures.items():
            label, unit = say.column(key)
            rows.append((subject, label, Cell(sheets.in_words(value, unit, say), unit)))
    rows += [(say("staff.plan"), *term) for term in plan_terms(result.study.plan, say)]
    headings = map(say, ("workbook.subject", "workbook.figure", "basis.value"))
    columns = zip(headings, zip(*rows, strict=True), strict=True)
    return Sheet(say("sheets.summary"), [SheetColumn(name, "", values) for name, values in columns])


def _headlines(result: StudyResult, say: Language) -> Iterator[tuple[str, Mapping[str, Any]]]:
    study, law, sections = result.study, result.law, result.sections
    who = {"employer": study.employer.name, "plan": study.plan.kind, "date": study.date}
    yield say("page.report"), who | {"headcount": len(study.workforce)}
    if "cost" in sections:
        cost = result.cost
        ends = {f"commitment_{level}": end for level, end in cost.range.commitment.items()}
        for title, it, more in (("sheets.cost", cost, ends), ("cost.at_most", cost.maximum, {})):
            yield say(title), {"first_year_cost": it.first_year, "commitment": it.commitment} | more
        yield say("sheets.open"), {"commitment": cost.open.commitment}
        if net := cost.after_corporate_tax:
            yield say("cost.net"), {"first_year_cost": net.first_year, "commitment": net.commitment}
    if "employees" in sections and result.in_means:
        *_, means = by_category(typical(result.by_employee.table))
        yield say("employees.title"), {key: means[key] for key in _GAINS}
    if "design" in sections:
        design = result.design.to_data()
        keys = ("feasible", "abondement", "budget", "first_year_cost", "commitment", "net_income")
        yield say("design.card"), {key: design[key] for key in keys}
    if "liabilities" in sections:
        for name, valued in result.liabilities.promises.items():
            funding = valued.funding.rates if valued.funding else {}
            yield say.term(name), {**valued.figures, **funding}
    yield (
        say("sheets.law"),
        {"known_on": law.known_on, "fingerprint": law.fingerprint, "version": VERSION},
    )


def _assumptions(result: StudyResult, say: Language) -> Sheet:
    keys, values, sources = zip(*assumptions(result.study, say), strict=True)
    cells = [
        Cell(value, say.column(key)[1])
        if isinstance(value, int | float) and key != "seed"  # a seed may have too many digits
        else describe(key, value, say)
        for key, value in zip(keys, values, strict=True)
    ]
    columns = [
        SheetColumn(say("basis.assumption"), "", [say.label(key) for key in keys]),
        SheetColumn(say("basis.value"), "", cells),
        SheetColumn(say("basis.source"), "", sources),
    ]
    return Sheet(say("sheets.assumptions"), columns)


def _warnings(result: StudyResult, say: Language) -> Sheet:
    notices = list(result.law.notices)
    if design := result.sections.get("design"):
        notices += [*design.reasons, design.decided_by, *design.notes]
    columns = [
        SheetColumn(say("workbook.warning"), "", [say.notice(notice) for notice in notices]),
        SheetColumn(say.label("headcount"), "count", [len(n.people) or None for n in notices]),
        SheetColumn(say.label("people"), "", [say.listed(some(n.people, 20)) for n in notices]),
    ]
    return Sheet(say("sheets.warnings"), columns)


def _law(result: StudyResult, say: Language) -> Sheet:
    rows = [
        {
            "title": title_of(reading.rule, say),
            "from": reading.value.start,
            "reference": reading.value.reference,
            "status": ", ".join(doubts_of(reading, say)),
            "rule": reading.rule.name,
            "plugin": reading.value.plugin,
        }
        for reading in result.law.readings
    ]
    return sheet_of(say("sheets.law"), rows, say)

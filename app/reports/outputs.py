"""The files that a study leaves."""

from pathlib import Path

from perenne.reports.data import to_csv, to_json
from perenne.reports.files import Content, write_files
from perenne.reports.page import render_report
from perenne.reports.workbook import render_workbook
from perenne.studies.run import StudyResult


def write_outputs(
    result: StudyResult, folder: str | Path, lang: str = "fr", statements: bool = False
) -> list[Path]:
    """Write them all or none. JSON and CSV are for programs, and the same in every language."""
    contents: dict[str, Content] = {
        "report.html": render_report(result, lang).encode(),
        "results.xlsx": lambda: render_workbook(result, lang),
        "results.json": lambda: to_json(result.to_data()),
    }
    if "employees" in result.sections:
        contents["employees.csv"] = lambda: to_csv(result.by_employee.table)
    if statements:
        from perenne.reports.statements import statement_files

        contents |= statement_files(result, lang)
    return write_files(Path(folder), contents, result.study.inputs)

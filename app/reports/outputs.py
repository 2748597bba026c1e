"""The files that a study leaves."""

from pathlib import Path

from perenne.reports.data import to_csv, to_json
from perenne.reports.files import write_files
from perenne.reports.page import render_report
from perenne.studies.columns import rows_of
from perenne.studies.run import StudyResult


def write_outputs(
    result: StudyResult, folder: str | Path, lang: str = "fr", statements: bool = False
) -> list[Path]:
    contents = {
        "report.html": render_report(result, lang).encode(),
        "results.json": to_json(result.to_data()),
    }
    if "employees" in result.sections:
        contents["employees.csv"] = to_csv(rows_of(result.sections["employees"].table))
    return write_files(Path(folder), contents, result.study.inputs)

"""results.xlsx."""

import io

import xlsxwriter

from perenne.studies.columns import rows_of
from perenne.studies.run import StudyResult


def render_workbook(result: StudyResult, lang: str = "fr") -> bytes:
    file = io.BytesIO()
    options = {"strings_to_formulas": False, "default_date_format": "yyyy-mm-dd"}
    with xlsxwriter.Workbook(file, options) as book:
        for name in ("cost", "employees"):
            if name in result.sections:
                sheet, table = book.add_worksheet(name), result.sections[name].table
                sheet.write_row(0, 0, list(table))
                for number, row in enumerate(rows_of(table), 1):
                    sheet.write_row(number, 0, list(row.values()))
    return file.getvalue()

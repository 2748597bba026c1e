"""The employees' sheet against XlsxWriter, and its time and memory for 100,000 rows."""

import io
import tempfile
import tracemalloc
from pathlib import Path

import numpy as np
import xlsxwriter

import perenne
from perenne.cli.samples import demo_files
from perenne.reports.files import write_files
from perenne.reports.sheets import sheet_of
from perenne.reports.xlsx import to_xlsx
from perenne.studies.columns import rows_of, take
from perenne.wording.language import Language
from tests.benchmarks.measure import report, timed


def by_perenne(table):
    return to_xlsx([sheet_of("Employees", table, Language("en"))])


def by_xlsxwriter(table):
    file = io.BytesIO()
    with xlsxwriter.Workbook(file, {"constant_memory": True, "strings_to_urls": False}) as book:
        sheet = book.add_worksheet()
        for number, row in enumerate(rows_of(table)):
            sheet.write_row(number, 0, row.values())
    return file.getvalue()


def main():
    with tempfile.TemporaryDirectory() as folder:
        write_files(Path(folder), demo_files())
        study = perenne.read_study(Path(folder) / "study.toml")
    table = perenne.run_study(study, perenne.load_law(), ["employees"]).sections["employees"].table
    ours, _ = timed(lambda: by_perenne(table), runs=3)
    theirs, _ = timed(lambda: by_xlsxwriter(table), runs=3)
    large = take(table, np.arange(100_000) % len(table["id"]))
    seconds, file = timed(lambda: by_perenne(large))
    tracemalloc.start()
    by_perenne(large)
    peak = tracemalloc.get_traced_memory()[1] / 2**20
    print(f"The demo's {len(table)} columns: {ours:.2f} s, XlsxWriter {theirs:.2f} s")
    print(f"100,000 rows: {seconds:.1f} s, {len(file) / 2**20:.0f} MB")
    report(
        ("The sheet against XlsxWriter", f"{theirs / ours:.1f}×", "5×", theirs >= 5 * ours),
        ("Memory for 100,000 rows", f"{peak:.0f} MB", "200 MB", peak < 200),
    )


if __name__ == "__main__":
    main()

import csv
import io
from datetime import date, datetime
from pathlib import Path

import numpy as np
import openpyxl
import pytest
from python_calamine import CalamineWorkbook

import perenne
from perenne.reports.files import write_files
from perenne.reports.statements import file_names
from perenne.reports.workbook import render_workbook
from perenne.reports.xlsx import Cell, Sheet, SheetColumn, to_xlsx
from tests.support import HEADER


def test_the_workbook_holds_numbers_and_dates_under_frozen_french_headings(full):
    book = openpyxl.load_workbook(io.BytesIO(render_workbook(full)))
    subjects = {"Synthèse", "Coût", "Salariés", "Formule", "Frontière", "Sensibilités", "Droit"}
    assert subjects | {"Conformité", "IFC - Financement"} <= set(book.sheetnames)
    assert {sheet.freeze_panes for sheet in book} == {"B2"}
    # A heading with no entry in wording/keys.toml would be its key.
    assert [cell.value for sheet in book for cell in sheet[1] if cell.value[0].islower()] == []
    sheet, table = book["Salariés"], full.sections["employees"].table
    first = dict(zip((cell.value for cell in sheet[1]), sheet[2], strict=True))
    assert sheet.max_row == 1 + len(table["id"])
    assert first["Date de départ"].value.date() == table["retirement_date"][0].item()
    capital, rate = first["Capital, médiane"], first["Remplacement obligatoire"]
    assert (capital.value, "€" in capital.number_format) == (table["capital_median"][0], True)
    assert (rate.value, rate.number_format) == (table["mandatory_replacement"][0], "0.0%")
    assert [cell.value for cell in book["Coût"]["A"][:3]] == ["Année", 2026, 2027]


def test_two_other_readers_find_the_cells_that_were_written():
    texts = ["=1+1", "007", " <b>&é ", "a\nb"]
    columns = [
        SheetColumn("=text", "text", np.array(texts)),
        SheetColumn("number", "euros", np.array([1e-7, np.nan, -2.5, np.inf])),
        SheetColumn(
            "day", "date", np.array(["2048-02-29", "NaT", "1955-01-01", "NaT"], "datetime64[D]")
        ),
        SheetColumn("mixed", "", [None, Cell(0.5, "rate"), date(2026, 1, 1), 3]),
    ]
    file = to_xlsx([Sheet("A & B", columns)])
    sheet = openpyxl.load_workbook(io.BytesIO(file))["A & B"]
    assert {cell.data_type for cell in sheet["A"]} == {"s"}
    assert [list(column) for column in sheet.iter_cols(min_row=2, values_only=True)] == [
        texts,
        [1e-7, None, -2.5, None],
        [datetime(2048, 2, 29), None, datetime(1955, 1, 1), None],
        [None, 0.5, datetime(2026, 1, 1), 3],
    ]
    rows = CalamineWorkbook.from_filelike(io.BytesIO(file)).get_sheet_by_index(0).to_python()
    assert rows[3] == [" <b>&é ", -2.5, date(1955, 1, 1), date(2026, 1, 1)]


def test_rows_and_columns_past_a_chunk_and_odd_characters_survive():
    columns = [SheetColumn(f"c{n}", "", np.arange(2001) + n) for n in range(28)]
    columns.append(SheetColumn("odd", "", ["a\x01_x0041_"] * 2001))
    file = io.BytesIO(to_xlsx([Sheet("s", columns)]))
    rows = CalamineWorkbook.from_filelike(file).get_sheet_by_index(0).to_python()
    assert rows[-1] == [*range(2000, 2028), "a\x01_x0041_"]
    assert openpyxl.load_workbook(file, read_only=True)["s"].calculate_dimension() == "A1:AC2002"


def test_statements_are_written_on_request_each_with_its_own_figures(
    cli, first_study, write, tmp_path
):
    people = ["=1+1,1980-01-01,F,cadre,50000", "../<i>,1990-01-01,M,cadre,90000"]
    census = write("c.csv", "\n".join([HEADER, *people]))
    options = ("--only", "employees", "--lang", "en", "--statements", "--out", "out")
    run = cli("study", first_study(), "--census", census, *options)
    assert "employees.csv, statements in out" in run.out
    pages = [path.read_text("utf-8") for path in sorted((tmp_path / "out/statements").iterdir())]
    rows = list(csv.DictReader((tmp_path / "out/employees.csv").open()))
    for name, row in zip(("=1+1", "../&lt;i&gt;"), rows, strict=True):
        (page,) = (page for page in pages if f"Employee {name} " in page)
        assert f"or €{float(row['annuity_real_median']) / 12:,.0f} a month" in page
    sheet = openpyxl.load_workbook(tmp_path / "out/results.xlsx")["Employees"]
    assert (sheet["A2"].value, sheet["A2"].data_type) == ("=1+1", "s")


def test_statements_without_their_section_are_refused(cli, first_study, tmp_path):
    run = cli("study", first_study(), "--only", "cost", "--statements", "--out", "out")
    assert (run.status, "Add it to --only" in run.err) == (2, True)
    assert not (tmp_path / "out").exists()


def test_each_id_gets_a_file_name_of_its_own():
    ids = ["007", "CON", "ab", "AB", "a/b", "a?b", "a_b", "..", "é" * 300, "x" * 300, "x" * 301]
    names = list(file_names(ids))
    assert names[:2] == ["id-007.html", "id-CON.html"]
    assert len({name.casefold() for name in names}) == len(ids)
    assert all(name.isascii() and Path(name).name == name and len(name) < 100 for name in names)


def test_a_file_that_cannot_be_replaced_leaves_the_earlier_set_whole(tmp_path, monkeypatch):
    write_files(tmp_path, {"a": b"old", "locked": b"old"})
    replace = Path.replace

    def as_windows(source, target):
        if "locked" in (source.name, target.name):
            raise PermissionError(13, "in use")
        return replace(source, target)

    monkeypatch.setattr(Path, "replace", as_windows)
    with pytest.raises(perenne.InputError, match="Close any program"):
        write_files(tmp_path, {"a": b"new", "b": b"new", "locked": b"new", "c": b"new"})
    assert {p.name: p.read_bytes() for p in tmp_path.iterdir()} == {"a": b"old", "locked": b"old"}


def test_a_file_that_cannot_be_made_leaves_nothing(tmp_path):
    with pytest.raises(ZeroDivisionError):
        write_files(tmp_path, {"a": b"new", "b": lambda: 1 / 0})
    assert list(tmp_path.iterdir()) == []

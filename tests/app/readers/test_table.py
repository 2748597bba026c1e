import numpy as np
import pytest

from perenne import InputError
from perenne.readers import delimited
from perenne.readers.columns import Column
from perenne.readers.table import read_table

COLUMNS = (
    Column("id", "text", "matricule", required=True),
    Column("born", "date"),
    Column("pay", "number", required=True),
)
CLEAN = "id,born,pay\n007,1984-02-03,21518.5\nÉ2,1980-12-31,49517\n"


def values(table):
    return {name: table[name].tolist() for name in table.columns}


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "cp1252"])
def test_a_french_export_reads_as_the_clean_file(write, encoding):
    text = "Effectif 2026\r\n\r\nMATRICULE;Born;Pay;\r\n"
    text += "007;03/02/1984;21 518,50 €;\r\n;;;\r\nÉ2 ;31/12/1980;49.517,00;\r\n"
    messy = read_table(write("messy.csv", text, encoding), COLUMNS)
    assert values(messy) == values(read_table(write("clean.csv", CLEAN), COLUMNS))
    assert messy["id"].tolist() == ["007", "É2"]
    assert messy.lines.tolist() == [4, 6]


def test_every_bad_cell_is_reported_with_its_line(write):
    text = "id,born,pay\na,1984-13-01,1\n\nb,,\nc,,21.518\nd,,-4\ne,,21518,50\n"
    with pytest.raises(InputError) as refusal:
        read_table(write("bad.csv", text), COLUMNS)
    found = [(problem.line, problem.field) for problem in refusal.value.problems]
    assert found == [(2, "born"), (4, "pay"), (5, "pay"), (6, "pay"), (7, "")]


@pytest.mark.parametrize(
    "cell", ["1", "1e3", " 12.5", "21.518", "nan", "inf", "", "1_0", "-1", "1,2", "x" * 30]
)
@pytest.mark.parametrize("row", ["a,,{}", "{},,5"])
def test_the_fast_parser_agrees_with_the_tolerant_one(write, monkeypatch, row, cell):
    path = write("t.csv", CLEAN + row.format(cell))

    def outcome():
        try:
            return values(read_table(path, COLUMNS))
        except InputError as error:
            return str(error)

    tolerant = outcome()
    monkeypatch.setattr(delimited, "_LARGE", 0)
    np.testing.assert_equal(outcome(), tolerant)

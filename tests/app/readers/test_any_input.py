"""Whatever a file holds, it is read or refused: nothing else is ever raised."""

import csv
import io
import zipfile
from contextlib import suppress
from unittest.mock import patch

import numpy as np
from hypothesis import given, settings
from hypothesis import strategies as st

from perenne import InputError, read_pension_case
from perenne.readers import delimited
from perenne.readers.columns import Column
from perenne.readers.people_columns import CENSUS_COLUMNS
from perenne.readers.table import read_table
from tests.app.readers import files
from tests.app.readers.files import NIR, block, contract, dsn, memory, pay, person

many = settings(max_examples=100)
WORDS = [
    "",
    "0",
    "1",
    "-1",
    "35",
    "1e99",
    "1e5",
    "nan",
    "80 %",
    "21.518",
    "0,5",
    "1 234,56 €",
    "-0",
    "1 2",
    "99999",
    "30715",
    "31/12/9999",
    "01/01/0001",
    "1984-02-03",
    "F",
    "Mme",
    "ETAM",
    "cadre",
    "oui",
    "Total",
    "12 ans",
    '"',
    ";",
    "\n",
    " ",
    "é",
    "٣",
    "99999999",
    "01012150",
    "1234567890123456",
]
CELLS = st.sampled_from(WORDS) | st.text(max_size=6) | st.text("0123456789 ,.-€", max_size=12)
ROWS = [
    ["id", "birth_date", "sex", "category", "salary"],
    ["007", "1984-02-03", "F", "cadre", 30000],
    ["008", "1980-12-31", "M", "cadre", 40000],
]
EVENTS = block("60", r1="01", r3="10052025") + block("62", r1="30062025", r2="031")
AMOUNTS = pay(5, 2000) + pay(5, 2100, "003") + block("52", r1="026", r2=50)
DSN = dsn(5, person(), contract(), EVENTS, AMOUNTS, block("86", r1="07", r2="03", r3=9))


def read_or_refuse(*contents, **reading):
    """Everything that is said of the files."""
    try:
        people, warnings = files.read(*contents, **reading)
    except InputError as error:
        assert error.problems  # noqa: PT017
        return str(error)
    assert (people.salary > 0).all()
    return f"{people} {warnings}"


@st.composite
def spoilt(draw, data):
    for _ in range(draw(st.integers(1, 3))):
        start, length = draw(st.integers(0, len(data))), draw(st.integers(0, 12))
        data = (
            data[:start]
            + draw(st.binary(max_size=4) | CELLS.map(str.encode))
            + data[start + length :]
        )
    return data


@many
@given(st.binary() | spoilt(files.as_csv(ROWS)) | spoilt(files.zipped({"a.dsn": DSN})))
def test_any_bytes(data):
    read_or_refuse(data)


@many
@given(st.dictionaries(st.sampled_from(CENSUS_COLUMNS), CELLS, max_size=4), st.booleans())
def test_any_cells_in_any_columns(cells, full_time_pay):
    row = dict(zip(*ROWS[:2], strict=True))
    for column, cell in cells.items():
        row.pop(column.instead_of, None)
        row[column.name] = cell
    read_or_refuse(files.as_csv([row.keys(), row.values()]), full_time_pay=full_time_pay)


@given(spoilt(b"id,year,salary,category,months\n007,2001,100,cadre,6\n007,2001,90,nc,6\n"))
def test_any_careers(data):
    with suppress(InputError):
        careers = read_pension_case(memory(files.as_csv(ROWS)), memory(data)).careers
        assert (careers.pay >= 0).all()


@many
@given(st.data(), st.sampled_from([files.xlsx, files.ods]))
def test_any_workbook(data, save):
    with zipfile.ZipFile(io.BytesIO(save({"A": ROWS}))) as book:
        parts = {name: book.read(name) for name in book.namelist()}
    name = data.draw(st.sampled_from(sorted(parts)))
    read_or_refuse(files.zipped(parts | {name: data.draw(spoilt(parts[name]))}))


@many
@given(spoilt(files.xls({"A": ROWS})))
def test_any_old_workbook(data):
    read_or_refuse(data)


@many
@given(st.data())
def test_any_dsn_and_never_a_nir_or_a_name(data):
    lines = DSN.decode("latin-1").splitlines()
    for _ in range(data.draw(st.integers(1, 3))):
        rank = data.draw(st.integers(0, len(lines) - 1))
        value = data.draw(CELLS | st.sampled_from([NIR, "03", "099", "29", "01011900", "31122199"]))
        changes = [[], [f"{lines[rank][:15]}'{value}'"], [data.draw(st.sampled_from(lines))]]
        lines[rank : rank + 1] = data.draw(st.sampled_from(changes))
    april = [dsn(4, person(), contract(), pay(4, 2000))] * data.draw(st.booleans())
    said = read_or_refuse(memory("\n".join(lines), "may.dsn"), *april)
    assert NIR not in said
    assert "PINAY" not in said


@many
@given(
    st.lists(st.tuples(CELLS, CELLS | st.floats(0, 1e6).map(str), CELLS), min_size=1, max_size=5),
    st.sampled_from([csv.QUOTE_MINIMAL, csv.QUOTE_ALL]),
    st.sampled_from([1, 20, 1000]),
)
def test_array_operations_read_what_the_csv_module_does(rows, quoting, size):
    text = io.StringIO()
    csv.writer(text, delimiter=";", quoting=quoting).writerows([("id", "pay", "more"), *rows])
    columns = (Column("id", "text"), Column("pay", "number", low=-1e8))

    def outcome():
        try:
            table = read_table(memory(text.getvalue()), columns, others=True)
        except InputError as error:
            return sorted(map(str, error.problems))
        return table.lines, {name: table[name] + table[name].dtype.type() for name in table.columns}

    slow = outcome()
    with patch.multiple(delimited, _LARGE=0, _BLOCK=size):
        np.testing.assert_equal(outcome(), slow)

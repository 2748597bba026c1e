"""Builders of the files that the readers' tests read. Everybody in them is invented."""

import csv
import io
import zipfile
from calendar import monthrange
from datetime import date

import pytest

from perenne import InputError
from perenne.readers.census import examine_census
from perenne.readers.reading import ReadingOptions
from perenne.readers.source import MemoryFile

ON = date(2026, 1, 1)


def memory(content, name="staff.csv"):
    if isinstance(content, MemoryFile):
        return content
    return MemoryFile(name, content.encode() if isinstance(content, str) else content)


def read(*contents, **reading):
    """The workforce, and the warnings as one text."""
    found = examine_census([memory(c) for c in contents], ON, ReadingOptions(**reading))
    people, notices = found.workforce, found.notices
    return people, "\n".join(map(str, notices))


def refusal(*contents, **reading):
    with pytest.raises(InputError) as caught:
        read(*contents, **reading)
    return caught.value


def listed(people):
    columns = (people.ids, people.birth_date, people.sex, people.category, people.salary)
    return list(zip(*(column.tolist() for column in columns), strict=True))


def as_csv(rows, separator=";", encoding="utf-8"):
    text = io.StringIO()
    csv.writer(text, delimiter=separator).writerows(rows)
    return text.getvalue().encode(encoding)


def xlsx(sheets, number_format="General"):
    import xlsxwriter

    data = io.BytesIO()
    with xlsxwriter.Workbook(data, {"in_memory": True, "default_date_format": "dd/mm/yy"}) as book:
        first_column = book.add_format({"num_format": number_format})
        for title, rows in sheets.items():
            sheet = book.add_worksheet(title)
            for rank, row in enumerate(rows):
                sheet.write_row(rank, 0, row[:1], first_column)
                sheet.write_row(rank, 1, row[1:])
    return data.getvalue()


def xls(sheets):
    import xlwt

    book, data = xlwt.Workbook(), io.BytesIO()
    styles = {date: xlwt.easyxf(num_format_str="DD/MM/YYYY")}
    for title, rows in sheets.items():
        sheet = book.add_sheet(title)
        for rank, row in enumerate(rows):
            for place, cell in enumerate(row):
                sheet.write(rank, place, cell, styles.get(type(cell), xlwt.Style.default_style))
    book.save(data)
    return data.getvalue()


def ods(sheets, repeats=1):
    from odf import opendocument, table, text

    book, data = opendocument.OpenDocumentSpreadsheet(), io.BytesIO()
    for title, rows in sheets.items():
        sheet = table.Table(name=title)
        for row in rows:
            line = table.TableRow(numberrowsrepeated=repeats)
            for value in row or [""]:
                if isinstance(value, date):
                    cell = table.TableCell(valuetype="date", datevalue=value.isoformat())
                elif isinstance(value, str):
                    cell = table.TableCell(valuetype="string")
                else:
                    cell = table.TableCell(valuetype="float", value=value)
                cell.addElement(text.P(text=str(value)))
                line.addElement(cell)
            sheet.addElement(line)
        book.spreadsheet.addElement(sheet)
    book.write(data)
    return data.getvalue()


def zipped(files):
    data = io.BytesIO()
    with zipfile.ZipFile(data, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, content in files.items():
            archive.writestr(name, content)
    return data.getvalue()


NIR, OTHER_NIR, SURNAME = "2840299123456", "180122A654321", "D'ÉPINAY"


def block(code, **rubrics):
    code = code if code.startswith("S") else f"S21.G00.{code}"
    return "".join(f"{code}.{int(key[1:]):03},'{v}'\r\n" for key, v in rubrics.items() if v != "")


def person(matricule="007", nir=NIR, born="03021984"):
    return block("30", r1=nir, r2=SURNAME, r4="Ysaline", r6=born, r19=matricule)


def contract(number="C1", start="01062015", status="06", pension="04", nature="01", hours=151.67):
    terms = {"r7": nature, "r9": number, "r12": 151.67, "r13": hours}
    return block("40", r1=start, r2=status, r3=pension, **terms)


def pay(month, euros, kind="001", number="C1", year=2025):
    first, last = (f"{day:02}{month:02}{year}" for day in (1, monthrange(year, month)[1]))
    return block("51", r1=first, r2=last, r10=number, r11=kind, r13=f"{euros:.2f}")


def dsn(month, *body, nic="00011", kind="01", nature="01", fraction="11", order=1, year=2025):
    head = block("S10.G00.00", r1="Paie", r5="02")
    head += block("S20.G00.05", r1=nature, r2=kind, r3=fraction, r4=order, r5=f"01{month:02}{year}")
    head += block("06", r1="999000111") + block("11", r1=nic)
    return (head + "".join(body) + block("S90.G00.90", r1=0, r2=1)).encode("latin-1")

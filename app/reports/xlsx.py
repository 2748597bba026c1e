"""Writing tables as an .xlsx file, in memory.

Libraries write a workbook cell by cell, which takes longer than the study itself. Here a column
is turned to text at once. Text is always stored as text, so nothing can become a formula.
"""

import io
import re
from collections.abc import Iterator, Sequence
from datetime import date
from html import escape
from typing import Any, NamedTuple
from zipfile import ZIP_DEFLATED, ZipFile, ZipInfo

import numpy as np
import orjson

from perenne.reports.data import number_texts

_FORMATS = {
    "euros": '#,##0.00\\ "€"',
    "percent": "0.0%",
    "rate": "0.00%",
    "count": "#,##0",
    "decimal": "#,##0.0",
    "date": "dd/mm/yyyy",
}
_GENERAL, _HEADING, _TEXT, _FIRST_FORMAT = range(4)  # places in the styles' cellXfs
_STYLE = {unit: _FIRST_FORMAT + rank for rank, unit in enumerate(_FORMATS)}
_EPOCH = date(1899, 12, 30)
_LONGEST_TEXT, _ROWS_AT_ONCE = 32_767, 2_000
_SCHEMAS = "http://schemas.openxmlformats.org"
_MAIN, _LINKS = (
    f"{_SCHEMAS}/spreadsheetml/2006/main",
    f"{_SCHEMAS}/officeDocument/2006/relationships",
)
_TYPE = "application/vnd.openxmlformats-officedocument.spreadsheetml"
_XML = '<?xml version="1.0" encoding="UTF-8" standalone="yes"?>\n'
# What XML cannot hold is written _x0001_, so text that looks like that is escaped too.
_UNSAFE = re.compile(r"[\x00-\x08\x0b-\x1f\ud800-\udfff\ufffe\uffff]|_(?=x[0-9A-Fa-f]{4}_)")


class Cell(NamedTuple):
    """A value whose unit is not its column's."""

    value: Any
    unit: str


class SheetColumn(NamedTuple):
    heading: str
    unit: str
    values: Any  # an array, or a list of plain values and `Cell`s


class Sheet(NamedTuple):
    name: str
    columns: Sequence[SheetColumn]


def to_xlsx(sheets: Sequence[Sheet]) -> bytes:
    file = io.BytesIO()
    with ZipFile(file, "w", ZIP_DEFLATED, compresslevel=1) as archive:
        for name, text in _parts(sheets).items():
            archive.writestr(ZipInfo(name), _XML + text, ZIP_DEFLATED)
        for number, sheet in enumerate(sheets, 1):
            with archive.open(f"xl/worksheets/sheet{number}.xml", "w") as part:
                for text in _sheet(sheet.columns):
                    part.write(text.encode())
    return file.getvalue()


def _sheet(columns: Sequence[SheetColumn]) -> Iterator[str]:
    size = len(columns[0].values)
    area = f"A1:{_letters(len(columns))}{size + 1}"
    widths = "".join(
        f'<col min="{n}" max="{n}" width="{_width(column)}" customWidth="1"/>'
        for n, column in enumerate(columns, 1)
    )
    headings = "".join(_text(column.heading, _HEADING) for column in columns)
    yield (
        f'{_XML}<worksheet xmlns="{_MAIN}"><dimension ref="{area}"/>'
        '<sheetViews><sheetView workbookViewId="0"><pane xSplit="1" ySplit="1" topLeftCell="B2" '
        f'activePane="bottomRight" state="frozen"/></sheetView></sheetViews><cols>{widths}</cols>'
        f'<sheetData><row r="1" ht="48" customHeight="1">{headings}</row>'
    )
    for first in range(0, size, _ROWS_AT_ONCE):
        chunk = [_cells(c.values[first : first + _ROWS_AT_ONCE], c.unit) for c in columns]
        rows = enumerate(map("".join, zip(*chunk, strict=True)), first + 2)
        yield "".join(f'<row r="{number}">{cells}</row>' for number, cells in rows)
    yield f'</sheetData><autoFilter ref="{area}"/></worksheet>'


def _cells(values: Any, unit: str) -> list[str]:
    if not isinstance(values, np.ndarray):
        return [_cell(value, unit) for value in values]
    if values.dtype.kind == "M":
        values, unit = (values - np.datetime64(_EPOCH)) / np.timedelta64(1, "D"), "date"
    if values.dtype.kind not in "fiu":
        return _cells(values.tolist(), unit)
    start = f'<c s="{_STYLE.get(unit, _GENERAL)}"><v>'
    return [f"{start}{text}</v></c>" if text else "<c/>" for text in number_texts(values)]


def _cell(value: Any, unit: str) -> str:
    if isinstance(value, Cell):
        value, unit = value
    if isinstance(value, str):
        return _text(value, _TEXT) if value else "<c/>"
    if isinstance(value, date):
        value, unit = (value - _EPOCH).days, "date"
    if value is None or not np.isfinite(value):
        return "<c/>"
    return f'<c s="{_STYLE.get(unit, _GENERAL)}"><v>{orjson.dumps(float(value)).decode()}</v></c>'


def _text(text: str, style: int) -> str:
    safe = _UNSAFE.sub(lambda found: f"_x{ord(found[0]):04X}_", text[:_LONGEST_TEXT])
    return f'<c s="{style}" t="inlineStr"><is><t xml:space="preserve">{escape(safe)}</t></is></c>'


def _width(column: SheetColumn) -> int:
    values = (value.value if isinstance(value, Cell) else value for value in column.values[:200])
    longest = max((len(value) for value in values if isinstance(value, str)), default=0)
    return min(max(longest + 2, len(column.heading) // 2 + 2, 18), 70)


def _letters(number: int) -> str:
    rest, last = divmod(number - 1, 26)
    return (_letters(rest) if rest else "") + chr(ord("A") + last)


def _parts(sheets: Sequence[Sheet]) -> dict[str, str]:
    """Everything but the sheets themselves."""
    files = [f"worksheets/sheet{n}.xml" for n in range(1, len(sheets) + 1)]
    linked = dict.fromkeys(files, "worksheet") | {"styles.xml": "styles"}
    types = "".join(
        f'<Override PartName="/xl/{file}" ContentType="{_TYPE}.{kind}+xml"/>'
        for file, kind in (linked | {"workbook.xml": "sheet.main"}).items()
    )
    tabs = "".join(
        f'<sheet name="{escape(sheet.name)}" sheetId="{n}" r:id="rId{n}"/>'
        for n, sheet in enumerate(sheets, 1)
    )
    return {
        "[Content_Types].xml": (
            f'<Types xmlns="{_SCHEMAS}/package/2006/content-types"><Default Extension="rels" '
            f'ContentType="application/vnd.openxmlformats-package.relationships+xml"/>{types}'
            "</Types>"
        ),
        "_rels/.rels": _links({"xl/workbook.xml": "officeDocument"}),
        "xl/_rels/workbook.xml.rels": _links(linked),
        "xl/workbook.xml": (
            f'<workbook xmlns="{_MAIN}" xmlns:r="{_LINKS}"><bookViews><workbookView/></bookViews>'
            f"<sheets>{tabs}</sheets></workbook>"
        ),
        "xl/styles.xml": _styles(),
    }


def _links(targets: dict[str, str]) -> str:
    links = "".join(
        f'<Relationship Id="rId{n}" Type="{_LINKS}/{kind}" Target="{target}"/>'
        for n, (target, kind) in enumerate(targets.items(), 1)
    )
    return f'<Relationships xmlns="{_SCHEMAS}/package/2006/relationships">{links}</Relationships>'


def _styles() -> str:
    def style(number: int, look: int = 0, alignment: str = "") -> str:
        return (
            f'<xf numFmtId="{number}" fontId="{look}" fillId="{2 * look}" borderId="0" xfId="0" '
            'applyNumberFormat="1" applyFont="1" applyFill="1" applyAlignment="1">'
            f'<alignment vertical="center"{alignment}/></xf>'
        )

    own = dict(enumerate(_FORMATS.values(), 164))  # lower numbers are built in; 49 is text
    formats = "".join(f'<numFmt numFmtId="{n}" formatCode="{escape(c)}"/>' for n, c in own.items())
    wrapped = ' wrapText="1"'
    styles = [
        style(0),
        style(49, 1, f' horizontal="center"{wrapped}'),
        style(49, 0, wrapped),
        *map(style, own),
    ]
    face = '<sz val="11"/>{}<name val="Calibri"/>'
    white = '<color rgb="FFFFFFFF"/>'
    return (
        f'<styleSheet xmlns="{_MAIN}"><numFmts>{formats}</numFmts>'
        f"<fonts><font>{face.format('')}</font><font><b/>{face.format(white)}</font></fonts>"
        '<fills><fill><patternFill patternType="none"/></fill>'
        '<fill><patternFill patternType="gray125"/></fill>'
        '<fill><patternFill patternType="solid"><fgColor rgb="FF17405F"/></patternFill></fill>'
        "</fills><borders><border/></borders>"
        '<cellStyleXfs><xf numFmtId="0" fontId="0" fillId="0" borderId="0"/></cellStyleXfs>'
        f"<cellXfs>{''.join(styles)}</cellXfs>"
        '<cellStyles><cellStyle name="Normal" xfId="0" builtinId="0"/></cellStyles></styleSheet>'
    )

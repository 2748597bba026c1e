"""Results as JSON and CSV."""

import csv
import io
from typing import TYPE_CHECKING, Any

import orjson

if TYPE_CHECKING:
    from perenne.studies.columns import Columns


def to_json(data: object) -> bytes:
    options = orjson.OPT_INDENT_2 | orjson.OPT_APPEND_NEWLINE | orjson.OPT_SERIALIZE_NUMPY
    return orjson.dumps(data, option=options)


def to_csv(table: "Columns") -> bytes:
    columns = [
        number_texts(column) if column.dtype.kind in "fiu" else map(_as_text, column.tolist())
        for column in table.values()
    ]
    text = io.StringIO()
    writer = csv.writer(text, lineterminator="\n")
    writer.writerow(table)
    writer.writerows(zip(*columns, strict=True))
    return text.getvalue().encode()


def number_texts(numbers: Any) -> list[str]:
    """Each number in its shortest exact form. What is missing or infinite is empty."""
    import numpy as np  # every command imports this module, and `rules get` needs no arrays

    written = orjson.dumps(np.ascontiguousarray(numbers), option=orjson.OPT_SERIALIZE_NUMPY)
    return written[1:-1].replace(b"null", b"").decode().split(",") if len(numbers) else []


def _as_text(cell: Any) -> Any:
    """An apostrophe keeps a spreadsheet from running a user's text as a formula."""
    return f"'{cell}" if isinstance(cell, str) and cell.startswith(tuple("=+-@\t\r")) else cell

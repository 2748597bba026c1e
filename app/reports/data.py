"""Results as JSON and CSV."""

from typing import TYPE_CHECKING

import orjson

if TYPE_CHECKING:
    import pandas as pd


def to_json(data: object) -> bytes:
    options = orjson.OPT_INDENT_2 | orjson.OPT_APPEND_NEWLINE | orjson.OPT_SERIALIZE_NUMPY
    return orjson.dumps(data, option=options)


def to_csv(table: "pd.DataFrame") -> bytes:
    """Text that a spreadsheet would run as a formula is marked as text, with an apostrophe."""
    safe = {
        str(name): column.str.replace(r"^(?=[=+\-@\t\r])", "'", regex=True)
        for name, column in table.select_dtypes(exclude=["number", "datetime", "bool"]).items()
    }
    return table.assign(**safe).to_csv(index=False, lineterminator="\n").encode()

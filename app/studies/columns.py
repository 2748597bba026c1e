"""Tables of results: plain arrays until a caller asks for pandas, which is slow to load."""

from collections.abc import Iterable
from typing import TYPE_CHECKING, Any, TypeAlias

import numpy as np

from perenne.core.shapes import Key, sources
from perenne.wording import keys

if TYPE_CHECKING:
    import pandas as pd

Columns: TypeAlias = dict[str, Any]


def joined(batches: Iterable[Columns]) -> Columns:
    parts = list(batches)
    return {name: np.concatenate([part[name] for part in parts]) for name in parts[0]}


def take(table: Columns, which: Any) -> Columns:
    return {name: column[which] for name, column in table.items()}


def rows_of(table: Columns) -> list[dict[str, Any]]:
    """A table as plain rows: dates are dates, and what is missing is None."""
    columns = []
    for column in map(np.asarray, table.values()):
        if column.dtype.kind == "f" and (missing := np.isnan(column)).any():
            column = np.where(missing, np.array(None), column)
        columns.append(column.tolist())
    return [dict(zip(table, row, strict=False)) for row in zip(*columns, strict=True)]


def rows(shape: str, name: str = "", optional: bool = False) -> Key:
    """Marks `Columns` as a key. `shape` is the table of wording/keys.toml that lists them."""
    return Key(name, optional=optional, shape=shape, write=rows_of)


class _Legend(dict[str, str]):
    """pandas copies a frame's `attrs` at every step, even for each row of a loop."""

    def __deepcopy__(self, memo: object) -> "_Legend":
        return self


def frame_of(result: Any, attribute: str = "table") -> "pd.DataFrame":
    """One of a result's tables, with the meaning and the unit of each known column in `attrs`."""
    import pandas as pd

    frame, kind = pd.DataFrame(getattr(result, attribute)), result.__class__
    (shape,) = (str(it.key.shape) for it in sources(kind) if it.attribute == attribute)
    known = {name: entry for name in frame.columns if (entry := keys.find(name, shape))}
    frame.attrs["meanings"] = _Legend({name: entry.meaning for name, entry in known.items()})
    frame.attrs["units"] = _Legend(
        {name: it.unit.name for name, it in known.items() if it.unit.name}
    )
    return frame

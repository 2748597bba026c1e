"""What every result says about itself: the law used, and what had to be assumed."""

from datetime import date
from typing import TYPE_CHECKING, Any

from attrs import frozen

from perenne.core.notices import Notice, merge
from perenne.core.rules.reader import LawReader, Reading
from perenne.version import VERSION

if TYPE_CHECKING:
    import pandas as pd


@frozen
class Provenance:
    fingerprint: str
    known_on: date
    plugins: tuple[str, ...]
    readings: tuple[Reading, ...]
    notices: tuple[Notice, ...]

    @classmethod
    def of(cls, law: LawReader, earlier: tuple[Notice, ...] = ()) -> "Provenance":
        """Taken once a computation is over. `earlier` are warnings from reading its input."""
        source, notices = law.source, merge((*earlier, *law.notices))
        return cls(
            source.fingerprint, source.known_on, source.plugins, tuple(law.readings), notices
        )

    @property
    def warnings(self) -> list[str]:
        return [str(notice) for notice in self.notices]

    def to_data(self) -> dict[str, Any]:
        law = {
            "fingerprint": self.fingerprint,
            "known_on": self.known_on,
            "plugins": list(self.plugins),
            "version": VERSION,
            "rules": [reading.to_data() for reading in self.readings],
        }
        return {"law": law, "warnings": self.warnings}


def rows_of(table: "pd.DataFrame") -> list[dict[str, Any]]:
    """A table as plain rows: dates are dates, and what is missing is None."""
    columns = []
    for _, column in table.items():
        values = column.to_numpy()
        if values.dtype.kind == "M":
            values = values.astype("datetime64[D]")
        elif (missing := column.isna().to_numpy()).any():
            values = values.astype(object)
            values[missing] = None
        columns.append(values.tolist())
    names = list(map(str, table.columns))
    return [dict(zip(names, row, strict=True)) for row in zip(*columns, strict=True)]

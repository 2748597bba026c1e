"""Columns that the reader does not know. Those of numbers are kept, for plugins' regimes."""

import re
from collections import Counter
from collections.abc import Collection

import numpy as np

from perenne.core.errors import some
from perenne.core.notices import Notice
from perenne.readers import cells
from perenne.readers.columns import Column
from perenne.readers.headings import Headings, fact_name
from perenne.readers.sheet import Cells, Coded, RawSheet

_UNUSED = "These columns of {file} are not used: {columns}."
_KEPT = "These columns of {file} count only if a plugin reads them: {columns}."
_NEAR = "The column {heading} of {file} is not read as {column}. Rename it if it should be."
_SPOILT = "The column {heading} of {file} is not used, as line {line} is not a number."
_PERSONAL = re.compile(
    r"(^|_)(nir|ntt|nia|ss|nss|ssn|secu|securite|security|insee|nom|prenom|name|surname|tel"
    r"|telephone|phone|portable|mobile|iban|rib|postal|cp|zip|adresse|address)(_|$)"
)
_LARGEST = 1e8  # no figure about a person is this large; a NIR or a telephone number is


def other_columns(
    sheet: RawSheet, taken: Collection[int], wanted: Headings, keep: bool, file: str
) -> tuple[dict[str, Coded], list[Notice]]:
    """The figures to `keep`, by the name of their heading, and warnings on every other column."""
    headings = {n: h for n, h in enumerate(sheet.headings) if h and n not in taken}
    found = {wanted.column(sheet.headings[place]) for place in taken}
    names = Counter(map(fact_name, headings.values()))
    facts, kept, unused, notices = {}, [], [], []
    for place, heading in headings.items():
        name, label = fact_name(heading), "(hidden)" if cells.holds_nir(heading) else heading[:60]
        known, about = wanted.column(heading), {"heading": label, "file": file}
        if not known and (near := wanted.near_miss(heading)) and near not in found:
            notices.append(Notice(_NEAR, about | {"column": near.name}))
        if keep and name and names[name] == 1 and not known and not _PERSONAL.search(name):
            figures, wrong = _figures(sheet.columns[place], wanted)
            count = np.count_nonzero(~np.isnan(figures))
            if count and not len(wrong):
                facts[name] = Coded(figures, slice(None))
                kept.append(label)
                continue
            if count > len(wrong):
                notices.append(Notice(_SPOILT, about | {"line": int(sheet.lines[wrong.min()])}))
                continue
        unused.append(label)
    for template, labels in ((_UNUSED, unused), (_KEPT, kept)):
        if labels:
            notices.append(Notice(template, {"file": file, "columns": some(labels, 20)}))
    return facts, notices


def _figures(raw: Cells, wanted: Headings) -> tuple[np.ndarray, np.ndarray]:
    """A column as numbers, and the rows that are none."""
    is_rate = any(text.endswith("%") for text in raw.texts)
    column = Column("", "number", low=-_LARGEST, high=999 if is_rate else _LARGEST)
    values, faults = column.read(raw, wanted.reading)
    wrong = np.concatenate([np.zeros(0, int), *(fault.rows for fault in faults)])
    figures = values.expanded()
    return np.where(figures > _LARGEST, np.nan, figures) if len(wrong) else figures, wrong

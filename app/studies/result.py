"""What every result says about itself: the law used, and what had to be assumed."""

import logging
from collections.abc import Mapping
from datetime import date
from typing import Annotated, TypeAlias

import numpy as np
from attrs import frozen

from perenne.core.notices import Notice, merge
from perenne.core.rules.formulas import CitedFormula
from perenne.core.rules.reader import LawReader
from perenne.core.rules.reading import Reading
from perenne.core.shapes import Hidden, Key, Shaped, Shown
from perenne.version import VERSION

_log = logging.getLogger(__name__)
_OF_LAW = Key(under="law")


@frozen
class Provenance(Shaped):
    fingerprint: Annotated[str, _OF_LAW]
    code_fingerprint: Annotated[str, _OF_LAW]
    known_on: Annotated[date, _OF_LAW]
    plugins: Annotated[tuple[str, ...], _OF_LAW]
    plugin_versions: Annotated[Mapping[str, str | None], _OF_LAW]
    version: Annotated[str, _OF_LAW]
    numpy_version: Annotated[str, _OF_LAW]  # its random draws may change with it
    formulas: Annotated[tuple[CitedFormula, ...], _OF_LAW]
    readings: Annotated[tuple[Reading, ...], Key("rules", under="law")]
    notices: Hidden[tuple[Notice, ...]]
    # Programs written for the first release look for the notes among the warnings.
    warns_of_notes: Hidden[bool] = True

    @classmethod
    def of(cls, law: LawReader, earlier: tuple[Notice, ...] = ()) -> "Provenance":
        """Taken once a computation is over. `earlier` are warnings from reading its input."""
        source, notices = law.source, merge((*earlier, *law.notices))
        _log.info("Computed under the law %s, with %d warnings", source.fingerprint, len(notices))
        for notice in notices:
            _log.debug("Warning: %s", notice.template)  # its values may come from a census
        return cls(
            fingerprint=source.fingerprint,
            code_fingerprint=source.code_fingerprint,
            known_on=source.known_on,
            plugins=source.plugins,
            plugin_versions={plugin.name: plugin.version for plugin in source.applied},
            version=VERSION,
            numpy_version=np.__version__,
            formulas=tuple(one.cited for one in law.formulas),
            readings=tuple(law.readings),
            notices=notices,
        )

    @property
    def mark(self) -> str:
        """Its fingerprint, and that of the code if a formula from outside Perenne ran."""
        is_stock = all(one.is_bundled for one in self.formulas)
        return self.fingerprint if is_stock else f"{self.fingerprint}, code {self.code_fingerprint}"

    @property
    def warnings(self) -> Shown[list[str]]:
        return [str(n) for n in self.notices if self.warns_of_notes or not n.is_note]

    @property
    def notes(self) -> Shown[list[str]]:
        return [str(notice) for notice in self.notices if notice.is_note]


# The `law` of a computation: its data ends with the keys `law`, `warnings` and `notes`.
UnderLaw: TypeAlias = Annotated[Provenance, Key(inline=True, last=True)]

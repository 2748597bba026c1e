"""What every result says about itself: the law used, and what had to be assumed."""

import logging
from datetime import date
from typing import Annotated, TypeAlias

from attrs import field, frozen

from perenne.core.notices import Notice, merge
from perenne.core.rules.reader import LawReader
from perenne.core.rules.reading import Reading
from perenne.core.shapes import Hidden, Key, Shaped, Shown
from perenne.version import VERSION

_log = logging.getLogger(__name__)
_OF_LAW = Key(under="law")


@frozen
class Provenance(Shaped):
    fingerprint: Annotated[str, _OF_LAW]
    known_on: Annotated[date, _OF_LAW]
    plugins: Annotated[tuple[str, ...], _OF_LAW]
    version: Annotated[str, _OF_LAW] = field(default=VERSION, kw_only=True)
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
            source.fingerprint, source.known_on, source.plugins, tuple(law.readings), notices
        )

    @property
    def warnings(self) -> Shown[list[str]]:
        return [str(n) for n in self.notices if self.warns_of_notes or not n.is_note]

    @property
    def notes(self) -> Shown[list[str]]:
        return [str(notice) for notice in self.notices if notice.is_note]


# The `law` of a computation: its data ends with the keys `law`, `warnings` and `notes`.
UnderLaw: TypeAlias = Annotated[Provenance, Key(inline=True, last=True)]

"""How large an input may be. Each limit is well above real use, and stated in docs/inputs.md."""

from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from contextvars import ContextVar

from perenne.core.errors import InputError, Problem

FILE_BYTES = 2**30
UNZIPPED_BYTES = 2**31  # all that a zip or a folder of declarations holds
WORKBOOK_BYTES = 2**29  # once unzipped
WORKBOOK_CELLS = 30_000_000  # in the rectangle that a sheet's cells span
FILES = 20_000
ROWS = 20_000_000
CELLS = 200_000_000
COLUMNS = 1_000
PEOPLE = 1_000_000

_lowered: ContextVar[Mapping[str, int] | None] = ContextVar("lowered", default=None)


class TooLargeError(InputError):
    """An input is over a limit."""


@contextmanager
def lowered(limits: Mapping[str, int]) -> Iterator[None]:
    """Within it, and on this thread alone, lower the limits counted in these units."""
    before = _lowered.set(limits)
    try:
        yield
    finally:
        _lowered.reset(before)


def check(count: int, most: int, unit: str, file: str) -> None:
    most = min(most, (_lowered.get() or {}).get(unit, most))
    if count > most:
        remedy = "Remove what is not needed, or split it"
        raise TooLargeError(Problem(f"is over the limit of {most:,} {unit}", remedy, file))

"""How large an input may be. Each limit is well above real use, and stated in docs/inputs.md."""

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


def check(count: int, most: int, unit: str, file: str) -> None:
    if count > most:
        remedy = "Remove what is not needed, or split it"
        raise InputError(Problem(f"is over the limit of {most:,} {unit}", remedy, file))

"""When each person can retire, and what each date would give them."""

import numpy as np

from perenne.core.arrays import cents
from perenne.core.dates import Months, first_day
from perenne.core.pensions.claim import Claim, Record
from perenne.core.pensions.search import turning_points
from perenne.core.pensions.start_dates import earliest_start, first_full_rate_start
from perenne.core.rules.reader import LawReader
from perenne.studies.columns import Columns, joined, take
from perenne.studies.pensions import mandatory


def key_dates(record: Record, law: LawReader) -> Columns:
    """A date on the first day that is covered may truly be earlier, so it is left blank."""
    covered = turning_points(record, law)[0]
    known = np.maximum(_known_from(record), covered)
    earliest = earliest_start(record, law)
    full = first_full_rate_start(record, law, earliest)
    blank = np.datetime64("NaT", "D")
    return {
        "earliest_date": np.where(earliest > covered, first_day(earliest), blank),
        "full_rate_date": np.where(full > known, first_day(full), blank),
    }


def _known_from(record: Record) -> Months:
    """A statement with no career behind it says nothing of the months before its date."""
    is_bare = ~record.careers.work.pay.any(axis=1) & ~np.isnan(record.workforce.numbers("quarters"))
    return np.where(is_bare, record.statement_month, 0)


def ladder(record: Record, law: LawReader) -> Columns:
    """The pension on every lawful 1st of a month, from the earliest to the full-rate age."""
    first = earliest_start(record, law, _known_from(record))
    span = 3 * Claim(record, first, law.aside()).standing.quarters_to_full_rate_age
    rungs = []
    for offset in range(int(span.max()) + 1):
        claim = Claim(record, first + np.minimum(offset, span), law)
        gross = mandatory.gross_income(claim, claim.pensions())
        rung = {
            "row": np.arange(len(first)),
            "id": record.workforce.ids,
            "date": claim.on,
            "quarters": claim.quarters,
            "full_rate": claim.standing.has_full_rate,
            "base_pension": gross.base,
            "complementary_pension": gross.complementary,
            "pension": cents(gross.base + gross.complementary),
        }
        shown = (offset <= span) & claim.standing.is_open
        rungs.append(take(rung, shown))
    table = joined(rungs)
    return take(table, np.argsort(table.pop("row"), kind="stable"))

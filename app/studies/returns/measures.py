"""The measures of a return, the basis that they rest on, and the table that holds them."""

from collections.abc import Mapping
from copy import copy
from typing import TYPE_CHECKING, Annotated, Any

import numpy as np
from attrs import field, frozen

from perenne.core.actuarial.mortality import AGES, alive
from perenne.core.actuarial.returns import Stream, internal_rate
from perenne.core.arrays import Floats, Ints, cents, ratio
from perenne.core.bounds import a_growth, between
from perenne.core.dates import Months, month_of
from perenne.core.errors import require
from perenne.core.model.workforce import Workforce
from perenne.core.pensions.search import YOUNGEST_AGE
from perenne.core.rules.reader import LawReader
from perenne.core.shapes import Key, Shaped
from perenne.studies import columns
from perenne.studies.columns import Columns, frame_of
from perenne.studies.inputs.defaults import bundled
from perenne.studies.member.annuity import NEAREST_GENERATION, OTHER_SEX
from perenne.studies.result import UnderLaw

if TYPE_CHECKING:
    import pandas as pd

YEARS_OF_PENSION = AGES - YOUNGEST_AGE


def _default(name: str) -> Any:
    return copy(bundled("returns")[name]["value"])


@frozen(kw_only=True)
class Basis:
    """`mortality` names a table for each sex. A spouse is of the other one, and younger.

    Tables are read `age_shift` years older, as some of them require.
    """

    mortality: Mapping[str, str] = field(factory=lambda: _default("mortality"))
    spouse_age_gap: int = field(
        factory=lambda: _default("spouse_age_gap"), validator=between(-20, 20)
    )
    age_shift: int = field(default=0, validator=between(-15, 15))
    discount_rate: float = field(factory=lambda: _default("discount_rate"), validator=a_growth)

    def __attrs_post_init__(self) -> None:
        both = self.mortality.keys() == OTHER_SEX.keys()
        require(both, "mortality", "needs a table for each sex", 'Write { F = "…", M = "…" }')

    def lives(
        self, people: Workforce, start: Months, ahead: Ints, gap: int, law: LawReader
    ) -> tuple[Floats, Floats]:
        """The chances that each person, and a spouse `gap` years younger, are alive."""
        born = month_of(people.birth_date)
        own, spouse = np.zeros((2, len(people), len(ahead)))
        for sex, other in OTHER_SEX.items():
            if (who := people.sex == sex).any():
                table, theirs = (law.source.table(self.mortality[s]) for s in (sex, other))
                year, age = born[who] // 12, (start - born)[who] + 12 * self.age_shift
                law.warn(NEAREST_GENERATION, people.ids[who][table.lacks(year)], table=table.name)
                own[who] = alive(table, year, age, ahead)
                spouse[who] = alive(theirs, year + gap, age - 12 * gap, ahead)
        return own, spouse


@frozen(eq=False)
class Flows:
    """One scheme's flows. `prices` turn each contribution into euros of the pension's start."""

    employee: Stream
    employer: Stream
    prices: Floats
    pension: Floats  # a year's, when it starts
    expected: Stream

    def __add__(self, other: "Flows") -> "Flows":
        """Of schemes that share their dates."""
        employee, employer = self.employee + other.employee, self.employer + other.employer
        pension, expected = self.pension + other.pension, self.expected + other.expected
        return Flows(employee, employer, self.prices, pension, expected)

    def measures(self, last_pay: Floats, origin: Floats, rate: float, inflation: float) -> Columns:
        """The net present value is taken at the time `origin`."""
        received = self.expected.worth(inflation)
        found = {
            "pension": cents(self.pension),
            "replacement": _quotient(self.pension, last_pay),
            "expected_pensions": cents(received),
        }
        for view, paid in (
            ("global", self.employee + self.employer),
            ("individual", self.employee),
        ):
            total = (paid.amounts * self.prices).sum(axis=1)
            surplus = (self.expected.worth(rate) - paid.worth(rate)) * (1 + rate) ** origin
            found |= {
                f"paid_{view}": cents(total),
                f"irr_{view}": internal_rate(paid, self.expected).round(6),
                f"payback_{view}": _quotient(total, self.pension),
                f"recovery_{view}": _quotient(received, total),
                f"npv_{view}": cents(surplus),
            }
        return found


def _quotient(top: Floats, bottom: Floats) -> Floats:
    return np.where(bottom > 0, ratio(top, bottom), np.nan).round(6)


@frozen(eq=False)
class Returns(Shaped):
    """A row for each person, or typical career, and each scheme that concerns them."""

    law: UnderLaw
    table: Annotated[Columns, columns.rows("ReturnRow", "returns")]
    assumptions: Annotated[Mapping[str, Any], Key(shape="ReturnBasis")]

    @property
    def rows(self) -> "pd.DataFrame":
        return frame_of(self)

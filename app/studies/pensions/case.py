"""Mandatory pensions of people whose careers are known."""

import datetime
from collections.abc import Iterator, Mapping
from typing import TYPE_CHECKING, Annotated

import numpy as np
from attrs import evolve, field, frozen

from perenne.core.arrays import Floats
from perenne.core.bounds import a_growth
from perenne.core.dates import Months, first_day, next_first, require_plausible
from perenne.core.errors import InputError, Problem, require, suggest
from perenne.core.model.workforce import WORKING_AGES, Workforce
from perenne.core.notices import Notice
from perenne.core.pensions.careers import CareerRows
from perenne.core.pensions.claim import Claim, Record
from perenne.core.pensions.rebuild import PayPath
from perenne.core.pensions.search import turning_points
from perenne.core.pensions.start_dates import earliest_start, first_full_rate_start
from perenne.core.rules.law import Law
from perenne.core.rules.reader import LawReader
from perenne.core.shapes import Hidden, Shaped
from perenne.core.typecheck import checked
from perenne.studies.columns import Columns, frame_of, joined, rows
from perenne.studies.inputs.assumptions import profiles_named
from perenne.studies.inputs.defaults import bundled, of_format
from perenne.studies.pensions import mandatory, phased, possible_starts, survivors, unused
from perenne.studies.pensions.records import dated, records
from perenne.studies.result import Provenance, UnderLaw

if TYPE_CHECKING:
    import pandas as pd


@checked
@frozen(eq=False)
class PensionCase:
    """People and their careers. With no growth, future pensions are at today's values.

    `date` is the day on which a present `salary` is read; by default, the law's known-on date.
    """

    people: Workforce
    careers: CareerRows | None = None
    date: datetime.date | None = None
    wage_growth: float = field(default=0.0, validator=a_growth)
    inflation: float = field(default=0.0, validator=a_growth)
    notices: tuple[Notice, ...] = ()
    pay_profile: str | None = None  # the name of a bundled one; without it, pay is flat

    def only(self, person: str) -> "PensionCase":
        """The case of one person, to be explained."""
        row = find(self.people, person)
        careers = None if self.careers is None else self.careers.of(row, 1)
        return evolve(self, people=self.people.take(slice(row, row + 1)), careers=careers)

    def reader(self, law: Law) -> LawReader:
        return law.reader({"ceiling": self.wage_growth, "prices": self.inflation})

    def path(self, law: Law) -> PayPath:
        start_age = of_format(bundled("assumptions")["career_start_age"], 1)["value"]
        day = self.date or law.known_on
        require_plausible(day, "on")
        young = ~np.isnan(self.people.salary) & (
            self.people.age_in_months(day) < 12 * WORKING_AGES[0]
        )
        fault = f"gives an age under {WORKING_AGES[0]} on {day}, when the salary is read,"
        self.people.refuse(young, "birth_date", fault, "Check both dates")
        profiles = profiles_named(self.pay_profile or "flat")
        return PayPath(day, start_age, self.wage_growth, profiles=profiles)

    def claims(self, law: LawReader) -> Iterator[Claim]:
        """Claims in batches. Everyone who starts too early is refused together, at the end."""
        problems: list[Problem] = []
        path = self.path(law.source)
        is_known = np.zeros(len(self.people), dtype=bool)
        if self.careers is not None:
            is_known[self.careers.person] = True
        for batch, record in records(self.people, self.careers, path, law):
            claim = Claim(record, _start(record, path, law), law)
            problems += _too_early(claim)
            if not problems:
                unused.check(claim, self.people.take(batch), is_known[batch])
                yield claim
        if problems:
            raise InputError(*problems)


def find(people: Workforce, person: str) -> int:
    found = np.flatnonzero(people.ids == person)
    remedy = "" if len(found) else suggest(person, people.ids[:10_000].tolist())
    require(len(found), "id", f"nobody has the id {person!r}", remedy)
    return int(found[0])


@frozen(eq=False)
class PensionResult(Shaped):
    law: UnderLaw
    table: Annotated[Columns, rows("PensionRow", "people")]
    starts_table: Annotated[Columns | None, rows("PossibleStart", "starts", optional=True)] = None
    schemes: Hidden[Mapping[str, str]] = field(factory=dict)  # the title of each, by name

    @property
    def people(self) -> "pd.DataFrame":
        return frame_of(self)

    @property
    def starts(self) -> "pd.DataFrame":
        """The pension at each possible start; empty unless it was asked for."""
        return frame_of(self, "starts_table")


def compute_pensions(case: PensionCase, law: Law, starts: bool = False) -> PensionResult:
    """Each person's pensions; with `starts`, also their key dates and each possible start."""
    reader, origin = case.reader(law), case.path(law).origin
    people, ladders, schemes = [], [], {}
    if case.pay_profile is None:
        reader.warn(
            "A present salary is taken not to rise with age, which overstates the pension against "
            "final pay: give the pay profile insee, or flat if that is meant.",
            case.people.ids[~np.isnan(case.people.salary)],
        )
    for claim in case.claims(reader):
        schemes = {regime.name: regime.title for regime in claim.record.regimes}
        awarded = claim.pensions()
        columns = mandatory.pension_columns(claim, awarded, last_pay(claim))
        total = columns["base_pension"] + columns["complementary_pension"]
        columns["pension_real"] = mandatory.in_todays_euros(
            total, claim.start - origin, case.inflation
        )
        columns |= phased.pension_columns(claim) | survivors.pension_columns(claim, awarded)
        people.append(columns)
    if starts:
        # Those who have a salary work on for as long as each start needs.
        stated = dated(case.people, case.careers, case.path(law))
        later = ("retirement_date", "retired_pay")
        undated = evolve(stated, facts={n: f for n, f in stated.facts.items() if n not in later})
        batches = records(undated, case.careers, case.path(law), reader)
        for columns, (_, record) in zip(people, batches, strict=True):
            columns |= possible_starts.key_dates(record, reader)
            ladders.append(possible_starts.ladder(record, reader))
    ladder = joined(ladders) if starts else None
    return PensionResult(Provenance.of(reader, case.notices), joined(people), ladder, schemes)


def _start(record: Record, path: PayPath, law: LawReader) -> Months:
    people = record.workforce
    given = people.dates("retirement_date")
    start = next_first(given)
    if (unsaid := np.isnat(given)).any():
        law.warn("Without a retirement_date, pensions start at the full rate.", people.ids[unsaid])
        ended = (record.careers.last_paid_year() + 1) * 12
        not_before = np.where(np.isnan(people.salary), ended, path.origin)
        not_before = np.maximum(not_before, phased.soonest_retirement(people))
        start = np.where(unsaid, first_full_rate_start(record, law, not_before), start)
    law.warn(
        "A pension starts on the 1st of a month: other dates were moved to the next 1st.",
        people.ids[~unsaid & (first_day(start) != given)],
    )
    covered = turning_points(record, law)[0]
    fault = f"is before {first_day(covered)}, the first start date that the rules cover,"
    people.refuse(start < covered, "retirement_date", fault, "Remove these people")
    late = (record.careers.work.pay > 0) & (record.careers.years * 12 >= start[:, None])
    law.warn(
        "Pay after a pension starts is left out: give it as retired_pay for its effects.",
        people.ids[late.any(axis=1) & np.isnan(people.salary)],
    )
    return start


def _too_early(claim: Claim) -> list[Problem]:
    early = np.flatnonzero(~claim.standing.is_open)
    if not len(early):
        return []
    lawful = first_day(earliest_start(claim.record, claim.law, not_before=claim.start))
    return [
        Problem(
            f"{claim.workforce.ids[row]} cannot start a pension on {claim.on[row]}",
            f"The earliest lawful date is {lawful[row]}. Before it, see phased_start, "
            "complementary_start or death_date",
            field="retirement_date",
        )
        for row in early
    ]


def last_pay(claim: Claim) -> Floats:
    """The pay of the twelve months before the start, as far as yearly figures tell it."""
    careers = claim.record.careers
    share = careers.share_before(claim.start) - careers.share_before(claim.start - 12)
    return np.asarray((careers.work.pay * share).sum(axis=1))

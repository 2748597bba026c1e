"""The returns of typical careers, by generation and scenario."""

from datetime import date
from itertools import product

import numpy as np
from attrs import asdict, frozen

from perenne.core.arrays import Floats, Ints
from perenne.core.dates import Months, first_day, new_year
from perenne.core.model.workforce import Employee, Workforce
from perenne.core.pensions.careers import Careers, Spells
from perenne.core.pensions.claim import Claim, Record
from perenne.core.pensions.search import OLDEST_AGE
from perenne.core.pensions.start_dates import earliest_start, first_full_rate_start
from perenne.core.rules.law import Law
from perenne.core.rules.reader import LawReader
from perenne.studies.columns import Columns, joined
from perenne.studies.result import Provenance
from perenne.studies.returns.measures import Returns
from perenne.studies.returns.schemes import scheme_rows
from perenne.studies.returns.typical_careers import Career, TypicalCareers


@frozen
class _Case:
    career: str
    status: str
    generation: int
    family: str
    age: float | None

    @property
    def id(self) -> str:
        age = "" if self.age is None else f"/{self.age:g}"
        return f"{self.career}/{self.status}/{self.generation}/{self.family}{age}"


def typical_returns(typical: TypicalCareers, law: Law) -> Returns:
    """Every career under each of its statuses, for every generation, family, age and scenario."""
    jobs = [(name, status) for name, own in typical.careers.items() for status in own.statuses]
    ages: tuple[float | None, ...] = typical.retirement_ages or (None,)
    crossed = product(jobs, typical.generations, typical.families, ages)
    cases = list(dict.fromkeys(_Case(*job, born, home, age) for job, born, home, age in crossed))
    tables, readers = [], []
    for name, scenario in typical.scenarios.items():
        reader = law.reader({"ceiling": scenario.wage_growth, "prices": scenario.inflation})
        claim = _claim(typical, cases, reader)
        rows = scheme_rows(claim, typical.basis, scenario.inflation)
        tables.append(_labelled(rows, cases, name, claim))
        readers.append(reader)
    # Every scenario reads the same rules, but may warn of its own.
    earlier = tuple(notice for reader in readers[:-1] for notice in reader.notices)
    scenarios = {name: asdict(scenario) for name, scenario in typical.scenarios.items()}
    assumed = {"scenarios": scenarios, **asdict(typical.basis)}
    return Returns(Provenance.of(readers[-1], earlier), joined(tables), assumed)


def _labelled(rows: Columns, cases: list[_Case], scenario: str, claim: Claim) -> Columns:
    place = {case.id: rank for rank, case in enumerate(cases)}
    ranks = [place[name] for name in rows.pop("id").tolist()]
    names = ("career", "status", "generation", "family")
    labels = {name: np.array([getattr(cases[rank], name) for rank in ranks]) for name in names}
    age = ((claim.start - claim.record.birth_month) / 12).round(2)[ranks]
    return {"scenario": np.full(len(ranks), scenario), **labels, "retirement_age": age, **rows}


def _claim(typical: TypicalCareers, cases: list[_Case], law: LawReader) -> Claim:
    """Dates are found on careers that run to the last age; pay is then drawn back from them."""
    people = Workforce.of(_person(typical, case) for case in cases)
    born = np.array([case.generation * 12 for case in cases])
    aside = law.aside()
    longest = Record.of(people, _careers(typical, cases, born + OLDEST_AGE * 12, aside), aside)
    if typical.retirement_ages:
        wished = born + np.array([round(12 * (case.age or 0)) for case in cases])
    else:
        wished = first_full_rate_start(longest, aside)
    start = earliest_start(longest, aside, not_before=wished)
    law.warn(
        "A retirement age that the law or its rules do not allow is moved to the earliest one.",
        people.ids[start > wished],
    )
    people = people.with_facts(retirement_date=first_day(start))
    claim = Claim(Record.of(people, _careers(typical, cases, start, law), law), start, law)
    remedy = "Raise their pay, or give retirement_ages"
    people.refuse(~claim.standing.is_open, "careers", "the pension is not open", remedy)
    return claim


def _person(typical: TypicalCareers, case: _Case) -> Employee:
    career, family = typical.careers[case.career], typical.families[case.family]
    facts = {"couple": family.couple, "children": family.children, **career.facts, **family.facts}
    return Employee(case.id, date(case.generation, 1, 1), career.sex, case.status, np.nan, facts)


def _careers(typical: TypicalCareers, cases: list[_Case], start: Months, law: LawReader) -> Careers:
    paths = [typical.careers[case.career] for case in cases]
    first = min(c.generation + int(path.start_age) for c, path in zip(cases, paths, strict=True))
    years = np.arange(first, start.max() // 12 + 1)
    lives = zip(cases, paths, start.tolist(), strict=True)
    level, months, idle = np.stack([_life(c.generation, p, end, years) for c, p, end in lives], 1)
    pay = level * law.number("social_security.pass", new_year(years)) * months / 12
    status = np.array([case.status for case in cases])[:, None]
    spells = {str(name): Spells(pay, months).scaled(status == name) for name in np.unique(status)}
    return Careers(years, len(cases), spells, {"unemployment_quarters": idle // 3})


def _life(generation: int, career: Career, start: int, years: Ints) -> Floats:
    """By year: pay in ceilings, months of work, and months of unemployment."""

    def months_between(first_age: float, last_age: float) -> Floats:
        first, last = (generation * 12 + round(12 * age) for age in (first_age, last_age))
        span = np.minimum(min(last, start), years * 12 + 12) - np.maximum(first, years * 12)
        return np.asarray(np.maximum(span, 0), dtype=float)

    idle = sum((months_between(b.from_, b.to) for b in career.unemployed), np.zeros(len(years)))
    months = np.maximum(months_between(career.start_age, OLDEST_AGE) - idle, 0)
    length = start / 12 - generation - career.start_age
    left, ceilings = zip(*sorted((s.left(length), s.ceilings) for s in career.pay), strict=True)
    life: Floats = np.array([np.interp(start / 12 - years, left, ceilings), months, idle])
    return life

"""The agreed scales that cover some leavers, their own or their branch's, and what each gives."""

from collections.abc import Iterator
from datetime import date

import numpy as np
from attrs import evolve, frozen

from perenne.core.agreements.scales import BranchScales, Scale, segments
from perenne.core.arrays import Floats, Ints, Mask
from perenne.core.dates import months_between
from perenne.core.errors import require
from perenne.core.model import branches
from perenne.core.model.liabilities import Ifc, Leavers, along
from perenne.core.notices import Notice
from perenne.core.rules.reader import LawReader

_RULES = "branch.ifc"


@frozen(eq=False)
class Applied:
    """A scale, with all that it needs of each leaver but their service."""

    scale: Scale
    who: Mask
    pay: Floats  # its month of pay
    index: Floats  # what its euros have grown to
    time: Floats  # the mean share of full time
    earlier: Ints  # the months of service that it counts from before the hire

    def due(self, service: Ints) -> Floats:
        scale = self.scale
        years, euro = (service + self.earlier) / 12, self.index * self.time
        if scale.part_time == "service":
            years, euro = years * self.time, self.index
        if scale.whole_years:
            years = np.floor(years + 1e-9)
        months, euros = (along(one, years) for one in segments(scale.steps))
        amount = months * self.pay + euros * euro
        amount = np.maximum(amount, np.maximum(scale.floor * self.pay, scale.floor_amount * euro))
        for cap, unit in ((scale.cap, self.pay), (scale.cap_amount, euro)):
            amount = amount if cap is None else np.minimum(amount, cap * unit)
        return np.where(self.who & (years > scale.steps[0].from_ - 1e-9), amount, 0.0)


def reference_pay(leavers: Leavers, months: tuple[int, ...] | None, law: LawReader) -> Floats:
    """The best of the averages of pay over these last months; by default, the law's."""
    periods = [np.full(leavers.on.shape, n) for n in months or ()] or [
        law.integer("ifc.reference_months", leavers.on, name) for name in ("long", "short")
    ]
    return np.asarray(np.max([leavers.average_pay(period) for period in periods], axis=0))


def own_scales(terms: Ifc, leavers: Leavers, law: LawReader) -> Iterator[Applied]:
    people = leavers.workforce
    written = [(scale, branches.covered(scale.categories, people)) for scale in terms.scales]
    for steps, who in terms.steps_by_category(people.category):
        # Steps that pay nothing are a way to leave a category to the law.
        if any(s.months or s.per_year or s.amount or s.amount_per_year for s in steps):
            written.append((Scale(steps), who))
    for scale, who in written:
        if scale.departure in (None, terms.departure):
            yield _applied(scale, who, leavers.today, terms, leavers, law, is_own=True)


def branch_scales(
    terms: Ifc, leavers: Leavers, law: LawReader, strict: bool = True
) -> tuple[list[Applied], list[Notice]]:
    """The scales of each leaver's branch, and what a reader should know of them."""
    found: list[Applied] = []
    remarks: list[Notice] = []
    people = leavers.workforce
    for idcc, members in branches.agreements(leavers.idcc, people):
        if (name := f"{_RULES}.{idcc}") not in law.source.rules:
            continue
        rule, unnamed = law.source.rule(name), members.copy()
        for content, when in law.periods(name, leavers.on[members], strict=strict):
            value, who = next(v for v in rule.values if v.content is content), members.copy()
            who[members] = when
            remarks += _remarks(idcc, value.reference, content.read)
            for scale in content.read.scales:
                covered = who & branches.covered(scale.categories, people)
                unnamed &= ~covered
                if covered.any() and scale.departure in (None, terms.departure):
                    found.append(_applied(scale, covered, value.start, terms, leavers, law))
        law.warn(
            "No scale of IDCC {idcc} covers some of the staff, who get the legal indemnity: if "
            "they come under another agreement, give it in an employee_idcc column.",
            people.ids[unnamed],
            idcc=str(idcc),
        )
    return found, remarks


def require_branch(leavers: Leavers, law: LawReader) -> None:
    """Falling back on the law's scale would understate the obligation without a word."""
    people = leavers.workforce
    unsaid = np.isnan(people.numbers(branches.IDCC)).any() and leavers.idcc is None
    remedy = "Give the collective agreement's number as `idcc` under [employer]"
    require(not unsaid, "ifc.scale", "names no branch", remedy)
    for idcc, _ in branches.agreements(leavers.idcc, people):
        remedy = (
            f"Write its steps here, or add a rule {_RULES}.{idcc} with --rules. "
            f"`perenne rules list {_RULES}` shows those known"
        )
        fault = f"no scale is known for IDCC {idcc}"
        require(f"{_RULES}.{idcc}" in law.source.rules, "ifc.scale", fault, remedy)


def _remarks(idcc: int, reference: str, terms: BranchScales) -> Iterator[Notice]:
    told = {"idcc": str(idcc), "reference": reference}
    yield Notice("The indemnity follows IDCC {idcc} where it beats the law: {reference}.", told)
    if terms.omits:
        limits = {"idcc": str(idcc), "omits": terms.omits}
        yield Notice("Limits of the scale of IDCC {idcc}: {omits}.", limits)


def _applied(
    scale: Scale,
    who: Mask,
    since: date | None,
    terms: Ifc,
    leavers: Leavers,
    law: LawReader,
    is_own: bool = False,
) -> Applied:
    """`since` is the date of its euros."""
    people, earlier = leavers.workforce, np.zeros_like(leavers.service)
    scale = evolve(
        scale,
        payments=terms.payments or scale.payments,
        whole_years=scale.whole_years if terms.whole_years is None else terms.whole_years,
    )
    pay = reference_pay(leavers, scale.reference_months, law) * 12 / scale.payments
    if scale.part_time == "service":  # and so not the pay as well
        pay = pay / leavers.working_time
    if (column := terms.base if scale.base == "salary" else scale.base) != "salary":
        is_needed = is_own or column == terms.base
        pay = pay * _share_of_pay(column, who, is_needed, leavers, law)
    if scale.service == "branch":
        earlier = months_between(branches.entry_dates(people), leavers.on) - leavers.service
        law.warn(
            "The scale counts service in the whole branch, and only that in the company is known: "
            "give branch_entry_date.",
            people.ids[who & np.isnat(people.dates(branches.ENTRY))],
        )
    index = np.ones(len(people))
    if scale.grows_with and since:
        years = np.maximum(months_between(since, leavers.on) // 12, 0)
        index = (1 + law.growth.get(scale.grows_with, 0.0)) ** years.astype(float)
        if (index[who] != 1).any():
            law.note("The scale's euros are projected from those of {since}.", since=since)
    return Applied(scale, who, pay, index, leavers.working_time * np.ones(len(people)), earlier)


def _share_of_pay(
    column: str, who: Mask, is_needed: bool, leavers: Leavers, law: LawReader
) -> Floats:
    """A pay base, as a share of gross pay. It grows with it."""
    people = leavers.workforce
    base = people.numbers(column)
    remedy = "Give a year's pay in euros, as the indemnity is on it"
    people.refuse(who & (base <= 0), column, "is not a positive amount", remedy)
    people.refuse(who & np.isnan(base) & is_needed, column, "is missing", remedy)
    law.warn(
        "A scale of the branch is on {column}, and is left out where the census lacks it: the "
        "indemnity may be higher.",
        people.ids[who & np.isnan(base)],
        column=column,
    )
    return np.asarray(np.nan_to_num(base) / people.salary)

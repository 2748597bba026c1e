"""The return of each mandatory scheme, and of all of them together."""

from collections.abc import Iterable
from functools import reduce
from operator import add

import numpy as np
from attrs import asdict

from perenne.core.actuarial.returns import Stream, with_reversion
from perenne.core.arrays import Floats, Texts, ratio
from perenne.core.pensions.claim import Claim
from perenne.core.pensions.regime import Contributory, Deferred
from perenne.core.pensions.series import yearly_index
from perenne.core.rules.law import Law
from perenne.studies.columns import Columns, joined, take
from perenne.studies.pensions.case import PensionCase, last_pay
from perenne.studies.result import Provenance
from perenne.studies.returns.measures import YEARS_OF_PENSION, Basis, Flows, Returns

MANDATORY = "mandatory"  # the name of their total


def compute_returns(case: PensionCase, law: Law, basis: Basis | None = None) -> Returns:
    """What each person's mandatory schemes return. Those in a `couple` leave a reversion."""
    reader, basis = case.reader(law), basis or Basis()
    table = joined(scheme_rows(claim, basis, case.inflation) for claim in case.claims(reader))
    assumed = {"inflation": case.inflation, "wage_growth": case.wage_growth, **asdict(basis)}
    return Returns(Provenance.of(reader, case.notices), table, assumed)


def scheme_rows(claim: Claim, basis: Basis, inflation: float) -> Columns:
    people, careers, law = claim.workforce, claim.record.careers, claim.law
    flows = _flows(claim, basis, inflation)
    flows[MANDATORY] = whole = reduce(add, flows.values())
    law.warn(
        "Contribution rates are not known for some years, so the measures that need them are "
        "left blank.",
        people.ids[np.isnan(whole.employee.amounts + whole.employer.amounts).any(axis=1)],
    )
    law.warn(
        "Contributions come from the years of pay alone: rights that only a statement shows "
        "raise the return.",
        people.ids[~np.isnat(people.dates("statement_date"))],
    )
    first = careers.years[np.argmax(careers.work.pay > 0, axis=1)] - claim.start / 12
    pay, parts = _reference_pay(claim, whole.prices), []
    for name, own in flows.items():
        rows = {"id": people.ids, "scheme": np.full(len(people), name), "retirement_date": claim.on}
        rows |= own.measures(pay, first, basis.discount_rate, inflation)
        parts.append(
            take(rows, (own.pension > 0) | (rows["paid_global"] > 0) | (name == MANDATORY))
        )
    return by_person(parts, people.ids)


def by_person(parts: Iterable[Columns], ids: Texts) -> Columns:
    """The rows of each person together, in the order of `ids`."""
    table, order = joined(parts), np.argsort(ids)
    rank = order[np.searchsorted(ids, table["id"], sorter=order)]
    return take(table, np.argsort(rank, kind="stable"))


def _flows(claim: Claim, basis: Basis, inflation: float) -> dict[str, Flows]:
    """Yearly, and in advance: a year's contributions in January, pensions from the start."""
    people, years, law = claim.workforce, claim.record.careers.years, claim.law
    ahead = np.arange(YEARS_OF_PENSION)
    own, spouse = basis.lives(people, claim.start, 12 * ahead, basis.spouse_age_gap, law)
    spouse *= people.numbers("couple", otherwise=0)[:, None] != 0
    times, prices = years - claim.start[:, None] / 12, _prices(claim)
    awarded, flows = claim.pensions(), {}
    for regime in claim.record.regimes:
        pension = awarded[regime.name]
        later = pension.deferred or Deferred(claim.start, np.zeros(len(people)))
        amount = pension.amount + later.amount
        if not isinstance(regime, Contributory):
            message = "{scheme} does not say what is paid into it, and is left out of returns."
            law.warn(message, people.ids[amount > 0], scheme=regime.title)
            continue
        wait = (later.start - claim.start)[:, None] / 12
        due = amount[:, None] * np.clip(ahead + 1 - wait, 0, 1) * (1 + inflation) ** (ahead - wait)
        expected = due * with_reversion(own, spouse, regime.reversion_rate(claim))
        paid = regime.paid(claim)
        flows[regime.name] = Flows(
            Stream(paid.employee, times),
            Stream(paid.employer, times),
            prices,
            amount / (1 + inflation) ** wait[:, 0],
            Stream(expected, ahead.astype(float)),
        )
    return flows


def _reference_pay(claim: Claim, prices: Floats) -> Floats:
    """The last twelve months' pay; after a break, the last yearly rate in euros of the start."""
    careers = claim.record.careers
    work = careers.work.scaled(careers.share_before(claim.start))
    earlier = careers.work.months * careers.share_before(claim.start - 12)
    column = work.pay.shape[1] - 1 - np.argmax(work.pay[:, ::-1] > 0, axis=1)
    last = (12 * ratio(work.pay, work.months) * prices)[np.arange(careers.size), column]
    return np.where(np.rint((work.months - earlier).sum(axis=1)) >= 12, last_pay(claim), last)


def _prices(claim: Claim) -> Floats:
    years, start = claim.record.careers.years, claim.start // 12
    span = np.arange(min(years[0], start.min()), max(years[-1], start.max()) + 1)
    index = yearly_index("economy.prices", span, claim.law)
    return np.asarray(index[start - span[0], None] / index[years - span[0]])

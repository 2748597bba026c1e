"""What could move the first year's cost: a fact that is missing, or law that is not settled.

Each doubt is priced by a what-if on the employer. Prices add up over the parts of a staff, so a
portfolio tells the same as a study.
"""

from collections.abc import Iterator, Mapping
from datetime import date
from math import ceil, floor

import numpy as np
from attrs import evolve, frozen

from perenne.core.arrays import Floats
from perenne.core.dates import as_days
from perenne.core.model.contributions import NIL, Payroll
from perenne.core.model.employer import Employer
from perenne.core.model.income import apprenticeship_rate, payroll_tax
from perenne.core.notices import Notice
from perenne.core.rules.reader import LawReader
from perenne.studies.columns import Columns
from perenne.studies.inputs.defaults import bundled
from perenne.studies.inputs.study import Study
from perenne.studies.projection import Projection

_NEAR = (
    "No headcount is declared. The law would count this staff as {size:,}, near a threshold: at "
    "{other:,}, the first year's cost would {move} by {gap}. Give employer.headcount."
)
_LIABLE = (
    "Employers under IDCC {idcc} usually owe the taxe sur les salaires, which is not counted. In "
    "full, it would raise the first year's cost by {gap}. Give employer.payroll_tax_share, "
    "even if it is 0."
)
_APPRENTICES = (
    "The extra apprenticeship levy is not counted. With no apprentice, it would raise the first "
    "year's cost by {gap}. Give employer.apprentice_share."
)
_DISPUTED = (
    "The taxe sur les salaires is counted on employee savings, as the tax code reads, though a "
    "labour ministry sheet says that they are spared it. If they are, the first year's cost "
    "falls by {gap}."
)
_SMALL = (
    "The employer's whole taxe sur les salaires is about €{whole:,.0f}, small enough for its "
    "franchise or décote. The plan then adds €{due:,.0f} to it, not the €{counted:,.0f} counted. "
    "If it pays none, set employer.payroll_tax_share = 0."
)
_ASSOCIATION = (
    "If the employer is an association or the like, it deducts €{allowance:,.0f} from its taxe sur "
    "les salaires. The plan then adds €{due:,.0f} to it, not the €{counted:,.0f} counted. If it "
    "pays none, set employer.payroll_tax_share = 0."
)


@frozen
class Doubts:
    """A company as it is counted, and as it may be."""

    on: date
    employer: Employer
    coverage: float  # the share of its headcount that is in the census
    others: Mapping[str, Employer]

    @classmethod
    def of(cls, study: Study, law: LawReader) -> "Doubts":
        given, people, on = study.employer, study.workforce, study.date
        may_owe = given.may_owe_payroll_tax(on, law)
        employer, size, law, others = given.settled(people), given.size(people), law.aside(), {}
        if given.headcount is None:
            margin = size * bundled("plausible")["headcount"]["margin"]
            most = min(ceil(round(size + margin, 6)), given.ues_headcount or 2 * size)
            others["fewer"] = evolve(employer, headcount=max(floor(round(size - margin, 6)), 1))
            others["more"] = evolve(employer, headcount=most)
        if may_owe:
            others["liable"] = evolve(employer, payroll_tax_share=1.0)
        if employer.apprentice_share is None and apprenticeship_rate(size, 0.0, as_days(on), law):
            others["no_apprentice"] = evolve(employer, apprentice_share=0.0)
        return cls(on, employer, min(Employer().size(people) / size, 1), others)

    def notices(self, prices: Columns, law: LawReader) -> Iterator[Notice]:
        if not prices:
            return
        least = max(prices["total"].sum() * bundled("plausible")["headcount"]["least_move"], 1)
        for name in ("fewer", "more"):
            if name in prices and abs(gap := prices[name].sum()) >= least:
                sizes = {"size": self.employer.headcount, "other": self.others[name].headcount}
                move = Notice("rise") if gap > 0 else Notice("fall")
                yield Notice(_NEAR, sizes | {"gap": _euros(prices[name]), "move": move})
        told = {"liable": _LIABLE, "disputed": _DISPUTED, "no_apprentice": _APPRENTICES}
        for name, template in told.items():
            if name in prices and (gap := prices[name].sum()) >= 1:
                values = {"gap": _euros(prices[name]), "idcc": str(self.employer.idcc)}
                yield Notice(
                    template, values, is_note=name == "no_apprentice" and bool(gap < least)
                )
        if prices["tax"][0] >= 1:
            yield from self._relief(prices, law)

    def _relief(self, prices: Columns, law: LawReader) -> Iterator[Notice]:
        """It is on the company's whole tax, so no employee's cost can hold it."""
        counted, on_bonuses = prices["tax"].tolist()
        before = (prices["tax_on_pay"][0] + on_bonuses) / self.coverage
        franchise, limit, rate, allowance = (
            float(law.number(f"payroll.tax.{name}", self.on, otherwise=0))
            for name in ("franchise", "decote_limit", "decote_rate", "allowance")
        )
        whole = np.array([before, before + counted])
        owed = (whole - rate * np.maximum(limit - whole, 0)) * (whole > franchise)
        for template, relieved in ((_SMALL, owed), (_ASSOCIATION, (owed - allowance).clip(0))):
            if abs((due := float(relieved[1] - relieved[0])) - counted) >= 1:
                figures = {"whole": float(whole[1]), "allowance": allowance, "due": due}
                yield Notice(template, figures | {"counted": counted})
                return


def doubt_prices(projection: Projection, others: Mapping[str, Employer]) -> Columns:
    """For some or all of the staff. Each is a pair: of the plan, and of bonuses."""
    payroll, law = projection.payroll.first_year(), projection.law.aside()
    share = payroll.employer.payroll_tax_share
    if not (others or share):
        return {}
    prices = _costs(projection, payroll, law)
    for name, other in others.items():
        what_if = evolve(payroll, employer=other, headcount=other.size(payroll.workforce))
        prices[name] = _costs(projection, what_if, law)["total"] - prices["total"]
    on_pay = payroll_tax(payroll.pay, share, payroll.dates, law).sum()
    projection.law.absorb(law.record()[0], ())
    return prices | {"tax_on_pay": np.array([on_pay])}


def _costs(projection: Projection, payroll: Payroll, law: LawReader) -> Columns:
    """The expected total, its payroll tax, and the part of that which is disputed."""
    found, take_up = np.zeros((3, 2)), projection.take_up
    for case, chance in ((payroll, take_up), (payroll.without_saving(), 1 - take_up)):
        if chance.any():
            paid = projection.regime.contributions(projection.study.plan, case, law)
            weight, disputed = (chance * projection.charged[:, 0])[:, None], paid.disputed_tax
            of_plan = paid.total_cost, paid.payroll_tax, disputed.get("abondement", NIL)
            found[:, 0] += [(amount * weight).sum() for amount in of_plan]
            for name, award in paid.awards.items():
                of_award = award.employer_cost, award.payroll_tax, disputed.get(name, NIL)
                found[:, 1] += [(amount * weight).sum() for amount in of_award]
    return dict(zip(("total", "tax", "disputed"), found, strict=True))


def _euros(price: Floats) -> Notice:
    plan, bonuses = np.abs(price).tolist()
    if bonuses < 1:
        return Notice("€{plan:,.0f}", {"plan": plan})
    return Notice(
        "€{plan:,.0f} for the plan and €{bonuses:,.0f} for bonuses",
        {"plan": plan, "bonuses": bonuses},
    )

"""What findings cost in a year. Each price is a difference between two runs of the cost itself."""

from collections.abc import Callable, Iterable, Mapping
from datetime import date
from functools import cached_property

import numpy as np
from attrs import evolve, frozen

from perenne.core.arrays import Floats, Mask, cents
from perenne.core.dates import months_between
from perenne.core.model.contributions import Contributions, Payroll
from perenne.core.model.findings import Finding, phrase
from perenne.core.model.plan import Plan
from perenne.core.rules.reader import LawReader
from perenne.regimes.per.conditions.abondement import EVEN_RATIO, OPEN_TO_ALL
from perenne.regimes.per.conditions.mandatory import SENIORITY
from perenne.regimes.per.money_in import contributions

_CLAUSES = (SENIORITY, OPEN_TO_ALL, EVEN_RATIO)  # faults in the wording of a plan's rules


@frozen(eq=False, slots=False)
class Bill:
    """The first year of a plan for today's staff, in which the payments `as_pay` are not exempt."""

    plan: Plan
    payroll: Payroll
    law: LawReader
    as_pay: frozenset[str] = frozenset()
    is_what_if: bool = False  # it then cites its rules, and warns of nothing

    @cached_property
    def paid(self) -> Contributions:
        """For those who make voluntary payments."""
        return self._run(self.payroll)

    @cached_property
    def _without_saving(self) -> Contributions:
        if np.all(self.payroll.take_up == 1) or not self.plan.matches_saving:
            return self.paid
        return self._run(self.payroll.without_saving())

    def _run(self, payroll: Payroll) -> Contributions:
        aside = self.law.aside()
        paid = contributions(self.plan, payroll, aside, self.as_pay)
        read, notices = aside.record()
        self.law.absorb(read, () if self.is_what_if else notices)
        return paid

    def expected(self, figure: Callable[[Contributions], Floats]) -> Floats:
        """For each person, as the cost counts it: at their take-up, and until they retire."""
        return self.in_a_full_year(figure) * self.payroll.charged

    def in_a_full_year(self, figure: Callable[[Contributions], Floats]) -> Floats:
        saver, other = (figure(paid)[:, 0] for paid in (self.paid, self._without_saving))
        return np.asarray(other + self.payroll.take_up * (saver - other))

    @property
    def costs(self) -> Floats:
        return self.expected(lambda paid: paid.total_cost)

    @property
    def mandatory(self) -> Floats:
        return self.paid.mandatory_employer[:, 0]

    def under(self, plan: Plan) -> "Bill":
        return Bill(plan, self.payroll, self.law, self.as_pay, True)

    def counting(self, sources: Iterable[str]) -> "Bill":
        """The same, with these payments alone as pay."""
        as_pay = frozenset(sources)
        return self if as_pay == self.as_pay else evolve(self, as_pay=as_pay, is_what_if=True)

    def with_absentees(
        self, finding: Finding, euros: float, missing: float, fault: str, paid_for: Mask
    ) -> Finding:
        """A finding on people for whom the employer did not pay `missing` a year."""
        finding = evolve(finding, euros=float(cents(euros)))
        if "mandatory" in self.as_pay:  # all is reassessed already
            return finding
        return _reassessed(
            finding, self, self.counting({*self.as_pay, "mandatory"}), missing, fault, paid_for
        )


def priced(findings: list[Finding], bill: Bill) -> list[Finding]:
    """An exemption is lost once: the first fault bears its price, so that prices add up."""
    found, so_far = [], bill.counting(())
    for finding in findings:
        if finding.at_stake and finding.is_fault:
            before, so_far = so_far, bill.counting(so_far.as_pay | set(finding.at_stake))
            finding = _lost(finding, before, so_far, bill, is_alone=_is_alone(finding, findings))
        elif finding.at_stake:
            finding = _doubted(finding, bill, bill.counting(bill.as_pay | set(finding.at_stake)))
        found.append(finding)
    return found


def _is_alone(finding: Finding, findings: list[Finding]) -> bool:
    return all(f is finding for f in findings if f.is_fault and "mandatory" in f.at_stake)


def _lost(finding: Finding, before: Bill, after: Bill, bill: Bill, is_alone: bool) -> Finding:
    if before.as_pay == after.as_pay:
        words = phrase("It loses an exemption whose price is already counted")
        return evolve(finding, euros=0.0).adding(words)
    total = float(bill.costs.sum())
    if not (euros := float(cents((after.costs - before.costs).sum()))):
        return evolve(finding, euros=0.0)
    words = phrase(
        "So the employer's payments count as pay: the plan costs {as_pay:,.0f} a year, in place "
        "of {exempt:,.0f}",
        as_pay=total,
        exempt=total - euros,
    )
    finding = evolve(finding, euros=euros).adding(words)
    missing = _for_want_of_service(finding, before) if is_alone else None
    return _reassessed(finding, before, after, missing, "other")


def _doubted(finding: Finding, bill: Bill, otherwise: Bill) -> Finding:
    total = float(bill.costs.sum())
    if not (euros := float(cents(otherwise.costs.sum() - total))):
        return finding
    words = phrase(
        "The study keeps the exemption: the plan costs {exempt:,.0f} a year, against "
        "{as_pay:,.0f} without it",
        exempt=total,
        as_pay=total + euros,
    )
    finding = evolve(finding, euros=0.0, euros_otherwise=euros).adding(words)
    return _reassessed(finding, bill, otherwise, None, "other")


def _for_want_of_service(finding: Finding, bill: Bill) -> float | None:
    """What the employer would also pay in a year, if nobody waited longer than the law allows."""
    terms, most = bill.plan.mandatory, finding.required
    if (finding.rule, finding.at_stake) != (SENIORITY, ("mandatory",)) or not isinstance(most, int):
        return None
    waits = terms.seniority_months
    lawful = {k: min(n, most) for k, n in waits.items()} if isinstance(waits, Mapping) else most
    plan = evolve(bill.plan, mandatory=evolve(terms, seniority_months=lawful))
    return float((bill.under(plan).mandatory - bill.mandatory).sum()) or None


def _reassessed(
    finding: Finding,
    exempt: Bill,
    as_pay: Bill,
    missing: float | None,
    fault: str,
    paid_for: Mask | bool = True,
) -> Finding:
    """What Urssaf can claim for the past, at today's pay and before surcharges (CSS L133-4-8).

    It claims both sides' contributions, less the levies already paid, for those whom the employer
    `paid_for`. For a lesser fault it claims a multiple of the sums `missing`, and never more.
    """
    on, law = exempt.payroll.dates[0].item(), exempt.law
    is_clause = finding.at_stake == ("abondement",) and finding.rule in _CLAUSES
    if is_clause and exempt.plan.setup.filed:
        words = phrase(
            "As the rules were filed, past years and the current one stay exempt unless Urssaf "
            "objected then (Code du travail L3345-3)"
        )
        return finding.adding(words)
    first = date(on.year - law.value("per.reassessment.years", on), 1, 1)
    years = int(months_between(max(first, exempt.plan.setup.since or first), on)) / 12
    due, paid = (bill.in_a_full_year(_due_to_urssaf) for bill in (as_pay, exempt))
    whole = years * ((due - paid) * paid_for).sum()
    if years <= 0 or whole <= 0:
        return finding
    finding = evolve(finding, reassessment=float(cents(whole)), reassessment_years=round(years, 2))
    if missing is None:
        return finding
    reduced = min(whole, years * missing * law.value("per.reassessment.multiple", on, fault))
    return evolve(finding, reassessment_reduced=float(cents(reduced)))


def _due_to_urssaf(paid: Contributions) -> Floats:
    levies = paid.mandatory_levies + paid.abondement_levies
    return paid.forfait_social + paid.excess_charges + levies

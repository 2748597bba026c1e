"""The conditions on which the employer's payments are exempt. Cost and check both ask here.

A fault that has an exemption `at_stake` loses it for all the staff (CSS L133-4-8 I).
"""

from collections.abc import Iterable, Mapping
from datetime import date

import numpy as np

from perenne.core.arrays import Floats, Mask
from perenne.core.model import plan_law
from perenne.core.model.contributions import Payroll
from perenne.core.model.findings import Audit, Finding, phrase
from perenne.core.model.plan import Plan
from perenne.core.rules.reader import LawReader
from perenne.regimes.per.conditions import abondement, mandatory, setup


def check(plan: Plan, payroll: Payroll, audit: Audit) -> None:
    setup.check_sources(plan, payroll, audit)
    if not plan_law.is_individual(plan.kind, audit.on, audit.law):
        abondement.check(plan, payroll, audit)
        setup.check(plan, payroll, audit)
        mandatory.check(plan, audit)


def lost(findings: Iterable[Finding]) -> set[str]:
    """The payments that these findings make count as pay."""
    return {source for finding in findings if finding.is_fault for source in finding.at_stake}


def years_as_pay(
    plan: Plan, payroll: Payroll, paid: Mapping[str, Floats], law: LawReader
) -> dict[str, Mask]:
    """For each of the employer's payments, the plan years in which it counts as pay."""
    years = {source: np.zeros(len(payroll.dates), dtype=bool) for source in paid}
    for on, when, findings in payroll.once(_audits, plan, law):
        for source in lost(findings):
            if not years[source].any() and paid[source][:, when].any():
                cause = next(f for f in findings if source in lost([f]))
                _warn(source, cause, on, law)
            years[source] |= when
    return years


def _audits(plan: Plan, payroll: Payroll, law: LawReader) -> list[tuple[date, Mask, list[Finding]]]:
    found = []
    for on, when in _periods(payroll, law):
        check(plan, payroll, audit := Audit(law, on))
        found.append((on, when, audit.findings))
    return found


def _periods(payroll: Payroll, law: LawReader) -> list[tuple[date, Mask]]:
    """The plan years that come under one state of the law, with the first day of the first."""
    dates = payroll.dates
    days = np.array(plan_law.turning_days(dates[0].item(), law.source), "datetime64[D]")
    state = days.searchsorted(dates, "right")
    return [(dates[state == n][0].item(), state == n) for n in sorted(set(state.tolist()))]


def _warn(source: str, cause: Finding, since: date, law: LawReader) -> None:
    what = phrase("The employer's mandatory payment")
    law.warn(
        "{what} is not exempt from {since}, and is costed as pay. {cause} ({reference}).",
        what=what if source == "mandatory" else phrase("The abondement"),
        since=since,
        cause=cause.wording[0] if cause.wording else cause.message,
        reference=cause.reference,
    )

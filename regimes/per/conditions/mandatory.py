"""Whether the mandatory part is collective and compulsory (CSS R242-1-1 to R242-1-6).

It is judged on the plan's terms alone, so that the verdict is the same for any part of the staff.
"""

from typing import Any

import numpy as np

from perenne.core.arrays import Floats
from perenne.core.model.findings import Audit
from perenne.core.model.mandatory import Mandatory
from perenne.core.model.plan import Plan

SENIORITY = "per.plan.max_seniority"
_THRESHOLDS = "per.categories.pay_thresholds"
_STAKE: dict[str, Any] = {"at_stake": ["mandatory"]}
_SLACK = 1e-9


def check(plan: Plan, audit: Audit) -> None:
    terms = plan.mandatory
    _seniority(terms, audit)
    _criteria(terms, audit)
    _thresholds(terms, audit)
    if terms.brackets and audit.value("per.categories.progressive_rates"):
        _rising_rates(terms, audit)
    _opt_out_clauses(plan, audit)


def _named(terms: Mandatory) -> Any:
    """The categories that the terms name, and one that stands for any other."""
    return np.array([*sorted(terms.categories), ""])


def _seniority(terms: Mandatory, audit: Audit) -> None:
    if not terms.seniority_months:
        return
    names = _named(terms)
    months = int((terms.waits(names) * terms.covers(names)).max())
    if months > (most := audit.value(SENIORITY, "mandatory")):
        message = "The {part} part asks for {found} months' service; {required} is the most allowed"
        remedy = "Set plan.{key}.seniority_months to {required}"
        told = {"part": "mandatory", "key": "mandatory", **_STAKE}
        audit.note("lost_exemption", SENIORITY, message, remedy, months, most, **told)


def _criteria(terms: Mandatory, audit: Audit) -> None:
    """Other categories are unlawful (CMF L224-24, L224-27), besides losing the exemption."""
    rule = "per.categories.criteria"
    presumed, to_justify = audit.value(rule, "presumed"), audit.value(rule, "to-justify")
    choices = ", ".join(presumed)
    for criterion in terms.criteria:
        if criterion in to_justify:
            message = "Categories by {found} are objective only if the employer shows it"
            remedy = "Keep the justification, or define them by one of: {required}"
            audit.note("undetermined", rule, message, remedy, criterion, choices, **_STAKE)
        elif criterion not in presumed:
            message = "Categories may not be defined by {found}"
            remedy = "Use one of: {required}"
            audit.note("breach", rule, message, remedy, criterion, choices, **_STAKE)


def _thresholds(terms: Mandatory, audit: Audit) -> None:
    if "pay" in terms.criteria and not terms.pay_thresholds:
        message = "The pay thresholds of the categories are not said"
        remedy = "Give plan.mandatory.pay_thresholds"
        audit.note("undetermined", _THRESHOLDS, message, remedy, **_STAKE)
    for threshold in terms.pay_thresholds:
        if threshold not in (0, *(starts := _lawful_starts(audit))):
            nearest = min(starts, key=lambda start: abs(start - threshold))
            message, remedy = "A category may not start at {found:g} PASS", "Use {required:g} PASS"
            audit.note("breach", _THRESHOLDS, message, remedy, threshold, nearest, **_STAKE)


def _lawful_starts(audit: Audit) -> list[float]:
    """Those above the last threshold may not be a category of their own."""
    return sorted(audit.value(_THRESHOLDS).values())[:-1]


def _rising_rates(terms: Mandatory, audit: Audit) -> None:
    """The employee's rate must rise "at least as much" (R242-1-4 3°). One finding, the gravest."""
    names = _named(terms)
    # Each is slices of pay × categories.
    employer, employee = np.stack([terms.rates(names, b) for b in (None, *terms.brackets)], axis=1)
    more, own = np.diff(employer, axis=0), np.diff(employee, axis=0)
    short = more > np.maximum(own, 0) + _SLACK
    if not short.any():
        return
    in_proportion = (own > _SLACK) & (own * employer[:-1] >= more * employee[:-1] - _SLACK**1.5)
    starts = np.isin([bracket.above for bracket in terms.brackets], _lawful_starts(audit))
    is_a_band = starts[:, None] & (np.cumsum(employer[:-1], axis=0) == 0)
    plain = short & ~in_proportion & ~is_a_band
    step, _ = cell = _widest(more - own, plain if plain.any() else short)
    told = {"above": terms.brackets[step].above, "gap": float(more[cell] - own[cell]), **_STAKE}
    rule, figures = "per.categories.progressive_rates", (float(own[cell]), float(more[cell]))
    remedy = "Raise the employee's rate on that bracket by {gap:.2%}"
    if plain.any():
        message = (
            "Above {above:g} PASS the employer's rate rises by {required:.2%} "
            "and the employee's by {found:.2%}"
        )
        audit.note("lost_exemption", rule, message, remedy, *figures, **told)
        return
    if in_proportion[cell]:
        message = (
            "Above {above:g} PASS the employer's rate rises by {required:.2%} and the employee's "
            "by {found:.2%}: no less in proportion, but less in points, and the text does not say "
            "which counts"
        )
    else:
        message = (
            "The employer pays nothing up to {above:g} PASS, then {required:.2%}, while the "
            "employee's rate rises by {found:.2%}: this reads either as one rate for a category "
            "by pay, which is exempt, or as a rate that rises with pay, which is not"
        )
    remedy = "Ask Urssaf for a ruling, or raise the employee's rate on that bracket by {gap:.2%}"
    audit.note("undetermined", rule, message, remedy, *figures, **told)


def _widest(gaps: Floats, among: Any) -> tuple[int, int]:
    row, column = np.unravel_index(np.where(among, gaps, -np.inf).argmax(), gaps.shape)
    return int(row), int(column)


def _opt_out_clauses(plan: Plan, audit: Audit) -> None:
    """A plan that lets people stay out on other grounds than the law's is not compulsory."""
    setup, rule = plan.setup, "per.opt_outs.grounds"
    for ground in setup.opt_outs or ():
        if ground not in audit.value(rule):
            message = "The law of {on} lets no deed allow the opt-out {found}"
        elif ground == "hired-before" and binds_existing_staff(plan, audit):
            message = "Only a unilateral decision may allow the opt-out {found}"
        else:
            continue
        remedy = "Take it out of the deed, and of plan.setup.opt_outs"
        audit.note("lost_exemption", rule, message, remedy, ground, **_STAKE)


def binds_existing_staff(plan: Plan, audit: Audit) -> bool:
    """Whether the way in which it was set up is known to."""
    return plan.setup.instrument not in (None, *audit.value("per.opt_outs.existing_staff"))

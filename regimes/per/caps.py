"""What may be paid into a plan, and the most that each kind of payment can be."""

from datetime import date

import numpy as np

from perenne.core.arrays import Floats, Mask
from perenne.core.model.contributions import Payroll
from perenne.core.model.plan import Plan
from perenne.core.model.plan_law import counted_headcount
from perenne.core.rules.reader import LawReader
from perenne.regimes.per.exemptions import PASS

HALF_CENT = 0.005


def allowed_sources(plan: Plan, on: date, law: LawReader) -> tuple[str, ...]:
    return tuple(law.value("per.plan.sources", on, plan.kind))


def abondement_cap(plan: Plan, payroll: Payroll, law: LawReader) -> Floats:
    return law.number("per.abondement.cap", payroll.dates) * law.number(PASS, payroll.dates)


def max_match(plan: Plan, payroll: Payroll, law: LawReader) -> Floats:
    return law.number("per.abondement.max_match", payroll.dates)


def unilateral_cap(plan: Plan, payroll: Payroll, law: LawReader) -> Floats:
    on = payroll.dates
    early = law.number("per.unilateral.cap_in_pass", on, otherwise=0) * law.number(PASS, on)
    late = _by_level("per.unilateral.cap", plan, payroll, law, otherwise=np.nan)
    return np.where(np.isnan(late), early, late)


def bonus_base(plan: Plan, payroll: Payroll, source: str, law: LawReader) -> Floats:
    if source != "participation":
        return payroll.pay
    on = payroll.dates
    return np.minimum(
        payroll.pay, law.number("per.participation.pay_limit", on) * law.number(PASS, on)
    )


def bonus_cap(plan: Plan, payroll: Payroll, source: str, law: LawReader) -> Floats:
    """Nil for a PPV before it could be paid into a plan."""
    if source == "ppv":
        return _by_level("per.ppv.cap", plan, payroll, law, otherwise=0)
    return law.number(f"per.{source}.cap", payroll.dates) * law.number(PASS, payroll.dates)


def payroll_cap(plan: Plan, payroll: Payroll, law: LawReader) -> Floats:
    return law.number("per.interessement.payroll_cap", payroll.dates)


def warn_of_cut(
    name: str, promised: Floats, lawful: Floats, payroll: Payroll, law: LawReader
) -> None:
    ids, is_cut = payroll.workforce.ids, promised - lawful > HALF_CENT
    now, ever = is_cut[:, 0], is_cut.any(axis=1)
    if name == "abondement":
        law.warn("The abondement promised passes its legal cap, and was cut to it.", ids[ever])
        return
    law.warn(
        "The {source} promised passes its legal cap, and was cut to it.", ids[now], source=name
    )
    law.warn(
        "The {source} promised passes its legal cap in later years only, and is then cut to it.",
        ids[ever & ~now],
        source=name,
    )


def owes_participation(payroll: Payroll, law: LawReader) -> Mask:
    headcount = np.maximum(counted_headcount(payroll, law), payroll.employer.ues_headcount or 0)
    return headcount >= law.number("per.participation.compulsory_headcount", payroll.dates)


def _by_level(rule: str, plan: Plan, payroll: Payroll, law: LawReader, otherwise: float) -> Floats:
    """The higher cap needs intéressement, or participation that is not compulsory."""
    on, employer = payroll.dates, payroll.employer
    is_higher = np.asarray(employer.has_profit_sharing or bool(plan.savings.interessement))
    if plan.savings.participation and not is_higher:
        is_higher = ~owes_participation(payroll, law)
    higher, standard = (
        law.number(rule, on, k, otherwise=otherwise) for k in ("higher", "standard")
    )
    return np.where(is_higher, higher, standard)

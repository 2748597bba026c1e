"""Bonuses and rest days: what is awarded, and what of it reaches the plan."""

import numpy as np
from attrs import evolve

from perenne.core.arrays import Floats, Mask, ratio
from perenne.core.model import plan_law
from perenne.core.model.contributions import NIL, Award, Payroll
from perenne.core.model.plan import Plan
from perenne.core.rules.reader import LawReader
from perenne.regimes.per import members
from perenne.regimes.per.caps import warn_of_cut
from perenne.regimes.per.payslips import Payslips


def awarded(plan: Plan, payroll: Payroll, slips: Payslips, law: LawReader) -> dict[str, Award]:
    awards, first = payroll.once(_awards, plan, law)
    slips.go_on_from(first)
    return dict(awards)


def _awards(plan: Plan, payroll: Payroll, law: LawReader) -> tuple[dict[str, Award], Payslips]:
    # Levies are slow, and the same whatever share is paid in: the maximum cost shares them.
    whole, slips = payroll.once(_wholly_paid_in, plan.with_bonuses_invested(1.0), law)
    awards = {
        name: award if name == "rest_days" else _as_paid_in(name, award, plan, payroll, law)
        for name, award in whole.items()
    }
    return awards, slips


def _wholly_paid_in(
    plan: Plan, payroll: Payroll, law: LawReader
) -> tuple[dict[str, Award], Payslips]:
    slips = Payslips(payroll, law)
    bonuses = plan_law.bonuses_paid(plan, payroll)
    awards = {name: _bonus(name, plan, payroll, slips, law) for name in bonuses}
    if plan.savings.rest_days or "payment_rest_days" in payroll.workforce.facts:
        awards["rest_days"] = _rest_days(plan, payroll, slips, law)
    return awards, slips


def _bonus(name: str, plan: Plan, payroll: Payroll, slips: Payslips, law: LawReader) -> Award:
    promised = plan_law.bonus_promised(plan, payroll, name, law)
    promised = promised * members.entitled(name, payroll, law)
    amount = np.minimum(promised, plan_law.bonus_cap(plan, payroll, name, law))
    if name == "interessement":
        most = payroll.pay.sum(axis=0) * plan_law.payroll_cap(plan, payroll, law)
        amount = amount * np.minimum(ratio(most, amount.sum(axis=0)), 1)
    warn_of_cut(name, promised, amount, payroll, law)
    if name == "ppv":
        levies = slips.add_ppv(amount, levied=amount * ~_ppv_is_levy_free(payroll, law))
    else:
        levies = slips.add(name, amount)
    return Award(amount, amount, amount - levies.withheld, NIL, levies.charges, levies.payroll_tax)


def _as_paid_in(name: str, whole: Award, plan: Plan, payroll: Payroll, law: LawReader) -> Award:
    amount, share = whole.amount, _share_paid_in(name, plan, payroll, law)
    if (own := payroll.own(f"payment_{name}")) is not None:
        share = np.where(np.isnan(own), share, np.minimum(ratio(own, amount), 1))
    rate = share * plan_law.forfait_rate(plan, payroll, name, law)
    rate = rate + (1 - share) * plan_law.forfait_rate(plan, payroll, name, law, paid_in=False)
    return evolve(
        whole, paid_in=amount * share, net=whole.net * share, forfait_social=amount * rate
    )


def _share_paid_in(name: str, plan: Plan, payroll: Payroll, law: LawReader) -> Floats:
    if (invested := getattr(plan.savings, name).invested) is not None:
        return np.asarray(invested)
    if name != "participation":
        return np.asarray(payroll.unclaimed_share)
    # Only a collective plan takes it unasked (Code du travail L3324-12).
    is_collective = name in plan_law.allowed_sources(plan, payroll.dates[0].item(), law)
    return law.number("per.participation.default_share", payroll.dates) * is_collective


def _rest_days(plan: Plan, payroll: Payroll, slips: Payslips, law: LawReader) -> Award:
    """The cap limits the payment or, with a CET, only its exemption (L3334-8, L3152-4)."""
    day = payroll.pay / plan.savings.paid_days
    days = payroll.workforce.numbers("payment_rest_days", plan.savings.rest_days)[:, None]
    days = days * members.entitled("rest_days", payroll, law)
    exempt = day * np.minimum(days, law.number("per.rest_days.cap", payroll.dates))
    amount = day * days if payroll.employer.has_cet else exempt
    warn_of_cut("payment of rest days", day * days, amount, payroll, law)
    if payroll.employer.has_cet is None and (day * days > amount).any():
        law.warn(
            "Rest days past the legal cap are not counted as paid in. They may be, as pay, from a "
            "compte épargne-temps: give employer.has_cet."
        )
    taxed = amount - exempt
    levies = slips.add_rest_days(exempt, taxed)
    net, taxed_net = amount - levies.withheld, taxed - levies.pay_withheld
    return Award(amount, amount, net, NIL, levies.charges, levies.payroll_tax, taxed, taxed_net)


def _ppv_is_levy_free(payroll: Payroll, law: LawReader) -> Mask:
    on = payroll.dates
    headcount = plan_law.counted_headcount(payroll, law)
    small = headcount < law.number("per.ppv.levy_free_headcount", on, otherwise=0)
    smic = law.number("social_security.smic", on) * law.number("payroll.reduction.hours", on)
    time = payroll.workforce.numbers("working_time", otherwise=1)[:, None]
    low = payroll.pay < np.where(time > 0, time, 1) * smic * law.number(
        "per.ppv.levy_free_pay", on, otherwise=0
    )
    return np.asarray(small & low)

"""The indemnité de fin de carrière: its amount, its levies, and the service that earns it."""

from collections.abc import Callable, Sequence

import numpy as np
from attrs import evolve

from perenne.core.agreements.scales import FundOnTop
from perenne.core.arrays import Floats, Ints, cents, ratio
from perenne.core.model.income import payroll_tax
from perenne.core.model.liabilities import Ifc, Indemnity, Leavers
from perenne.core.notices import Notice
from perenne.core.rules.reader import LawReader
from perenne.regimes.liabilities import scales
from perenne.regimes.liabilities.scales import Applied

_FUND = (
    "The obligation leaves out what the branch's fund pays, the charges on it, and the "
    "employer's contributions to that fund."
)
_TAXED = "The indemnity's cost counts the taxe sur les salaires, on top of ifc.employer_charges."


def indemnity(terms: Ifc, leavers: Leavers, law: LawReader) -> Indemnity:
    on, pay = leavers.on, scales.reference_pay(leavers, None, law)
    agreed, remarks = list(scales.own_scales(terms, leavers, law)), list[Notice]()
    if terms.scale == "branch":
        scales.require_branch(leavers, law)
        of_branch, remarks = scales.branch_scales(terms, leavers, law)
        agreed += of_branch

    def owed(service: Ints) -> Floats:
        """By the employer, before any fund steps in."""
        sums = [one.due(service) for one in agreed if one.scale.fund is None]
        return np.asarray(np.max([_legal_months(terms, leavers, service, law) * pay, *sums], 0))

    legal = _legal_months(terms, leavers, leavers.service, law) * pay
    gross, from_fund = _with_funds(owed(leavers.service), legal, agreed, leavers.service)
    amount, branch_fund = cents(gross), cents(from_fund)
    if terms.scale != "branch":
        _compare_with_branch(terms, gross, from_fund, leavers, law)
    if branch_fund.any():
        remarks.append(Notice(_FUND))
    tax_exempt = exempt = levy = np.zeros(amount.shape)
    if terms.departure == "employer":
        _check_age(leavers, law)
        # The legal or agreed amount is free of tax without limit, and no more than it is paid.
        tax_exempt, exempt = amount, _contribution_exempt(amount, leavers, law)
        base = np.where(law.switch("ifc.employer.levy_on_whole", on), amount, exempt)
        levy = base * law.number("ifc.employer.levy", on)
    own_share, charged = 1 - ratio(branch_fund, amount), amount - exempt
    levy, charges = cents(levy * own_share), charged * own_share * (terms.employer_charges or 0.0)
    if terms.employer_charges is None and (charged * own_share).any():
        law.warn("The retirement indemnity is valued without charges: give ifc.employer_charges.")
    if (tax := cents(_payroll_tax(charged, leavers, law) * own_share)).any():
        remarks.append(Notice(_TAXED))
    law.absorb((), (evolve(remark, is_note=True) for remark in remarks))
    sums = [one.due(leavers.service) for one in agreed]
    return Indemnity(
        months_of_pay=np.round(gross / pay, 10),
        amount=amount,
        tax_exempt=tax_exempt,
        contribution_exempt=exempt,
        csg_base=charged,
        levy=levy,
        cost=amount - branch_fund + charges + levy + tax,
        earning_months=_earning_months(terms, leavers, owed, law),
        legal=cents(legal),
        agreed=cents(np.max([np.zeros(amount.shape), *sums], axis=0)),
        branch_fund=branch_fund,
        remarks=tuple(remarks),
        payroll_tax=tax,
    )


def _payroll_tax(charged: Floats, leavers: Leavers, law: LawReader) -> Floats:
    """On the CSG base (CGI 231), on top of the pay of the year in which it is paid."""
    share, last_day = leavers.payroll_tax_share, leavers.on - np.timedelta64(1, "D")
    before, after = (
        payroll_tax(leavers.year_pay + more, share, last_day, law)
        for more in (0 * charged, charged)
    )
    return after - before


def _legal_months(terms: Ifc, leavers: Leavers, service: Ints, law: LawReader) -> Floats:
    if terms.departure == "voluntary":
        return law.number("ifc.voluntary.scale", leavers.on, service / 12)
    return law.marginal("ifc.employer.scale", leavers.on, service / 12)


def _with_funds(
    owed: Floats, legal: Floats, agreed: Sequence[Applied], service: Ints
) -> tuple[Floats, Floats]:
    """What the employee gets, and how much of it a branch's fund pays."""
    gets, paid = owed, np.zeros(owed.shape)
    for one in agreed:
        if (fund := one.scale.fund) is None:
            continue
        due = one.due(service)
        if isinstance(fund, FundOnTop):
            due = np.clip(fund.ceiling * one.index - legal, 0, due)
            total, share = legal + due, due + np.minimum(legal, fund.refund * due)
        else:
            share = np.maximum(due, legal * one.who) if fund == "all" else due
            total = share
        gets, paid = np.maximum(gets, total), np.maximum(paid, share)
    return gets, paid


def _compare_with_branch(
    terms: Ifc, gets: Floats, from_fund: Floats, leavers: Leavers, law: LawReader
) -> None:
    """An employer that names its branch may not know that the branch's scale binds it."""
    plain, aside = Ifc("branch", terms.departure, base=terms.base), law.aside()
    for one in scales.branch_scales(plain, leavers, aside, strict=False)[0]:
        due = one.due(leavers.service)
        differs = (due > gets + 0.01) | (bool(one.scale.fund) & (due > from_fund + 0.01))
        law.warn(
            'The branch gives a higher indemnity, or its fund pays: set ifc.scale = "branch".',
            leavers.workforce.ids[differs],
        )


def _contribution_exempt(amount: Floats, leavers: Leavers, law: LawReader) -> Floats:
    ceiling = law.number("social_security.pass", leavers.on)
    cap = law.number("ifc.employer.exemption_cap", leavers.on) * ceiling
    lost_above = law.number("ifc.employer.exemption_lost_above", leavers.on) * ceiling
    return cents(np.minimum(amount, cap) * (amount <= lost_above))


def _check_age(leavers: Leavers, law: LawReader) -> None:
    people, on = leavers.workforce, leavers.on
    age = people.age_in_months(on)
    agreed, imposed = (law.age("ifc.employer.age", on, how) for how in ("agreed", "imposed"))
    law.warn(
        "Some employees retire too young for a mise à la retraite, yet are valued on its scale.",
        people.ids[age < agreed],
    )
    law.note(
        "At the age assumed, a mise à la retraite needs the employee's consent.",
        people.ids[(age >= agreed) & (age < imposed)],
    )


def _earning_months(
    terms: Ifc, leavers: Leavers, owed: Callable[[Ints], Floats], law: LawReader
) -> Ints:
    """Under IFRIC, the least service that gives the same indemnity, found by bisection."""
    if terms.attribution == "whole-career":
        return leavers.service
    low, high, whole = np.zeros_like(leavers.service), leavers.service, owed(leavers.service)
    while (low < high).any():
        middle = (low + high) // 2
        enough = owed(middle) >= whole * (1 - 1e-9)
        low, high = np.where(enough, low, middle + 1), np.where(enough, middle, high)
    # A sum that asks for no service is outside the IFRIC decision.
    needed = np.where(high == 0, leavers.service, high)
    if (needed < leavers.service).any():
        law.note(
            "IFRIC attribution counts the service needed for the step reached at retirement: "
            "French practice, which could not be confirmed."
        )
    return needed

"""Contributions on pay.

`payroll.groups.STATUS` names the groups that a status belongs to, and every rule under
`payroll.PAYER.GROUP` is a scale in ceilings. So a new contribution needs no code.
"""

import numpy as np

from perenne.core.arrays import Dates, Floats, Texts, cents, distinct, ratio, round_half_up
from perenne.core.errors import require
from perenne.core.model.income import Household, Income
from perenne.core.rules.reader import LawReader
from perenne.regimes.income import income_tax


def net_pay(
    gross: Floats,
    status: Texts,
    household: Household,
    on: Dates,
    law: LawReader,
    bonuses: Floats | None = None,
) -> Income:
    bonuses = np.zeros(len(gross)) if bonuses is None else bonuses
    ceiling = law.number("social_security.pass", on)
    extra, _ = _above_legal_rates(gross, household.agreed_rates, status, on, law)
    contributions = cents(_contributions("employee", gross, bonuses, status, on, law) + extra)
    base = gross - law.marginal("payroll.csg.allowance", on, gross, unit=ceiling)
    deductible = base * law.number("payroll.csg.deductible", on)
    taxed = base * (law.number("payroll.csg.non_deductible", on) + law.number("payroll.crds", on))
    net = cents(gross - contributions - cents(deductible + taxed))
    taxable = round_half_up(net + taxed)
    reference = income_tax.reference_income(taxable, "wage", household, on, law)
    return Income(gross, net, taxable, reference, income_tax.tax(reference, household, on, law))


def employer_cost(
    gross: Floats,
    status: Texts,
    headcount: int,
    on: Dates,
    law: LawReader,
    accident_rate: float | None = None,
    agreed_rates: tuple[Floats, ...] = (),
) -> Floats:
    """`accident_rate` is the establishment's own; without it, the national average."""
    _refuse_unknown_employers(status, on, law)
    due = _contributions("employer", gross, np.zeros(len(gross)), status, on, law, headcount)
    due += _above_legal_rates(gross, agreed_rates, status, on, law)[1]
    accident = law.number("payroll.accident_rate", on) if accident_rate is None else accident_rate
    return cents(gross * (1 + accident - _reductions(gross, headcount, on, law)) + due)


def _above_legal_rates(
    gross: Floats, agreed: tuple[Floats, ...], status: Texts, on: Dates, law: LawReader
) -> tuple[Floats, Floats]:
    """What an employer's own Agirc-Arrco rates add for the employee, and for the employer."""
    employee, employer = np.zeros((2, len(gross)))
    for name in ("non-cadre", "cadre") if agreed else ():
        rows = np.flatnonzero(status == name)
        for table, when in law.periods("agirc_arrco.contractual_rate", on[rows], name):
            who = rows[when]
            ceiling = law.number("social_security.pass", on[who])
            for band in table.bands:
                pay = np.clip(gross[who] / ceiling, band.low, band.high) - band.low
                rate = np.maximum(agreed[band.low > 0][who] - band.value, 0)
                called = pay * ceiling * rate * law.number("agirc_arrco.call_rate", on[who])
                share = law.number("agirc_arrco.employee_share", on[who], band.low)
                employee[who] += called * share
                employer[who] += called * (1 - share)
    return employee, employer


def _refuse_unknown_employers(status: Texts, on: Dates, law: LawReader) -> None:
    """With no rates, only the reductions would be left, and the cost would be less than the pay."""
    for name in distinct(status):
        for groups, _ in law.periods(f"payroll.groups.{name}", on[status == name]):
            require(
                any(law.names(f"payroll.employer.{group}") for group in groups),
                "status",
                f"the employer's contributions on pay are not known for {name!r}",
                f"Add rules under payroll.employer.{groups[0]}",
            )


def _reductions(gross: Floats, headcount: int, on: Dates, law: LawReader) -> Floats:
    """The share of pay that low wages are spared."""
    multiple = _in_smics(gross, on, law)
    lower_rates = sum(
        law.number(name, on, multiple, otherwise=0) for name in law.names("payroll.lower_rates")
    )
    general = law.figures("payroll.general_reduction", on, gross.shape, gross, headcount, on)
    return np.asarray(general + lower_rates)


def _in_smics(gross: Floats, on: Dates, law: LawReader) -> Floats:
    smic = law.number("social_security.smic", on.astype("datetime64[Y]"))
    return gross / (smic * law.number("payroll.reduction.hours", on))


def general_reduction(gross: Floats, headcount: int, on: Dates, law: LawReader) -> Floats:
    """`gross` is a year's pay at full time."""
    multiple = _in_smics(gross, on, law)
    limit = law.number("payroll.reduction.limit", on)
    slope = np.clip((ratio(limit, multiple) - 1) / (limit - 1), 0, 1)
    span = law.number("payroll.reduction.span", on, headcount)
    rate = law.number("payroll.reduction.floor", on)
    rate = rate + span * slope ** law.number("payroll.reduction.power", on)
    general = round_half_up(rate, int(law.value("payroll.reduction.decimals", on.max())))
    return np.asarray(general * (multiple < limit))


def officer(gross: Floats, status: Texts, headcount: int, on: Dates, law: LawReader) -> Floats:
    """Outside unemployment insurance, and so without the reductions that go with it."""
    gap = gross * _reductions(gross, headcount, on, law)
    for spared, when in law.periods("payroll.officers.spared", on):
        pay, days = gross[when], on[when]
        gap[when] -= _contributions(
            "employer", pay, 0 * pay, status[when], days, law, headcount, only=spared
        )
    return gap


def payroll_tax(base: Floats, on: Dates, law: LawReader) -> Floats:
    return law.marginal("payroll.tax.scale", on, base)


def borne_by(
    payer: str, names: str, gross: Floats, top: Floats, status: Texts, on: Dates, law: LawReader
) -> Floats:
    """What the `top` of gross pay bears of the contributions that the rule `names` lists."""
    due = np.zeros(len(gross))
    for listed, when in law.periods(names, on):
        pay, slice_, days = gross[when], top[when], on[when]
        whole, rest = (
            _contributions(payer, base, 0 * base, status[when], days, law, only=listed)
            for base in (pay, pay - slice_)
        )
        due[when] = whole - rest
        for rule in law.names("payroll.lower_rates") if payer == "employer" else ():
            if rule.rpartition(".")[2] in listed:
                due[when] -= slice_ * law.number(rule, days, _in_smics(pay, days, law), otherwise=0)
    return due


def _contributions(
    payer: str,
    gross: Floats,
    bonuses: Floats,
    status: Texts,
    on: Dates,
    law: LawReader,
    headcount: int = 0,
    only: tuple[str, ...] | None = None,
) -> Floats:
    total = np.zeros(len(gross))
    for name in distinct(status):
        rows = np.flatnonzero(status == name)
        for groups, when in law.periods(f"payroll.groups.{name}", on[rows]):
            who = rows[when]
            pay, days, owed = (gross - bonuses)[who], on[who], np.zeros(len(who))
            ceiling = law.number("social_security.pass", days)
            bases = {"": pay, ".above_ceiling": pay * (pay > ceiling)}
            if bonuses[who].any():
                most = pay * law.number("payroll.bonus_limit", days)
                bases[".bonuses"] = np.minimum(bonuses[who], most)
            for group in groups:
                for suffix, base in bases.items():
                    for rule in law.names(f"payroll.{payer}.{group}{suffix}"):
                        if only is not None and rule.rpartition(".")[2] not in only:
                            continue
                        keys = [headcount] if law.source.rule(rule).by[0] == "headcount" else []
                        applies = law.applies(rule, days)
                        due = slice(None) if applies.all() else applies  # a slice copies nothing
                        owed[due] += law.marginal(
                            rule, days[due], base[due], *keys, unit=ceiling[due]
                        )
            total[who] = owed
    return total

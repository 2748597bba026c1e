"""The deduction of one person's voluntary payments (CGI 163 quatervicies)."""

from collections.abc import Mapping
from datetime import date

import numpy as np

from perenne.core.arrays import Floats, cents, round_half_up
from perenne.core.dates import as_days
from perenne.core.errors import require
from perenne.core.model.deduction import Deduction, DeductionCase
from perenne.core.rules.reader import LawReader
from perenne.regimes.income.income_tax import allowance, pay_leaving
from perenne.regimes.per.exemptions import deductible


def deduction(case: DeductionCase, on: date, law: LawReader) -> Deduction:
    """The year's envelope is used first, then the oldest; then the spouse's, in the same order."""
    past = all(int(year) < on.year for year in case.unused)
    require(past, "unused", f"has a year from {on.year} on", "Give earlier years only")
    past = all(int(year) <= on.year for year in case.spouse_unused)
    require(past, "spouse_unused", f"has a year after {on.year}", "Remove it")
    pay, savings = _pay(case, on, law), np.array(case.occupational)
    envelope = float(cents(deductible(pay, savings, as_days(on), law)))
    limit = float(law.number("per.deduction.age_limit", on, otherwise=np.inf))
    if case.age is None and limit < np.inf:
        law.warn("No age is given: the payer is taken to be under {age:g}.", age=limit)
    may_deduct = not case.waived and (case.age is None or case.age < limit)

    def last_year(year: int) -> int:
        return year + int(law.value("per.deduction.carry_forward", on, year))

    def draw(amount: float, held: Mapping[str, float]) -> tuple[float, dict[str, float]]:
        live = {int(year): room for year, room in held.items() if last_year(int(year)) >= on.year}
        for year in sorted(live, key=lambda year: (year != on.year, year)):
            used = min(amount, live[year])
            amount, live[year] = amount - used, float(cents(live[year] - used))
        kept = sorted(year for year in live if live[year] and last_year(year) > on.year)
        return amount, {str(year): live[year] for year in kept}

    claimed = case.payment * may_deduct
    over, own = draw(claimed, {**case.unused, str(on.year): envelope})
    over, spouse = draw(over, case.spouse_unused)
    deducted = float(cents(claimed - over))
    rate = case.marginal_rate
    return Deduction(
        envelope=envelope,
        deducted=deducted,
        not_deducted=float(cents(case.payment - deducted)),
        leaves_as_deducted=may_deduct,
        tax_saved=None if rate is None else float(cents(deducted * rate)),
        unused=own,
        spouse_unused=spouse,
        usable_through={year: last_year(int(year)) for year in own | spouse},
    )


def _pay(case: DeductionCase, on: date, law: LawReader) -> Floats:
    """The envelope's formula takes pay. A profit has no allowance, so it counts as more pay."""
    pay, last_year = np.array(case.taxable_pay or 0.0), date(on.year - 1, 12, 31)
    if not case.profit:
        return pay
    wages = np.maximum(pay - round_half_up(allowance(pay, "wage", last_year, law)), 0)
    return pay_leaving(wages + case.profit, last_year, law)

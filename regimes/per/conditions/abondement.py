"""Whether the abondement is open to all, and favours no higher pay (CT L3342-1, L3332-12)."""

from collections.abc import Iterator, Mapping
from itertools import pairwise, product
from typing import Any

import numpy as np

from perenne.core.arrays import Floats
from perenne.core.errors import some
from perenne.core.model.abondement import PAY, Abondement, Line, bounded
from perenne.core.model.amounts import Euros
from perenne.core.model.contributions import Payroll
from perenne.core.model.findings import Audit
from perenne.core.model.plan import Plan
from perenne.regimes.per.caps import HALF_CENT
from perenne.regimes.per.conditions.mandatory import SENIORITY
from perenne.regimes.per.exemptions import PASS

OPEN_TO_ALL, EVEN_RATIO = "per.plan.open_to_all", "per.abondement.even_ratio"
STAKE: dict[str, Any] = {"at_stake": ["abondement"]}


def check(plan: Plan, payroll: Payroll, audit: Audit) -> None:
    terms, people, names = plan.abondement, payroll.workforce, ""
    if terms.categories is not None:  # a mere officer may share, and need not (CT L3332-2)
        category = people.category[~people.is_officer]
        names = some(np.unique(category[~terms.covers(category)]))
    if names and plan.kind in audit.value(OPEN_TO_ALL):
        message = "Abondement must be open to all employees, and leaves out {names}"
        remedy, told = "Remove plan.abondement.categories", {"names": names, **STAKE}
        audit.note("breach", OPEN_TO_ALL, message, remedy, names, "all employees", **told)
    if (months := terms.seniority_months) and months > (most := audit.value(SENIORITY, "savings")):
        message = "The {part} part asks for {found} months' service; {required} is the most allowed"
        remedy = "Set plan.{key}.seniority_months to {required}"
        told = {"part": "abondement", "key": "abondement", **STAKE}
        audit.note("breach", SENIORITY, message, remedy, months, most, **told)
    goes_by_pay = terms.conditions.keys() & set(PAY) and audit.value(EVEN_RATIO)
    if goes_by_pay and (pay := next(_rises_with_pay(terms, worth_on(audit)), None)):
        message = "From {found:,.0f} of pay, the same payment draws more abondement"
        remedy = "Give higher pay no higher match, floor or cap"
        audit.note("breach", EVEN_RATIO, message, remedy, pay, **STAKE)


def worth_on(audit: Audit) -> Euros:
    return Euros(1.0, float(audit.law.number(PASS, audit.on)))


def trial_payments(terms: Abondement, euros: Euros) -> Floats:
    """Payments of every size, among them each at which a rate changes and one just beyond."""
    ends = np.array([euros(tier.up_to) for line in terms.all_lines for tier in line.tiers])
    payments = np.concatenate([np.geomspace(1, 1e6, 241), ends, ends + 1])
    return np.sort(payments[payments > 0])


def match_on(
    payments: Floats, line: Line, terms: Abondement, euros: Euros, days: int = 0
) -> Floats:
    return bounded(terms, bounded(line, line.drawn(payments, days, euros), 0, euros), 0, euros)


def _rises_with_pay(terms: Abondement, euros: Euros) -> Iterator[float]:
    """The levels of pay at which, all else equal, some payment begins to draw more."""
    ranges = [dict(_ranges(line, euros)) for line in terms.all_lines]
    levels = {
        name: sorted({0.0, *(e for when in ranges for e in when.get(name, ()) if 0 < e < np.inf)})
        for name in {name for when in ranges for name in when}
    }
    pays, payments = levels.pop("pay"), trial_payments(terms, euros)

    def drawn(source: str, person: Mapping[str, float]) -> Floats:
        for line, when in zip(terms.all_lines, ranges, strict=True):
            fits = all(low <= person[name] < high for name, (low, high) in when.items())
            if fits and source in line.sources:
                return match_on(payments, line, terms, euros, days=source == "rest_days")
        return np.zeros(len(payments))

    for source, figures in product(terms.sources, product(*levels.values())):
        person = dict(zip(levels, figures, strict=True))
        curves = [drawn(source, person | {"pay": pay}) for pay in pays]
        for pay, (below, above) in zip(pays[1:], pairwise(curves), strict=True):
            if (above > below + HALF_CENT).any():
                yield pay


def _ranges(line: Line, euros: Euros) -> Iterator[tuple[str, list[float]]]:
    for name, ends in line.when.items():
        yield "pay" if name in PAY else name, [float(euros(end)) for end in ends]

"""Terms of a plan, and payments of a census, that are valid but unlikely to be what was meant."""

from collections.abc import Iterator, Mapping

import numpy as np

from perenne.core.errors import some
from perenne.core.model.abondement import IN_YEARS, PAY, Abondement, Line
from perenne.core.model.amounts import Euros, InPass, is_share
from perenne.core.model.mandatory import Mandatory
from perenne.core.model.plan import Plan
from perenne.core.model.workforce import OWN_PAYMENTS, Workforce
from perenne.core.notices import Notice

_NO_MATCH = "The abondement has a cap but no match, so nothing is matched: give a match or tiers."
_IDLE_LINE = (
    "Line {line} of the abondement has no match, so those whom it fits draw nothing: "
    "lines do not inherit the table's rates."
)
_NOT_PAID = "The abondement matches {source}, but plan.savings has none."
_SHARE = (
    "plan.abondement.{key} is {amount:g} euros. For a share of the PASS, write it as "
    "{{ pass = x }}."
)
_UNREACHED = (
    "Line {line} of the abondement is never reached: earlier lines take all that it "
    "fits. Put the narrower line first."
)
_OWN_UNREACHED = "The abondement's own rates are never reached: its lines take every payment."
_FITS_NOBODY = "Line {line} of the abondement fits nobody, by the census's {column}."
_BLANK = "Those with no {column} fit no line of the abondement that names it: a blank is not 0."
_NO_PEE = (
    "The abondement shares a cap with a PEE, but no pee_abondement is given: the whole "
    "cap is taken to be free."
)
_NO_COLUMNS = "Averages have no {columns}: the plan's conditions read 0, and its base is pay."
_NO_SERVICE = (
    "Averages give no hire dates, so the abondement counts seniority from the start "
    "of each career, which is the most that it can be."
)
_NOT_IN_BRACKET = "Above {above:g} PASS, the plan gives no employer's rate for {categories}."
_ODD_BASE = (
    "{column} is above pay, or under a quarter of it, for some employees: check that "
    "it is for a year."
)
_LARGE = (
    "{column} is over half of pay for some employees. It is taken to be paid every year: check it."
)
_TINY = "{column} is under a euro for some employees. It holds euros a year, not a rate."
_GAP = (
    "No line of the abondement holds {name} from {low:g} to {high:g}: a range stops just below its "
    "second figure. End it at {high:g}."
)
_LOW_PAY = (
    "Line {line} of the abondement turns on a pay of {amount:g} euros a year. Give pay for a year, "
    "or a multiple of the PASS as {{ pass = x }}."
)
_SMALL_BUDGET = (
    "The abondement's budget is less than one employee can draw. It is for the whole company: the "
    "limit for each employee is cap."
)
_LEAST_PAY = 6000  # euros. Not law: a threshold under it is monthly, or counts in PASS
TEMPLATES = (
    *(_TINY, _GAP, _LOW_PAY, _SMALL_BUDGET),
    *(_NO_MATCH, _IDLE_LINE, _NOT_PAID, _SHARE, _UNREACHED, _OWN_UNREACHED, _FITS_NOBODY),
    *(_BLANK, _NO_PEE, _NO_COLUMNS, _NO_SERVICE, _NOT_IN_BRACKET, _ODD_BASE, _LARGE),
)
_Box = Mapping[str, tuple[float, float]]


def slips(plan: Plan, staff: Workforce, categories: set[str], is_made_up: bool) -> Iterator[Notice]:
    terms = plan.abondement
    yield from _idle(plan, staff)
    yield from _unreached(terms)
    yield from _odd_ranges(terms, staff)
    if Euros().exceeds(terms.cap or 0, terms.budget) and terms.budget:
        yield Notice(_SMALL_BUDGET)
    yield from _bracket_gaps(plan.mandatory, categories)
    for key, amount in (*terms.limits(), ("unilateral", terms.unilateral)):
        if is_share(amount):
            yield Notice(_SHARE, {"key": key, "amount": amount})
    shared = [terms.shared_cap, *(line.shared_cap for line in terms.lines)]
    if any(cap is not None for cap in shared) and "pee_abondement" not in staff.facts:
        yield Notice(_NO_PEE)
    if not is_made_up:
        yield from _of_columns(plan, staff)
        return
    if columns := [name for name in plan.columns if name != "working_time"]:
        yield Notice(_NO_COLUMNS, {"columns": some(columns)})
    if "seniority" in terms.conditions:
        yield Notice(_NO_SERVICE)


def _idle(plan: Plan, staff: Workforce) -> Iterator[Notice]:
    terms = plan.abondement
    for source in terms.sources:
        is_given = f"payment_{source}" in staff.facts
        if source != "voluntary" and not getattr(plan.savings, source) and not is_given:
            yield Notice(_NOT_PAID, {"source": source})
    if terms.cap and not terms.has_rates and not terms.tiers:
        yield Notice(_NO_MATCH)
    for rank, line in enumerate(terms.lines, 1):
        if (line.cap or line.shared_cap) and not line.has_rates:
            yield Notice(_IDLE_LINE, {"line": rank})


def _unreached(terms: Abondement) -> Iterator[Notice]:
    lines = terms.all_lines
    for rank, line in enumerate(lines[1:], 2):
        earlier = [(other.sources, _box(other)) for other in lines[: rank - 1]]
        before = ([box for sources, box in earlier if name in sources] for name in line.sources)
        if all(_is_covered(_box(line), boxes) for boxes in before):
            is_own = rank > len(terms.lines)
            yield Notice(_OWN_UNREACHED) if is_own else Notice(_UNREACHED, {"line": rank})


def _odd_ranges(terms: Abondement, staff: Workforce) -> Iterator[Notice]:
    """Agreements write "30 to 44, then 45 to 54", which is [30, 45] and [45, 55]."""
    boxes = [_box(line) for line in terms.lines]
    for name in dict.fromkeys(PAY[0] if name in PAY else name for name in terms.conditions):
        ranges, reached = sorted(box[name] for box in boxes if name in box), np.inf
        for low, high in ranges:
            if 0 < low - reached <= 1 and _may_fall(name, reached, low, staff):
                yield Notice(_GAP, {"name": name, "low": reached, "high": low})
            reached = high if (low, high) == ranges[0] else max(reached, high)
    for rank, box in enumerate(boxes, 1):
        if small := [end for end in box.get(PAY[0], ()) if 0 < end < _LEAST_PAY]:
            yield Notice(_LOW_PAY, {"line": rank, "amount": small[0]})


def _may_fall(name: str, low: float, high: float, staff: Workforce) -> bool:
    """Years and pay pass through any range, whereas a column stays as given."""
    if name in (*IN_YEARS, *PAY):
        return True
    given = staff.numbers(name)
    return bool(((low <= given) & (given < high)).any())


def _box(line: Line) -> _Box:
    """Its ranges. Pay in PASS is an axis of its own, so no line is wrongly called unreachable."""
    box = {}
    for name, ends in line.when.items():
        in_euros = [end for end in ends if not isinstance(end, InPass)]
        low, high = (end.pass_ if isinstance(end, InPass) else end for end in ends)
        if len(in_euros) == 2:
            box[PAY[0] if name in PAY else name] = low, high
        elif all(abs(end) in (0, np.inf) for end in in_euros):
            box["pay in PASS"] = low, high
        else:
            box[f"pay in {ends}"] = 1, 2
    return box


def _is_covered(box: _Box, others: list[_Box]) -> bool:
    """Cut the first of the others out of the box, and ask the rest about each piece left."""
    if not others:
        return False
    first, *rest = others
    whole, box, pieces = box, dict(box), []
    for name, (start, end) in first.items():
        low, high = box.get(
            name, (0 if name in (*IN_YEARS, "pay", "pay in PASS") else -np.inf, np.inf)
        )
        if max(low, start) >= min(high, end):
            return _is_covered(whole, rest)
        pieces += [box | {name: (a, b)} for a, b in ((low, start), (end, high)) if a < b]
        box[name] = max(low, start), min(high, end)
    return all(_is_covered(piece, rest) for piece in pieces)


def _of_columns(plan: Plan, staff: Workforce) -> Iterator[Notice]:
    terms, base = plan.abondement, plan.mandatory.base
    covered = terms.covers(staff.category)
    for name in (name for name in plan.columns if name in terms.conditions):
        given = staff.numbers(name, otherwise=1 if name == "working_time" else np.nan)
        yield from Notice(_BLANK, {"column": name}).about(staff.ids[np.isnan(given) & covered])
        for rank, line in enumerate(terms.lines, 1):
            low, high = _box(line).get(name, (-np.inf, np.inf))
            if name in line.when and not ((low <= given) & (given < high)).any():
                yield Notice(_FITS_NOBODY, {"line": rank, "column": name})
    if base in plan.columns:
        share = staff.numbers(base) / staff.salary
        yield from Notice(_ODD_BASE, {"column": base}).about(
            staff.ids[(share > 1.001) | (share < 0.25)]
        )
    for name in (name for name in OWN_PAYMENTS if name in staff.facts):
        yield from Notice(_LARGE, {"column": name}).about(
            staff.ids[staff.numbers(name) > staff.salary / 2]
        )
        if name != "payment_rest_days":
            is_tiny = (staff.numbers(name) > 0) & (staff.numbers(name) < 1)
            yield from Notice(_TINY, {"column": name}).about(staff.ids[is_tiny])


def _bracket_gaps(terms: Mandatory, categories: set[str]) -> Iterator[Notice]:
    """A bracket does not inherit the rate below it."""
    if isinstance(terms.employer_rate, Mapping):
        categories = categories & set(terms.employer_rate)
    for bracket in terms.brackets:
        rates = bracket.employer_rate
        if isinstance(rates, Mapping) and (missing := sorted(categories - set(rates))):
            yield Notice(_NOT_IN_BRACKET, {"above": bracket.above, "categories": some(missing)})

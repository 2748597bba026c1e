"""A year's gross pay from the months that were declared. docs/inputs.md gives the method."""

from collections.abc import Iterable
from datetime import timedelta

from attrs import frozen

from perenne.readers.dsn.declarations import AS_IF_PRESENT, BASE, GROSS
from perenne.readers.dsn.histories import History
from perenne.readers.dsn.records import Amount, Month, Person, first_of

SUM = "sum of twelve months"
SCALED = "recurring pay scaled to twelve months, plus bonuses paid"
ONE_MONTH = "one month without bonuses × 12"
PART_MONTH = "part of a month without bonuses, scaled to twelve months"
_STAND_INS = {AS_IF_PRESENT: "one month as if present × 12", BASE: "one month's base salary × 12"}


@frozen
class YearsPay:
    salary: float
    method: str
    gross: float  # declared for the months seen
    bonuses: float  # of which
    is_lowered: bool  # by an absence for which nothing makes up


def years_pay(history: History, is_one_month: bool) -> YearsPay:
    months = history.months
    people = [person for _, person in history.entries]
    earned = [amount for month in months for amount in _earned(history, month, months)]
    gross = _total(earned, GROSS)
    bonuses = sum(amount.euros for person in people for amount in person.bonuses)
    time = sum(_under_contract(history.of(month), month) for month in months) or len(months)
    is_absent = any(contract.is_absent for person in people for contract in person.contracts)

    recurring, once = (gross - bonuses) / time, 0 if is_one_month else bonuses
    method = (ONE_MONTH if time == 1 else PART_MONTH) if is_one_month else SCALED
    if (is_one_month and (is_absent or time < 1)) or gross - bonuses <= 0:
        usual, kind = _usual_month(history.of(months[-1]), months[-1], is_partial=time < 1)
        # In a first month, these types too may cover only the days under contract.
        if kind and usual > max(gross - bonuses, 0) + 0.005:
            recurring, method, is_absent = usual, _STAND_INS[kind], False
    if method == SCALED and time == 12:
        method = SUM
    salary = round(12 * recurring + once, 2)
    return YearsPay(salary, method, round(gross, 2), round(bonuses, 2), is_absent)


def _total(amounts: Iterable[Amount], kind: str) -> float:
    return sum(amount.euros for amount in amounts if amount.kind == kind)


def _earned(history: History, month: Month, seen: list[Month]) -> list[Amount]:
    """What a month's declarations pay for the months seen. Older corrections do not count."""
    amounts = [amount for person in history.of(month) for amount in person.pay]
    # Some employers declare each month's pay in the next.
    is_late = max((a.month for a in amounts if a.kind == GROSS), default=month) == month - 1
    return [amount for amount in amounts if amount.month + is_late in seen]


def _under_contract(people: list[Person], month: Month) -> float:
    """The share of the month's days that some contract covers."""
    first, last = first_of(month), first_of(month + 1) - timedelta(1)
    contracts = [contract for person in people for contract in person.contracts]
    if all(contract.start > last for contract in contracts):
        return float(any(amount.euros for person in people for amount in person.pay))
    days: set[int] = set()
    for contract in contracts:
        start, end = max(contract.start, first), min(contract.end or last, last)
        days.update(range(start.toordinal(), end.toordinal() + 1))
    return len(days) / last.day


def _usual_month(people: list[Person], month: Month, is_partial: bool) -> tuple[float, str]:
    """Pay for a whole month at work, contract by contract, and the type that stood in for gross."""
    total, used = 0.0, ""
    for person in people:
        for number in sorted({amount.contract for amount in person.pay}):
            own = [a for a in person.pay if a.contract == number and a.month == month]
            paid = _total(own, GROSS) - sum(b.euros for b in person.bonuses if b.contract == number)
            is_absent = any(c.is_absent for c in person.contracts if c.number == number)
            kind = next((kind for kind in _STAND_INS if _total(own, kind) > max(paid, 0)), "")
            if kind and (is_absent or is_partial or paid <= 0):
                paid, used = _total(own, kind), kind
            total += paid
    return total, used

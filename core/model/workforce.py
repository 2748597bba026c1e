"""People: one `Employee`, or a whole `Workforce` held column by column."""

from collections.abc import Iterable, Iterator, Mapping
from datetime import date
from typing import Any, Literal

import numpy as np
from attrs import evolve, field, frozen

from perenne.core.arrays import Dates, Floats, Ints, Mask, Texts
from perenne.core.dates import When, as_days, months_between
from perenne.core.errors import InputError, Problem, require, some
from perenne.core.typecheck import checked, require_fit

# The usual categories of a plan, and the status under which each is insured.
STATUS_OF_CATEGORY = {"non-cadre": "non-cadre", "cadre": "cadre", "dirigeant": "cadre"}
# The columns that say what each employee pays in a year, and draws in a PEE.
OWN_PAYMENTS = (
    *("payment_voluntary", "payment_interessement", "payment_participation", "payment_ppv"),
    *("payment_rest_days", "pee_abondement"),
)
# Outside these ages, a birth date is far likelier to be mistyped than true.
WORKING_AGES = (14, 90)


@frozen
class Employee:
    """One person. `salary` is gross pay a year; `facts` are optional columns, as `children`."""

    id: str
    birth_date: date
    sex: Literal["F", "M"]
    category: str
    salary: float
    facts: Mapping[str, Any] = field(factory=dict)

    def __attrs_post_init__(self) -> None:
        require_fit(self.facts, Mapping[str, Any], "facts")
        self.alone()

    def alone(self) -> "Workforce":
        """A workforce of one, which is what every computation takes."""
        return Workforce.of([self])

    def age(self, on: date) -> int:
        return int(months_between(self.birth_date, on)) // 12


def _array(values: Any, dtype: Any, name: str, wanted: str) -> Any:
    try:
        return np.asarray(values, dtype=dtype)
    except (TypeError, ValueError, OverflowError):
        problem = Problem("holds something that does not fit", f"Give {wanted}", field=name)
        raise InputError(problem) from None


def _texts(values: Any) -> Texts:
    texts: Texts = _array(values, str, "", "a text for each person")
    return texts


def _salaries(values: Any) -> Floats:
    salaries: Floats = _array(values, float, "salary", "a number for each person")
    return salaries


def _days(values: Any, name: str = "birth_date") -> Dates:
    wanted = "a datetime.date for each person"
    given = _array(values, None, name, wanted)
    # numpy would take a year for a count of days since 1970.
    is_number = given.dtype.kind in "fiub" and not np.isnan(given).all()
    require(not is_number, name, "is a number", f"Give {wanted}")
    return as_days(_array(given, "datetime64[D]", name, wanted))


def _columns(facts: Mapping[str, Any]) -> dict[str, Any]:
    return {name: _array(column, None, name, "one each") for name, column in facts.items()}


@checked
@frozen(eq=False)
class Workforce:
    """Many people. A missing figure is NaN, a missing date NaT and a missing text empty."""

    ids: Texts = field(converter=_texts)
    birth_date: Dates = field(converter=_days)
    sex: Texts = field(converter=_texts)
    category: Texts = field(converter=_texts)
    salary: Floats = field(converter=_salaries)
    facts: dict[str, Any] = field(factory=dict, converter=_columns)

    def __attrs_post_init__(self) -> None:
        columns = (self.birth_date, self.sex, self.category, self.salary, *self.facts.values())
        same = all(column.shape == self.ids.shape for column in columns)
        require(same and self.ids.ndim == 1, "", "columns differ in length", "Give one row each")
        require(len(self), "", "there is nobody in the workforce", "Add at least one person")
        ordered = np.sort(self.ids)
        if twice := np.unique(ordered[1:][ordered[1:] == ordered[:-1]]).tolist():
            raise InputError(Problem(f"{some(twice)} appears twice", "Keep one row", field="id"))
        self.refuse(np.isnat(self.birth_date), "birth_date", "is missing", "Give it")
        self.refuse((self.sex != "F") & (self.sex != "M"), "sex", "is unknown", "Write F or M")
        self.refuse(self.category == "", "category", "is missing", "Give it")
        unreal = (self.salary <= 0) | np.isinf(self.salary)
        self.refuse(unreal, "salary", "is not a positive amount", "Give gross pay for a year")

    @classmethod
    def of(cls, employees: Iterable[Employee]) -> "Workforce":
        people = require_fit(employees, Iterable[Employee], "employees")
        names = dict.fromkeys(name for person in people for name in person.facts)
        return cls(
            [person.id for person in people],
            [person.birth_date for person in people],
            [person.sex for person in people],
            [person.category for person in people],
            [person.salary for person in people],
            {name: _column(name, [person.facts.get(name) for person in people]) for name in names},
        )

    def __len__(self) -> int:
        return len(self.ids)

    def take(self, rows: slice | Ints | Mask) -> "Workforce":
        core = (self.ids, self.birth_date, self.sex, self.category, self.salary)
        ids, birth_date, sex, category, salary = (column[rows] for column in core)
        facts = {name: column[rows] for name, column in self.facts.items()}
        return Workforce(ids, birth_date, sex, category, salary, facts)

    def batches(self, size: int) -> Iterator[tuple[slice, "Workforce"]]:
        for first in range(0, len(self), size):
            rows = slice(first, first + size)
            yield rows, self.take(rows)

    def with_facts(self, **facts: Any) -> "Workforce":
        return evolve(self, facts=self.facts | facts)

    def age_in_months(self, on: When) -> Ints:
        return months_between(self.birth_date, on)

    @property
    def status(self) -> Texts:
        """Under what status each person is insured: `pension_status`, or else their category's."""
        status = self.category
        for category, usual in STATUS_OF_CATEGORY.items():
            status = np.where(self.category == category, usual, status)
        given = self.texts("pension_status")
        return np.where(given == "", status, given)

    @property
    def is_officer(self) -> Mask:
        """A company officer with no contract of employment, and so no employee."""
        return np.asarray(self.numbers("officer") > 0)

    def numbers(self, fact: str, otherwise: Floats | float = np.nan) -> Floats:
        column = self.facts.get(fact, np.full(len(self), np.nan))
        require(column.dtype.kind in "fiub", fact, "holds text", "Leave only numbers in it")
        return np.where(np.isnan(column.astype(float)), otherwise, column)

    def dates(self, fact: str) -> Dates:
        return _days(self.facts.get(fact, np.full(len(self), np.datetime64("NaT", "D"))), fact)

    def texts(self, fact: str) -> Texts:
        column = self.facts.get(fact, np.full(len(self), ""))
        if column.dtype.kind in "fO":  # where None or NaN stands for a blank
            column = np.where(np.isin(column.astype(str), ("None", "nan", "<NA>")), "", column)
        return _texts(column)

    def refuse(self, who: Mask, column: str, fault: str, remedy: str) -> None:
        """Raise an error that names the people at fault, if there are any."""
        if who.any():
            raise InputError(Problem(f"{fault} for {some(self.ids[who])}", remedy, field=column))


def _column(name: str, values: list[Any]) -> Any:
    """One fact of many people as an array, with the right blank where someone lacks it."""
    if any(isinstance(value, date) for value in values):
        return _array(values, "datetime64[D]", name, "dates alone")
    if any(isinstance(value, str) for value in values):
        return _texts([value or "" for value in values])
    return _array(values, float, name, "a number, a text or a date")

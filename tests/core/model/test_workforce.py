from datetime import date

import numpy as np
import pytest

from perenne import Employee, InputError, Workforce

BORN = date(1980, 6, 15)


def test_a_fact_that_someone_lacks_is_missing_not_zero():
    people = Workforce.of(
        [
            Employee("a", BORN, "F", "dirigeant", 1e5, {"children": 2}),
            Employee("b", BORN, "M", "non-cadre", 3e4),
        ]
    )
    np.testing.assert_array_equal(people.numbers("children"), [2, np.nan])
    assert people.status.tolist() == ["cadre", "non-cadre"]


def test_age_is_at_the_last_birthday():
    employee = Employee("a", BORN, "F", "cadre", 5e4)
    assert [employee.age(date(2026, 6, day)) for day in (14, 15)] == [45, 46]


@pytest.mark.parametrize(
    ("sex", "category", "salary"), [("X", "cadre", 1), ("F", "", 1), ("F", "cadre", -1)]
)
def test_an_impossible_employee_is_refused(sex, category, salary):
    with pytest.raises(InputError, match="for a"):
        Employee("a", BORN, sex, category, salary)


def test_ids_are_unique():
    with pytest.raises(InputError, match="a appears twice"):
        Workforce.of([Employee("a", BORN, "F", "cadre", 5e4)] * 2)

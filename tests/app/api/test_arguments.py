"""What a Python caller gets wrong is refused by name, before any work."""

import inspect
import pickle
from datetime import date
from decimal import Decimal

import numpy as np
import pandas as pd
import pytest
from attrs import evolve

import perenne

STAFF = pd.DataFrame(
    [{"id": "1", "birth_date": "1980-05-17", "sex": "F", "category": "cadre", "salary": 40000}]
)
SETTINGS = {"date": "2026-01-01", "plan": {"mandatory": {"employer_rate": 0.02}}}


def refused(function, *args, **keywords):
    with pytest.raises(perenne.InputError) as raised:
        function(*args, **keywords)
    return {problem.field: str(problem) for problem in raised.value.problems}


def test_every_argument_of_every_function_is_checked():
    functions = [getattr(perenne, name) for name in perenne.__all__ if name != "to_json"]
    for function in filter(inspect.isfunction, functions):
        names = inspect.signature(function).parameters
        assert list(refused(function, **dict.fromkeys(names, object()))) == list(names)
        assert pickle.loads(pickle.dumps(function)) is function


@pytest.mark.parametrize(
    "census", [STAFF.to_dict("records"), STAFF.to_dict("list"), STAFF.iloc[0], b"id,sex", None]
)
def test_a_census_of_another_type_is_told_what_to_be(census):
    (fault,) = refused(perenne.read_study, SETTINGS, census).values()
    assert "MemoryFile" in fault


@pytest.mark.parametrize("on", ["2024-01-01", pd.Timestamp("2024-01-01")])
def test_a_day_is_a_date(law, on):
    assert "Give a datetime.date" in refused(perenne.get_rule, law, "x", on)["on"]


def test_objects_changed_by_hand_are_checked_at_once():
    study = perenne.read_study(SETTINGS, STAFF)
    faults = refused(evolve, study.plan, frequency="weekly", mandatory={"employer_rate": "2%"})
    assert list(faults) == ["frequency", "mandatory.employer_rate"]
    assert "'monthly' or 'quarterly'" in faults["frequency"]
    assert list(refused(perenne.MemoryFile, "a.csv", "id")) == ["data"]


@pytest.mark.parametrize("rate", [np.float32(0.02), Decimal("0.02")])
def test_a_frames_numbers_and_a_lone_name_are_understood(law, rate):
    settings = {
        "date": date(2026, 1, 1),
        "plan": {"mandatory": {"employer_rate": rate}},
        "employer": {"headcount": np.int64(60), "has_profit_sharing": np.True_},
    }
    study = perenne.read_study(settings, STAFF)
    assert study.plan == perenne.read_study(SETTINGS, STAFF).plan
    assert perenne.run_study(study, law, "cost").to_data()["cost"]["years"][0]["mandatory"] == 800

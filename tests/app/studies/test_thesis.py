"""The PERU thesis of 2022-23, replayed from the bundled example. docs/design.md gives the causes
of the differences, which the tolerances here allow for."""

from datetime import date

import numpy as np
import pytest
from attrs import evolve

import perenne
from perenne.cli.main import main
from perenne.studies.inputs.goal import Goal
from tests.companies import section

PAY = np.array([21_518, 49_517, 155_766])


@pytest.fixture(scope="module")
def law():
    return perenne.load_law(date(2022, 1, 1))


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    path = tmp_path_factory.mktemp("thesis")
    assert main(["init", "--thesis", str(path)]) == 0
    return path


@pytest.fixture(scope="module")
def profiles(folder):
    return perenne.read_study(folder / "study.toml", folder / "profiles.csv")


@pytest.mark.parametrize(
    ("keys", "abondement", "rates"),
    [
        ({}, 1540.83, [0, 0, 0]),
        ({"max_abondement": 0}, 0, [0.0368] * 3),
        ({"by_category": True}, 1228.82, [0, 0.05, 0]),
    ],
)
def test_the_three_designs(law, folder, keys, abondement, rates):
    study = perenne.read_study(folder / "study.toml")
    few = evolve(study.assumptions, scenarios=2)
    study = evolve(study, goal=evolve(study.goal, **keys), assumptions=few)
    design = section(law, study, "design")
    assert (design.feasible, design.abondement) == (True, abondement)
    found = [design.rates[name] for name in ("cadre", "dirigeant", "non-cadre")]
    assert np.round(found, 4).tolist() == rates


@pytest.mark.parametrize(
    ("goal", "kept", "published"),
    [
        (Goal(3 * 1540.83, max_rate=0), 1 - 0.097, [4.67, 1.69, 0.37]),
        (Goal(0.0368 * PAY.sum(), max_abondement=0), 1, [2.81, 2.27, 1.48]),
    ],
)
def test_what_the_employer_s_money_adds(law, profiles, goal, kept, published):
    alone = evolve(profiles.assumptions, voluntary_rate=0.0)
    table = section(law, evolve(profiles, goal=goal, assumptions=alone), "design").categories
    added = 100 * (table["replacement"] - table["replacement_without"])[[2, 0, 1]]
    # The thesis levies no CSG, and divides by the pay of the year after the last.
    assert added / kept / 1.02 == pytest.approx(published, rel=0.04)


def test_the_saving_needed_to_fill_the_thesis_s_gaps(law, profiles):
    table = section(law, profiles, "employees").table
    mandatory = table["mandatory_replacement"]
    assert 100 * mandatory == pytest.approx([57.75, 49.69, 37.56], abs=3.7)
    for row, (gap, published) in enumerate([(0.1225, 0.112), (0.2031, 0.298), (0.3244, 0.783)]):
        study = evolve(profiles, goal=Goal(replacement=mandatory[row] + 1.02 * gap))
        found = section(law, study, "employees").table["voluntary_rate_needed"][row]
        assert found == pytest.approx(published, rel=0.04)


def test_the_example_runs_whole(cli, folder):
    census = ("--census", folder / "profiles.csv")
    done = cli("study", folder / "study.toml", *census, "--known-on", "2022-01-01")
    assert done.status == 0
    assert "Plan or pay rise" in done.out

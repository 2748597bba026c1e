"""The COR's typical cases, each rebuilt from one salary.

Those of 1970 are a run of DREES's Trajectoire 1.1.2, kept by the retraitecomptenotionelle project.
The others are annexe 1 of Fugier-Garrel, Renforcer l'épargne retraite collective, Chaire TDTE,
April 2026. Both assume productivity of 1% and inflation of 1.75%.
"""

from datetime import date

import numpy as np
import pytest

import perenne
from perenne.studies.inputs.assumptions import bundled_profiles
from tests.companies import one_person

PAY_AT_56 = {"cadre": 112_335, "non-cadre": 32_886}  # the cases of 1970, in 2026
# Category, generation, age at the start and at retirement, then the net replacement rate.
CASES = [
    ("cadre", 1970, 22, 65, 0.514),
    ("cadre", 1980, 22.75, 64, 0.428),
    ("cadre", 1990, 22.75, 64, 0.408),
    ("cadre", 2000, 22.75, 64, 0.406),
    ("non-cadre", 1970, 21.5, 64, 0.745),
    ("non-cadre", 1980, 22.5, 64, 0.649),
    ("non-cadre", 1990, 22.5, 64, 0.627),
    ("non-cadre", 2000, 22.5, 64, 0.619),
]


def rebuilt(law, category, generation, start_age, retirement_age):
    profile = bundled_profiles()["cor"]["cadre" if category == "cadre" else "others"]
    today, at_56 = profile.at(np.array([2026.0 - generation, 56]))
    person = one_person(PAY_AT_56[category] * today / at_56, category, f"{generation}-01-01")
    assumptions = {"economy": "cor-high", "pay_profile": "cor", "scenarios": 1}
    assumptions |= {"career_start_age": start_age, "retirement_age": retirement_age}
    settings = {"format": 2, "date": date(2026, 1, 1), "assumptions": assumptions}
    result = perenne.run_study(perenne.read_study(settings, person), law, ["employees"])
    return result.employees.iloc[0]


@pytest.mark.parametrize(("category", "generation", "start", "end", "published"), CASES)
def test_net_replacement_is_within_four_points(law, category, generation, start, end, published):
    found = rebuilt(law, category, generation, start, end)
    assert found["mandatory_replacement_net"] == pytest.approx(published, abs=0.04)


def test_the_cadre_of_1970_has_the_points_of_the_published_career(law):
    assert rebuilt(law, *CASES[0][:4])["points"] == pytest.approx(21_478, rel=0.04)

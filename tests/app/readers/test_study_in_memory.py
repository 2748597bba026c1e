import tomllib

import pandas as pd
import pytest

import perenne
from perenne.readers.source import MemoryFile


def cost(study, law):
    return perenne.run_study(study, law, ["cost"]).to_data()["cost"]


def test_a_study_is_the_same_from_disk_from_a_dict_and_from_memory(law, first_study):
    path = first_study()
    staff, settings = path.with_name("staff.csv"), tomllib.loads(path.read_text())
    on_disk = perenne.read_study(path)
    others = [
        perenne.read_study(settings, pd.read_csv(staff)),
        perenne.read_study(settings, on_disk.workforce),
        perenne.read_study(
            MemoryFile("s.toml", path.read_bytes()), files={"staff.csv": staff.read_bytes()}
        ),
    ]
    assert [cost(study, law) for study in others] == [cost(on_disk, law)] * 3
    assert settings == tomllib.loads(path.read_text())


def test_settings_in_memory_never_reach_the_disk(first_study):
    with pytest.raises(perenne.InputError, match="not among the files given"):
        perenne.read_study({"census": str(first_study().with_name("staff.csv"))})


def test_a_promised_pension_is_priced_with_its_reversion(law, first_study):
    def annuity(extra):
        settings = tomllib.loads(first_study().read_text())
        settings["plan"]["annuity"] |= extra
        settings["article83"] = {"return_rate": 0.03, "rate": 0.02}
        study = perenne.read_study(settings, first_study().with_name("staff.csv"))
        result = perenne.run_study(study, law, ["employees", "liabilities"]).to_data()
        return [
            result["employees"][0]["annuity"]["median"],
            result["liabilities"]["article83"]["employees"][0]["annuity"],
        ]

    single, joint = (annuity(extra) for extra in ({}, {"reversion": 0.6}))
    assert joint[1] / single[1] == pytest.approx(joint[0] / single[0], rel=1e-4)
    assert joint[1] < single[1]

import inspect
import logging
import re
import subprocess
import sys
from datetime import date

import numpy as np
import pandas as pd
import pytest

import perenne
from tests.support import KNOWN_ON, ROOT

STAFF = pd.DataFrame(
    [{"id": "Secret", "birth_date": "1964-03-01", "sex": "F", "category": "cadre", "salary": 40000}]
)
BORN, START = date(1962, 1, 1), date(2026, 1, 1)


def test_every_public_name_is_documented():
    manual = (ROOT / "docs/embedding.md").read_text()
    assert [name for name in perenne.__all__ if not re.search(rf"`{name}\b", manual)] == []


def test_the_manual_names_each_functions_parameters_in_order():
    manual = (ROOT / "docs/embedding.md").read_text()
    calls = re.findall(r"`([a-z_]+)\(([\w, *]+)\)`", manual)
    assert len(calls) > 20
    for name, listed in calls:
        real = inspect.signature(getattr(perenne, name)).parameters
        said = [word for word in listed.split(", ") if word != "*"]
        assert said == list(real), name


def test_importing_costs_nothing_and_sets_nothing_up():
    code = "import perenne, sys; perenne.load_law(); import logging\n" + (
        "assert not {'numpy', 'pandas', 'litestar', 'click'} & set(sys.modules)\n"
        "assert not logging.root.handlers"
    )
    subprocess.run([sys.executable, "-c", code], check=True)


def test_frames_give_what_the_command_line_gives_for_files(cli, law, tmp_path):
    careers = pd.DataFrame({"id": "Secret", "year": range(1990, 2020), "salary": 30000})
    STAFF.to_csv(tmp_path / "people.csv", index=False)
    careers.to_csv(tmp_path / "careers.csv", index=False)
    case = perenne.read_pension_case(STAFF, careers, inflation=0.01)
    flags = f"people.csv --careers careers.csv --inflation 0.01 --known-on {KNOWN_ON} --format json"
    for command, result in (
        ("pension", perenne.compute_pensions(case, law)),
        (
            "returns people --discount-rate 0.04",
            perenne.compute_returns(case, law, {"discount_rate": 0.04}),
        ),
    ):
        assert perenne.to_json(result.to_data()).decode() == cli(*f"{command} {flags}".split()).out
    assert perenne.read_census(STAFF, START).workforce.salary.tolist() == [40000]


def test_returns_of_a_study_and_of_typical_careers(law):
    settings = {"plan": {"mandatory": {"employer_rate": 0.02}}, "assumptions": {"scenarios": 5}}
    study = perenne.read_study(settings | {"date": START}, STAFF)
    assert "per" in set(perenne.compute_returns(study, law).rows["scheme"])
    bundled = (ROOT / "rulesets/defaults/typical_careers.toml").read_bytes()
    typical = perenne.read_typical_careers(perenne.MemoryFile("typical.toml", bundled))
    assert typical == perenne.read_typical_careers()
    one = typical.only(*([next(iter(names))] for names in (typical.careers, typical.scenarios)))
    assumed = perenne.compute_returns(one, law, {"discount_rate": 0.04}).to_data()["assumptions"]
    assert assumed["discount_rate"] == 0.04


def test_a_study_prints_nothing_writes_nothing_and_logs_no_one(
    capfd, caplog, tmp_path, monkeypatch
):
    monkeypatch.chdir(tmp_path)
    caplog.set_level(logging.DEBUG, "perenne")
    law = perenne.load_law(date(2026, 6, 1), without="suspension-2026")
    study = perenne.read_study({"date": "2026-01-01", "assumptions": {"scenarios": 5}}, STAFF)
    result = perenne.run_study(study, law, ["employees"])
    assert "Secret" in " ".join(result.warnings)
    assert (capfd.readouterr(), list(tmp_path.iterdir())) == (("", ""), [])
    assert "as known on 2026-06-01" in caplog.text
    assert law.fingerprint in caplog.text
    assert "Secret" not in caplog.text


def annuity(born=BORN, **terms):
    return perenne.AnnuityCase(born, START, 1000, perenne.AnnuityTerms("TGF05", **terms))


@pytest.mark.parametrize(
    ("field", "wrong"),
    [
        ("known_on", lambda: perenne.load_law("2026-01-01")),
        ("source", lambda: perenne.Exit("gift")),
        ("paid", lambda: perenne.Exit("voluntary", paid="100")),
        ("birth_date", lambda: annuity("1962-01-01")),
        ("birth_date", lambda: annuity(date(1862, 1, 1))),
        ("frequency", lambda: annuity(frequency="weekly")),
        ("census", lambda: perenne.read_census(b"id,birth_date")),
        ("reading.pay", lambda: perenne.read_census(STAFF, reading={"pay": "weekly"})),
        ("date", lambda: perenne.read_study({"date": "2026-02-30"}, STAFF)),
        ("date", lambda: perenne.read_study({"date": "9999-12-31"}, STAFF)),
        ("generations", lambda: perenne.read_typical_careers({})),
    ],
)
def test_a_wrong_argument_is_an_input_error_that_names_it(field, wrong):
    with pytest.raises(perenne.InputError) as refused:
        wrong()
    assert refused.value.problems[0].field == field


def test_numbers_out_of_a_frame_are_numbers(law):
    case = perenne.Exit(
        "voluntary", paid=np.int64(100), gains=np.float32(0), years=np.int64(1), marginal_rate=0.3
    )
    assert perenne.compute_payout(case, START, law).payout.net == 100


def test_the_workbench_takes_folders_as_text(tmp_path):
    choice, folder = perenne.LawChoice(START), str(tmp_path / "mine")
    assert perenne.draft_reform(choice, folder, ["social_security.pass"]).files
    assert not perenne.check_rules(choice, folder).faults
    assert "mine" in perenne.list_plugins(perenne.LawChoice(rules=[folder])).applied

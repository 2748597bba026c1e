"""Someone in a grid of their own gets what they would get if it were the plan's default."""

from datetime import date

import numpy as np
import pytest
from attrs import evolve

import perenne
from perenne.studies.projection import Projection
from tests import plain_loop
from tests.companies import random_staff, section, study_of

SAID = ["offensif", "", "prudent", "dynamique", "equilibre", "prudent"]
FOLLOWED = [name or "equilibre" for name in SAID]
PLAN = {
    "mandatory": {"employer_rate": 0.02},
    "abondement": {"match": 0.5, "cap": 3000, "tiers": [{"up_to": 300, "match": 3}]},
    "entry_fee": 0.02,
    "management_fee": 0.006,
}
HEAD = "id,birth_date,sex,category,salary,Grille de gestion\n"


def mixed(said=SAID, **assumptions):
    staff = random_staff(3, each=2, balance_voluntary=np.arange(6) * 4000.0, grid=said)
    return study_of(staff, {"replacement": 0.8}, PLAN, scenarios=101, **assumptions)


def as_default(study, grid):
    staff = study.workforce.with_facts(grid=[""] * len(study.workforce))
    return evolve(study, workforce=staff, plan=evolve(study.plan, default_grid=grid))


def census(*grids):
    rows = "".join(f"e{n},1980-01-01,F,cadre,50000,{grid}\n" for n, grid in enumerate(grids))
    return {"staff.csv": (HEAD + rows).encode()}


def read(files, **settings):
    settings |= {"date": date(2026, 1, 1), "census": "staff.csv"}
    return perenne.read_study(settings, files=files)


def test_capital_is_that_of_the_plain_loop_in_ones_own_grid(law):
    study = mixed()
    table = section(law, study, "employees").table
    assert table["grid"].tolist() == FOLLOWED
    for row, grid in enumerate(FOLLOWED):
        found = Projection(as_default(study, grid), law.reader(study.assumptions.growth))
        plan, months = found.study.plan, int(found.horizon[row])
        growth = plain_loop.fund_growth(plan, [*found.investments[0].asset_growth()], months, 101)
        paid = found.contributions.total_paid_in[row]
        capital = plain_loop.accumulate(plan, growth, paid, months, row * 4000.0)
        assert table["capital_median"][row] == pytest.approx(np.median(capital), abs=0.006)


@pytest.mark.parametrize("market", ["black-scholes", "tdte"])
def test_every_figure_and_curve_follows_the_grid(law, market):
    said = [name.replace("offensif", "dynamique") for name in SAID] if market == "tdte" else SAID
    study, only = mixed(said, market=market), ["employees", "savings"]
    found = perenne.run_study(study, law, only)
    assert (found.by_employee.table["voluntary_rate_needed"] > 0).sum() >= 4
    for grid in set(study.grids.tolist()):
        alone, who = perenne.run_study(as_default(study, grid), law, only), study.grids == grid
        for name, column in alone.by_employee.table.items():
            if column.dtype.kind == "f":
                got = found.by_employee.table[name][who]
                np.testing.assert_allclose(got, column[who], rtol=1e-5, err_msg=name)
        for curve in ("capital", "replacement"):
            got, wanted = (getattr(result.savings, curve)[who] for result in (found, alone))
            np.testing.assert_allclose(got, wanted, rtol=1e-5)


def test_another_default_moves_only_those_who_follow_it(law):
    study = mixed()
    rows = section(law, study, "sensitivities").variants
    (tried,) = [row for row in rows if (row.factor, row.variant) == ("grid", "dynamique")]
    other = mixed([name or "dynamique" for name in SAID])
    capital = section(law, other, "employees").table["capital_real_median"]
    assert tried.figures["capital_real"] == pytest.approx(capital.mean(), abs=0.02)


def test_a_design_follows_the_grids(law):
    study = evolve(mixed(["prudent"] * 6), goal=perenne.Goal(budget=5000))
    own, default = (section(law, s, "design") for s in (study, as_default(study, "prudent")))
    assert own.to_data() == default.to_data()


def test_the_forfait_social_turns_on_the_default_grid_alone(law):
    def cost(study):
        return section(law, study, "cost").first_year

    study = mixed(["equilibre-pme"] * 6)
    assert cost(study) == cost(as_default(study, "equilibre"))
    assert cost(study) > cost(as_default(study, "equilibre-pme"))


def test_a_grid_is_read_as_people_write_it():
    study = read(census("Équilibre PME", " PRUDENT", ""))
    assert study.grids.tolist() == ["equilibre-pme", "prudent", "equilibre"]
    assert mixed([None, np.nan, *SAID[2:]]).grids.tolist() == ["equilibre", *FOLLOWED[1:]]


def test_an_unknown_grid_is_refused_with_its_row_and_the_choices():
    with pytest.raises(perenne.InputError) as raised:
        read(census("prudent", "audacieux"))
    (fault,) = raised.value.problems
    assert (fault.file, fault.line, fault.field) == ("staff.csv", 3, "Grille de gestion")
    assert "'audacieux', given to e1" in fault.message
    assert "equilibre, equilibre-pme, prudent" in fault.remedy
    ignored = read(census("audacieux"), reading={"columns": {"grid": ""}})
    assert ignored.grids.tolist() == ["equilibre"]
    with pytest.raises(perenne.InputError, match=r"plan's for e5.*prudent"):
        mixed([*SAID[:5], "audacieux"])


def test_a_column_of_that_name_for_something_else_does_not_stop_a_study_of_format_1():
    study = read(census("B2", "C1"), format=1)
    assert study.grids.tolist() == ["equilibre"] * 2
    assert any("names none of the plan's" in str(notice) for notice in study.notices)
    with pytest.raises(perenne.InputError, match="no grid 'B2'"):
        read(census("B2", "C1"), format=2)


def test_an_asset_is_needed_once_someone_holds_it():
    grids = {n: {"steps": [{"above": 0, "shares": {n: 1}}]} for n in ("euro", "gold")}
    offer = {"funds": {"gold": {"mix": {"gold": 1}}}, "grids": grids}
    offer["plan"] = {"default_grid": "euro"}
    assert read(census(""), **offer).assets == []
    with pytest.raises(perenne.InputError, match="'gold', which is not an asset"):
        read(census("gold"), **offer)

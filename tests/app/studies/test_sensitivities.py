from copy import deepcopy

import pytest

import perenne
from tests.support import HEADER

STAFF = f"""{HEADER},retirement_date
young,1990-06-15,F,non-cadre,26000,
middle,1978-01-01,M,cadre,60000,
old,1961-07-01,M,dirigeant,150000,
dated,1970-01-01,F,cadre,50000,2035-01-01
"""
SETTINGS = {
    "census": "staff.csv",
    "plan": {
        "management_fee": 0.003,
        "mandatory": {"employer_rate": 0.02},
        "abondement": {"match": 1.0, "cap": 800},
        "annuity": {"table": "TGF05"},
    },
    "assumptions": {"turnover": 0.02, "discount_rate": 0.03, "scenarios": 100},
}


def run(law, only, changes=None, staff=STAFF):
    settings = deepcopy(SETTINGS) | {"date": law.known_on.replace(month=1, day=1)}
    for path, value in (changes or {}).items():
        *tables, key = path.split(".")
        table = settings
        for name in tables:
            table = table.setdefault(name, {})
        table[key] = value
    return perenne.run_study(
        perenne.read_study(settings, files={"staff.csv": staff.encode()}), law, only
    )


def rows_of(result):
    variants = result.to_data()["sensitivities"]["variants"]
    rows = {(row["factor"], row["variant"]): row for row in variants}
    assert len(rows) == len(variants)
    return rows


def by_a_whole_study(law, changes=None):
    result = run(law, ["cost", "employees"], changes)
    people = result.employees
    means = {
        name: people[f"{name}_median"].mean()
        for name in ("capital_real", "annuity_real", "plan_replacement", "total_replacement")
    }
    figures = means | {
        "first_year_cost": result.cost.years["total"][0],
        "commitment": result.cost.commitment,
        "annuity_real_low": people["annuity_real_low"].mean(),
        "mandatory_replacement": people["mandatory_replacement"].mean(),
    }
    # The median of the expected payments is all but the expectation of the two medians.
    employer = pytest.approx(people["expected_employer_replacement"].mean(), rel=0.002)
    return {"employer_replacement": employer} | {
        name: pytest.approx(value, abs=2e-6 if "replacement" in name else 0.011)
        for name, value in figures.items()
    }


def without_age(figures):
    return {name: value for name, value in figures.items() if name != "retirement_age"}


@pytest.fixture(scope="module")
def result(law):
    return run(law, ["sensitivities"])


@pytest.mark.parametrize(
    ("factor", "variant", "changes"),
    [
        ("retirement_age", "65", {"assumptions.retirement_age": 65}),
        ("retirement_age", "67", {"assumptions.retirement_age": 67}),
        ("turnover", "2", {"assumptions.turnover": 0.04}),
        ("turnover_rate", "0", {"assumptions.turnover": 0}),
        ("wage_growth", "+0.01", {"assumptions.wage_growth": 0.03}),
        ("discount_rate", "-0.01", {"assumptions.discount_rate": 0.02}),
        ("grid", "equilibre-pme", {"plan.default_grid": "equilibre-pme"}),
        ("grid", "offensif", {"plan.default_grid": "offensif"}),
        ("frequency", "monthly", {"plan.frequency": "monthly"}),
        ("management_fee", "-0.003", {"plan.management_fee": 0}),
        ("entry_fee", "+0.01", {"plan.entry_fee": 0.01}),
        ("returns", "-0.01", {"plan.management_fee": 1 - 0.997 * 0.99}),
        ("annuity_table", "unisex", {"plan.annuity.table": "unisex"}),
        (
            "staff_mortality",
            "generational",
            {"assumptions.mortality": {"F": "TGF05", "M": "TGH05"}},
        ),
    ],
)
def test_a_variant_is_the_whole_study_run_again(law, result, factor, variant, changes):
    row, base = rows_of(result)[factor, variant], result.sections["sensitivities"].base
    assert without_age(row["figures"]) == by_a_whole_study(law, changes)
    assert row["change"] == pytest.approx(
        {name: row["figures"][name] - base[name] for name in base}
    )
    assert any(row["change"].values())


@pytest.fixture(scope="module")
def sound(law):
    return run(law, ["sensitivities"], {"format": 2})


@pytest.mark.parametrize(
    ("factor", "variant", "changes"),
    [
        ("growth", "+0.003", {"economy": "cor-high"}),
        ("growth", "-0.003", {"economy": "cor-low"}),
        ("inflation", "+0.005", {"inflation": 0.0225}),
        ("pay_profile", "flat", {"pay_profile": "flat"}),
        ("take_up", "1", {"take_up": 1}),
        ("voluntary_rate", "0", {"voluntary_rate": 0}),
        ("retirement_age", "legal", {"retirement_age": "legal"}),
    ],
)
def test_a_variant_of_format_2_is_the_whole_study_run_again(law, sound, factor, variant, changes):
    row = rows_of(sound)[factor, variant]
    changes = {f"assumptions.{key}": value for key, value in changes.items()} | {"format": 2}
    assert without_age(row["figures"]) == by_a_whole_study(law, changes)
    assert any(row["change"].values())


def test_format_2_tries_nothing_that_the_law_forbids(sound):
    def tried(factor):
        return {variant for each, variant in rows_of(sound) if each == factor}

    # The legal age of the youngest is 64, and the default grid must be a balanced one.
    assert tried("retirement_age") == {"legal", "64", "65", "66", "67"}
    assert (tried("grid"), tried("annuity_table")) == ({"equilibre-pme"}, {"unisex"})


def test_the_base_uses_the_same_fewer_scenarios_and_says_so(law):
    data = run(law, ["sensitivities"], {"assumptions.scenarios": 3000}).to_data()["sensitivities"]
    assert (data["scenarios"], data["study_scenarios"]) == (1000, 3000)
    assert without_age(data["base"]) == by_a_whole_study(law, {"assumptions.scenarios": 1000})


def test_those_who_cannot_retire_at_an_age_are_counted(result):
    # The legal age is 64 for the two youngest, and "old" is 64 and a half already.
    moved = {age: rows_of(result)["retirement_age", str(age)]["moved"] for age in range(62, 68)}
    assert moved == {62: 3, 63: 3, 64: 1, 65: 0, 66: 0, 67: 0}
    assert result.sections["sensitivities"].own_dates == 1
    assert rows_of(result)["retirement_age", "67"]["figures"]["retirement_age"] == (3 * 67 + 65) / 4
    assert not any("too early" in warning for warning in result.warnings)


def test_tables_that_the_plan_may_not_use_are_marked(result):
    lawful = {v: row["lawful"] for (f, v), row in rows_of(result).items() if f == "annuity_table"}
    assert lawful == {"TGH05": False, "unisex": True, "by-sex": False}


def test_a_year_of_longevity_costs_about_one_payment(law):
    # Born in 1981, the TGF05 factor at 64 is 32.4688; nearly everyone alive at 63 reaches 64.
    staff = f"{HEADER}\na,1981-01-01,M,cadre,40000"
    result = run(law, ["sensitivities"], {"assumptions.retirement_age": 64}, staff)
    rows, base = rows_of(result), result.sections["sensitivities"].base
    lx = law.table("TGF05").lx[1981 - law.table("TGF05").first_generation]
    expected = base["annuity_real"] * 32.4688 / (33.4688 * lx[64] / lx[63])
    assert rows["longevity", "1"]["figures"]["annuity_real"] == pytest.approx(expected, abs=0.02)
    assert ("retirement_age", "64") not in rows


def test_what_changes_nothing_or_cannot_be_tried_does_not_stop_the_study(law):
    changes = {
        "assumptions.turnover": 0,
        "assumptions.wage_growth": 0.25,
        "funds.gold": {"mix": {"gold": 1}},
        "grids.safe": {"steps": [{"above": 0, "shares": {"euro": 1}}]},
        "grids.shiny": {"steps": [{"above": 0, "shares": {"gold": 1}}]},
        "plan.default_grid": "safe",
    }
    rows = rows_of(run(law, ["sensitivities"], changes))
    assert not rows.keys() & {("turnover", "2"), ("entry_fee", "-0.01"), ("wage_growth", "+0.01")}
    assert "'gold', which is not an asset" in rows["grid", "shiny"]["unavailable"]
    assert rows["grid", "shiny"]["figures"] is None


def test_the_terminal_shows_every_variant(cli, first_study):
    done = cli("study", first_study(), "--only", "sensitivities")
    assert "Retirement at 62 (3 moved)" in done.out
    assert "Annuity table: TGH05 (not allowed)" in done.out

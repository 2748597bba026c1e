"""A study made of objects is the study of the same file, and a wrong object is refused."""

import pickle
import random
import subprocess
import sys
from datetime import date, datetime
from decimal import Decimal

import attrs
import numpy as np
import pandas as pd
import pytest
from attrs import evolve

import perenne as p
from tests.support import ROOT
from tests.test_docs import fences

DAY = date(2026, 1, 1)
PEOPLE = [
    p.Employee("A", date(1980, 5, 17), "F", "cadre", 52_000, {"hire_date": date(2010, 3, 1)}),
    p.Employee("B", date(1992, 11, 2), "M", "non-cadre", 28_000.5, {"hire_date": date(2020, 3, 1)}),
]
STAFF = p.Workforce.of(PEOPLE)
CENSUS = b"""id,birth_date,sex,category,salary,hire_date
A,1980-05-17,F,cadre,52000,2010-03-01
B,1992-11-02,M,non-cadre,28000.5,2020-03-01
"""
SECTIONS = ["cost", "employees", "compliance", "liabilities"]


def filed(text, format_=2):
    text = f'format = {format_}\ndate = 2026-01-01\ncensus = "staff.csv"\n{text}'
    return p.read_study(p.MemoryFile("study.toml", text.encode()), files={"staff.csv": CENSUS})


def results(study, law):
    return p.to_json(p.run_study(study, law, SECTIONS).to_data())


GRID = p.Grid((p.GridStep(0, {"mine": 0.5, "growth": 0.5}),))
SAME = {
    "nothing": ("", {}),
    "a plan": (
        "plan.mandatory.employer_rate = 0.02\nplan.abondement.unilateral = 300",
        {
            "plan": p.Plan(
                mandatory=p.Mandatory(employer_rate=0.02), abondement=p.Abondement(unilateral=300)
            )
        },
    ),
    "an economy": (
        'assumptions = { economy = "cor-low", inflation = 0.01, seed = 1, scenarios = 20 }',
        {"assumptions": p.Assumptions(economy="cor-low", inflation=0.01, seed=1, scenarios=20)},
    ),
    "assumptions in part": (
        """[assumptions]
        scenarios = 20
        mortality.F = "TH00-02"
        assets.bonds = { drift = 0.01, volatility = 0.02 }
        turnover.others = { ages = [20, 50], rates = [0.1, 0] }""",
        {
            "assumptions": p.Assumptions(
                scenarios=20,
                mortality={"F": "TH00-02"},
                assets={"bonds": p.Asset(0.01, 0.02)},
                turnover={"others": p.Turnover((20, 50), (0.1, 0))},
            )
        },
    ),
    "one grid, and slips": (
        """plan.abondement.cap = 800
        goal.max_rate = 0.03
        funds.mine.rate = 0.03
        grids.own.steps = [{ above = 0, shares = { mine = 0.5, growth = 0.5 } }]""",
        {
            "plan": p.Plan(
                funds={"mine": p.Fund(rate=0.03)},
                grids={"own": GRID},
                abondement=p.Abondement(cap=800),
            ),
            "goal": p.Goal(max_rate=0.03),
        },
    ),
}


@pytest.mark.parametrize(("text", "parts"), SAME.values(), ids=SAME)
def test_objects_give_the_results_of_the_same_file(law, text, parts):
    expected = results(filed(text), law)
    study = p.Study(DAY, STAFF, **parts)
    assert results(study, law) == expected
    assert results(pickle.loads(pickle.dumps(study)), law) == expected
    assert results(p.read_study({"format": 2, "date": DAY, **parts}, PEOPLE), law) == expected


def test_objects_stand_for_tables_at_any_depth_and_dicts_for_objects():
    expected = filed(
        """plan.mandatory.brackets = [{ above = 1, employer_rate = 0.04 }]
        funds.mine.rate = 0.03
        grids.own.steps = [{ above = 0, shares = { mine = 0.5, growth = 0.5 } }]
        ifc.scale = [{ from = 5, months = 1 }]"""
    )
    settings = {"ifc": {"scale": [p.ScaleStep(5, 1)]}, "funds": {"mine": p.Fund(rate=0.03)}}
    for plan in (
        {"mandatory": {"brackets": [p.Bracket(1, 0.04)]}},
        p.Plan(mandatory={"brackets": [{"above": 1, "employer_rate": np.float32(0.04)}]}),
    ):
        for grid in (GRID, {"steps": list(GRID.steps)}):
            study = p.read_study(settings | {"plan": plan, "grids": {"own": grid}}, STAFF)
            assert (study.plan, study.promises) == (expected.plan, expected.promises)
    averages = p.Averages(10, 0.5, 40, 30_000, category="cadre")
    assert len(p.read_study({"workforce": averages}).workforce) == 10


def test_the_format_decides_only_what_no_object_says():
    old = filed("", format_=1).assumptions
    assert p.read_study({"plan": p.Plan()}, STAFF).assumptions == old
    assert p.read_study({"format": 2, "assumptions": attrs.asdict(old)}, STAFF).assumptions == old
    assert p.Study(DAY, STAFF, format=1).assumptions == old
    assert p.Study(DAY, STAFF, p.Plan(), old).assumptions.voluntary_rate == 0.05
    assert p.read_study({"assumptions": p.Assumptions()}, STAFF).format == 2
    assert p.read_study({"format": 1, "assumptions": p.Assumptions()}, STAFF).assumptions != old


@pytest.mark.parametrize("copy", [lambda study: study, lambda s: pickle.loads(pickle.dumps(s))])
def test_a_changed_copy_is_the_study_of_the_changed_file(copy):
    study = copy(filed("plan.abondement.cap = 800\nassumptions.inflation = 0.01"))
    # 0.0245 is what the first economy gave: said again, it holds.
    assumed = evolve(study.assumptions, economy="cor-high", ceiling_growth=0.0245)
    changed = evolve(study, plan=p.Plan(), assumptions=assumed)
    same = filed('[assumptions]\neconomy = "cor-high"\nceiling_growth = 0.0245\ninflation = 0.01')
    assert (assumed.wage_growth, assumed.ceiling_growth) == (0.0275, 0.0245)
    assert (assumed, changed.defaulted) == (same.assumptions, same.defaulted)
    assert (len(study.notices), changed.notices) == (1, ())
    assert evolve(study, defaulted={"seed": "Ours"}).defaulted == {"seed": "Ours"}


def test_people_are_checked_as_a_census_is():
    for people in (PEOPLE, STAFF):
        assert p.read_census(people, DAY).workforce.salary.tolist() == [52_000, 28_000.5]
        assert p.read_pension_case(people).people.ids.tolist() == ["A", "B"]
    with pytest.raises(p.InputError, match="line 3, children"):
        p.read_study({}, [PEOPLE[0], evolve(PEOPLE[1], facts={"children": -1})])
    with pytest.raises(p.InputError, match="birth_date: is a number"):
        evolve(PEOPLE[0], birth_date=1980)
    with pytest.raises(p.InputError, match=r"employees\[1\]: this dict does not fit"):
        p.Workforce.of([{"id": "A"}])


SAMPLES = [
    *(p.Plan(), p.AnnuityTerms(), p.Mandatory(), p.Abondement(), p.Savings(), p.Bonus(), p.Setup()),
    *(p.Bracket(1), p.Tier(100, 1), GRID, GRID.steps[0], p.Fund(rate=0.01), p.Employer(), p.Goal()),
    *(p.PriceHistory((DAY,), (1,)), p.Assumptions(), p.Asset(0, 0), p.Turnover((20,), (0.1,))),
    *(p.PayProfile((20,), (1,)), p.Averages(10, 0.5, 40, 30_000), p.Figures(), p.ReadingOptions()),
    *(p.Promises(), p.Ifc(), p.ScaleStep(1), p.Article39("additive", 0.1), p.Article83(0, 0.1)),
    *(p.VestedPlan(0.01), p.VestedRights(0, 0), p.Funding(0), p.Valuation(), p.Study(DAY, STAFF)),
    *(PEOPLE[0], STAFF, p.PensionCase(STAFF), p.Exit("voluntary"), p.MemoryFile("a", b"")),
    *(p.AnnuityCase(date(1960, 1, 1), DAY, 1, p.AnnuityTerms()), p.Account(), p.LawChoice()),
    *(p.Transfer("PERP", DAY), p.DeductionCase(1, 1), p.Line(), p.InPass(0.08)),
    *(p.Scale((p.ScaleStep(5, 1),)), p.FundOnTop(0.75, 1000)),
]
ODD = [
    *(None, True, -1, 0, 3, 10**400, 0.5, float("nan"), Decimal(2), np.int8(3), 1j, "", "x", b"x"),
    *(DAY, datetime(2026, 1, 1), pd.NaT, object(), int, len, (), {1}, range(2), np.ones((2, 2))),
    *(pd.Series([1]), pd.DataFrame({"a": [1]}), p.Origin.MANDATORY, {}, {1: 2}),
]


def odd(draw, keys):
    """Anything, sometimes in a list or a dict."""
    value = draw.choice(draw.choice([ODD, ODD, SAMPLES]))
    for _ in range(draw.choice([0, 0, 1, 1, 2])):
        value = draw.choice([[value], [value, 1], {draw.choice(keys): value}])
    return value


def test_every_class_of_input_is_documented_and_among_the_samples():
    classes = {kind for name in p.__all__ if attrs.has(kind := getattr(p, name))}
    others = {"Law", "StudyResult", "PortfolioResult", "Pension", "Problem", "Formula", "Payroll"}
    assert {kind.__name__ for kind in classes - set(map(type, SAMPLES))} <= others
    assert [sample for sample in SAMPLES if not type(sample).__doc__] == []


@pytest.mark.parametrize("sample", SAMPLES, ids=lambda sample: type(sample).__name__)
def test_any_argument_is_taken_or_refused_by_perenne(sample):
    draw, refused = random.Random(1), 0
    keys = [field.name for other in SAMPLES for field in attrs.fields(type(other))]
    for field in attrs.fields(type(sample)):
        for value in [*ODD, *(odd(draw, keys) for _ in range(20))]:
            try:
                evolve(sample, **{field.alias: value})
            except p.PerenneError:
                refused += 1
    assert refused > len(ODD)


def test_anything_anywhere_in_settings_is_taken_or_refused_by_perenne():
    draw, refused = random.Random(1), 0
    keys = [field.name for sample in SAMPLES for field in attrs.fields(type(sample))]
    tables = "format date census workforce employer reading goal plan funds grids assumptions ifc"
    for _ in range(1500):
        settings = {name: odd(draw, keys) for name in draw.sample(tables.split(), 2)}
        try:
            p.read_study(draw.choice([{}, {"plan": p.Plan()}]) | settings, STAFF)
        except p.PerenneError:
            refused += 1
    assert refused > 1000


def test_the_manuals_study_passes_strict_mypy_and_runs_in_a_pool(tmp_path):
    (text,) = (
        text for _, title, text in fences(ROOT / "docs/embedding.md") if title == "quotes.py"
    )
    (tmp_path / "quotes.py").write_text(text, encoding="utf-8")
    for words in (["-m", "mypy", "--strict", "quotes.py"], ["quotes.py"]):
        done = subprocess.run(
            [sys.executable, *words], cwd=tmp_path, capture_output=True, text=True
        )
        assert done.returncode == 0, done.stdout + done.stderr
    assert "retirement_date" in done.stdout

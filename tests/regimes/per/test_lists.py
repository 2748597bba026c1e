"""The law's lists are rules: a ruleset can lengthen them."""

from datetime import date

import numpy as np
import pytest

import perenne
from perenne.core.files.toml_writer import pairs
from perenne.core.model.income import Household, PensionIncome
from tests.companies import one_person, study_of
from tests.support import KNOWN_ON

ON = date(2026, 1, 1)


@pytest.fixture
def amended(law, write):
    """The law with more keys in the tables of some rules, and any other rules."""

    def amended(more, rest=""):
        for name, keys in more.items():
            rule = law.rule(name)
            value = rule.plain(rule.value_on(ON).content) | keys
            rest += f"\n[[{name}.values]]\n" + pairs(
                {"from": ON, "reference": "Loi", "value": value}
            )
        folder = write("reform/rules.toml", rest).parent
        return perenne.load_law(date.fromisoformat(KNOWN_ON), rules=[folder])

    return amended


def with_grid(profile, safe=0.9):
    steps = [{"above": 0, "shares": {"euro": safe, "growth": 1 - safe}}]
    grids = {"usual": {"steps": [{"above": 0, "shares": {"euro": 1}}]}}
    grids["new"] = {"profile": profile, "steps": steps}
    settings = {"date": ON, "plan": {"default_grid": "usual"}, "grids": grids}
    return perenne.read_study(settings, one_person(40_000))


def of_new_grid(study, law):
    return [f for f in perenne.check_study(study, law).compliance.findings if f.grid == "new"]


def test_a_profile_added_in_toml_can_be_used_by_a_grid(law, amended):
    reformed = amended({"per.grid.low_risk_minimum": {"securise": [{"value": 0.95}]}})
    (breach,) = of_new_grid(with_grid("securise"), reformed)
    assert (breach.kind, breach.found, breach.required) == ("breach", 0.9, 0.95)
    assert of_new_grid(with_grid("securise", safe=1), reformed) == []
    with pytest.raises(perenne.InputError, match=r"grids.new.profile: the law knows no 'securise'"):
        perenne.run_study(with_grid("securise"), law, ["cost"])


def test_offensif_has_no_minima_without_its_plugin():
    (found,) = of_new_grid(with_grid("offensif"), perenne.load_law(allow=["france"]))
    assert (found.kind, found.found) == ("undetermined", "offensif")


def test_a_misspelt_kind_is_refused_with_its_line(cli, first_study):
    file = first_study(("[plan]\n", '[plan]\nkind = "PERCO"\n'), ('kind = "PERU"\n', ""))
    line = file.read_text().splitlines().index('kind = "PERCO"') + 1
    done = cli("check", file)
    assert done.status == 2
    assert f"line {line}, plan.kind: the law knows no 'PERCO'. Use " in done.err


def test_a_kind_of_plan_added_in_toml_is_checked(amended):
    reformed = amended(
        {
            "per.plan.sources": {"PERB": ["mandatory"]},
            "per.plan.instruments": {"PERB": ["referendum"]},
        }
    )
    plan = {"kind": "PERB", "mandatory": {"employer_rate": 0.01}, "abondement": {"unilateral": 50}}
    result = perenne.run_study(study_of(one_person(40_000), plan=plan), reformed)
    assert [breach.found for breach in result.compliance.breaches] == ["abondement"]
    assert "PERB" in perenne.render_report(result)


def test_an_exit_added_in_toml_is_taxed_and_compared(law, amended):
    reformed = amended({"per.exit.open": {"studies": ["voluntary"]}})
    case = perenne.Exit("voluntary-deducted", "studies", paid=1000, gains=0, marginal_rate=0.3)
    assert perenne.compute_payout(case, ON, reformed).payout.net == 700
    assert "studies" in [found.form for found in perenne.compare_exits(case, ON, reformed).exits]
    with pytest.raises(perenne.InputError, match="the law knows no 'studies'"):
        perenne.compute_payout(case, ON, law)


LEVY = """
[pension_levies.care]
title = "Contribution"
unit = "rate"
by = ["band"]
[[pension_levies.care.values]]
from = 2026-01-01
reference = "Loi"
value = { exempt = 0, reduced = 0, median = 0, full = 0.01 }
"""


def test_a_levy_added_in_toml_falls_on_pensions_and_on_annuities(law, amended):
    reformed = amended({"pension_levies.due": {"all": ["csg", "crds", "casa", "care"]}}, LEVY)
    on, nil = np.array(["2025-06-01", ON], "datetime64[D]"), np.zeros(2)
    gross, home = PensionIncome(nil + 50_000, nil, nil), Household(nil > 0, nil, nil + 66)
    before, after = (
        it.one("perenne_taxation").pensions(gross, home, on, it.reader()).net
        for it in (law, reformed)
    )
    assert (before - after).tolist() == pytest.approx([0, 500])
    case = perenne.Exit("mandatory", "annuity", annuity=1000, marginal_rate=0)
    assert perenne.compute_payout(case, ON, reformed).payout.social_levies == 101 + 10


def test_an_instrument_added_in_toml_can_set_a_plan_up(law, amended):
    study = study_of(one_person(40_000), plan={"setup": {"instrument": "decree"}})
    reformed = amended({"per.plan.instruments": {"PERU": ["decree"]}})
    found = perenne.check_study(study, reformed).compliance.findings
    assert "per.plan.instruments" not in {finding.rule for finding in found}
    with pytest.raises(perenne.InputError, match=r"plan.setup.instrument: the law knows no"):
        perenne.check_study(study, law)

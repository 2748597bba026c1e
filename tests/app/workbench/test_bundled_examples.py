"""The bundled law is proved by its own examples, and holds no rule that nothing reads."""

from datetime import date

import pytest
from attrs import evolve

from perenne import load_law, read_study, read_typical_careers, run_study
from perenne.loading.choice import LawChoice
from perenne.studies.returns.typical import typical_returns
from perenne.workbench.proving import run_examples
from tests.examples import read_examples
from tests.support import KNOWN_ON, ROOT

TODAY = LawChoice(date.fromisoformat(KNOWN_ON))


@pytest.fixture(scope="module")
def outcomes():
    return run_examples(TODAY).outcomes


def test_every_bundled_example_runs_and_passes(outcomes):
    failures = [f"{o.example.title}: {problem}" for o in outcomes for problem in o.failures]
    assert not failures, "\n".join(failures)
    written = [*read_examples(ROOT / "rulesets"), *read_examples(ROOT / "plugins")]
    assert sorted(o.example.title for o in outcomes) == sorted(e.title for *_, e in written)


def test_every_bundled_rule_is_read_by_some_computation(law, outcomes, first_study):
    # Looking a value up is no computation.
    readings = [r for o in outcomes if o.example.calculation != "rule" for r in o.readings]
    bank = 'payroll_tax_share = 1\ncorporate_tax_rate = "standard"'
    for facts in ("", "headcount = 500\nidcc = 2120", bank):
        study = read_study(first_study(("[employer]", f"[employer]\n{facts}")))
        readings += run_study(study, law).law.readings
    public = study.workforce.with_facts(pension_status=["public-contractor"] * 3)
    readings += run_study(evolve(study, workforce=public), law, ["compliance"]).law.readings
    typical = evolve(read_typical_careers().only(["C3"], ["S1"]), generations=(1970,))
    readings += typical_returns(typical, law).law.readings
    bundled = {
        rule
        for name in TODAY.stack().found.keys() - set(law.plugins)
        for rule in load_law(law.known_on, with_plugins=[name]).rules
    }
    unread = (bundled | law.rules.keys()) - {reading.rule.name for reading in readings}
    assert not unread, f"Add an example whose calculation reads: {', '.join(sorted(unread))}"

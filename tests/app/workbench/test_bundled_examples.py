"""The bundled law is proved by its own examples."""

from datetime import date

from perenne.loading.choice import LawChoice
from perenne.workbench.examples import read_examples
from perenne.workbench.proving import run_examples
from tests.support import KNOWN_ON, ROOT


def test_every_bundled_example_runs_and_passes():
    run = run_examples(LawChoice(date.fromisoformat(KNOWN_ON)))
    failures = [f"{o.example.title}: {problem}" for o in run.outcomes for problem in o.failures]
    assert not failures, "\n".join(failures)
    written = [*read_examples(ROOT / "rulesets"), *read_examples(ROOT / "plugins")]
    assert sorted(o.example.title for o in run.outcomes) == sorted(e.title for *_, e in written)

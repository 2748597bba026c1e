import pytest

from perenne.workbench.examples import differences, read_examples
from tests.support import ROOT

FOUND = [*read_examples(ROOT / "rulesets"), *read_examples(ROOT / "plugins")]


@pytest.mark.parametrize("case", FOUND, ids=[example.title for _, _, example in FOUND])
def test_example(law, case):
    assert differences(*case, law.reader()) == {}

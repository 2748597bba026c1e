import re

from perenne.core.hooks import Hooks
from tests.support import ROOT


def test_every_hook_is_documented():
    guide = (ROOT / "docs" / "extending.md").read_text(encoding="utf-8")
    hooks = {name for name in vars(Hooks) if name.startswith("perenne_")}
    documented = set(re.findall(r"^\| `(perenne_\w+)` \|", guide, re.MULTILINE))
    assert documented == hooks, "Give each hook a row in a table of docs/extending.md"

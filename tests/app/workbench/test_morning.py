"""A compliance officer's morning, with the command line and a text editor."""

from pathlib import Path

import pytest

RULE = "per.forfait_social.rate"


def edit(path, *replacements):
    """As Notepad saves it."""
    text = Path(path).read_text(encoding="utf-8-sig")
    for old, new in replacements:
        assert old in text
        text = text.replace(old, new)
    Path(path).write_text(text, encoding="utf-8-sig", newline="\r\n")
    return text.split("\n")


def test_a_decree_is_entered_proved_and_weighed(rules, data, first_study):
    assert RULE in rules("list", "forfait", "social").out
    now = data("get", RULE)
    assert rules("new", "decree", "--rule", RULE).status == 0

    lines = edit(
        "decree/rules.toml",
        (f"from = {now['from']}", "from = 2026-01-01"),
        (now["reference"], "Décret 2026-0000"),
        ("value = 0.2", "value = 0,25"),
    )
    mistake = rules("check", "decree")
    assert mistake.status == 1
    assert f"rules.toml, line {lines.index('value = 0,25') + 1}: a decimal comma" in mistake.out
    edit("decree/rules.toml", ("0,25", "0.25"))
    assert rules("check", "decree").status == 0

    assert f"No example reads {RULE} from 2026-01-01" in rules("test", "decree").err
    edit("decree/examples.toml", (f"date = {now['from']}", "date = 2026-01-01"))
    stale = rules("test", "decree")
    assert (stale.status, "expected 0.2, found 0.25" in stale.out) == (1, True)
    edit("decree/examples.toml", ("value = 0.2", "value = 0.25"))
    proved = rules("test", "decree")
    assert (proved.status, proved.err) == (0, "")

    assert "0.2 -> 0.25\n  Décret 2026-0000 [decree]" in rules("diff", "--rules", "decree").out

    impact = data("impact", first_study(), "--rules", "decree")
    # Five more points on the employer's 1.84% of pay; abondement is exempt under 50 employees.
    extra = 0.05 * 0.0184 * (21518 + 49517 + 155766)
    assert impact["cost"]["first_year"]["change"] == pytest.approx(extra, abs=0.02)
    assert [cause["rules"] for cause in impact["causes"]] == [[RULE]]
    assert impact["summary"]["unchanged"] == 3

"""What the pages say where employees pay in bonuses and rest days that draw a match."""

import re
from html import unescape

import perenne
from perenne.reports.statements import statement_files
from tests.agreements import written

TERMS = """\
plan.savings.interessement = { amount = 2500, invested = 0.5 }
plan.abondement = { match = 1, cap = 2000, budget = 9000, applies_to = ["interessement"] }"""


def test_a_match_on_bonuses_is_not_said_to_come_for_nothing(write, law, tmp_path):
    staff = "id,birth_date,sex,category,salary,payment_rest_days\n"
    staff += "".join(f"p{n},1980-01-01,F,cadre,52000,5\n" for n in range(6))
    study = perenne.read_study(written(write, TERMS, staff))
    result = perenne.run_study(study, law, ["cost", "employees", "sensitivities"])
    perenne.write_outputs(result, tmp_path / "out", lang="en", statements=True)
    report, statement = (
        unescape((tmp_path / "out" / name).read_text(encoding="utf-8"))
        for name in ("report.html", "statements/id-p0.html")
    )
    assert not re.search("(pay|save|Saving) nothing", statement + report)
    assert "go on paying in the bonuses" in statement
    assert "a budget shared by all the staff" in statement
    assert "bonuses of €15,000 in the first year, of which employees pay 50.0%" in report
    assert "own payments, and any saving in euros, as they are" in report


def test_who_pays_in_nothing_is_not_compared_with_themselves(write, law):
    staff = "id,birth_date,sex,category,salary,payment_voluntary\n"
    staff += "A,1980-01-01,F,cadre,50000,0\nB,1980-01-01,F,cadre,50000,1000\n"
    study = perenne.read_study(written(write, "plan.abondement.match = 1", staff))
    files = statement_files(perenne.run_study(study, law, ["employees"]), "en")
    none, some = (page().decode() for page in files.values())
    assert (none.count("Saving 0%"), some.count("Saving 0%"), some.count("Saving 2%")) == (1, 1, 1)
    assert ("if you save 0%" in none, "if you save 2%" in some) == (False, True)

"""A plan against its branch's minimum. Each branch also has an example beside its rule."""

import pytest

import perenne
from perenne.core.errors import LawError

STAFF = """
    id,birth_date,sex,category,salary,main_pay,hire_date,branch_entry_date,payment_voluntary
    a,1990-01-01,F,non-cadre,30000,27000,2019-01-01,,600
    b,1967-01-01,M,cadre,110000,99000,1999-01-01,,3000
    c,1995-01-01,F,non-cadre,24000,24000,2025-10-01,,0
    d,1985-01-01,M,cadre,52000,50000,2026-01-01,2010-01-01,100
"""


@pytest.fixture
def check(cli, write):
    def check(idcc, plan="", *options, staff=STAFF):
        write("staff.csv", staff)
        top = f'date = 2026-01-01\ncensus = "staff.csv"\nemployer.idcc = {idcc}\n'
        run = cli("check", write("study.toml", top + plan), "--format", "json", *options)
        run.found = [
            (kind, finding["euros"], "".join(finding["people"]))
            for kind in ("breaches", "undetermined")
            for finding in run.json[kind]
            if finding["rule"] == "branch.minimum"
        ]
        return run

    return check


@pytest.mark.parametrize(
    ("idcc", "mandatory", "found"),
    [
        # c has three months of the year past her wait; d has served it elsewhere in the branch.
        (1672, "employer_rate = 0", [("breaches", 300 + 1100 + 60 + 520, "abcd")]),
        (1672, "employer_rate = 0.01", []),
        (1672, "employer_rate = 0.01\nseniority_months = 12", [("breaches", 520, "d")]),
        (1672, 'employer_rate = 0.01\nbase = "main_pay"', [("breaches", 30 + 110 + 20, "abd")]),
        (1672, "employer_amount = 600", [("breaches", 500, "b")]),
        (1672, "employer_rate = 0.01\nbrackets = [{ above = 1 }]", [("breaches", 658.8, "bd")]),
        (5001, 'employer_rate = 0.01\nbase = "main_pay"', []),
        # The minimum is on the total: 1% of 200,000, which four times 500 meet.
        (5001, 'employer_amount = 500\nbase = "main_pay"', []),
        (5001, 'employer_amount = 400\nbase = "main_pay"', [("breaches", 400, "bd")]),
        (5001, "employer_rate = 0.009", [("undetermined", 216, "abcd")]),
        # The employer may pay it all, but not leave more than half to a non-cadre.
        (7024, "employer_rate = { cadre = 0.025, non-cadre = 0.01 }", []),
        (7024, "employer_rate = 0.004\nemployee_rate = 0.021", [("breaches", 150 - 120, "a")]),
        (7018, "employer_rate = 0", [("breaches", 0.01 * 54000 + 0.03 * 162000, "abcd")]),
        (3248, "employer_rate = 0", []),
        (1000, "employer_rate = 0.05", [("undetermined", None, "")]),
    ],
)
def test_the_euros_promised_are_held_against_the_branchs(check, idcc, mandatory, found):
    assert check(idcc, f"[plan.mandatory]\n{mandatory}").found == found


def test_a_missed_minimum_fails_the_check_with_its_article(check):
    run = check(1672)
    (breach,) = (f for f in run.json["breaches"] if f["rule"] == "branch.minimum")
    assert run.status == 1
    assert "KALIARTI000028269623" in breach["reference"]
    assert "second-hand" not in run.out
    assert "known only second-hand" in check(7018).out


def test_nothing_is_due_for_someone_who_lawfully_opts_out(check):
    staff = """
        id,birth_date,sex,category,salary,hire_date,opt_out
        a,1990-01-01,F,non-cadre,30000,2019-01-01,
        b,1967-01-01,M,cadre,110000,2019-01-01,short-contract
    """
    found = check(1672, "plan.mandatory.employer_rate = 0.005", staff=staff).found
    assert found == [("breaches", 150, "a")]


@pytest.mark.parametrize(("limit", "is_told"), [("max_rate = 0", True), ("min_rate = 0.01", False)])
def test_a_design_says_when_it_is_under_the_minimum(check, cli, limit, is_told):
    check(1672, f"assumptions.scenarios = 100\ngoal = {{ budget = 2500, {limit} }}")
    shown = " ".join(cli("study", "study.toml", "--only", "design").out.split())
    assert "Best design" in shown
    assert ("under the minimum of the employer's branch, by 1,980 euros" in shown) == is_told


def test_an_unknown_branch_says_that_nothing_was_checked(check):
    run = check(9998)
    assert (run.status, run.found) == (0, [("undetermined", None, "")])
    assert "IDCC 9998 is not a known branch, so nothing was checked" in run.out
    assert "No least contribution or top-up is known for IDCC 3248" in check(3248).out


@pytest.mark.parametrize(
    ("member", "match", "found"),
    [
        # 30% of the first 500 is 150, 150 and 30; the plan gives 120, 600 and 20.
        ("true", "match = 0.2", [("breaches", 40, "")]),
        ("", "match = 0.2", [("undetermined", 40, "")]),
        ("false", "match = 0.2", []),
        ("true", "match = 0.3\ncap = 150", []),
        ("true", 'match = 0.2\napplies_to = ["interessement"]', []),
        ("true", "unilateral = 100", []),
    ],
)
def test_a_least_top_up_binds_those_who_match_in_the_branchs_plan(check, member, match, found):
    said = member and f"employer.in_branch_plan = {member}"
    assert check(2120, f"{said}\n[plan.abondement]\n{match}").found == found


OURS = """
    [branch.minimum.9998]
    title = "Horlogers"
    unit = "minimum"

    [[branch.minimum.9998.values]]
    from = 2020-01-01
    reference = "Art. 30"
    value.contributions = [{ rates = [{ above = 0, rate = 0.02 }], employer_share = 1 }]
"""


def test_a_folder_of_rules_adds_a_minimum_with_no_python(check, write):
    folder = write("ours/horlogers.toml", OURS).parent
    assert check(9998, "", "--rules", folder).found == [("breaches", 0.02 * 216000, "abcd")]


@pytest.mark.parametrize(
    ("old", "new", "fault"),
    [("0.02", "2", "no likely rate"), ("above = 0", "above = 48060", "looks like euros")],
)
def test_a_faulty_minimum_is_refused_with_its_line(write, old, new, fault):
    with pytest.raises(LawError, match=f"horlogers.toml.*8.*{fault}"):
        perenne.load_law(rules=[write("ours/horlogers.toml", OURS.replace(old, new)).parent])


@pytest.mark.parametrize("category", ["non-cadres", "Cadre", "ouvriers"])
def test_a_category_that_nobody_has_is_not_passed_in_silence(check, write, category):
    rule = OURS.replace("{ rates", f'{{ categories = ["{category}"], rates')
    run = check(9998, "", "--rules", write("ours/horlogers.toml", rule).parent)
    assert run.found == [("undetermined", None, "")]
    assert f"is for {category}, a category that nobody has" in run.out


def test_nothing_is_due_for_a_mere_officer(check, cli):
    staff = """
        id,birth_date,sex,category,salary,officer
        a,1990-01-01,F,cadre,60000,no
        z,1967-01-01,M,dirigeant,150000,yes
    """
    assert check(1672, staff=staff).found == [("breaches", 600, "a")]
    assert "Shortfall: €600 a year before charges" in cli("check", "study.toml").out


def test_a_minimum_from_a_later_date_is_upcoming(check, write):
    folder = write("ours/horlogers.toml", OURS.replace("2020", "2028")).parent
    run = check(9998, "", "--rules", folder)
    assert run.found == []
    assert [f["euros"] for f in run.json["upcoming"] if f["rule"] == "branch.minimum"] == [4320]

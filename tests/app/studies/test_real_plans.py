"""The terms of 23 real plans, each as one study. Amounts are for 2026, with a PASS of 48,060.

They are worked from the terms, for A, B, D and E of `STAFF`. Bonuses are matched net of 9.7%, and
whoever meets a waiting period during the year gets the rest of the year's share.
"""

import pytest

import perenne
from tests.agreements import STAFF, projected, written

MONEY = 'applies_to = ["voluntary", "interessement", "participation"]\n'
# Terms, then what the employer pays, then what the employee pays.
MANDATORY = {
    "insurance": ("employer_rate = 0.01\nseniority_months = 12", [300, 1100, 0, 360], [0] * 4),
    "electricity and gas": (
        'employer_rate = 0.01\nbase = "main_pay"',
        [270, 990, 500, 330],
        [0] * 4,
    ),
    "farming": (
        """employer_rate = { non-cadre = 0.005 }
        employee_rate = { non-cadre = 0.005 }
        brackets = [{ above = 8 }]
        seniority_months = 12""",
        *[[150, 0, 0, 180]] * 2,
    ),
    "farm with cadres": (
        """employer_rate = { cadre = 0.0125, non-cadre = 0.005 }
        employee_rate = { cadre = 0.0125, non-cadre = 0.005 }
        seniority_months = { cadre = 0, non-cadre = 12 }
        [[plan.mandatory.brackets]]
        above = 1
        employer_rate = { cadre = 0.0025, non-cadre = 0.005 }
        employee_rate = { cadre = 0.0025, non-cadre = 0.005 }
        [[plan.mandatory.brackets]]
        above = 8""",
        *[[150, 755.60, 610.60, 180]] * 2,
    ),
    "landscaping": (
        """employer_rate = { non-cadre = 0.0062, cadre = 0.0186 }
        employee_rate = { non-cadre = 0.0038, cadre = 0.0114 }""",
        [186, 2046, 967.20, 223.20],
        [114, 1254, 592.80, 136.80],
    ),
    "car maker": (
        """brackets = [
          { above = 1, employer_rate = 0.04, employee_rate = 0.02 },
          { above = 2, employer_rate = 0.0533333333, employee_rate = 0.0266666667 },
        ]""",
        [0, 2662.67, 157.60, 0],
        [0, 1331.33, 78.80, 0],
    ),
    "aircraft maker": (
        "brackets = [{ above = 1, employer_rate = 0.01 }, { above = 8 }]",
        [0, 619.40, 39.40, 0],
        [0] * 4,
    ),
    "engine maker": (
        """employer_rate = { cadre = 0 }
        brackets = [{ above = 1, employer_rate = 0.02 }, { above = 8 }]""",
        [0, 1238.80, 78.80, 0],
        [0] * 4,
    ),
    "drug maker": (
        "employer_rate = 0.004\nemployee_rate = 0.002",
        [120, 440, 208, 144],
        [60, 220, 104, 72],
    ),
    "savings banks": (
        """employer_rate = 0.042
        employee_rate = 0.018
        brackets = [{ above = 1, employer_rate = 0.028, employee_rate = 0.012 }]
        seniority_months = 6""",
        [1260, 3752.84, 1064.42, 1512],
        [540, 1608.36, 456.18, 648],
    ),
    "farm bodies": (
        "employer_rate = 0.0062\nemployee_rate = 0.0062\nbrackets = [{ above = 4 }]",
        *[[186, 682, 322.40, 223.20]] * 2,
    ),
}
TOP_UPS = {
    "defence electronics": (
        MONEY
        + """seniority_months = 3
        lines = [
          { when.seniority = [40, inf], match = 1.5, cap = 1664 },
          { when.seniority = [35, inf], match = 1.0, cap = 1221 },
          { when.seniority = [30, inf], match = 0.5, cap = 943 },
          { when.seniority = [25, inf], match = 0.5, cap = 833 },
          { when.seniority = [20, inf], match = 0.5, cap = 721 },
          { when.seniority = [15, inf], match = 0.5, cap = 610 },
          { when.seniority = [10, inf], match = 0.5, cap = 499 },
          { when.seniority = [5, inf], match = 0.5, cap = 333 },
          { match = 0.5, cap = 277 },
        ]""",
        [333, 833, 37.50, 1664],
    ),
    "aerospace, 2012": (
        """applies_to = ["voluntary", "participation"]
        tiers = [{ up_to = 200, match = 1.0 }, { up_to = 600, match = 0.5 }]""",
        [400, 400, 100, 400],
    ),
    "aerospace, 2017": (
        """applies_to = ["voluntary", "participation"]
        budget = 15_000_000
        lines = [
          { when.years_to_retirement = [0, 2], match = 1.5, cap = 1700 },
          { match = 1.0, cap = 700 },
        ]""",
        [700, 700, 100, 1700],
    ),
    "bank": (MONEY + "match = 1.5\nshared_cap = 2250", [2250, 1250, 150, 2250]),
    "mutual insurer": ('applies_to = ["rest_days"]\nper_day = 100\ncap = 1000', [500, 1000, 0, 0]),
    "building": (
        """floor = 160
        tiers = [
          { up_to = 320, match = 0.5 },
          { up_to = 770, match = 0.25 },
          { up_to = { pass = 0.08 }, match = 0.1 },
        ]""",
        [230, 495.50, 160, 345.50],
    ),
    "banking": (
        "tiers = [{ up_to = 500, match = 0.3 }]\nseniority_months = 3",
        [150, 150, 22.50, 150],
    ),
    "chemicals": (
        MONEY + "match = 0.3\ncap = { pass = 0.16 }\nseed = 300",
        [859.26, 2148.15, 330, 1427.25],
    ),
    "private hospitals": ("match = 1.0\ncap = 2000\nbudget = 2000", [461.54, 1538.46]),
    "car maker": ("match = 0.5\ncap = 2300\nbudget = 6_000_000", [300, 1500, 50, 750]),
    "telecoms": (
        """lines = [
          { applies_to = ["voluntary"], match = 1.0, cap = 500 },
          { applies_to = ["interessement"], match = 0.5, cap = 750 },
        ]""",
        [951.50, 1250, 100, 1250],
    ),
    "hairdressing": (
        """tiers = [{ up_to = 100, match = 1.0 }, { up_to = 500, match = 0.5 }]
        seniority_months = 12""",
        [300, 300, 0, 300],
    ),
}


def to_the_cent(amounts):
    return pytest.approx(amounts, abs=0.005)


@pytest.mark.parametrize("name", MANDATORY)
def test_a_mandatory_plan(name, write, law):
    terms, employer, employee = MANDATORY[name]
    file = written(write, f"[plan.mandatory]\n{terms}")
    paid = projected(file, law).contributions
    assert paid.mandatory_employer[:, 0] == to_the_cent(employer)
    assert paid.mandatory_employee[:, 0] == to_the_cent(employee)
    result = perenne.run_study(perenne.read_study(file), law, ["cost", "compliance"])
    assert result.cost.table["mandatory"][0] == to_the_cent(sum(employer))


@pytest.mark.parametrize("name", TOP_UPS)
def test_a_top_up(name, write, law):
    terms, amounts = TOP_UPS[name]
    staff = "\n".join(STAFF.splitlines()[: len(amounts) + 1])
    file = written(write, f"[plan.abondement]\n{terms}", staff)
    assert projected(file, law).contributions.abondement[:, 0] == to_the_cent(amounts)
    result = perenne.run_study(perenne.read_study(file), law, ["cost", "compliance"])
    assert result.cost.table["abondement"][0] == to_the_cent(sum(amounts))


def test_each_employees_own_payments_reach_the_plan(write, law):
    paid = projected(written(write, ""), law).contributions
    bonuses = paid.other_savings["interessement"] + paid.other_savings["participation"]
    assert (paid.voluntary + bonuses)[:, 0] == to_the_cent([1864.20, 6160.50, 100, 3757.50])
    assert paid.awards["rest_days"].paid_in[:, 0] == to_the_cent([576.92, 4230.77, 0, 0])


def test_what_the_check_says_of_them(write, law):
    """CSS R242-1-4 3° can be read for the first three, and CT L3342-1 cannot for the last."""
    said = {}
    for table, plans in (("mandatory", MANDATORY), ("abondement", TOP_UPS)):
        for name, (terms, *_) in plans.items():
            study = perenne.read_study(written(write, f"[plan.{table}]\n{terms}"))
            findings = perenne.check_study(study, law).compliance.findings
            if kinds := [f.kind for f in findings if f.is_fault or f.euros_otherwise]:
                said[name] = kinds
    assert said == {
        **{name: ["undetermined"] for name in ("car maker", "aircraft maker", "engine maker")},
        "hairdressing": ["breach"],
    }

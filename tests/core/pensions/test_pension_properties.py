"""What must hold for any career. Careers are drawn from fixed seeds."""

from datetime import date
from random import Random

import pytest

import perenne
from perenne.studies.pensions import records
from tests.careers import compute, worked
from tests.support import KNOWN_ON

AMOUNTS = ("quarters", "rate", "base_pension", "complementary_pension", "pension_net_of_tax")


def drawn(seed, first_start, last_start, count=150):
    """People of 64 to 69, so that they may start under any law. None works in their 30th year."""
    draw = Random(seed)
    for number in range(count):
        year, month = divmod(draw.randint(first_start, last_start), 12)
        born = year - draw.randint(65, 69)
        person = (
            f"{born}-{draw.randint(1, 12):02}-{draw.choice(['01', '17'])} {draw.choice('FM')} "
            f"{draw.choice(['cadre', 'non-cadre'])} {year}-{month + 1:02}-01 "
            f"children={draw.randint(0, 4)}"
        )
        pay = f"{draw.choice([3000, 9000, 25000, 90000])}+{draw.randint(0, 900)}"
        early = f"{born + draw.randint(19, 29)}-{born + 29} {pay}"
        yield (
            f"P{number}",
            born + 30,
            (person, early, f"{born + 31}-{year - draw.randint(1, 9)} {pay}"),
        )


def test_order_and_batch_do_not_matter(tmp_path, law, monkeypatch):
    people = worked() | {
        "at-work": ("1975-04-02 F cadre salary=60000 children=3",),
        "stated": ("1970-04-02 M cadre salary=40000 quarters=120 points=3000",),
        "bare": ("1945-03-01 M cadre 2012-03-01 quarters=160 points=900 reference_salary=9000",),
    }
    together = compute(tmp_path, law, people)["people"]
    names = list(people)
    Random(1).shuffle(names)
    monkeypatch.setattr(records, "_BATCH", 7)
    assert compute(tmp_path, law, {name: people[name] for name in names})["people"] == together
    for name in [*names[:15], "at-work", "stated", "bare"]:
        alone = compute(tmp_path, law, {name: people[name]})["people"][name]
        assert alone == {key: together[name][key] for key in alone}


def test_the_bonus_on_a_statements_points_does_not_depend_on_other_careers(tmp_path, law):
    statement = "quarters=167 points=1000 reference_salary=9000"
    bare = {"A": (f"1959-03-01 M cadre 2026-03-01 children=3 {statement}",)}
    other = {"B": ("1945-01-01 M cadre 2012-01-01", "1970-1995 20000")}
    for people in (bare, bare | other):
        found = compute(tmp_path, law, people)["people"]["A"]
        assert found["complementary_pension"] == 1582.46  # 1,000 × 1.4386 × 1.1


@pytest.mark.parametrize(
    ("reform", "month"), [("reform-2023", 2023 * 12 + 8), ("suspension-2026", 2026 * 12 + 8)]
)
def test_a_reform_changes_nothing_before_its_date(tmp_path, law, reform, month):
    without = perenne.load_law(date.fromisoformat(KNOWN_ON), without=[reform])

    def amounts(rules, first, last):
        people = {name: career for name, _, career in drawn(2, first, last)}
        found = compute(tmp_path, rules, people)["people"]
        return [[row[key] for key in AMOUNTS] for row in found.values()]

    assert amounts(law, month - 30, month - 1) == amounts(without, month - 30, month - 1)
    assert amounts(law, month, month + 3) != amounts(without, month, month + 3)


def test_one_more_contributed_quarter_never_lowers_the_rate(tmp_path, law):
    careers = list(drawn(3, 2012 * 12, 2029 * 12, count=400))
    before = compute(tmp_path, law, {name: career for name, _, career in careers})["people"]
    # One and a half times the pay that earns a quarter, give or take its rise over five years.
    pay = {1970: 130, 1975: 380, 1980: 750, 1985: 1000, 1990: 1300, 1995: 1600}
    more = {name: (*career, f"{gap} {pay[gap // 5 * 5]}") for name, gap, career in careers}
    after = compute(tmp_path, law, more)["people"]
    longer = [name for name in before if after[name]["quarters"] == before[name]["quarters"] + 1]
    assert len(longer) > 300
    assert all(after[name]["rate"] >= before[name]["rate"] for name in before)
    assert any(after[name]["rate"] > before[name]["rate"] for name in longer)

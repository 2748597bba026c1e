"""Civil servants from files to results. The arithmetic is in the plugin's own examples."""

import tomllib
from datetime import date

import pytest

import perenne
from tests.careers import compute, worked, write_case
from tests.support import DATA, KNOWN_ON

PUBLIC = tomllib.loads((DATA / "public_careers.toml").read_text(encoding="utf-8"))
SEDENTARY, ACTIVE, SUPER = "civil-servant", "civil-servant-active", "civil-servant-super-active"
# Either side of each boundary: birth date, first start, quarters required then.
# Loi 2023-270 art. 10, and for starts from September 2026, loi 2025-1403 art. 105.
COHORTS = {
    SEDENTARY: [
        ("1951-12-31", "2012-05-01", 163),
        ("1952-01-01", "2012-10-01", 164),
        ("1954-12-31", "2016-08-01", 165),
        ("1955-01-01", "2017-01-01", 166),
        ("1961-08-31", "2023-09-01", 168),
        ("1961-09-01", "2023-12-01", 169),
        ("1962-12-31", "2025-07-01", 169),
        ("1963-01-01", "2025-10-01", 170),
        ("1963-12-31", "2026-10-01", 170),
        ("1964-01-01", "2026-10-01", 170),
        ("1965-03-31", "2028-01-01", 170),
        ("1965-04-01", "2028-04-01", 171),
        ("1965-12-31", "2029-01-01", 171),
        ("1966-01-01", "2029-04-01", 172),
        ("1968-12-31", "2032-10-01", 172),
        ("1969-01-01", "2033-01-01", 172),
    ],
    ACTIVE: [
        ("1959-12-31", "2016-08-01", 166),
        ("1960-01-01", "2017-01-01", 166),
        ("1966-08-31", "2023-09-01", 168),
        ("1966-09-01", "2023-12-01", 169),
        ("1967-12-31", "2025-07-01", 169),
        ("1968-01-01", "2025-10-01", 170),
        ("1970-03-31", "2028-01-01", 170),
        ("1970-04-01", "2028-04-01", 171),
        ("1973-12-31", "2032-10-01", 172),
        ("1974-01-01", "2033-01-01", 172),
    ],
    SUPER: [("1975-03-31", "2028-01-01", 170), ("1975-04-01", "2028-04-01", 171)],
}
MIXED = {
    "clerk": (
        "1963-04-01 F civil-servant 2026-01-01 bonus_share=0.2 children=3",
        "1983-2025 30000",
    ),
    "nurse": (
        "1966-01-01 F local-civil-servant-active 2024-01-01 bonus_share=0.2 children=0",
        "1985-1994 15000 category=non-cadre",
        "1995-2023 30000",
    ),
    "agent": ("1960-01-01 M public-contractor 2025-01-01 children=0", "1985-2024 30000"),
}


def messages(result):
    return " ".join(str(warning) for warning in result["warnings"])


def test_each_cohort_opens_on_its_date_and_needs_its_quarters(tmp_path, law):
    people, expected = {}, {}
    for status, cohorts in COHORTS.items():
        for born, first, required in cohorts:
            year = int(first[:4])
            person = f"{born} M {status} {first} bonus_share=0"
            people[status + born] = (person, f"{year - 30}-{year - 1} 40000")
            expected[status + born] = (first, required)
    case = perenne.read_pension_case(*write_case(tmp_path, people))
    (claim,) = case.claims(case.reader(law))
    required = claim.pensions()["civil_service"].workings.rights.required
    earlier = claim.at(claim.start - 1).standing.is_open
    found = zip(claim.on.astype(str).tolist(), required.tolist(), strict=True)
    assert dict(zip(people, found, strict=True)) == expected
    assert not earlier.any()


@pytest.mark.parametrize(("years", "opens"), [(17, "2024-07-01"), (16, "2030-07-01")])
def test_active_ages_need_17_years_of_active_service(pension, years, opens):
    career = f"1990-{2023 - years} 30000 category={SEDENTARY}", f"{2024 - years}-2023 30000"
    with pytest.raises(perenne.InputError, match=f"earliest lawful date is {opens}"):
        pension(f"1967-01-01 M {ACTIVE} 2024-01-01 bonus_share=0", *career)


def test_the_suspension_covers_only_starts_from_september_2026(tmp_path, law):
    facts = "bonus_share=0 children=1 children_before_2004=0"
    people = {
        start: (f"1963-06-01 F civil-servant {start} {facts}", "1986-2025 30000")
        for start in ("2026-08-01", "2026-09-01")
    }
    found = compute(tmp_path, law, people)["people"]
    assert [found[name]["civil_service_quarters"] for name in people] == [160, 161]


def test_nobody_depends_on_who_else_is_in_the_file(tmp_path, law):
    people = MIXED | worked("long-safeguard")
    together = compute(tmp_path, law, people)["people"]
    for name, career in people.items():
        alone = compute(tmp_path, law, {name: career})["people"][name]
        assert {column: together[name][column] for column in alone} == alone


def test_an_active_waits_for_the_general_scheme_and_the_rafp(tmp_path, law):
    result = compute(tmp_path, law, {"nurse": MIXED["nurse"]})
    nurse = result["people"]["nurse"]
    assert nurse["base_pension"] == nurse["civil_service_pension"] > 0
    assert nurse["cnav_pension"] == nurse["complementary_pension"] == 0
    assert nurse["deferred_pension"] > 0
    assert str(nurse["deferred_until"]) == "2029-04-01"  # 63y3m
    assert "opens after the start" in messages(result)
    assert "Quarters granted for active service" in messages(result)


def test_a_start_that_cuts_service_short_of_vesting_is_flagged(tmp_path, law):
    person = "1960-06-01 M civil-servant salary=30000 bonus_share=0"
    years = "1990-2025 30000 category=non-cadre", "2026 30000"
    result = compute(tmp_path, law, {"A": (person, *years)})
    assert str(result["people"]["A"]["retirement_date"]) == "2027-06-01"
    assert "too short for the civil pension shown" in messages(result)


def test_private_staff_alone_meet_no_public_scheme(tmp_path, law):
    private = perenne.load_law(date.fromisoformat(KNOWN_ON), without=["points-schemes"])
    assert "civil-service" not in private.plugins
    people = worked("long-safeguard")
    assert compute(tmp_path, law, people)["people"] == compute(tmp_path, private, people)["people"]


@pytest.mark.parametrize(
    ("facts", "fault"),
    [
        ("", "bonus_share: is missing"),
        ("bonus_share=20", "bonus_share: is not a share"),
        ("bonus_share=0 indice_majore=0", "indice_majore: is not positive"),
        ("bonus_share=0 children=1 children_before_2004=2", "children_before_2004: is not between"),
    ],
)
def test_doubtful_facts_are_refused(pension, facts, fault):
    with pytest.raises(perenne.InputError, match=fault):
        pension(f"1963-04-01 F civil-servant 2026-01-01 {facts}", "1983-2025 30000")


def test_all_unknown_statuses_are_named_at_once(tmp_path, law):
    people = {w: (f"1970-01-01 F {w} salary=30000",) for w in ("Titulaire", "Contractuel")}
    with pytest.raises(perenne.InputError, match=r"'Contractuel', 'Titulaire'.*public-contractor"):
        compute(tmp_path, law, people)


@pytest.mark.parametrize("known_on", sorted({career["known_on"] for career in PUBLIC.values()}))
def test_independently_worked_careers(tmp_path, known_on):
    careers = {name: c for name, c in PUBLIC.items() if c["known_on"] == known_on}
    people = {name: (c["person"], *c["years"]) for name, c in careers.items()}
    found = compute(tmp_path, perenne.load_law(known_on), people)["people"]
    for name, career in careers.items():
        figures = {key: found[name][key] for key in career["expected"]}
        assert figures == pytest.approx(career["expected"], abs=0.011), name


def test_the_command_prints_and_explains_each_scheme(cli, tmp_path):
    people, careers = write_case(tmp_path, MIXED)
    command = ("pension", people, "--careers", careers, "--known-on", KNOWN_ON)
    assert "Ircantec" in cli(*command).out
    told = cli(*command, "--explain", "clerk").out
    assert "€24,000.00 × 75.000%" in told
    assert "CPCMR L18" in told
    assert "RAFP" in told


def test_a_study_takes_public_staff(first_study, law):
    path = first_study(("{ non-cadre = 0.0184, cadre = 0.0184, dirigeant = 0.0184 }", "0.02"))
    (path.parent / "staff.csv").write_text(
        "id,birth_date,sex,category,salary,pension_status,bonus_share\n"
        "A,1970-01-01,M,non-cadre,40000,civil-servant,0.25\n"
        "B,1970-01-01,M,cadre,40000,public-contractor,\n"
        "C,1970-01-01,M,cadre,40000,,\n"
    )
    result = perenne.run_study(perenne.read_study(path), law)
    servant, contractor, private = result.to_data()["employees"]
    # A is alone in his category, so its hires are civil servants too.
    assert [hire["category"] for hire in result.to_data()["cost"]["open"]["hires"]] == [
        "cadre",
        "non-cadre",
    ]
    # 43 years from 21 to 64: 75% of the last index pay.
    assert servant["base_pension"] == pytest.approx(0.75 * 0.75 * servant["final_salary"], abs=0.01)
    assert contractor["base_pension"] == private["base_pension"]
    assert contractor["complementary_pension"] == contractor["ircantec_pension"] > 0

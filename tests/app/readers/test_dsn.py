from datetime import date

import pytest

from perenne.readers import limits
from tests.app.readers.files import (
    NIR,
    OTHER_NIR,
    block,
    contract,
    dsn,
    listed,
    pay,
    person,
    read,
    refusal,
    zipped,
)

HER = person() + contract()
HIM = person("008", OTHER_NIR, "31121980") + contract(status="04", pension="01")
YEAR = range(1, 13)


def salaries(*files):
    people, _ = read(*files)
    return dict(zip(people.ids.tolist(), people.salary.tolist(), strict=True))


def bonus(euros):
    return block("52", r1="028", r2=euros)


def test_one_month_is_an_estimate_without_bonuses_or_other_types_of_pay():
    hers = pay(5, 2500) + pay(5, 2500, "002") + pay(5, 1900, "010") + bonus(500)
    people, warnings = read(dsn(5, HER, hers, HIM, pay(5, 4000)))
    assert listed(people) == [
        ("007", date(1984, 2, 3), "F", "non-cadre", 24000),
        ("008", date(1980, 12, 31), "M", "cadre", 48000),
    ]
    assert "estimated from the DSN of 2025-05 alone" in warnings


@pytest.mark.parametrize("kind", ["011", "012", "020", "023", "025", "026", "027", "029", "030"])
def test_a_one_off_payment_is_not_made_monthly(kind):
    assert salaries(dsn(5, HER, pay(5, 3500), block("52", r1=kind, r2=1500))) == {"007": 24000}


def test_an_indemnity_outside_gross_pay_is_not_taken_from_it():
    severance = block("52", r1="007", r2=1500)
    assert salaries(dsn(5, HER, pay(5, 2000), severance)) == {"007": 24000}


@pytest.mark.parametrize(
    ("body", "salary"),
    [
        (HER + block("60", r1="01", r3="20062025") + pay(6, 700) + pay(6, 2100, "003"), 25200),
        (HER + block("65", r1="501", r2="10062025") + pay(6, 700) + pay(6, 2000, "010"), 24000),
        (person() + contract(start="16062025") + pay(6, 1000) + pay(6, 2050, "003"), 24600),
        (person() + contract(start="16062025") + pay(6, 1000) + pay(6, 1000, "003"), 24000),
        (HER + pay(6, 2000) + pay(4, 300), 24000),
        (HER + pay(5, 2000), 24000),
    ],
    ids=["sick", "suspended", "joiner", "joiner's types prorated", "back pay", "paid a month late"],
)
def test_an_unusual_month(body, salary):
    assert salaries(dsn(6, body)) == {"007": salary}


def test_twelve_months_add_up_with_their_corrections_in_any_order():
    extras = {1: pay(12, 999, year=2024), 7: pay(6, -2000) + pay(6, 2100), 12: bonus(2000)}
    files = [dsn(m, HER, pay(m, 4000 if m == 12 else 2000), extras.get(m, "")) for m in YEAR]
    older = dsn(12, HER, pay(12, 5000, year=2024), year=2024)
    assert salaries(*files[::-1], older) == salaries(b"".join(files)) == {"007": 26100}


def test_a_joiner_is_scaled_but_not_their_bonus_and_a_leaver_is_named():
    def month(m):
        leaver = HIM + block("62", r1="30062025", r2="059") * (m == 6) + pay(m, 4000)
        earned = pay(m, {9: 1500, 12: 3600}.get(m, 3000)) + bonus(600) * (m == 12)
        joiner = person() + contract(start="16092025") + earned
        return dsn(m, leaver * (m <= 6 or m == 12), joiner * (m >= 9))

    people, warnings = read(*map(month, YEAR))
    assert people.salary.tolist() == [36600]
    assert "have ended are left out. Concerns: 008" in warnings


def test_a_missing_month_is_not_zero():
    people, warnings = read(*(dsn(m, HER, pay(m, 2000)) for m in YEAR if m not in (3, 8)))
    assert people.salary.tolist() == [24000]
    assert "missing for 2025-03, 2025-08" in warnings


def test_a_replacement_supersedes_the_whole_declaration():
    first = dsn(5, HER, pay(5, 2000), HIM, pay(5, 4000))
    second, third = (dsn(5, HER, pay(5, 2000 + n), kind="03", order=n) for n in (9, 10))
    event = dsn(5, HER, pay(5, 7000), nature="07")
    assert salaries(third, event, second, first, third) == {"007": 24120}
    assert "neither replaces the other" in str(refusal(first, dsn(5, HER, pay(5, 2001))))


def test_contracts_and_establishments_add_up_and_the_main_contract_gives_the_status():
    small = person() + contract("A", hours=30.334) + pay(5, 400, number="A")
    large = (
        person() + contract("B", "01012020", "04", "01", hours=91.002) + pay(5, 2000, number="B")
    )
    people, _ = read(dsn(5, small), dsn(5, large, nic="00029"))
    assert listed(people) == [("007", date(1984, 2, 3), "F", "cadre", 28800)]
    assert people.numbers("working_time") == pytest.approx([0.8])
    assert people.dates("hire_date").tolist() == [date(2015, 6, 1)]


def test_a_new_nir_a_vague_birth_date_and_seniority():
    changed = person("X9", "2849999000001", "99991984") + block("31", r8=NIR) + contract()
    seniority = block("86", r1="07", r2="02", r3=125)
    people, _ = read(dsn(4, HER, pay(4, 2000)), dsn(5, changed, pay(5, 3000), seniority))
    assert listed(people) == [("X9", date(1984, 7, 1), "F", "non-cadre", 30000)]
    assert people.dates("hire_date").tolist() == [date(2015, 1, 1)]


def test_the_people_of_a_missing_fraction_stay():
    files = [dsn(m, HER, pay(m, 2000), fraction="12") for m in (4, 5)]
    people, warnings = read(*files, dsn(4, HIM, pay(4, 4000), fraction="22"))
    assert people.salary.tolist() == [24000, 48000]
    assert "lacks a fraction for 2025-05" in warnings


def test_two_people_with_one_matricule_stay_two():
    other = person("007", OTHER_NIR, "31121980") + contract() + pay(5, 3000)
    assert salaries(dsn(5, HER, pay(5, 2000)), dsn(5, other, nic="00029")) == {
        "99900011100011-007": 24000,
        "99900011100029-007": 36000,
    }


def test_a_folder_and_a_zip(cli, tmp_path):
    files = {f"paie/{m}.txt": dsn(m, HER, pay(m, 1000 + m)) for m in YEAR}
    files |= {"paie/notice.pdf": b"%PDF", "__MACOSX/._1.dsn": b"\0"}
    for name, content in {**files, "paie.zip": zipped(files)}.items():
        (tmp_path / name).parent.mkdir(exist_ok=True)
        (tmp_path / name).write_bytes(content)
    for path in ("paie", "paie.zip"):
        result = cli("census", path, "--format", "json")
        assert [(p["id"], p["salary"]) for p in result.json["employees"]] == [("007", 12078)]
        assert "not DSN are not read: 1." in result.err


@pytest.mark.parametrize("limit", ["FILES", "UNZIPPED_BYTES"])
def test_limits_of_a_zip(monkeypatch, limit):
    monkeypatch.setattr(limits, limit, 2)
    archive = zipped({f"{m}.dsn": dsn(m, HER, pay(m, 2000)) for m in YEAR})
    assert "over the limit of 2 " in str(refusal(archive))


@pytest.mark.parametrize("matricule", ["", NIR, f"{NIR}42", "EPINAY01", "ysaline"])
def test_an_id_never_shows_who_someone_is(matricule):
    assert salaries(dsn(5, person(matricule), contract(), pay(5, 2000))) == {"dsn-1": 24000}


def test_faults_come_with_their_lines_and_without_their_values():
    error = refusal(dsn(5, person(nir="EPINAY", born=NIR), contract(), f"{NIR} EPINAY\n"))
    assert {problem.line for problem in error.problems} == {10, 13, 22}
    assert "no gross pay" in str(error)
    assert NIR not in str(error)
    assert "EPINAY" not in str(error)


def test_a_file_cut_short_says_so():
    assert "cut short" in read(dsn(5, HER, pay(5, 2000)).split(b"S90")[0])[1]

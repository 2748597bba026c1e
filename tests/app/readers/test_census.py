import re
import tomllib
from datetime import date

import numpy as np
import pandas as pd
import pytest

import perenne
from perenne import InputError, Turnover, read_pension_case, read_study
from perenne.readers import limits
from perenne.readers.frames import frame_file
from perenne.readers.turnover import fill_turnover
from tests.app.readers.files import NIR, ON, as_csv, listed, memory, ods, read, refusal, xls, xlsx

STAFF = [
    ("007", date(1984, 2, 3), "F", "non-cadre", 21518.4),
    ("É12", date(1980, 12, 31), "M", "cadre", 49512),
    ("013", date(1974, 7, 15), "F", "dirigeant", 155766),
]
FRENCH = [
    ["Société Exemple : effectif au 1er janvier"],
    [],
    ["N° de matricule", "Nom", "CIVILITÉ", "Né(e) le", "Statut", "Salaire brut\nmensuel (€)"],
    ["007", "Abel", "Mme", "03/02/1984", "Employée", "1\xa0793,20 €"],
    [],
    ["É12", "Total", "M.", "31-déc.-1980", "CADRES", "4 126"],
    ["Sous-total", "", "", "", "", "5 919,20"],
    ["N° de matricule", "Nom", "CIVILITÉ", "Né(e) le", "Statut", "Salaire brut\nmensuel (€)"],
    ["013", "Côme", "Madame", "27225", "Cadre dirigeant", "12.980,50"],
    ["", "", "", "", "", "18 899,70"],
    ["Édité le 2 janvier 2026"],
]
HEADER = "id,birth_date,sex,category,salary"
TYPED = [HEADER.split(","), *map(list, STAFF)]


def one(header=HEADER, **cells):
    """A census of one person, with these cells changed, added or (if None) removed."""
    row = dict(zip(header.split(","), STAFF[0], strict=True)) | cells
    row = {name: cell for name, cell in row.items() if cell is not None}
    return as_csv([row.keys(), row.values()])


@pytest.mark.parametrize("separator", ";,\t|")
@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "cp1252", "mac-roman", "iso8859-15"])
def test_a_french_export_gives_the_clean_census(separator, encoding):
    people, warnings = read(as_csv(FRENCH, separator, encoding))
    assert listed(people) == STAFF
    assert "are left out: 8, 9, 12, 13." in warnings
    assert "counted 12 times" in warnings


@pytest.mark.parametrize("save", [xlsx, xls, ods])
@pytest.mark.parametrize("rows", [TYPED, FRENCH])
def test_a_workbook_gives_the_clean_census(save, rows):
    people, warnings = read(save({"Notice": [["Lisez-moi"]], "Effectif": rows}))
    assert listed(people) == STAFF
    assert "are not read: Notice" in warnings


def test_a_workbook_keeps_the_zeros_that_it_shows_and_its_third_decimal():
    book = xlsx({"A": [TYPED[0], [7, *STAFF[0][1:4], 518.125]]}, number_format="0000")
    assert listed(read(book)[0]) == [("0007", *STAFF[0][1:4], 518.125)]


@pytest.mark.parametrize(
    "text",
    [
        "03/02/1984",
        "3-2-1984",
        "03.02.1984",
        "03021984",
        "3021984",
        "19840203",
        "30715",
        "30715,0",
        "1984/02/03",
        "1984-02-03T00:00:00Z",
        "03/02/1984 08:30",
        "3 février 1984",
        "vendredi 3 févr. 1984",
        "Feb 3, 1984",
    ],
)
def test_dates(text):
    assert listed(read(one(birth_date=text))[0]) == STAFF[:1]


@pytest.mark.parametrize("text", ["1984", "02/13/1984", "3 jui 1984", "1984-02-02T23:00:00Z"])
def test_a_doubtful_date_is_refused(text):
    assert refusal(one(birth_date=text)).problems[0].field == "birth_date"


@pytest.mark.parametrize(
    ("content", "salary"),
    [
        (one(salary=None, **{"Salaire brut": 2000}), 24000),
        (one(salary="21.518"), 21518),
        (one(birth_date="03/02/84"), 21518.4),
        (one(category="ETAM"), 21518.4),
        (one(category="2"), 21518.4),
        (one(salary=None, Salarie_annuel=30000), 30000),
        (one(category=None, Statut="Ouvrier", CSP="Cadre"), 21518.4),
        (xlsx({"Lyon": TYPED[:2], "Nice": TYPED[::2]}), 21518.4),
        (f"{HEADER}\n" + "".join(f"{i},1984-02-03,F,nc,2000\n" for i in ("007", 8, 9)), 24000),
    ],
    ids=range(9),
)
def test_the_line_that_a_message_gives_settles_the_doubt(content, salary):
    line = re.search(r"add (\w+ = .*?) under \[reading\]", str(refusal(content)))[1]
    assert listed(read(content, **tomllib.loads(line))[0])[0] == (*STAFF[0][:4], salary)


@pytest.mark.parametrize(
    ("cells", "reading", "salary"),
    [
        ({"Salaire mensuel": 2000}, {"payments": 13}, 26000),
        ({"Salaire mensuel": 2000, "Mensualités": "13,5"}, {}, 27000),
        ({"Salaire annuel": 30000, "Salaire mensuel": 2000}, {"pay": "monthly"}, 30000),
        ({"Salaire annuel": 30000, "ETP": "80 %"}, {}, 30000),
        ({"Salaire annuel": 30000, "Temps partiel": "80"}, {"full_time_pay": True}, 24000),
        ({"Salaire horaire": "15,000", "HeureContrat": 35}, {}, 15 * 35 * 52),
        ({"Salaire horaire": 15, "HeureContrat": 130}, {}, 15 * 130 * 12),
    ],
)
def test_pay_is_made_annual(cells, reading, salary):
    assert read(one(salary=None, **cells), **reading)[0].salary.tolist() == [salary]


def test_an_age_and_a_length_of_service_become_dates():
    people, warnings = read(one(birth_date=None, Âge=41, Ancienneté="12 ans 3 mois"))
    assert people.birth_date.tolist() == [date(1984, 7, 1)]
    assert people.dates("hire_date").tolist() == [date(2013, 10, 1)]
    assert "no birth dates" in warnings


def test_leavers_are_named_and_left_out_whatever_their_cells():
    rows = "a,1984-02-03,F,nc,0,31/12/2025\na,1984-02-03,F,nc,30000,31/12/9999\n"
    people, warnings = read(f"{HEADER},Date de sortie\n{rows}b,1984-02-03,F,nc,9000,01/01/2026")
    assert people.salary.tolist() == [30000, 9000]
    assert "left out: 1. Concerns: a." in warnings


def test_every_fault_is_reported_at_once():
    rows = [
        "a,1984-02-30,X,nc,",
        "b,2020-01-01,F,ETAM,30000",
        "a,1984-02-03,F,nc,30000",
        "Total,1984-02-03,F,nc,",
    ]
    found = [(p.line, p.field) for p in refusal("\n".join([HEADER, *rows])).problems]
    assert sorted(found) == [
        *((2, "birth_date"), (2, "salary"), (2, "sex")),
        *((3, "birth_date"), (3, "category"), (4, "id"), (5, "salary")),
    ]


def test_a_stray_byte_spoils_no_accent():
    content = one(id="Éloïse-Zoé", category="Employé", Note="@").replace(b"@", b"\xe9")
    assert listed(read(content)[0]) == [("Éloïse-Zoé", *STAFF[0][1:])]


@pytest.mark.parametrize(("other", "category"), [("NC", "cadre"), ("B", "C")])
def test_c_is_a_cadre_only_beside_nc(other, category):
    people, _ = read(f"{HEADER}\na,1984-02-03,F,C,30000\nb,1984-02-03,F,{other},30000")
    assert people.category[0] == category


def test_implausible_pay_is_named():
    assert "may be a slip. Concerns: 007" in read(one(salary=4_000_000))[1]


def test_other_figures_reach_the_facts_but_nothing_personal():
    extra = {"Index": 520, "Bonus share": "22,5 %", "Tél": "0612", "Clé": NIR, "Enfnts": 2}
    people, warnings = read(one(category="civil-sedentary", Nom="Abel", **extra))
    facts = {name: column.tolist() for name, column in people.facts.items()}
    assert facts == {"index": [520], "bonus_share": [0.225], "enfnts": [2]}
    assert people.category.tolist() == ["civil-sedentary"]
    assert "Enfnts of staff.csv is not read as children" in warnings


def test_a_nir_is_never_an_id_nor_quoted():
    assert read(one(id=None, NIR=NIR))[0].ids.tolist() == ["line-2"]
    for content in (one(id=NIR), one(birth_date=NIR), one(category=NIR), one(sex=f"{NIR} 12")):
        assert NIR not in str(refusal(content))


def test_several_sheets_are_read_together_when_named():
    book = xlsx({"Lyon": TYPED[:2], "Nice": [TYPED[0], *TYPED[2:]], "2024": TYPED})
    assert listed(read(book, sheet=("lyon", "Nice"))[0]) == STAFF
    assert "Use Nice" in str(refusal(book, sheet="Nize"))


def test_a_column_can_be_ignored_and_a_mistyped_heading_is_refused():
    content = one(children="beaucoup")
    assert "children" not in read(content, columns={"children": ""})[0].facts
    assert "no column 'Enfnts'" in str(refusal(content, columns={"hire_date": "Enfnts"}))


def test_a_data_frame_goes_through_the_same_checks():
    frame = pd.DataFrame(STAFF, columns=["Matricule", "Date de naissance", "Sexe", "CSP", "salary"])
    frame["Date de naissance"] = pd.to_datetime(frame["Date de naissance"])
    frame["children"] = pd.array([1, None, 0], dtype="Int64")
    people = perenne.read_census(frame.set_index("Matricule"), ON).workforce
    assert listed(people) == STAFF
    np.testing.assert_equal(people.numbers("children"), [1, np.nan, 0])
    with pytest.raises(InputError, match="census, line 3, salary: is empty"):
        perenne.read_census(frame.assign(salary=[30000, None, 30000]), ON)


def test_careers_are_read_from_memory_with_their_own_columns():
    people = frame_file(pd.DataFrame(TYPED[1:], columns=TYPED[0]))
    rows = "Matricule;Année;Salaire;Index\n013;2001;1 000,5;400\n007;2002;20;\n"
    rows += "007;2001;10;350\n;Total;1030,5"
    careers = read_pension_case(people, memory(rows)).careers
    assert careers.person.tolist() == [0, 0, 2]
    assert careers.pay.tolist() == [10, 20, 1000.5]
    assert careers.facts["index"].tolist() == [350, 0, 400]


def turnover(rows):
    assumptions = {"turnover": "turnover.csv"}
    fill_turnover(assumptions, lambda name: memory(rows))
    return assumptions["turnover"]


@pytest.mark.parametrize("rows", ["Âge;Taux\n30;8,5 %\n40;0,5%", "age,rate (%)\n30,8.5\n40,0.5"])
def test_turnover_in_percent(rows):
    assert turnover(rows) == Turnover((30, 40), (0.085, 0.005))


def test_small_figures_under_a_percent_heading_are_not_guessed():
    with pytest.raises(InputError, match="fractions or percentages"):
        turnover("age,rate (%)\n30,0.5")


@pytest.mark.parametrize(
    ("limit", "content"),
    [
        *((limit, as_csv(TYPED)) for limit in ("FILE_BYTES", "ROWS", "COLUMNS", "CELLS", "PEOPLE")),
        *((limit, xlsx({"A": TYPED})) for limit in ("WORKBOOK_BYTES", "WORKBOOK_CELLS", "FILES")),
    ],
    ids=range(8),
)
def test_limits(monkeypatch, limit, content):
    monkeypatch.setattr(limits, limit, 2)
    assert "over the limit of 2 " in str(refusal(content))


def test_a_small_workbook_that_spans_too_many_cells_is_refused_before_loading():
    far = xlsx({"A": [*TYPED, *[[]] * 100_000, [None] * 16_000 + [1]]})
    for book in (far, ods({"A": TYPED}, repeats=10**8)):
        assert "cells in a sheet" in str(refusal(book))


def test_the_command_and_the_study_file_settle_a_file_alike(cli, write, first_study):
    path = write("rh.csv", "Code;Naissance;Sexe;Statut;Brut\n007;03/02/1984;F;ETAM;2000\n")
    flags = [
        "--column",
        "id=Code",
        "--category",
        "ETAM=cadre",
        "--pay",
        "monthly",
        "--payments",
        13,
    ]
    assert cli("census", path).status == 2
    assert "Brut, read as monthly, × 13" in cli("census", path, *flags).out
    data = cli("census", path, *flags, "--on", "2026-02-03", "--format", "json").json
    row = ("007", "1984-02-03", "F", "cadre", 26000)
    assert data["employees"] == [dict(zip(TYPED[0], row, strict=True))]
    assert data["total"]["mean_age"] == 42
    assert data["files"][0]["columns"]["id"] == "Code"

    reading = 'pay = "monthly"\npayments = 13\ncolumns.id = "Code"\ncategories.ETAM = "cadre"'
    study = read_study(first_study(("[employer]", f"[reading]\n{reading}\n[employer]")), path)
    assert listed(study.workforce) == [(*STAFF[0][:3], "cadre", 26000)]

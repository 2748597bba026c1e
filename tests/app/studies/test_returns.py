"""Returns, against plain sums and against Rodrigues (2007)."""

import csv
import shutil
from datetime import date

import numpy as np
import pytest
from attrs import evolve

import perenne
from perenne import read_typical_careers
from perenne.core.actuarial.returns import Stream, internal_rate
from perenne.studies.returns.measures import Basis
from perenne.studies.returns.plan import study_returns
from perenne.studies.returns.schemes import compute_returns
from perenne.studies.returns.typical import typical_returns
from tests.careers import write_case
from tests.support import DATA, KNOWN_ON

THESIS = DATA / "rodrigues_2007"
BASES = {
    "TGH05": Basis(mortality={"M": "TGH05", "F": "TGF05"}),
    "TGF05": Basis(mortality={"M": "TGF05", "F": "TGH05"}),
    # Her life expectancy at 60 for this generation is that of the table at 56.
    "TPRV93": Basis(mortality={"M": "TPRV93", "F": "TPRV93"}, age_shift=-4),
}
# She gives Arrco and Agirc apart, so each is also run with the other's rules set to nil.
NIL = "[{ above = 0, value = 0 }]"
SILENCED = {
    "arrco": {
        "agirc.guaranteed_points": "0",
        "agirc.contractual_rate": f"{{ tranche_b = {NIL}, tranche_c = {NIL} }}",
    },
    "agirc": {"agirc_arrco.contractual_rate": f"{{ cadre = {NIL}, non-cadre = {NIL} }}"},
}


def overlay(folder, law, contents):
    entries = (
        f'[[{name}.values]]\nfrom = {value.start}\nvalue = {content}\nreference = "None"\n'
        for name, content in contents.items()
        for value in law.rule(name).values
    )
    (folder / "rules.toml").write_text("".join(entries))
    return folder


def by_scheme(result):
    return {row["scheme"]: row for row in result.to_data()["returns"]}


@pytest.fixture(scope="module")
def gaps(tmp_path_factory):
    """Each published figure, with ours less hers in percentage points."""
    typical, ours = read_typical_careers(THESIS / "careers.toml"), {}
    laws = {"": perenne.load_law(date(2007, 1, 1), rules=[THESIS / "rules"])}
    for part, contents in SILENCED.items():
        folder = overlay(tmp_path_factory.mktemp(part), laws[""], contents)
        laws[part] = perenne.load_law(date(2007, 1, 1), rules=[THESIS / "rules", folder])
    for part, law in laws.items():
        for table, basis in BASES.items():
            for row in typical_returns(evolve(typical, basis=basis), law).to_data()["returns"]:
                if not part or row["scheme"] == "agirc_arrco":
                    case = (row["status"], row["career"], f"{row['retirement_age']:g}")
                    ours[part or row["scheme"], *case, row["family"], table] = row
    found = []
    with (THESIS / "published.csv").open() as file:
        for hers in csv.DictReader(file):
            case = (hers[name] for name in ("status", "career", "retirement_age", "family"))
            scheme = hers["scheme"].replace("all", "mandatory")
            row = ours[scheme, *case, hers["mortality"] or "TGH05"]
            figure = row[hers["indicator"].replace("rr_gross", "replacement")]
            found.append((hers, 100 * figure - float(hers["value_pct"])))
    return found


def test_rodrigues_gross_rates_for_1980_in_s1(gaps):
    rates = [(hers, gap) for hers, gap in gaps if hers["indicator"] == "rr_gross"]
    assert len(rates) == 161
    for hers, gap in rates:
        has_points = hers["scheme"] != "cnav" and "civil" not in hers["status"]
        assert abs(gap) <= (0.3 if has_points else 0.02), hers


def test_rodrigues_returns_for_1980_in_s1(gaps):
    returns = [(hers, gap) for hers, gap in gaps if hers["indicator"] != "rr_gross"]
    assert len(returns) == 239
    assert not [(hers, gap) for hers, gap in returns if abs(gap) > 0.15]


def test_the_internal_rate_is_found_or_left_blank():
    paid = Stream(np.array([[100.0], [100], [0], [np.nan]]), np.array([-2.0]))
    received = Stream(np.array([[121.0], [25], [5], [5]]), np.zeros(1))
    assert internal_rate(paid, received) == pytest.approx([0.1, -0.5, np.nan, np.nan], nan_ok=True)


@pytest.mark.parametrize("couple", ["no", "yes"])
def test_every_measure_agrees_with_plain_sums(tmp_path, law, couple):
    person = f"1959-01-01 M local-civil-servant 2026-01-01 bonus_share=0 couple={couple}"
    case = perenne.read_pension_case(*write_case(tmp_path, {"A": (person, "2024-2025 30000")}))
    row = by_scheme(compute_returns(case, law, Basis(discount_rate=0.02)))["civil_service"]
    pension = 30000 * 0.75 * 8 / 167
    paid = [30000 * (0.111 + 0.3165), 30000 * (0.111 + 0.3465)]
    his, hers = (
        law.table(name).survival(np.array([born]), np.array([2026 - born]), 60)[0]
        for name, born in (("TGH05", 1959), ("TGF05", 1961))
    )
    expected = pension * (his + 0.5 * (1 - his) * hers * (couple == "yes"))

    def npv(rate):
        flows = [-paid[0], -paid[1], *expected]
        return sum(flow / (1 + rate) ** year for year, flow in enumerate(flows))

    in_constant_euros = paid[0] * 1.0094 + paid[1]
    assert row["pension"] == pytest.approx(pension, abs=0.005)
    assert row["npv_global"] == pytest.approx(npv(0.02), abs=0.2)
    assert npv(row["irr_global"] - 1e-5) > 0 > npv(row["irr_global"] + 1e-5)
    assert row["payback_global"] == pytest.approx(in_constant_euros / pension, rel=1e-5)
    assert row["recovery_global"] == pytest.approx(expected.sum() / in_constant_euros, rel=1e-5)


def test_private_contributions_are_those_of_a_payslip(tmp_path, law):
    people = {"A": ("1959-01-01 M cadre 2026-01-01", "2025 60000")}
    rows = by_scheme(compute_returns(perenne.read_pension_case(*write_case(tmp_path, people)), law))
    capped, above = 47100, 12900
    assert rows["cnav"]["paid_individual"] == pytest.approx(capped * 0.069 + 60000 * 0.004)
    assert rows["cnav"]["paid_global"] == pytest.approx(capped * 0.1545 + 60000 * 0.0242)
    # Points at 127%, then the CEG and the CET.
    due = capped * (0.062 * 1.27 + 0.0215) + above * (0.17 * 1.27 + 0.027) + 60000 * 0.0035
    assert rows["agirc_arrco"]["paid_global"] == pytest.approx(due, abs=0.01)


def test_a_plan_that_earns_nothing_and_takes_nothing_returns_nothing(first_study, law):
    path = first_study(
        ("{ mix = { equity = 0.7, bonds = 0.3 }", "{ rate = 0.0"),
        ("{ mix = { equity = 0.3, bonds = 0.7 }", "{ rate = 0.0"),
        ("rate = 0.02", "rate = 0.0"),
        ("match = 1.0", "match = 0.0"),
    )
    result = study_returns(perenne.read_study(path), law).to_data()["returns"]
    plan = {row["id"]: row for row in result if row["scheme"] == "per"}
    # The annuity is priced on the women's table, which a man does not live up to.
    assert plan["NC"]["irr_global"] == pytest.approx(0, abs=1e-5)
    assert plan["NC"]["recovery_global"] == pytest.approx(1, abs=1e-4)
    assert plan["CA"]["irr_global"] < -0.001


def test_one_command_gives_a_table_of_typical_careers(cli):
    only = ("--generation", 1980, "--family", "single", "--known-on", KNOWN_ON)
    rows = cli("returns", "typical", *only, "--format", "json").json["returns"]
    totals = [row for row in rows if row["scheme"] == "mandatory"]
    assert {row["career"] for row in totals} == {"C1", "C2", "C3", "COR1", "COR2", "COR3"}
    assert {row["scenario"] for row in totals} == {"S1", "S2"}
    assert all(row["irr_individual"] > row["irr_global"] > 0 for row in totals)


def test_a_faulty_file_of_careers_names_the_line(cli, tmp_path):
    path = shutil.copy(THESIS / "careers.toml", tmp_path / "mine.toml")
    path.write_text(path.read_text().replace("ceilings = 0.8", "ceiling = 0.8", 1))
    result = cli("returns", "typical", path)
    assert result.status != 0
    assert "mine.toml" in result.err
    assert "ceilings" in result.err

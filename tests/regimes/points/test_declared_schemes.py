"""A points scheme needs no code. The scheme of docs/points-schemes.md is the starting point."""

import re
from datetime import date

import pytest

import perenne
from perenne.studies.returns.schemes import compute_returns
from perenne.studies.returns.yields import compute_yields
from tests.careers import compute, write_case
from tests.support import KNOWN_ON, ROOT

_PAGE = (ROOT / "docs" / "points-schemes.md").read_text(encoding="utf-8")
SCHEME = re.search(r'```toml title="scheme/rules.toml"\n(.*?)```', _PAGE, re.DOTALL)[1]
PERSON = "1959-01-01 M cadre 2026-01-01"
PEOPLE = {
    "A": (PERSON, "2023 30000", "2024 31000", "2025 32000"),
    "B": (PERSON.replace("cadre", "non-cadre"), "2025 32000"),
}


@pytest.fixture
def declared(write):
    def load(*changes):
        text = SCHEME
        for old, new in changes:
            assert old in text
            text = text.replace(old, new)
        folder = write("scheme/rules.toml", text).parent
        return perenne.load_law(date.fromisoformat(KNOWN_ON), rules=[folder])

    return load


def test_a_scheme_in_toml_pays_its_members_and_has_yields_and_returns(tmp_path, declared):
    law = declared()
    member, other = compute(tmp_path, law, PEOPLE)["people"].values()
    # 6% × (30,000 / 10 + 31,000 / 10.2 + 32,000 / 10.5), at 0.80 a point
    assert member["guild_points"] == pytest.approx(545.210084, abs=1e-6)
    assert (member["guild_pension"], other["guild_pension"]) == (436.17, 0)
    both = member["guild_pension"] + member["agirc_arrco_pension"]
    assert member["complementary_pension"] == pytest.approx(both)

    point = compute_yields(law, date(2026, 1, 1)).schemes["guild"]
    assert point.real_yield == pytest.approx(0.8 / (10.8 * 1.25))
    case = perenne.read_pension_case(*write_case(tmp_path, {"A": PEOPLE["A"]}))
    rows = {row["scheme"]: row for row in compute_returns(case, law).to_data()["returns"]}
    # Prices rose by 2% in 2024 and by 0.94% in 2025.
    paid = 0.075 * (30000 * 1.02 * 1.0094 + 31000 * 1.0094 + 32000)
    assert rows["guild"]["paid_global"] == pytest.approx(paid, abs=0.01)
    assert rows["guild"]["paid_individual"] == pytest.approx(0.4 * paid, abs=0.01)


@pytest.mark.parametrize("paid_rate", ["0.186", "0.25"])
def test_in_the_german_variant_average_pay_earns_one_point(tmp_path, declared, paid_rate):
    law = declared(
        ("value = 0.06", "value = 1"),
        ("value = 1.25", f"value = {paid_rate}"),
        ("value = 10,", "value = 30000,"),
        ("value = 10.2,", "value = 31000,"),
        ("value = 10.5,", "value = 16000,"),
    )
    assert compute(tmp_path, law, PEOPLE)["people"]["A"]["guild_points"] == 1 + 1 + 2


def test_a_scheme_that_lacks_a_needed_rule_names_it(tmp_path, declared):
    law = declared(("guild.service_value", "guild.value"))
    with pytest.raises(perenne.LawError, match=r"guild\.service_value"):
        compute(tmp_path, law, PEOPLE)


def _with_rule(term, unit, value, by=""):
    values = f'values = [{{ from = 2023-01-01, value = {value}, reference = "Art. 3" }}]'
    rule = f'[guild.{term}]\ntitle = "A rule"\nunit = "{unit}"\n{by}\n{values}\n'
    return "[guild.call_rate]", f"{rule}[guild.call_rate]"


@pytest.mark.parametrize(
    ("change", "told"),
    [
        (('["cadre"]', '["cadres"]'), "name cadres, which is not known"),
        (_with_rule("follows", "name", '"CNAV"'), "name CNAV, which is not known"),
        (_with_rule("childbonus", "rate", 0.1), "name guild.childbonus, which is not known"),
        (
            _with_rule(
                "reduction.by_age", "rate", "[{ at = 1, value = 0.9 }]", 'by = ["quarters"]'
            ),
            "do not reach so early a start",
        ),
    ],
)
def test_a_slip_in_the_declaration_is_not_silent(tmp_path, declared, change, told):
    early = {"A": ("1962-01-01 M cadre 2026-01-01", "2025 32000")}
    assert told in str(compute(tmp_path, declared(change), early)["warnings"])


def test_sound_declarations_raise_no_doubt(tmp_path, declared):
    assert "The rules of" not in str(compute(tmp_path, declared(), PEOPLE)["warnings"])

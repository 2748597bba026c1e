"""An overlay changes the result that depends on it. The PER's own are in tests/regimes/per."""

import pytest

EXAMPLE = """
    [[example]]
    title = "A case"
    source = "Arithmetic"
    date = {on}
    calculation = "pension"
    expected = {{ {expected} }}
    inputs = {{ birth_date = {born}, sex = "M", category = "cadre", {facts} }}
"""
STATEMENT = "quarters = 163, reference_salary = 60000, points = 1000"
EARLY, AT_67 = ("1959-01-01", "2022-01-01"), ("1959-01-01", "2026-01-01")
LATE = ("1957-12-15", "2022-01-01")


@pytest.mark.parametrize(
    ("rule", "value", "dates", "facts", "figure", "before", "after"),
    [
        # The maximum is half the ceiling.
        ("social_security.pass", 50000, AT_67, STATEMENT, "base_pension", 24030, 25000),
        # Four quarters short, and eight over.
        ("cnav.decote", "[{ value = 0.02 }]", EARLY, STATEMENT, "rate", 0.475, 0.46),
        (
            "cnav.surcote.rate", "[{ from = 1, value = 0.02 }]", LATE,
            "career = [{ from = 1978, to = 2021, salary = 30000 }]", "rate", 0.55, 0.58,
        ),
        ("agirc_arrco.service_value", 1.5, AT_67, STATEMENT, "complementary_pension", 1438.6, 1500),
        # 6.2% of 30,000, at 20.1877 or 20 a point.
        (
            "agirc_arrco.purchase_price", 20, ("1959-12-15", "2027-01-01"),
            "career = [{ from = 2026, salary = 30000 }]", "points", 92.14, 93,
        ),
    ],
)  # fmt: skip
def test_an_overlay_changes_a_pension(
    data, write, overlay, rule, value, dates, facts, figure, before, after
):
    born, on = dates
    folder = overlay(rule, value, "2026-01-01" if on >= "2026" else "2019-01-01")
    for place, expected in (("plain", before), (folder, after)):
        case = EXAMPLE.format(on=on, born=born, facts=facts, expected=f"{figure} = {expected}")
        write(f"{place}/examples.toml", case)
        assert [example["failures"] for example in data("test", place)["examples"]] == [[]]

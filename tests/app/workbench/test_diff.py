PASS = "social_security.pass"


def cells(found, rule):
    return [
        (change["from"], cell["key"], cell["before"], cell["after"])
        for change in found["changes"]
        if change["rule"] == rule
        for cell in change["cells"]
    ]


def test_by_default_it_looks_twelve_months_ahead(data):
    found = data("diff")
    assert (found["from"], found["to"]) == ("2026-12-21", "2027-12-21")
    assert cells(found, PASS) == [("2027-01-01", "", 48060, 48900)]
    assert "social_security.smic" in found["expected"]
    assert PASS not in found["expected"]


def test_between_two_dates_each_step_is_given(data, rules):
    found = data("diff", "--from", "2022-01-01", "--to", "2024-01-01")
    assert cells(found, PASS) == [
        ("2023-01-01", "", 41136, 43992),
        ("2024-01-01", "", 43992, 46368),
    ]
    assert rules("diff", "--from", "2024-01-01", "--to", "2022-01-01").status == 2


def test_between_two_known_on_dates(cli):
    dates = ("--before-known-on", "2022-12-15", "--known-on", "2022-12-16")
    found = cli("rules", "diff", *dates, "--format", "json").json
    assert cells(found, PASS) == [("2023-01-01", "", 41136, 43992)]


def test_between_two_sets_of_plugins_only_the_cohorts_that_change_are_given(data):
    found = data("diff", "--with", "legal-age-65")
    assert len(found["changes"]) == 7  # with civil servants' ages of opening and of surcote
    assert [cell[1:] for cell in cells(found, "cnav.age.legal")] == [
        ("birth date from 1970-01-01 to 1970-12-31", 64, "64y3m"),
        ("birth date from 1971-01-01 to 1971-12-31", 64, "64y6m"),
        ("birth date from 1972-01-01 to 1972-12-31", 64, "64y9m"),
        ("birth date from 1973-01-01", 64, 65),
    ]
    assert data("diff", "--with", "legal-age-65", "--to", "2027-12-31")["changes"] == []


def test_a_band_that_only_grows_is_a_change(data, overlay):
    folder = overlay("payroll.csg.allowance", "[{ above = 0, to = 5, value = 0.0175 }]")
    assert cells(data("diff", "--rules", folder), "payroll.csg.allowance") == [
        ("2027-01-01", "pay in pass above 4 to 5", None, 0.0175)
    ]


def test_freezing_an_indexed_amount_is_a_change(rules, overlay):
    text = rules("diff", "--rules", overlay(PASS, 48900, "2028-01-01")).out
    assert "dated 2027-01-01 -> dated 2028-01-01" in text


def test_a_reference_stays_text_in_markdown(rules, write):
    write("r/a.toml", f'[{PASS}]\nvalues = [{{from=2027-01-01, value=1, reference="a|b\\n<i>"}}]')
    text = rules("diff", "--rules", "r", "--format", "markdown").out
    assert r"| 48900 | 1 | a\|b \<i\> \[r\] |" in text

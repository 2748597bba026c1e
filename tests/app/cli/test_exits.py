"""Elections, older products, transfers and deductions, as a user asks for them."""

import json

import pytest

ON = "--on 2026-07-01"
CAPITAL = f"payout {ON} --source voluntary-deducted --paid 120000 --gains 0 --other-income 35000"
ARTICLE_83 = f"{ON} --product article-83 --source mandatory --paid 30000 --gains 8000"
PERCO = f"payout {ON} --form capital --source employee-savings --paid 5000 --gains 1000"
MOVE = f"transfer {ARTICLE_83} --first-payment 2005-01-01"


@pytest.fixture
def ask(cli):
    return lambda line: json.loads(cli(*line.split(), "--format", "json").out)


def test_the_quotient_of_cgi_163_0_a_is_shown_beside_the_scale_and_applied_on_request(cli, ask):
    plain = ask(f"{CAPITAL} --form capital")
    assert plain["income_tax"] == 43_747
    assert plain["elections"] == {"scale": 43_747, "quotient": 36_000}
    assert "36,000.00 euros in place of 43,747.00" in plain["warnings"][0]
    best = ask(f"{CAPITAL} --form capital --election best")
    assert (best["election"], best["net"]) == ("quotient", 84_000)
    rows = [line for line in cli(*CAPITAL.split()).out.splitlines() if "capital, quotient" in line]
    assert "84,000.00" in rows[0]


def test_a_comparison_sets_staging_against_the_quotient(cli, ask):
    assert "Staging saves 0.00" in cli(*CAPITAL.split(), "--years", "4").out
    # Two halves bear 2 x (22,751 - 3,604), which is more than 36,000.
    assert ask(f"{CAPITAL} --years 2")["exits"][0]["staging_saves"] == -2294
    assert not ask(f"{CAPITAL} --form capital --years 2 --election quotient")["open"]


def test_an_article_83_is_bought_out_under_cgi_163_bis(ask):
    found = ask(f"payout {ARTICLE_83} --annuity 1200 --marginal-rate 0.3 --election best")
    exits = {payout["form"]: payout for payout in found["exits"]}
    assert [form for form in exits if exits[form]["open"]] == ["annuity", "buy-out"]
    assert (exits["buy-out"]["election"], exits["buy-out"]["income_tax"]) == ("flat", 2565)
    assert "not worked out" in found["undetermined"]["hardship"]


def test_a_transfer_prices_the_option_that_it_loses(cli, ask):
    (loss,) = ask(f"{MOVE} --not-employed --marginal-rate 0.3")["lost"]
    assert (loss["tax_if_kept"], loss["tax_if_moved"], loss["euros"]) == (2565, 10_024, 8139)
    assert "163 bis" in loss["reference"]
    assert "not priced" in cli(*MOVE.split(), "--not-employed").out
    assert cli(*MOVE.split(), "--employed").status == 1


def test_a_former_perco_keeps_its_historic_levies_even_when_staged(ask):
    line = f"{PERCO} --dated-gains 2007=1000 --transferred-on 2021-06-01"
    assert ask(line)["social_levies"] == ask(f"{line} --years 4")["social_levies"] == 110


def test_a_profit_is_deducted_under_cgi_163_quatervicies(cli):
    line = "deduction --on 2025-06-01 --payment 3000 --profit 50000 --occupational 3455"
    assert "1,545.00" in cli(*line.split()).out


@pytest.mark.parametrize(
    ("line", "said"),
    [
        (f"{PERCO} --dated-gains 2007=1000", "--transferred-on: is missing"),
        (f"{PERCO} --product PERCO --dated-gains 2011=1000", "the rate changed during 2011"),
        (f"{PERCO} --product PERCO --dated-gains 2007=1001", "more than the gains"),
        (f"{PERCO} --product PERCO --dated-gains 2027=10", "is after 2026-07-01"),
        (f"{PERCO} --product PERCO --dated-gains 1990=10", "no rate is known"),
        (f"{PERCO} --product PERCO --dated-gains 07=10", "neither a year nor a day"),
        (f"{PERCO} --dated-gains 2007", "has no amount"),
        (f"{PERCO} --product PERP", "'PERP' are not worked out"),
        (f"{PERCO} --election quotient", "--other-income: is missing"),
        (f"{MOVE} --not-employed --dated-gains 2007=10", "only for a PERCO"),
        (f"{MOVE} --not-employed --into PEE", "--into"),
        ("deduction --payment 100", "--taxable-pay: is missing"),
    ],
)
def test_a_fault_names_its_flag_and_its_remedy(cli, line, said):
    run = cli(*line.split())
    assert run.status == 2
    assert said in run.err

from datetime import date, timedelta

import pytest

from tests.support import DATA, HEADER, KNOWN_ON

JSON = ("--known-on", KNOWN_ON, "--format", "json")
LOW_RISK = "per.grid.low_risk_minimum"


@pytest.fixture
def check(cli, write):
    def check(text, *options, on="2026-07-01", encoding="utf-8"):
        write("staff.csv", f"{HEADER}\na,1980-01-01,F,cadre,50000\nb,1990-01-01,M,dirigeant,90000")
        study = write("study.toml", f'date = {on}\ncensus = "staff.csv"\n{text}')
        return cli("check", study, *options, *JSON)

    return check


def rules(run, key="breaches"):
    return [finding["rule"] for finding in run.json[key]]


def test_check_keeps_its_verdicts_apart(cli, first_study):
    run = cli("check", first_study(), *JSON)
    assert (run.status, rules(run)) == (1, ["per.grid.allocations"])
    assert set(rules(run, "upcoming")) == {"per.grid.unlisted_minimum"}
    assert set(rules(run, "lost_advantages")) == {"per.grid.pme_minimum"}
    assert rules(run, "undetermined") == ["per.plan.instruments"]
    study = cli("study", first_study(), "--only", "compliance", *JSON)
    assert (study.status, study.json["compliance"]["breaches"]) == (0, run.json["breaches"])
    assert "Add a grid" in cli("check", first_study()).out


@pytest.mark.parametrize("on", ["2019-10-01", "2023-06-01", "2026-07-01"])
@pytest.mark.parametrize("default", ["equilibre", "equilibre-pme"])
def test_the_bundled_grids_are_lawful(check, on, default):
    run = check(f'plan.default_grid = "{default}"\nplan.mandatory.employer_rate = 0.01', on=on)
    assert (run.status, run.json["breaches"], run.json["upcoming"]) == (0, [], [])
    assert bool(run.json["lost_advantages"]) == (default == "equilibre")


def test_a_grid_exactly_on_a_floor_passes_and_one_under_it_is_told_how_to_mend(check):
    def grid(cash):
        return f"""
        funds.cash.rate = 0.01
        plan.setup.free_choice = true
        grids.g.steps = [
          {{ above = 2, shares = {{ euro = 0.5, growth = 0.5 }} }},
          {{ above = 0, shares = {{ euro = 0.35, cash = {cash}, growth = {0.65 - cash} }} }},
        ]"""

    assert check(grid(0.35), on="2026-01-01").status == 0
    (breach,) = check(grid(0.34), on="2026-01-01").json["breaches"]
    assert [breach[key] for key in ("rule", "grid", "found", "required")] == [
        LOW_RISK,
        "g",
        0.69,
        0.7,
    ]
    assert breach["remedy"].startswith("Move 1% ")
    assert "7 août 2019" in breach["reference"]


@pytest.mark.parametrize(
    ("options", "is_low"), [((), False), (("--without", "sri"), True)], ids=["today", "2019"]
)
def test_without_sri_the_rules_of_2019_apply(check, options, is_low):
    text = """
    funds.f = { mix = { bonds = 1 }, srri = 3, sri = 3 }
    plan.setup.free_choice = true
    grids.g.steps = [{ above = 0, shares = { f = 1 } }]"""
    run = check(text, *options)
    assert set(rules(run)) == (set() if is_low else {LOW_RISK, "per.grid.unlisted_minimum"})


def test_rates_that_differ_within_cadres_need_grounds(check):
    text = "plan.mandatory.employer_rate = { cadre = 0.01, dirigeant = 0.03 }"
    assert "per.categories.criteria" in rules(check(text), "undetermined")


EPSENS = """
[funds]
epsens_pme_eti = { mix = { equity = 1 }, srri = 6, pme = 1 }
epsens_actions = { mix = { equity = 1 }, srri = 6 }
epsens_obligations = { mix = { bonds = 1 }, srri = 3 }
epsens_monetaire = { mix = { bonds = 1 }, srri = 1 }
[plan.mandatory]
employer_rate = 0.01
[grids]
equilibre = { file = "grid.csv" }
prudent = { file = "grid.csv", profile = "prudent" }
dynamique = { file = "grid.csv", profile = "dynamique" }
"""
PUBLISHED = (DATA / "epsens_chimie_2022.csv").read_text()


@pytest.mark.parametrize(
    "text", [PUBLISHED, PUBLISHED.replace(",", ";").replace(".", ",").replace("equil", "Équil")]
)
def test_a_published_grid_is_lawful_and_meets_the_pme_quota(check, write, text):
    """The grids of the chemicals branch agreement of 2022 (KALIARTI000046269350)."""
    write("grid.csv", text, "cp1252")
    run = check(EPSENS, on="2022-07-01")
    assert (run.status, run.json["lost_advantages"]) == (0, [])
    run = check(EPSENS.replace("srri = 3", "srri = 4"), on="2022-07-01")
    assert {breach["grid"] for breach in run.json["breaches"]} == {
        "prudent",
        "equilibre",
        "dynamique",
    }


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("equilibre,40,0,11.00", "equilibre,40,0,12.00", "line 43: does not add up to 100%"),
        ("equilibre,39,", "equilibre,40,", "line 44, years_to_retirement: is listed twice"),
        ("equilibre,", "neutre,", "no row for the profile equilibre"),
    ],
)
def test_a_bad_grid_file_names_the_line(check, write, old, new, message):
    write("grid.csv", PUBLISHED.replace(old, new))
    run = check(EPSENS)
    assert (run.status, message in run.err) == (2, True)


@pytest.mark.parametrize(
    ("weeks", "move", "key"),
    [(261, 0.006, None), (261, 0.008, "breaches"), (200, 0.006, "undetermined")],
)
def test_the_srri_of_a_price_history(check, write, weeks, move, key):
    # Weekly moves of 0.6% and 0.8% are volatilities of 4.3% and 5.8%; class 4 starts at 5%.
    rows = (
        f"{date(2017, 1, 6) + timedelta(7 * n)},{100 * (1 + move * (n % 2)):.2f}"
        for n in range(weeks)
    )
    write("prices.csv", "\n".join(["date,price", *rows]))
    text = 'funds.f = { mix = { bonds = 1 }, prices = "prices.csv" }\n'
    run = check(text + "grids.g.steps = [{ above = 0, shares = { f = 1 } }]", on="2022-01-01")
    found = [k for k in ("breaches", "undetermined") if LOW_RISK in rules(run, k)]
    assert found == ([key] if key else [])


CAPITAL = ("--on", "2026-03-01", "--paid", 40000, "--gains", 12500, "--marginal-rate", 0.3)


def test_payout(cli):
    run = cli("payout", "--source", "voluntary-deducted", "--form", "capital", *CAPITAL, *JSON)
    assert [run.json[key] for key in ("income_tax", "social_levies", "net")] == [13600, 2325, 36575]
    run = cli("payout", "--source", "mandatory", "--form", "home", *CAPITAL)
    assert (run.status, "cannot leave" in run.out) == (1, True)
    run = cli("payout", "--source", "voluntary-deducted", "--form", "capital", *CAPITAL[:-2])
    assert (run.status, "--marginal-rate: is missing" in run.err) == (2, True)
    run = cli("payout", "--source", "voluntary", "--form", "capital", *CAPITAL[:-1], "nan")
    assert run.status == 2


def test_payout_compares_the_open_exits(cli):
    facts = (
        "--source",
        "voluntary-deducted",
        *CAPITAL,
        "--annuity",
        4800,
        "--age",
        64,
        "--matured",
    )
    run = cli("payout", *facts, *JSON)
    net = {found["form"]: found["net"] for found in run.json["exits"] if found["open"]}
    assert net == {"capital": 36575, "annuity": 3146.88}
    assert run.json["break_even_years"] == 11.62
    assert "3,146.88" in cli("payout", *facts).out


LIFE = ("annuity", "--birth-date", "1981-01-01", "--start", "2045-01-01", "--capital", 100000)


@pytest.mark.parametrize(
    ("options", "factor"),
    [
        ((), 32.4688),
        (("--table", "TGH05"), 28.7319),
        (("--frequency", "monthly"), 32.4688 + 11 / 24),
    ],
)
def test_annuity_gives_the_factors_of_the_thesis(cli, options, factor):
    run = cli(*LIFE, *options, *JSON)
    assert run.json["factor"] == pytest.approx(factor, abs=5e-5)
    assert run.json["annuity"] == pytest.approx(100000 / factor, abs=0.02)


def test_annuity_warns_of_what_a_per_may_not_do(cli):
    run = cli(*LIFE, "--rate", 0.01)
    assert (run.status, "A142-1" in run.err) == (0, True)
    assert cli(*LIFE, "--table", "unisex", "--without", "industrie-verte").status == 2
    assert "--reversion: goes with" in cli(*LIFE, "--reversion", 0.6).err


@pytest.mark.parametrize(
    "text",
    [
        "age,lx\n64,100\n65,80\n66,40\n67,0",
        "age;qx\n64;0,2\n65;0,5\n66;1",
        "age,1980,1981\n64,9,10\n65,1,8\n66,1,4\n67,0,0",
    ],
)
def test_a_users_own_table(cli, write, text):
    write("own.csv", text)
    assert cli(*LIFE, "--table", "own.csv", *JSON).json["factor"] == pytest.approx(1.2)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("64,100\n65,80", "many still alive"),
        ("64,1\n66,0", "line 3"),
        ("64,1\n65,2\n66,0", "rises"),
    ],
)
def test_a_bad_table_is_refused(cli, write, text, message):
    write("own.csv", f"age,lx\n{text}")
    run = cli(*LIFE, "--table", "own.csv")
    assert (run.status, message in run.err) == (2, True)

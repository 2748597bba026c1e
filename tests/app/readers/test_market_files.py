from datetime import date, timedelta

import numpy as np
import pytest

import perenne
from tests.support import HEADER

STAFF = f"{HEADER}\na,1964-01-01,F,cadre,40000\n"  # 64 on 1 January 2028
YEARLY = """scenario,year,equity,bonds
1,2026,0.10,0.01
1,2027,-0.20,0.02
2,2026,0.00,0.03
2,2027,0.30,0.04
3,2026,0.05,0.00
3,2027,0.06,-0.02
"""


def study_of(assumptions, staff=STAFF, **files):
    settings = {
        "date": date(2026, 1, 1),
        "census": "staff.csv",
        "funds": {"shares": {"mix": {"equity": 1}}},
        "grids": {"only": {"steps": [{"above": 0, "shares": {"shares": 1}}]}},
        "assumptions": {"retirement_age": 64, "wage_growth": 0} | assumptions,
    }
    named = {f"{name}.csv": text.encode() for name, text in (files | {"staff": staff}).items()}
    return perenne.read_study(settings, files=named)


def replayed(law, text, only=("employees",), staff=STAFF, **assumptions):
    study = study_of({"market": "esg.csv"} | assumptions, staff, esg=text)
    return perenne.run_study(study, law, only).to_data()


def monthly(text):
    rows = [line.split(",") for line in text.splitlines()[1:]]
    return "scenario,year,month,equity\n" + "".join(
        f"{scenario},{year},{month},{equity if month == 7 else 0}\n"
        for scenario, year, equity, _ in rows
        for month in range(1, 13)
    )


FRENCH = (
    "Scénario;Année;equity (%)\n3;2027;6\n3;2026;5\n2;2027;30\n2;2026;0\n1;2027;-20\n1;2026;10\n"
)


@pytest.mark.parametrize(
    "text",
    [
        YEARLY,
        FRENCH,
        monthly(YEARLY),
        YEARLY.replace("2026", "1").replace("2027", "2"),
        YEARLY + "1,2025,0.2,0\n2,2025,0.1,0\n3,2025,-0.1,0\n",
    ],
    ids=["yearly", "french", "monthly", "counted", "earlier"],
)
def test_a_file_of_scenarios_is_replayed(law, text):
    # 2,000 is paid at the end of each year, so only the second year's return counts.
    result = replayed(law, text)
    assert result["employees"][0]["capital"] == pytest.approx(
        {"low": 3600 + 0.05 * 520, "median": 4120, "high": 4600 - 0.05 * 480}
    )
    assert result["assumptions"]["scenarios"] == 3
    assert not {"assets", "scenarios"} & set(result["default_assumptions"])


def test_fewer_scenarios_are_the_first_by_number(law):
    assert replayed(law, FRENCH, scenarios=1)["employees"][0]["capital"]["median"] == 3600


def test_nobody_else_changes_a_result(law):
    crowd = replayed(law, YEARLY, staff=STAFF + "b,1963-01-01,M,cadre,90000\n")
    assert crowd["employees"][0]["capital"] == replayed(law, YEARLY)["employees"][0]["capital"]


def test_a_later_retirement_than_the_file_covers_is_said_to_be_unavailable(law):
    rows = replayed(law, YEARLY, ["sensitivities"])["sensitivities"]["variants"]
    ages = {row["value"]: row["unavailable"] for row in rows if row["factor"] == "retirement_age"}
    assert ages[63] is None
    assert "ends in 2027-12. Continue it to 2028-12" in ages[65]


@pytest.mark.parametrize(
    ("text", "assumptions", "message"),
    [
        (YEARLY.replace("2,2027,0.30,0.04\n", ""), {}, "scenario 2 has no row for year 2027"),
        (YEARLY + "1,2026,0.1,0\n", {}, "line 8, year: is listed twice"),
        (YEARLY.replace("0.30", ""), {}, "line 5, equity: is empty"),
        (YEARLY.replace("0.04", ""), {}, "line 5, bonds: is empty"),
        (YEARLY.replace("-0.20", "-20"), {}, "line 3, equity: is not between"),
        (YEARLY.replace("-0.20", "-1"), {}, "loses everything"),
        (YEARLY.replace(",0.", ",1.").replace("-0.2", "0.8"), {}, "not a price or an index"),
        (YEARLY.replace("equity", "gold"), {}, "no column equity"),
        (YEARLY.replace("2026", "2028"), {}, "starts in 2027-01. Start by 2026-01"),
        (YEARLY.replace("2026", "3").replace("2027", "2"), {}, "does not start with the study"),
        (YEARLY, {"retirement_age": 65}, "ends in 2027-12"),
        (YEARLY, {"scenarios": 4}, "has 3 scenarios"),
        (YEARLY, {"assets": {"equity": {"drift": 0.1}}}, "would play no part"),
        (YEARLY, {"market": "/etc/esg.csv"}, "not among the files given"),
        (YEARLY, {"market": "scenario-file"}, "Name the file"),
    ],
    ids=lambda value: value if isinstance(value, str) and "\n" not in value else "",
)
def test_a_faulty_file_of_scenarios_is_refused(law, text, assumptions, message):
    with pytest.raises(perenne.InputError, match=message):
        replayed(law, text, **assumptions)


def history(log_returns, days_apart=7, first=date(1990, 1, 5)):
    prices = 100 * np.exp(np.append(0, np.cumsum(log_returns)))
    rows = (f"{first + timedelta(days_apart * n)},{price:.6f}" for n, price in enumerate(prices))
    return "\n".join(["date,price", *rows])


def calibrated(assets=None, **files):
    given = {name: {"prices": f"{name}.csv"} | (assets or {}).get(name, {}) for name in files}
    return study_of({"assets": given}, **files)


SHOCKS = np.random.default_rng(0).multivariate_normal(
    [0.001, 0.0005, 0], 1e-4 * np.array([[6, -1, 1], [-1, 1, 0], [1, 0, 4]]), 520
)
MONTH_FIRST = "date,price\n" + "".join(
    f"{n % 12 + 1}/1/{2020 + n // 12},{100 + n % 2}\n" for n in range(36)
)
HISTORIES = dict(zip(("equity", "bonds", "gold"), map(history, SHOCKS.T), strict=True))


def test_assets_are_calibrated_on_their_prices():
    study = calibrated(**HISTORIES)
    assets, weeks = study.assumptions.assets, 365.25 / 7
    variance = SHOCKS.var(axis=0, ddof=1) * weeks
    drifts = SHOCKS.mean(axis=0) * weeks + variance / 2
    assert [assets[name].drift for name in HISTORIES] == pytest.approx(drifts, abs=1e-6)
    assert [assets[n].volatility for n in HISTORIES] == pytest.approx(variance**0.5, abs=1e-6)
    expected = dict(zip(("equity", "bonds"), np.corrcoef(SHOCKS.T)[2], strict=False))
    assert assets["gold"].correlation == pytest.approx(expected, abs=1e-6)
    error = np.sqrt(variance[0] * weeks / 520)
    assert any(
        f"10.0 years of prices: its standard error is {error:.1%}" in str(n) for n in study.notices
    )


def test_a_figure_given_stands():
    said = {"equity": {"drift": 0.05, "correlation": {"bonds": 0.2}}}
    assets = calibrated(said, **HISTORIES).assumptions.assets
    assert (assets["equity"].drift, assets["equity"].correlation) == (0.05, {"bonds": 0.2})
    assert assets["equity"].volatility == pytest.approx(0.177, abs=0.01)
    assert assets["bonds"].correlation == {}


def test_weekends_and_a_gap_in_the_prices_do_not_inflate_the_volatility():
    days = np.arange("2000-01-03", "2020-01-01", dtype="datetime64[D]")
    days = days[np.is_busday(days)]
    prices = np.exp(np.random.default_rng(1).normal(0, 0.2 / np.sqrt(261), len(days)).cumsum())
    kept = (days < np.datetime64("2005-01-01")) | (days > np.datetime64("2008-01-01"))
    rows = (f"{day},{100 * price:.4f}" for day, price in zip(days[kept], prices[kept], strict=True))
    equity = calibrated(equity="\n".join(["date,price", *rows])).assumptions.assets["equity"]
    assert equity.volatility == pytest.approx(0.2, abs=0.005)


@pytest.mark.parametrize(
    ("files", "message"),
    [
        ({"bonds": MONTH_FIRST}, "dates in January only"),
        ({"equity": history(SHOCKS[:5, 0])}, "too short"),
        ({"equity": history(np.full(60, 0.02))}, "implies a drift of 104% a year"),
        (HISTORIES | {"gold": history(SHOCKS[:, 2], first=date(1990, 1, 6))}, "too few dates"),
    ],
)
def test_prices_that_cannot_be_calibrated_on_are_refused(files, message):
    with pytest.raises(perenne.InputError, match=message):
        calibrated(**files)

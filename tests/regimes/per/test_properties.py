from datetime import date

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from perenne import run_study
from perenne.core.errors import InputError
from perenne.core.model.account import Account, Pocket, Transfer
from perenne.core.model.exits import Exit
from perenne.core.model.origin import Origin
from perenne.core.model.plan import MONTHS_IN, AnnuityTerms, Compartment
from perenne.studies.member.accounts import compute_transfer
from perenne.studies.member.annuity import AnnuityCase, compute_annuity
from perenne.studies.member.payout import compute_payout
from tests.companies import one_person, study_of

ON = date(2026, 7, 1)
ORIGINS = st.sampled_from(list(Origin))
PRODUCTS = ["PERIN", "PERCOL", "PERO", "PERU", "PERP", "PERCO", "article-83", "assurance-vie"]
OPERATIONS = st.tuples(
    st.sampled_from(["pay", "pay", "earn", "withdraw", "transfer"]),
    ORIGINS,
    st.integers(0, 10**9),
    st.floats(0, 1),
    st.sampled_from(PRODUCTS),
)


@settings(max_examples=100)
@given(st.lists(OPERATIONS, min_size=5, max_size=25))
def test_no_sequence_of_operations_creates_or_loses_a_cent(law, operations):
    account, came_in, went_out = Account(), 0, 0
    for name, origin, amount, share, product in operations:
        held = account[origin]
        if name == "pay":
            account, came_in = account.pay_in(origin, amount), came_in + amount
        elif name == "earn":
            gain = int(held.value * (2 * share - 1))
            account, came_in = account.earn(origin, gain), came_in + gain
        elif name == "withdraw":
            account, taken = account.withdraw(origin, int(held.value * share))
            assert taken + account[origin] == held
            went_out += taken.value
        else:
            terms = Transfer(product, date(2024, 1, 1), share / 20, share / 5, bool(amount % 2))
            moved = compute_transfer(account, terms, ON, law).transfer
            assert moved.fee * 100 <= account.value
            account = account if moved.refusal else moved.arrived
            went_out += moved.fee + moved.reduction
        assert sum(account.balance(part) for part in Compartment) == came_in - went_out


def test_a_withdrawal_is_pro_rata_and_never_overdraws():
    account = Account().pay_in(Origin.VOLUNTARY, 800).earn(Origin.VOLUNTARY, 200)
    assert account.withdraw(Origin.VOLUNTARY, 250)[1] == Pocket(200, 50)
    with pytest.raises(InputError, match="more than the balance"):
        account.withdraw(Origin.VOLUNTARY, 1001)
    with pytest.raises(InputError, match="whole number of cents"):
        account.pay_in(Origin.VOLUNTARY, 10.5)


@settings(max_examples=150)
@given(
    ORIGINS,
    st.sampled_from(["capital", "annuity", "buy-out", "home", "hardship", "minor", "death"]),
    st.integers(0, 10**8),
    st.floats(-1, 3),
    st.sampled_from([{"marginal_rate": 0.41}, {"other_income": 31_000, "couple": True}]),
    st.integers(1, 7),
)
def test_net_plus_tax_equals_gross(law, origin, form, paid, growth, tax, years):
    gains, years = int(paid * growth), years if form == "capital" else 1
    case = Exit(origin, form, paid / 100, gains / 100, 1234.57, 17, years=years, **tax)
    payout = compute_payout(case, ON, law).payout
    if payout.refusal:
        assert origin == Origin.MANDATORY
        return
    parts = (payout.net, payout.income_tax, payout.social_levies, payout.death_levy)
    assert min(parts) >= 0
    assert sum(round(part * 100) for part in parts) == (
        123457 if form == "annuity" else paid + gains
    )


@given(
    st.sampled_from(list(MONTHS_IN)),
    st.sampled_from([0, 0.02]),
    st.sampled_from([0, 0.6, 1]),
    st.sampled_from([0, 10, 25]),
    st.sampled_from([0, 0.3, -0.25]),
    st.integers(55, 80),
    st.integers(-8, 15),
)
def test_every_annuity_is_worth_its_capital(law, frequency, rate, share, sure, step, age, gap):
    """Against a sum over every payment and over who is then alive."""
    terms = AnnuityTerms("by-sex", frequency, 0.03, rate, share, 0, sure, step, 7 if step else 0)
    spouse = date(2024 - age + gap, 1, 1) if share else None
    case = AnnuityCase(date(2024 - age, 1, 1), date(2024, 1, 1), 1e6, terms, "M", spouse)
    annuity = compute_annuity(case, law).annuity

    def alive(table, age, years):
        lx = law.table(table).lx[2024 - age - 1900][age:]
        return np.interp(years, range(len(lx)), lx / lx[0], right=0)

    worth, apart = 0.0, MONTHS_IN[frequency] / 12
    for rank in range(1, round(90 / apart)):
        years = rank * MONTHS_IN[frequency] / 12
        he, she = alive("TGH05", age, years), alive("TGF05", age - gap, years)
        chance = 1 if years <= sure else he + (1 - he) * she * share
        size = annuity * apart * (1 + step if years > 7 else 1)
        worth += size * chance / (1 + rate) ** years
    # Between birthdays the engine interpolates discounted survivors, and this sum plain ones.
    exact = frequency == "annual" or rate == 0
    assert worth * 1.03 == pytest.approx(1e6, rel=1e-6 if exact else 5e-4)


def test_a_nil_working_time_is_costed_as_full_time(law):
    def cost(time):
        plan = {"mandatory": {"employer_rate": 0.1}, "savings": {"ppv": {"amount": 500}}}
        study = study_of(one_person(40_000, working_time=time), plan=plan)
        found = run_study(study, law, ["cost", "pay_rise"]).to_data()
        return found["cost"], found["pay_rise"]

    assert cost(0.0) == cost(1.0)

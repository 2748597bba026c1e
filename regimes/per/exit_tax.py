"""Tax on what leaves a plan. Each levy is rounded to the cent, and the net is what remains."""

from datetime import date

import numpy as np

from perenne.core.arrays import Floats, cents
from perenne.core.dates import When, add_years, as_days
from perenne.core.errors import InputError, Problem
from perenne.core.model.account import Pocket
from perenne.core.model.exits import Exit, Payout
from perenne.core.model.income import Household
from perenne.core.rules.reader import LawReader
from perenne.regimes.income import income_tax, pension_levies
from perenne.regimes.per.annuities import annuity_bases
from perenne.regimes.per.historic_levies import rate_on_gains


def given(value: float | None, key: str, what: str) -> float:
    if value is None:
        raise InputError(Problem("is missing", f"Give {what}", field=key))
    return value


def capital(case: Exit, on: date, law: LawReader) -> Payout:
    """In `years` equal parts a year apart, with no growth in between."""
    left = _savings(case)
    gross, totals = left.value / 100, np.zeros(3)
    if case.years > 1:
        law.warn(
            "Each part of staged capital is drawn pro rata on payments and gains (unconfirmed)."
        )
    for year in range(case.years):
        part, left = left.split(left.value // (case.years - year))
        day = add_years(on, year)
        totals += law.figures("per.exit_tax.capital", day, (), *_euros(part), case, day, count=3)
    return _payout(case, gross, *totals)


def annuity(case: Exit, on: date, law: LawReader) -> Payout:
    amount = float(cents(given(case.annuity, "annuity", "the gross annuity for a year")))
    age = 0.0
    if not law.lists("per.exit.levied_as_pension", on, case.source):
        age = given(case.age, "age", "the age at the first payment")
    bases = annuity_bases(case.source, np.array(amount), age, on, law)
    as_pension, taxable, levied, levies = map(float, bases)
    if as_pension:
        taxable += as_pension - _pension_allowance(as_pension, case, on, law)
    taxable = float(cents(taxable))
    levies += _pension_levies(levied, case, on, law)
    return _payout(case, amount, taxable, _on_scale(taxable, case, on, law), levies)


def death(case: Exit, on: date, law: LawReader) -> Payout:
    """Before payout, to beneficiaries in equal shares who have used none of their allowances."""
    gross, levy, estate = _savings(case).value / 100, 0.0, 0.0
    if case.to_spouse:
        pass
    elif case.securities:
        estate = gross
    elif given(case.age, "age", "the age at death") >= law.value("per.death.age", on):
        estate = max(gross - law.value("per.death.late_allowance", on), 0)
    elif case.regular_years < law.value("per.death.regular_years", on):
        share = max(gross / case.beneficiaries - law.value("per.death.allowance", on), 0)
        levy = float(cents(law.marginal("per.death.levy", on, share))) * case.beneficiaries
    if estate:
        law.warn("The net is before inheritance duty, which depends on the rest of the estate.")
    return _payout(case, gross, 0, 0, 0, levy, estate)


def _savings(case: Exit) -> Pocket:
    paid = given(case.paid, "paid", "the payments that are withdrawn")
    gains = given(case.gains, "gains", "the gains on them, or 0")
    return Pocket(*(round(float(cents(amount)) * 100) for amount in (paid, gains)))


def _payout(
    case: Exit,
    gross: float,
    taxable: float,
    tax: float,
    levies: float,
    death_levy: float = 0.0,
    estate: float = 0.0,
) -> Payout:
    taxable, tax, levies, death_levy, estate = cents(
        [taxable, tax, levies, death_levy, estate]
    ).tolist()
    net = float(cents(gross - tax - levies - death_levy))
    return Payout(case.form, gross, taxable, tax, levies, death_levy, estate, net)


def _euros(part: Pocket) -> tuple[float, float]:
    """Payments and gains. After a loss, only what is received can be taxed."""
    return min(part.paid, part.value) / 100, max(part.gains, 0) / 100


def capital_bases(
    origin: str, paid: Floats | float, gains: Floats | float, on: When, law: LawReader
) -> Floats:
    """The payments on the scale, the gains that are taxed, and what is levied as a pension."""
    bases = ((paid, "payments_on_scale"), (gains, "gains_taxed"), (paid, "levied_as_pension"))
    return np.array([amount * law.lists(f"per.exit.{rule}", on, origin) for amount, rule in bases])


def tax_on_capital(paid: float, gains: float, case: Exit, on: date, law: LawReader) -> list[float]:
    if is_a_pension(case, on, law):
        return _tax_as_pension(paid + gains, case, on, law)
    levies = float(cents(gains * rate_on_gains(case, on, law)))
    if law.lists("per.exit.tax_free", on, case.form):
        return [0, 0, levies]
    taxable, taxed, levied = capital_bases(case.source, paid, gains, on, law).tolist()
    flat = 0.0
    if case.gains_on_scale:
        taxable += taxed
    elif taxed:
        flat = float(cents(taxed * law.value("per.exit.flat_tax", on)))
    tax = flat + _on_scale(taxable, case, on, law, case.election == "quotient")
    return [taxable, tax, levies + _pension_levies(levied, case, on, law)]


def is_a_pension(case: Exit, on: date, law: LawReader) -> bool:
    """Whether payments and gains are taxed together, as they are in an older insured contract."""
    return case.product is not None and case.product in law.value("per.older.flat.products", on)


def _tax_as_pension(gross: float, case: Exit, on: date, law: LawReader) -> list[float]:
    levies = _pension_levies(gross, case, on, law)
    if case.election == "flat":
        rate, allowance = (law.value(f"per.older.flat.{key}", on) for key in ("rate", "allowance"))
        return [0, float(cents(gross * (1 - allowance) * rate)), levies]
    taxable = float(cents(gross - _pension_allowance(gross, case, on, law)))
    return [taxable, _on_scale(taxable, case, on, law, case.election == "quotient"), levies]


def _pension_levies(amount: float, case: Exit, on: date, law: LawReader) -> float:
    if not amount:
        return 0.0
    if case.csg_band is None:
        law.warn("No CSG band is given: the levies on pensions are taken at their full rate.")
    band = case.csg_band or law.value(pension_levies.BANDS, on)[-1]
    rates = pension_levies.rates("due", band, as_days(on).reshape(1), law)
    return float(cents(amount * rates.sum()))


def _pension_allowance(amount: float, case: Exit, on: date, law: LawReader) -> float:
    """What the amount adds to the allowance. At a marginal rate, no limit is taken to bind."""
    if case.other_income is None:
        return amount * float(law.number("income_tax.pension_allowance.rate", on))
    pensions = case.other_pensions + np.array([0, amount])
    allowances = np.minimum(income_tax.allowance(pensions, "pension", on, law), pensions)
    return float(np.diff(allowances)[0])


def _on_scale(
    taxable: float, case: Exit, on: date, law: LawReader, quotient: bool = False
) -> float:
    if not taxable:
        return 0.0
    if case.other_income is None:
        what = "the marginal tax rate, or the household's other income"
        return float(cents(taxable * given(case.marginal_rate, "marginal_rate", what)))
    taxation, days = law.source.one("perenne_taxation"), np.full(2, as_days(on))
    household = Household(np.full(2, case.couple), np.full(2, float(case.children)), np.zeros(2))
    usual, added = np.full(2, case.other_income), np.array([0, taxable])
    if quotient:
        return float(np.diff(taxation.tax_with_quotient(usual, added, household, days, law))[0])
    return float(np.diff(taxation.income_tax(usual + added, household, days, law))[0])

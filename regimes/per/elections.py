"""What the holder may ask for on the tax return, in place of the plain scale, for one capital."""

from datetime import date

from attrs import evolve

from perenne.core.arrays import cents
from perenne.core.errors import InputError, Problem
from perenne.core.model.exits import Election, Exit, Payout
from perenne.core.model.income import QuotientTaxation
from perenne.core.rules.reader import LawReader
from perenne.regimes.per import exit_tax

FLAT_PRODUCTS = "per.older.flat.products"
_CHEAPER = (
    "With the election {election}, asked for on the tax return, the income tax on this capital "
    "is {tax:,.2f} euros in place of {plain:,.2f}."
)


def refusal(case: Exit, on: date, law: LawReader) -> tuple[str, str] | None:
    """The rule that bars the election asked for, and the reason."""
    if case.election == "flat" and case.product not in law.value(FLAT_PRODUCTS, on):
        return FLAT_PRODUCTS, f"A {case.product or 'PER'} has no option for the flat levy."
    if case.election == "quotient" and case.years > 1:
        return "income_tax.quotient", "The quotient is for income that does not recur each year."
    return None


def capital(case: Exit, on: date, law: LawReader) -> Payout:
    """Under the election asked for, with what each of those that are open would give."""
    if case.years > 1:
        staged = exit_tax.capital(evolve(case, election="scale"), on, law)
        once = capital(evolve(case, years=1, election="best"), on, law)
        return evolve(staged, staging_saves=float(cents((staged.net or 0) - (once.net or 0))))
    found = {
        name: exit_tax.capital(evolve(case, election=name), on, law)
        for name in _open(case, on, law)
    }
    taxes: dict[str, float] = {name: payout.income_tax or 0.0 for name, payout in found.items()}
    best = min(found, key=taxes.__getitem__)
    chosen = best if case.election == "best" else case.election
    if chosen not in found:
        remedy = "Give the household's other income: the quotient works on the scale"
        raise InputError(Problem("is missing", remedy, field="other_income"))
    if chosen == "scale" and best != chosen:
        law.warn(_CHEAPER, election=best, tax=taxes[best], plain=taxes[chosen])
    return evolve(found[chosen], election=chosen, elections=taxes)


def _open(case: Exit, on: date, law: LawReader) -> list[Election]:
    """Those that can be worked out, the plain scale first."""
    has_income = case.other_income is not None
    has_flat = case.product is not None and case.product in law.value(FLAT_PRODUCTS, on)
    is_flat_alone = case.election == "flat" and not has_income and case.marginal_rate is None
    taxation = law.source.one("perenne_taxation")
    listed: dict[Election, bool] = {
        "scale": not is_flat_alone,
        "quotient": has_income and isinstance(taxation, QuotientTaxation),
        "flat": has_flat,
    }
    return [name for name, is_open in listed.items() if is_open]

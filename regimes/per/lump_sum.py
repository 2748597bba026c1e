"""What many people keep if each takes, at retirement, all that may leave as capital."""

from collections.abc import Mapping

import numpy as np

from perenne.core.arrays import Dates, Floats
from perenne.core.model.income import Household, PensionIncome, QuotientTaxation, Taxation
from perenne.core.model.origin import Origin
from perenne.core.model.plan_law import EXITS
from perenne.core.rules.reader import LawReader
from perenne.regimes.income import pension_levies
from perenne.regimes.per.exit_tax import capital_bases


def net_capital(
    capital: Mapping[Origin, Floats],
    paid: Mapping[Origin, Floats],
    annuities: Mapping[Origin, Floats],
    pensions: PensionIncome,
    household: Household,
    on: Dates,
    law: LawReader,
) -> Floats:
    if len(law.source.step("per.exit_tax.capital")) > 1:
        law.warn("capital_net follows the rules on exits, but not a plugin's per.exit_tax.capital.")
    gross, all_gains, on_scale, taxed_gains, levied = np.zeros((5, len(on)))
    for origin, amount in capital.items():
        if amount.any():
            amount = amount * _may_leave(origin, annuities[origin], on, law)
            payments = np.minimum(paid[origin], amount)
            bases = capital_bases(origin, payments, amount - payments, on, law)
            on_scale, taxed_gains, levied = np.add([on_scale, taxed_gains, levied], bases)
            gross, all_gains = gross + amount, all_gains + amount - payments
    taxation: Taxation = law.source.one("perenne_taxation")
    income = taxation.pensions(pensions, household, on, law)
    tax = taxation.income_tax(income.reference + on_scale, household, on, law)
    if isinstance(taxation, QuotientTaxation):
        spread = taxation.tax_with_quotient(income.reference, on_scale, household, on, law)
        tax = np.minimum(tax, spread)
    tax = tax - income.tax + taxed_gains * law.number("per.exit.flat_tax", on)
    levies = all_gains * law.number("per.exit.social_levies", on)
    if levied.any():
        levies += levied * pension_levies.full_rate(income.band, on, law)
    return np.asarray(gross - tax - levies)


def _may_leave(origin: Origin, annuity: Floats, on: Dates, law: LawReader) -> Floats:
    """1 where these savings may be taken as capital, or are a small annuity to buy out; else 0."""
    found = np.zeros(len(on))
    for exits, when in law.periods(EXITS, on):
        if origin.compartment in exits.get("capital", ()):
            found[when] = 1
        elif origin.compartment in exits.get("buy-out", ()):
            found[when] = annuity[when] <= 12 * law.number("per.exit.small_annuity", on[when])
    return found

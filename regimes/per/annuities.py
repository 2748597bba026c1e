"""The tables that price a PER's annuities, and the tax on them."""

from collections.abc import Mapping
from datetime import date

import numpy as np
from attrs import evolve

from perenne.core.actuarial.mortality import MortalityTable
from perenne.core.arrays import Dates, Floats, Ints
from perenne.core.dates import When
from perenne.core.errors import LawError, Problem
from perenne.core.model.contributions import NetAnnuity
from perenne.core.model.income import Household, PensionIncome, Taxation
from perenne.core.model.origin import Origin
from perenne.core.rules.reader import LawReader

BY_SEX, UNISEX = "by-sex", "unisex"


def annuity_table(name: str, sex: str, on: date, law: LawReader) -> MortalityTable:
    table: MortalityTable = law.formula("per.annuity_table", on, name, sex, on)
    return table


def official_table(name: str, sex: str, on: date, law: LawReader) -> MortalityTable:
    if name == UNISEX and name not in law.source.tables:
        remedy = "It comes with the plugin industrie-verte: keep that, or choose another table"
        fault = f"the law of {on} has no unisex table"
        raise LawError(Problem(fault, remedy, field="per.annuity.blend"))
    return law.source.table(law.value("per.annuity.tables", on, sex) if name == BY_SEX else name)


def annuity_bases(
    origin: str, amount: Floats, age: Ints | float, on: When, law: LawReader
) -> Floats:
    return law.figures("per.exit_tax.annuity", on, amount.shape, origin, amount, age, on, count=4)


def tax_on_annuity(
    origin: str, amount: Floats, age: Ints | float, on: When, law: LawReader
) -> tuple[Floats, Floats, Floats, Floats]:
    as_pension = law.lists("per.exit.annuity_as_pension", on, origin)
    levied = law.lists("per.exit.levied_as_pension", on, origin)
    levies = fraction = np.zeros(np.shape(amount))
    if not (as_pension & levied).all():
        fraction = amount * law.number("per.exit.taxable_fraction", on, age)
        rule = "social_levies" if as_pension.all() else "wealth_levies"
        levies = fraction * law.number(f"per.exit.{rule}", on) * ~levied
    return amount * as_pension, fraction * ~as_pension, amount * levied, levies


def net_annuity(
    annuities: Mapping[Origin, Floats],
    age: Ints,
    pensions: PensionIncome,
    household: Household,
    on: Dates,
    law: LawReader,
) -> NetAnnuity:
    bases = np.zeros((4, len(age)))
    for origin, amount in annuities.items():
        if amount.any():
            bases += annuity_bases(origin, amount, age, on, law)
    as_pension, on_scale, levied, levies = bases
    together = evolve(
        pensions,
        complementary=pensions.complementary + levied,
        unlevied=as_pension - levied,
        other_taxable=on_scale,
    )
    taxation: Taxation = law.source.one("perenne_taxation")
    income = taxation.pensions(together, household, on, law)
    alone = taxation.pensions(pensions, household, on, law, band=income.band)
    net = income.net - alone.net + sum(annuities.values()) - levied - levies
    net_of_tax = net - (income.tax - alone.tax)
    higher_band = alone.net < taxation.pensions(pensions, household, on, law).net
    return NetAnnuity(net, net_of_tax, alone.net_of_tax + net_of_tax, higher_band)

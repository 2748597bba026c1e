"""The annuity that a capital buys."""

from datetime import date
from typing import Literal

import numpy as np
from attrs import field, frozen

from perenne.core.actuarial.annuity import Reversion, Shape, annuity_factor
from perenne.core.actuarial.mortality import AGES, MortalityTable
from perenne.core.arrays import Floats, Ints, cents
from perenne.core.bounds import an_amount
from perenne.core.dates import months_between
from perenne.core.errors import require
from perenne.core.model.contributions import PlanRegime
from perenne.core.model.plan import MONTHS_IN, AnnuityTerms
from perenne.core.model.plan_law import KINDS, require_listed
from perenne.core.rules.law import Law
from perenne.core.shapes import Shaped
from perenne.core.typecheck import checked
from perenne.studies.result import Provenance, UnderLaw

OTHER_SEX = {"F": "M", "M": "F"}
NEAREST_GENERATION = "{table} has no column for some birth years: its nearest generation is used."


@checked
@frozen(eq=False)
class AnnuityCase:
    """`sex` matters only to the table "by-sex". `own_table` replaces the one that `terms` names."""

    birth_date: date
    start: date
    capital: float = field(validator=an_amount)
    terms: AnnuityTerms
    sex: Literal["F", "M"] | None = None
    spouse_birth_date: date | None = None
    spouse_sex: Literal["F", "M"] | None = None  # by default, the other
    kind: str = "PERU"
    own_table: MortalityTable | None = None

    def __attrs_post_init__(self) -> None:
        for key in ("birth_date", "spouse_birth_date"):
            born = getattr(self, key)
            require(not born or born < self.start, key, "is not before the start", "Check both")
            is_alive = not born or self.start.year - born.year < AGES - 1
            require(is_alive, key, "gives an age beyond every mortality table", "Check both dates")
        paired = bool(self.terms.reversion) == bool(self.spouse_birth_date)
        require(paired, "reversion", "goes with the spouse's birth date", "Give both, or neither")
        known = self.sex or self.terms.table != "by-sex"
        require(known, "sex", "is needed to price by sex", "Give F or M")


@frozen
class AnnuityResult(Shaped):
    """Amounts are a year's, but for `instalment`. `factor` is before loading."""

    table: str
    factor: float
    annuity: float
    instalment: float
    after_step: float | None
    reversion: float | None
    law: UnderLaw


def factors(
    terms: AnnuityTerms,
    table: MortalityTable,
    birth_year: Ints,
    age_in_months: Ints,
    spouse: Reversion | None,
) -> Floats:
    """The worth of one euro a year on these terms, before loading."""
    reversion = spouse if terms.reversion else None
    shape = Shape(reversion, terms.guaranteed_years, terms.step, terms.step_years)
    apart = MONTHS_IN[terms.frequency]
    return annuity_factor(table, birth_year, age_in_months, terms.technical_rate, apart, shape)


def compute_annuity(case: AnnuityCase, law: Law) -> AnnuityResult:
    """Terms that a PER may not use are priced all the same, with a warning."""
    reader, terms, sex = law.reader(), case.terms, case.sex or "F"
    regime: PlanRegime = law.one("perenne_plan_regime")
    require_listed(case.kind, KINDS, "kind", law)

    def table_of(sex: str, born: date) -> MortalityTable:
        table = case.own_table or regime.annuity_table(terms.table, sex, case.start, reader)
        if table.lacks(np.array(born.year)):
            reader.warn(NEAREST_GENERATION, table=table.name)
        return table

    table, age = table_of(sex, case.birth_date), months_between(case.birth_date, case.start)
    spouse = None
    if born := case.spouse_birth_date:
        younger = int(age - months_between(born, case.start))
        own = table_of(case.spouse_sex or OTHER_SEX[sex], born)
        spouse = Reversion(terms.reversion, own, born.year - case.birth_date.year, younger)

    factor = factors(terms, table, np.array([case.birth_date.year]), age.reshape(1), spouse).item()
    message = f"{table.name} leaves nobody alive to be paid"
    require(factor > 0, "birth_date", message, "Check the dates")
    for finding in regime.check_annuity(terms, case.kind, case.start, reader):
        reader.warn(
            "{fault} ({reference}).", fault=finding.message[:-1], reference=finding.reference
        )
    annuity = case.capital / (factor * (1 + terms.loading))
    return AnnuityResult(
        table=table.name,
        factor=round(factor, 10),
        annuity=float(cents(annuity)),
        instalment=float(cents(annuity * MONTHS_IN[terms.frequency] / 12)),
        after_step=float(cents(annuity * (1 + terms.step))) if terms.step else None,
        reversion=float(cents(annuity * terms.reversion)) if terms.reversion else None,
        law=Provenance.of(reader),
    )

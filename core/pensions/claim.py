"""A group's insurance record, and their claim to a pension on given start dates."""

from collections.abc import Mapping
from functools import cached_property

import numpy as np
from attrs import astuple, frozen

from perenne.core.arrays import Dates, Floats, Ints, Mask
from perenne.core.dates import Months, first_day, month_of, next_first
from perenne.core.errors import suggest
from perenne.core.model.workforce import Workforce
from perenne.core.pensions.careers import Careers
from perenne.core.pensions.quarters import Quarters, together
from perenne.core.pensions.regime import BaseRegime, Pension, Regime, Standing
from perenne.core.rules.reader import LawReader


@frozen(eq=False)
class Record:
    """Careers with their quarters counted. Nothing here depends on when pensions start."""

    workforce: Workforce
    careers: Careers
    regimes: tuple[Regime, ...]
    members: Mapping[BaseRegime, Mask]  # whose present base scheme each one is
    quarters: Mapping[str, Quarters]  # by base scheme
    all_quarters: Quarters

    @classmethod
    def of(cls, workforce: Workforce, careers: Careers, law: LawReader) -> "Record":
        regimes: list[Regime] = list(law.source.named("perenne_regimes").values())
        bases = [regime for regime in regimes if isinstance(regime, BaseRegime)]
        _require_insured(workforce, careers, {s for base in bases for s in base.statuses})
        status = workforce.status
        members = {base: np.isin(status, list(base.statuses)) for base in bases}
        quarters = {base.name: base.quarters(careers, law) for base in bases}
        overall = together(quarters.values())
        if "quarters" in workforce.facts:
            paid, unpaid = _statement_gap(workforce, overall, law)
            overall = overall.corrected(paid, unpaid)
            for base, who in members.items():
                quarters[base.name] = quarters[base.name].corrected(paid * who, unpaid * who)
        ordered = tuple(sorted(regimes, key=lambda regime: regime.tier == "base"))
        return cls(workforce, careers, ordered, members, quarters, overall)

    @cached_property
    def birth_month(self) -> Months:
        return month_of(self.workforce.birth_date)

    @cached_property
    def _first_month_of_life(self) -> Months:
        return next_first(self.workforce.birth_date)

    def month_at_age(self, age_in_months: Ints | int) -> Months:
        """The first month on whose 1st each person has that age."""
        return self._first_month_of_life + age_in_months

    @cached_property
    def statement_month(self) -> Months:
        return _statement_month(self.workforce)


def _require_insured(workforce: Workforce, careers: Careers, insured: set[str]) -> None:
    status = workforce.status
    for name in sorted({*np.unique(status).tolist(), *careers.spells} - insured):
        who = (status == name) | (careers.under([name]).pay > 0).any(axis=1)
        remedy = f"{suggest(name, insured)}; or keep it and add a pension_status column"
        workforce.refuse(who, "category", f"no pension scheme is known for {name!r},", remedy)


def _statement_month(workforce: Workforce) -> Months:
    """The month up to which a statement counts; any month for those who have none."""
    stated = workforce.dates("statement_date")
    return next_first(np.where(np.isnat(stated), workforce.birth_date, stated))


def _statement_gap(workforce: Workforce, counted: Quarters, law: LawReader) -> tuple[Ints, Ints]:
    """How many more contributed and credited quarters statements show than careers do."""
    month = _statement_month(workforce)
    gap = workforce.numbers("quarters") - counted.validated.before(month)
    paid = workforce.numbers("contributed_quarters") - counted.contributed.before(month)
    law.warn(
        "A statement's quarters are taken as contributed unless the career shows otherwise; "
        "give contributed_quarters for long careers and the increased minimum.",
        workforce.ids[~np.isnan(gap) & np.isnan(paid)],
    )
    paid = np.where(np.isnan(paid), gap, paid)
    return np.nan_to_num(paid).astype(np.int64), np.nan_to_num(gap - paid).astype(np.int64)


@frozen(eq=False)
class Claim:
    """What regimes compute from. `start` is the month in which each person's pensions begin."""

    record: Record
    start: Months
    law: LawReader

    def at(self, start: Months) -> "Claim":
        """The same people on other dates, as a what-if that leaves no trace."""
        return Claim(self.record, start, self.law.aside())

    @property
    def workforce(self) -> Workforce:
        return self.record.workforce

    @cached_property
    def on(self) -> Dates:
        """The start dates, which select the version of the law."""
        return first_day(self.start)

    @cached_property
    def children(self) -> Floats:
        """Children raised. Where that is not given, no child's rights are counted."""
        return self.workforce.numbers("children", otherwise=0)

    @cached_property
    def child_quarters(self) -> Ints:
        """They are granted once, by the person's present base scheme."""
        members = self.record.members.items()
        return np.asarray(sum(base.child_quarters(self) * who for base, who in members))

    @cached_property
    def quarters(self) -> Ints:
        """The duration in all schemes, child quarters included."""
        return self.record.all_quarters.validated.before(self.start) + self.child_quarters

    @cached_property
    def standing(self) -> Standing:
        """Each person's standing with their present base scheme."""
        found = [
            (base.standing(self), who) for base, who in self.record.members.items() if who.any()
        ]
        merged = found[0][0]
        for standing, who in found[1:]:
            pairs = zip(
                astuple(standing, recurse=False), astuple(merged, recurse=False), strict=True
            )
            merged = Standing(*(np.where(who, new, old) for new, old in pairs))
        return merged

    def pensions(self) -> dict[str, Pension]:
        """Every scheme's pension. Base schemes come last, for a minimum may depend on the rest."""
        awarded: dict[str, Pension] = {}
        for regime in self.record.regimes:
            awarded[regime.name] = regime.pension(self, awarded)
        return awarded

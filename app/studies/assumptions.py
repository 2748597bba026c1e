"""What a study takes for granted about the future. Rates are nominal and yearly."""

from collections.abc import Mapping
from copy import deepcopy
from datetime import date
from functools import cache
from importlib.resources import files
from pathlib import Path
from typing import Any, Literal

import numpy as np
from attrs import evolve, field, frozen

from perenne.core.actuarial.markets import Asset, correlations
from perenne.core.actuarial.presence import Leaving, Turnover
from perenne.core.arrays import Floats, Texts
from perenne.core.errors import require, some
from perenne.core.files.structure import a_fraction, a_growth, between
from perenne.core.files.toml_file import TomlFile
from perenne.core.pensions.rebuild import PayPath
from perenne.core.pensions.start_dates import OLDEST_AGE, YOUNGEST_AGE
from perenne.core.rules.rule import Index

MAX_SCENARIOS = 100_000
HIRING_AGES = (18, 69)

_BY_CATEGORY = ("turnover", "take_up", "hire_age", "hire_pay")


def defaults(name: str) -> dict[str, Any]:
    """A bundled file of defaults."""
    return deepcopy(_parsed(name))


@cache
def _parsed(name: str) -> dict[str, Any]:
    return TomlFile.read(Path(str(files("perenne.rulesets"))) / "defaults" / f"{name}.toml").data


def _by_age(turnover: float | Turnover) -> Turnover:
    return turnover if isinstance(turnover, Turnover) else Turnover.flat(turnover)


@frozen
class Assumptions:
    """No field has a default here: those are in rulesets/defaults, with their sources."""

    retirement_age: float | Literal["legal", "full-rate"] = field(
        validator=between(YOUNGEST_AGE, OLDEST_AGE, 'Give an age, "legal" or "full-rate"')
    )
    career_start_age: float = field(validator=between(14, 50))
    past_pay: Literal["average-wage", "wage-growth"]
    wage_growth: float = field(validator=a_growth)
    inflation: float = field(validator=a_growth)
    ceiling_growth: float = field(validator=a_growth)
    discount_rate: float = field(validator=a_growth)
    turnover: float | Turnover | Mapping[str, float | Turnover] = field(validator=a_fraction)
    mortality: Mapping[str, str]
    voluntary_rate: float = field(validator=a_fraction)
    take_up: float | Mapping[str, float] = field(validator=a_fraction)
    headcount_growth: float = field(validator=a_growth)
    hire_age: int | Literal["youngest"] | Mapping[str, int | Literal["youngest"]] = field(
        validator=between(*HIRING_AGES, 'Give an age, or "youngest"')
    )
    hire_pay: float | Literal["as-staff"] | Mapping[str, float | Literal["as-staff"]] = field(
        validator=between(1000, 10_000_000, 'Give gross pay for a year, or "as-staff"')
    )
    market: str
    assets: Mapping[str, Asset]
    scenarios: int = field(validator=between(1, MAX_SCENARIOS))
    seed: int = field(validator=between(0, 2**63 - 1))

    def __attrs_post_init__(self) -> None:
        correlations(self.assets)
        by_sex = set(self.mortality) == {"F", "M"}
        require(by_sex, "mortality", "must name a table for F and one for M", "Keep those two keys")

    @property
    def growth(self) -> dict[Index, float]:
        """What projects the law's amounts past their last known values."""
        return {"ceiling": self.ceiling_growth, "prices": self.inflation}

    @property
    def leaving(self) -> Leaving:
        if isinstance(self.turnover, Mapping):
            return {name: _by_age(rates) for name, rates in self.turnover.items()}
        return _by_age(self.turnover)

    def with_turnover_times(self, factor: float) -> "Assumptions":
        leaving = self.leaving
        if isinstance(leaving, Turnover):
            return evolve(self, turnover=leaving.times(factor))
        return evolve(self, turnover={name: each.times(factor) for name, each in leaving.items()})

    def take_up_of(self, category: Texts) -> Floats:
        if not isinstance(self.take_up, Mapping):
            return np.full(len(category), self.take_up)
        names, rows = np.unique(category, return_inverse=True)
        return np.array([self.take_up[name] for name in names])[rows]

    @property
    def categories(self) -> dict[str, set[str]]:
        """For each assumption that is given by category, those that it names."""
        given = {key: getattr(self, key) for key in _BY_CATEGORY}
        return {key: set(value) for key, value in given.items() if isinstance(value, Mapping)}

    def require_for(self, categories: set[str]) -> None:
        """What is given by category must be given for each: no rate is taken to be nil."""
        remedy = f"Give each of the staff's categories: {some(sorted(categories), 20)}"
        for key, named in self.categories.items():
            missing = sorted(categories - named)
            require(not missing, f"assumptions.{key}", f"gives nothing for {some(missing)}", remedy)

    def pay_path(self, on: date) -> PayPath:
        return PayPath(on, self.career_start_age, self.wage_growth, self.past_pay)

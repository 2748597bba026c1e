"""What a study takes for granted about the future. Rates are nominal and yearly."""

from collections.abc import Mapping
from datetime import date
from importlib.resources import files
from pathlib import Path
from typing import Any, Literal

from attrs import field, frozen

from perenne.core.actuarial.markets import Asset, correlations
from perenne.core.actuarial.presence import Turnover
from perenne.core.errors import require
from perenne.core.files.structure import a_fraction, a_growth, between
from perenne.core.files.toml_file import TomlFile
from perenne.core.pensions.rebuild import PayPath
from perenne.core.pensions.start_dates import OLDEST_AGE, YOUNGEST_AGE
from perenne.core.rules.rule import Index

MAX_SCENARIOS = 100_000


def defaults(name: str) -> dict[str, Any]:
    """A bundled file of defaults."""
    return TomlFile.read(Path(str(files("perenne.rulesets"))) / "defaults" / f"{name}.toml").data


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
    turnover: float | Turnover = field(validator=a_fraction)
    mortality: Mapping[str, str]
    voluntary_rate: float = field(validator=a_fraction)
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
    def leaving(self) -> Turnover:
        return (
            self.turnover if isinstance(self.turnover, Turnover) else Turnover.flat(self.turnover)
        )

    def pay_path(self, on: date) -> PayPath:
        return PayPath(on, self.career_start_age, self.wage_growth, self.past_pay)

"""What a study takes for granted about the future. Rates are nominal and yearly."""

from collections.abc import Collection, Mapping
from copy import copy
from datetime import date
from functools import cache, lru_cache
from typing import Any, Literal

from attrs import evolve, field, fields_dict, frozen

from perenne.core.actuarial.markets import Asset, correlations
from perenne.core.bounds import a_fraction, a_growth, an_amount, between
from perenne.core.errors import require, some, suggest
from perenne.core.model.amounts import require_euros
from perenne.core.model.by_category import OTHERS, unnamed
from perenne.core.model.pay_profile import PayProfile, Profiles
from perenne.core.model.turnover import Leaving, Turnover
from perenne.core.pensions.rebuild import PayPath
from perenne.core.pensions.search import OLDEST_AGE, YOUNGEST_AGE
from perenne.core.rules.rule import Growth
from perenne.core.typecheck import Checker, checked
from perenne.studies.inputs.defaults import LATEST_FORMAT, UNSAID, Format, assumed, bundled

MAX_SCENARIOS = 100_000
HIRING_AGES = (18, 69)

BY_CATEGORY = (
    *("career_start_age", "pay_profile", "turnover", "take_up", "hire_age", "hire_pay"),
    *("voluntary_rate", "voluntary_amount"),
)


@cache
def bundled_profiles() -> Mapping[str, Profiles]:
    return {
        name: {status: PayProfile(**given) for status, given in table.items()}
        for name, table in bundled("pay_profiles").items()
    }


def profiles_named(given: str | PayProfile | Mapping[str, str | PayProfile]) -> Profiles:
    """With each name replaced by the bundled profile."""
    if isinstance(given, Mapping):
        return {category: profiles_named(entry) for category, entry in given.items()}
    if isinstance(given, str):
        _require_among(given, bundled_profiles(), "pay_profile")
        return bundled_profiles()[given]
    return given


def _require_among(name: str, known: Collection[str], key: str) -> None:
    require(name in known, key, f"there is none named {name!r}", suggest(name, known))


def _by_age(turnover: float | Turnover) -> Turnover:
    return turnover if isinstance(turnover, Turnover) else Turnover.flat(turnover)


class Sources(dict[str, str]):
    """Each assumption that was left unsaid, and where its default comes from."""


@frozen
class _Defaults:
    """Those that were taken. `evolve` hands this on, which tells them from what was said."""

    format: Format
    values: Mapping[str, Any]
    sources: Sources = field(factory=Sources)


_NONE_YET = _Defaults(LATEST_FORMAT, {})


@lru_cache(16)
def _usual(format_: Format, economy: str) -> _Defaults:
    entries, kinds = assumed(format_, economy), fields_dict(Assumptions)
    conform = Checker("toml").conform
    values = {key: conform(entry["value"], kinds[key].type, ()) for key, entry in entries.items()}
    return _Defaults(format_, values, Sources({key: entries[key]["source"] for key in values}))


@checked
@frozen(slots=False)
class Assumptions:
    """The [assumptions] of a study. What is left out comes from rulesets/defaults.

    `economy` gives the next four, unless they are said. `assets` and `mortality` may be given in
    part. A copy by `evolve` leaves unsaid what it does not change, so it follows a new `economy`.
    """

    economy: str = UNSAID
    wage_growth: float = field(default=UNSAID, validator=a_growth)
    ceiling_growth: float = field(default=UNSAID, validator=a_growth)
    inflation: float = field(default=UNSAID, validator=a_growth)
    point_index: str = UNSAID
    retirement_age: float | Literal["legal", "full-rate"] = field(
        default=UNSAID,
        validator=between(YOUNGEST_AGE, OLDEST_AGE, 'Give an age, "legal" or "full-rate"'),
    )
    career_start_age: float | Mapping[str, float] = field(default=UNSAID, validator=between(14, 50))
    past_pay: Literal["average-wage", "wage-growth"] = UNSAID
    pay_profile: str | PayProfile | Mapping[str, str | PayProfile] = UNSAID
    part_time: Literal["from-today", "lifelong"] = UNSAID
    means_of: Literal["typical", "everyone"] = UNSAID
    discount_rate: float = field(default=UNSAID, validator=a_growth)
    turnover: float | Turnover | Mapping[str, float | Turnover] = field(
        default=UNSAID, validator=a_fraction
    )
    last_year: Literal["pro-rata", "whole"] = UNSAID
    mortality: Mapping[str, str] = UNSAID
    voluntary_rate: float | Mapping[str, float] = field(default=UNSAID, validator=a_fraction)
    take_up: float | Mapping[str, float] = field(default=UNSAID, validator=a_fraction)
    headcount_growth: float = field(default=UNSAID, validator=a_growth)
    hire_age: int | Literal["youngest"] | Mapping[str, int | Literal["youngest"]] = field(
        default=UNSAID, validator=between(*HIRING_AGES, 'Give an age, or "youngest"')
    )
    hire_pay: float | Literal["as-staff"] | Mapping[str, float | Literal["as-staff"]] = field(
        default=UNSAID,
        validator=between(1000, 10_000_000, 'Give gross pay for a year, or "as-staff"'),
    )
    market: str = UNSAID
    assets: Mapping[str, Asset] = UNSAID
    scenarios: int = field(default=UNSAID, validator=between(1, MAX_SCENARIOS))
    seed: int = field(default=UNSAID, validator=between(0, 2**63 - 1))
    voluntary_amount: float | Mapping[str, float] = field(default=UNSAID, validator=an_amount)
    _defaults: _Defaults = field(default=_NONE_YET, kw_only=True, eq=False, repr=False)

    def __attrs_post_init__(self) -> None:
        self._take_defaults()
        correlations(self.assets)
        require_euros(self.voluntary_amount, "voluntary_amount")
        by_sex = set(self.mortality) == {"F", "M"}
        require(by_sex, "mortality", "must name a table for F and one for M", "Keep those two keys")
        known = bundled("economies")
        _require_among(self.economy, known["economies"], "economy")
        _require_among(self.point_index, known["point_indexes"], "point_index")
        profiles_named(self.pay_profile)

    def _take_defaults(self) -> None:
        held, earlier = vars(self), self._defaults
        for key, value in earlier.values.items():
            # The same figure typed again is said: only the very object, or a table's copy, is not.
            if held[key] is value or (isinstance(value, dict) and held[key] == value):
                held[key] = UNSAID
        usual = _usual(earlier.format, self.economy)
        taken = {key: copy(value) for key, value in usual.values.items() if held[key] is UNSAID}
        held |= taken
        if earlier is _NONE_YET:
            for key in {"assets", "mortality"} - taken.keys():
                held[key] = usual.values[key] | held[key]
        sources = Sources({key: usual.sources[key] for key in taken})
        held["_defaults"] = _Defaults(earlier.format, taken, sources)

    def __setstate__(self, state: dict[str, Any]) -> None:
        vars(self).update(state, **state["_defaults"].values)  # a pickle keeps no number's identity

    @property
    def sources(self) -> Sources:
        return Sources(self._defaults.sources)

    def under(self, format_: Format | None, **said: Any) -> "Assumptions":
        """With the defaults of that format, or else its own, for what is still unsaid."""
        unsaid = {key: getattr(self, key) for key in self.sources if key not in said}
        return evolve(self, defaults=_Defaults(format_ or self._defaults.format, unsaid), **said)

    @property
    def profiles(self) -> Profiles:
        return profiles_named(self.pay_profile)

    @property
    def growth(self) -> Growth:
        """What projects the law's amounts past their last known values."""
        own = {
            rule: {step["from"]: max(self.ceiling_growth + step["gap"], 0.0) for step in steps}
            for rule, steps in bundled("economies")["point_indexes"][self.point_index].items()
        }
        return {"ceiling": self.ceiling_growth, "prices": self.inflation, **own}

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

    @property
    def categories(self) -> dict[str, set[str]]:
        """For each assumption that is given by category, those that it names."""
        given = {key: getattr(self, key) for key in BY_CATEGORY}
        return {key: set(value) for key, value in given.items() if isinstance(value, Mapping)}

    def require_for(self, categories: set[str]) -> None:
        """What is given by category must be given for each: no rate is taken to be nil."""
        remedy = f"Give each of the staff's categories: {some(sorted(categories), 20)}; or {OTHERS}"
        for key in self.categories:
            missing = unnamed(getattr(self, key), categories)
            require(not missing, f"assumptions.{key}", f"gives nothing for {some(missing)}", remedy)

    def pay_path(self, on: date) -> PayPath:
        start, growth = self.career_start_age, self.wage_growth
        return PayPath(on, start, growth, self.past_pay, self.profiles, self.part_time)

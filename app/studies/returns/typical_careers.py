"""A file of typical careers: pay paths, families, generations and scenarios to cross."""

from collections.abc import Collection, Mapping
from typing import Literal, TypeVar

from attrs import evolve, field, frozen

from perenne.core.bounds import a_growth, between
from perenne.core.errors import require, suggest
from perenne.core.pensions.search import OLDEST_AGE, YOUNGEST_AGE
from perenne.core.typecheck import checked
from perenne.studies.returns.measures import Basis

T = TypeVar("T")
_AGE = between(14, OLDEST_AGE)


@frozen(kw_only=True)
class PayStep:
    """Pay in ceilings, so many years into the career or before its end.

    It is linear between steps, and flat beyond them.
    """

    ceilings: float = field(validator=between(0.01, 100))
    years_worked: float | None = field(default=None, validator=between(0, 70))
    years_left: float | None = field(default=None, validator=between(0, 70))

    def __attrs_post_init__(self) -> None:
        once = (self.years_worked is None) != (self.years_left is None)
        require(once, "ceilings", "needs one date", "Give years_worked or years_left")

    def left(self, length: float) -> float:
        return length - (self.years_worked or 0) if self.years_left is None else self.years_left


@frozen
class Break:
    """Unemployment between two ages."""

    from_: float = field(validator=_AGE)
    to: float = field(validator=_AGE)

    def __attrs_post_init__(self) -> None:
        require(self.to > self.from_, "to", "is not after `from`", "Swap them")


@frozen(kw_only=True)
class Career:
    """`facts` are columns of a file of people, such as `bonus_share`."""

    statuses: tuple[str, ...]
    start_age: float = field(validator=between(14, YOUNGEST_AGE - 1))
    pay: tuple[PayStep, ...]
    sex: Literal["F", "M"] = "M"
    unemployed: tuple[Break, ...] = ()
    facts: Mapping[str, float] = field(factory=dict)

    def __attrs_post_init__(self) -> None:
        for name in ("statuses", "pay"):
            require(getattr(self, name), name, "is empty", "List at least one")


@frozen(kw_only=True)
class Family:
    couple: bool = False
    children: int = field(default=0, validator=between(0, 30))
    facts: Mapping[str, float] = field(factory=dict)


@frozen(kw_only=True)
class Scenario:
    inflation: float = field(validator=a_growth)
    wage_growth: float = field(validator=a_growth)


@checked
@frozen(kw_only=True)
class TypicalCareers:
    """Everyone is born on 1 January. Without `retirement_ages`, they leave at the full rate."""

    generations: tuple[int, ...]
    careers: Mapping[str, Career]
    scenarios: Mapping[str, Scenario]
    families: Mapping[str, Family] = field(factory=lambda: {"single": Family()})
    retirement_ages: tuple[float, ...] = ()
    basis: Basis = field(factory=Basis)
    format: Literal[1] = 1

    def __attrs_post_init__(self) -> None:
        for name in ("generations", "careers", "scenarios", "families"):
            require(getattr(self, name), name, "is empty", "Give at least one")
        for year in self.generations:
            require(1930 <= year <= 2050, "generations", f"holds {year}", "Give years of birth")
        for age in self.retirement_ages:
            remedy = f"Give ages from {YOUNGEST_AGE} to {OLDEST_AGE}"
            require(YOUNGEST_AGE <= age <= OLDEST_AGE, "retirement_ages", f"holds {age:g}", remedy)

    def only(
        self,
        careers: Collection[str] = (),
        scenarios: Collection[str] = (),
        families: Collection[str] = (),
    ) -> "TypicalCareers":
        """Those named; all of a kind of which none is named."""
        return evolve(
            self,
            careers=_chosen(self.careers, careers, "career"),
            scenarios=_chosen(self.scenarios, scenarios, "scenario"),
            families=_chosen(self.families, families, "family"),
        )


def _chosen(known: Mapping[str, T], names: Collection[str], kind: str) -> Mapping[str, T]:
    for name in names:
        require(name in known, kind, f"there is none named {name!r}", suggest(name, known))
    return {name: known[name] for name in names or known}

"""What it costs not to have a census: the same study on each rebuild of the averages."""

from itertools import product
from typing import Any, get_args

from attrs import asdict, evolve, frozen

from perenne.core.arrays import ratio
from perenne.core.model.averages import Ages, Averages, Pay
from perenne.studies import cost
from perenne.studies.columns import rows_of
from perenne.studies.projection import Projection


@frozen(eq=False)
class Rebuild:
    ages: Ages
    pay: Pay
    used: bool  # by the other sections
    cost: cost.Yearly
    mandatory_replacement: float  # the mean over employees

    @property
    def figures(self) -> dict[str, float]:
        return {
            "first_year": float(self.cost.table["total"][0]),
            "commitment": self.cost.commitment,
            "mandatory_replacement": self.mandatory_replacement,
        }

    def to_data(self) -> dict[str, Any]:
        years = {key: self.cost.table[key] for key in ("year", "headcount", "total", "discounted")}
        shape = {"ages": self.ages, "pay": self.pay, "used": self.used}
        return {**shape, **self.figures, "years": rows_of(years)}


@frozen(eq=False)
class Rebuilds:
    given: Averages
    rebuilds: tuple[Rebuild, ...]

    @property
    def spread(self) -> dict[str, dict[str, float]]:
        """Each figure's least and greatest, and their gap as a share of the one in use."""
        (used,) = (rebuild for rebuild in self.rebuilds if rebuild.used)
        spread = {}
        for name, figure in used.figures.items():
            low, *_, high = sorted(rebuild.figures[name] for rebuild in self.rebuilds)
            relative = round(float(ratio(high - low, figure)), 6)
            spread[name] = {"low": low, "high": high, "relative": relative}
        return spread

    def to_data(self) -> dict[str, Any]:
        groups = self.given.groups
        return {
            "given": [
                asdict(g, filter=lambda key, _: key.name != "pension_status") for g in groups
            ],
            "rebuilds": [rebuild.to_data() for rebuild in self.rebuilds],
            "spread": self.spread,
        }


def compute(projection: Projection) -> Rebuilds | None:
    study, given = projection.study, projection.study.averages
    if given is None:
        return None
    shapes, rebuilds = list(product(get_args(Ages), get_args(Pay))), list[Rebuild]()
    for ages, pay in shapes:
        variant, its = evolve(given, ages=ages, pay=pay), projection
        if variant != given:
            # Ids mean other people here, so no warning may name them.
            people = variant.rebuild(study.date, study.assumptions.wage_growth)
            its = Projection(evolve(study, workforce=people), projection.law.aside())
        pensions = its.pensions["base_pension"] + its.pensions["complementary_pension"]
        replacement = round(float((pensions / its.pensions["final_salary"]).mean()), 6)
        rebuilds.append(Rebuild(ages, pay, its is projection, cost.closed(its), replacement))
        projection.progress("Rebuilding the workforce", len(rebuilds), len(shapes))
    return Rebuilds(given, tuple(rebuilds))

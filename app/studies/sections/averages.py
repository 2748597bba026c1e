"""What it costs not to have a census: the same study on each rebuild of the averages."""

from itertools import product
from typing import Annotated, get_args

import numpy as np
from attrs import evolve, frozen

from perenne.core.arrays import Ints, ratio
from perenne.core.model.workforce import Workforce
from perenne.core.shapes import Key, Shaped, parts
from perenne.studies.columns import Columns, rows
from perenne.studies.inputs.averages import Ages, Averages, Pay
from perenne.studies.projection import Projection
from perenne.studies.sections import cost
from perenne.studies.sections.cost.staff import Outlay


@frozen(eq=False)
class Rebuild(Shaped):
    ages: Ages
    pay: Pay
    used: bool
    cost: Annotated[cost.Yearly, parts("first_year", "commitment")]
    mandatory_replacement: float

    @property
    def figures(self) -> dict[str, float]:
        return {
            "first_year": self.cost.first_year,
            "commitment": self.cost.commitment,
            "mandatory_replacement": self.mandatory_replacement,
        }

    @property
    def _years(self) -> Annotated[Columns, rows("RebuildYear")]:
        return {key: self.cost.table[key] for key in ("year", "headcount", "total", "discounted")}


@frozen(eq=False)
class Rebuilds(Shaped):
    given: Annotated[Averages, parts("groups as given")]
    rebuilds: tuple[Rebuild, ...]

    @property
    def spread(self) -> Annotated[dict[str, dict[str, float]], Key(shape="Spreads")]:
        """Each figure's least and greatest, and their gap as a share of the one in use."""
        (used,) = (rebuild for rebuild in self.rebuilds if rebuild.used)
        spread = {}
        for name, figure in used.figures.items():
            low, *_, high = sorted(rebuild.figures[name] for rebuild in self.rebuilds)
            relative = round(float(ratio(high - low, figure)), 6)
            spread[name] = {"low": low, "high": high, "relative": relative}
        return spread


def compute(projection: Projection) -> Rebuilds | None:
    study, given = projection.study, projection.study.averages
    if given is None:
        return None
    rebuilds, assumed = [], study.assumptions
    for ages, pay in product(get_args(Ages), get_args(Pay)):
        variant = evolve(given, ages=ages, pay=pay)
        its, counts = projection, np.ones(len(study.workforce), dtype=np.int64)
        if variant != given:
            people = variant.rebuild(study.date, assumed.wage_growth, assumed.profiles)
            its, counts = _in_brief(projection, people)
        sums = Outlay.of_staff(its).sums(cost.weights(its) * counts[:, None])
        yearly = cost.Yearly(cost.yearly_table(sums, assumed))
        replacement = float(np.average(its.mandatory_replacement, weights=counts))
        rebuilds.append(Rebuild(ages, pay, its is projection, yearly, round(replacement, 6)))
    return Rebuilds(given, tuple(rebuilds))


def _in_brief(projection: Projection, people: Workforce) -> tuple[Projection, Ints]:
    """The study of one rebuilt person of each kind, and how many each stands for.

    The law is read aside, as a warning would name ids that mean other people elsewhere.
    """
    study, kept = projection.study, np.arange(len(people))
    counts = np.ones(len(people), dtype=np.int64)
    # The cap on intéressement and a budget both look at the whole staff.
    if not study.plan.savings.interessement and study.plan.abondement.budget is None:
        kinds = np.rec.fromarrays([people.category, people.sex, people.birth_date])
        _, kept, counts = np.unique(kinds, return_index=True, return_counts=True)
    employer = study.employer.settled(people)
    brief = evolve(study, workforce=people.take(kept), employer=employer)
    return Projection(brief, projection.law.aside()), counts

"""What each employee costs in a year at work, and the chance that they are there."""

import numpy as np
from attrs import evolve, frozen

from perenne.core.actuarial.presence import presence
from perenne.core.arrays import Floats, cents
from perenne.core.model.contributions import Contributions, Payroll
from perenne.studies.assumptions import Assumptions
from perenne.studies.columns import Columns
from perenne.studies.mandatory import in_todays_euros
from perenne.studies.projection import Projection

_COUNTS = ("headcount", "hires")  # the sums that are people, not euros


def weights(projection: Projection) -> Floats:
    """How much each employee counts in each year: in full in a year that they start at work."""
    study, years = projection.study, projection.years
    assumptions = study.assumptions
    tables = {sex: projection.law.source.table(name) for sex, name in assumptions.mortality.items()}
    staying = presence(study.workforce, study.date, years, tables, assumptions.leaving)
    return np.asarray(staying * (projection.horizon[:, None] > 12 * np.arange(years)))


@frozen(eq=False)
class Outlay:
    """The employer's cost by source, people × years, in each of the `cases` of an employee.

    The cases are making voluntary payments and, where take-up is not full, making none. The match
    uses up the social envelope, so the second is no mere share of the first.
    """

    cases: list[dict[str, Floats]]
    chances: list[Floats]  # of each case, for each person

    @classmethod
    def of_staff(cls, projection: Projection) -> "Outlay":
        return cls.of(projection, projection.payroll, projection.contributions)

    @classmethod
    def of(
        cls, projection: Projection, payroll: Payroll, saving: Contributions | None = None
    ) -> "Outlay":
        """On any payroll. `saving` are its contributions, if they are already known."""
        study, regime, law = projection.study, projection.regime, projection.law
        saving = saving or regime.contributions(study.plan, payroll, law)
        share = study.assumptions.take_up_of(payroll.workforce.category)
        if (share == 1).all():
            return cls([saving.employer_cost], [share])
        idle = evolve(payroll, voluntary=np.zeros(payroll.pay.shape))
        not_saving = regime.contributions(study.plan, idle, law)
        return cls([saving.employer_cost, not_saving.employer_cost], [share, 1 - share])

    def sums(self, weight: Floats) -> Columns:
        """The expected headcount and cost of each year, where each row counts for `weight`."""
        sums = {"headcount": weight.sum(axis=0)}
        for case, chance in zip(self.cases, self.chances, strict=True):
            counted = weight * chance[:, None]
            for name, amounts in case.items():
                sums[name] = sums.get(name, 0.0) + (amounts * counted).sum(axis=0)
        return sums


def yearly_sums(projection: Projection) -> Columns:
    """Unrounded, so that those of several parts of a staff add up."""
    return Outlay.of_staff(projection).sums(weights(projection))


def yearly_table(sums: Columns, assumptions: Assumptions) -> Columns:
    """Sums rounded, with their total as it stands, discounted and in today's euros."""
    sources = {name: cents(amounts) for name, amounts in sums.items() if name not in _COUNTS}
    total = cents(sum(sources.values()))
    year = np.arange(len(total))
    return {
        "year": year,
        **{name: sums[name].round(6) for name in _COUNTS if name in sums},
        **sources,
        "total": total,
        "discounted": cents(total / (1 + assumptions.discount_rate) ** year),
        "total_real": in_todays_euros(total, 12 * year, assumptions.inflation),
    }

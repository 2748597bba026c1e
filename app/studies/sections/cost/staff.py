"""What each employee costs in a year at work, and the chance that they are there."""

import numpy as np
from attrs import evolve, frozen

from perenne.core.arrays import Floats, cents
from perenne.core.model.contributions import Contributions, Payroll
from perenne.core.model.plan import Plan
from perenne.studies.budget import match_share
from perenne.studies.columns import Columns
from perenne.studies.inputs.assumptions import Assumptions
from perenne.studies.pensions.mandatory import in_todays_euros
from perenne.studies.projection import Projection

_COUNTS = ("headcount", "hires")  # the sums that are people, not euros
_ANY_PAYMENT = 1e9  # euros: enough to reach the cap of any match
_ANY_DAYS = 100.0  # the same; without a CET, the law cuts them


def weights(projection: Projection) -> Floats:
    return projection.weights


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
        saver, take_up = projection.contributions, projection.take_up
        other = saver if (take_up == 1).all() else projection.without_saving
        return cls._of(saver, other, take_up, projection.charged)

    @classmethod
    def of(cls, projection: Projection, payroll: Payroll, charged: Floats) -> "Outlay":
        """On any payroll of the projection's people, of which the share `charged` is paid for."""
        plan, regime, law = projection.study.plan, projection.regime, projection.law
        other = saver = regime.contributions(plan, payroll, law)
        if (projection.take_up < 1).any():
            other = regime.contributions(plan, payroll.without_saving(), law)
        return cls._of(saver, other, projection.take_up, charged)

    @classmethod
    def at_most(cls, projection: Projection) -> "Outlay":
        """Were everyone to pay in whatever draws the whole abondement, bonuses included."""
        plan, payroll = _drawing_all(projection.study.plan, projection.whole_payroll)
        law, everyone = projection.law.aside(), np.ones(len(payroll.pay))
        if plan.abondement.budget is not None:
            staff = payroll, projection.weights * projection.charged, everyone
            payroll = evolve(payroll, match_share=match_share(plan, [staff], law))
        paid = projection.regime.contributions(plan, payroll, law)
        return cls._of(paid, paid, everyone, projection.charged)

    @classmethod
    def _of(
        cls, saver: Contributions, other: Contributions, take_up: Floats, charged: Floats
    ) -> "Outlay":
        cases = [(saver, np.ones(len(take_up)))]
        if other is not saver:
            cases = [(saver, take_up), (other, 1 - take_up)]
        return cls(
            [{name: v * charged for name, v in paid.employer_cost.items()} for paid, _ in cases],
            [chance for _, chance in cases],
        )

    def sums(self, weight: Floats) -> Columns:
        """The expected headcount and cost of each year, where each row counts for `weight`."""
        sums = {"headcount": weight.sum(axis=0)}
        for case, chance in zip(self.cases, self.chances, strict=True):
            counted = weight * chance[:, None]
            for name, amounts in case.items():
                sums[name] = sums.get(name, 0.0) + (amounts * counted).sum(axis=0)
        return sums


def _drawing_all(plan: Plan, payroll: Payroll) -> tuple[Plan, Payroll]:
    """With the most paid in of all that is matched. Nobody has more of a bonus than is awarded."""
    people, own = payroll.workforce, {}
    for name, bonus in plan.matched_bonuses.items():
        if (column := f"payment_{name}") in people.facts:
            given = people.numbers(column)
            own[column] = np.where(given > bonus.awarded(people.salary), given, np.nan)
    if "rest_days" in plan.abondement.sources:
        own["payment_rest_days"] = np.fmax(people.numbers("payment_rest_days"), _ANY_DAYS)
    voluntary = np.where(payroll.pay > 0, _ANY_PAYMENT, 0.0)
    if own:  # otherwise the levies on bonuses are already worked out
        payroll = evolve(payroll, workforce=people.with_facts(**own))
    return plan.with_bonuses_invested(1.0), payroll.saving(voluntary)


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

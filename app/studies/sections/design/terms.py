"""What a design chooses, and what is paid under it."""

from collections.abc import Mapping

import numpy as np
from attrs import evolve, frozen

from perenne.core.arrays import ratio
from perenne.core.model.abondement import MOST_MATCH, Abondement
from perenne.core.model.contributions import Contributions, Payroll, PlanRegime
from perenne.core.model.mandatory import Bracket, is_paid
from perenne.core.model.plan import Plan
from perenne.core.model.plan_law import max_match
from perenne.core.rules.reader import LawReader


def highest_match(plan: Plan, payroll: Payroll, law: LawReader) -> float:
    """In the first year. The law itself cuts it for whom and when it allows less."""
    return min(float(max_match(plan, payroll, law)[:, 0].max()), MOST_MATCH)


@frozen
class Terms:
    """A year's abondement for each employee, and the employer's mandatory rate by category."""

    abondement: float
    rates: Mapping[str, float]

    def applied_to(self, plan: Plan, match: float) -> Plan:
        """The plan with these terms. Slices of pay that had no employer's rate still have none."""

        def sliced(bracket: Bracket) -> Bracket:
            return evolve(
                bracket, employer_rate=self.rates if is_paid(bracket.employer_rate) else 0.0
            )

        brackets = tuple(map(sliced, plan.mandatory.brackets))
        # A waiting period would make a rate look free in the first year, which the budget is of.
        mandatory = evolve(
            plan.mandatory,
            employer_rate=self.rates,
            brackets=brackets,
            seniority_months=0,
            employer_amount=0.0,
        )
        abondement = Abondement(match if self.abondement else 0.0, self.abondement)
        return evolve(plan, mandatory=mandatory, abondement=abondement)

    def paid(self, plan: Plan, payroll: Payroll, law: LawReader) -> Contributions:
        """Everyone pays in enough to draw the whole abondement, at the highest lawful match."""
        regime: PlanRegime = law.source.one("perenne_plan_regime")
        match = highest_match(plan, payroll, law)
        lawful = np.minimum(max_match(plan, payroll, law), match)
        enough = ratio(self.abondement * payroll.index * (payroll.pay > 0), lawful)
        drawing = evolve(payroll, voluntary=np.maximum(payroll.voluntary, enough))
        return regime.contributions(self.applied_to(plan, match), drawing, law)

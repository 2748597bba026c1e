"""Money going into a plan, and the protocol of the law that governs it."""

from typing import Protocol

from attrs import frozen

from perenne.core.arrays import Dates, Floats
from perenne.core.model.plan import Compartment, Plan
from perenne.core.model.workforce import Workforce
from perenne.core.rules.reader import LawReader


@frozen(eq=False)
class Payroll:
    """Pay and saving in each coming plan year, were everyone to stay. Matrices: people × years."""

    workforce: Workforce
    headcount: int
    dates: Dates  # the first day of each plan year
    pay: Floats
    voluntary: Floats
    index: Floats  # what the plan's own amounts in euros are multiplied by in each year


@frozen(eq=False)
class Contributions:
    """What is paid for each person in each plan year."""

    voluntary: Floats
    abondement: Floats  # as the employer pays it
    abondement_levies: Floats  # CSG and CRDS, withheld before it is invested
    mandatory_employer: Floats
    mandatory_employee: Floats
    forfait_social: Floats

    @property
    def employer_cost(self) -> dict[str, Floats]:
        return {
            "abondement": self.abondement,
            "mandatory": self.mandatory_employer,
            "forfait_social": self.forfait_social,
        }

    @property
    def paid_in(self) -> dict[Compartment, Floats]:
        """What reaches the plan, before its entry fee."""
        return {
            Compartment.VOLUNTARY: self.voluntary,
            Compartment.EMPLOYEE_SAVINGS: self.abondement - self.abondement_levies,
            Compartment.MANDATORY: self.mandatory_employer + self.mandatory_employee,
        }


class PlanRegime(Protocol):
    """The law of company retirement plans."""

    def contributions(self, plan: Plan, payroll: Payroll, law: LawReader) -> Contributions:
        """What the plan promises, within the legal caps, with the levies on it."""

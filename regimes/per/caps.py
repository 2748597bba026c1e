"""The most that each kind of employee savings can be, in euros a person and a year."""

import numpy as np

from perenne.core.arrays import Floats
from perenne.core.dates import When
from perenne.core.model.employer import Employer
from perenne.core.model.plan import Plan
from perenne.core.rules.reader import LawReader
from perenne.regimes.per.exemptions import PASS


def abondement_cap(on: When, law: LawReader) -> Floats:
    return law.number("per.abondement.cap", on) * law.number(PASS, on)


def unilateral_cap(plan: Plan, employer: Employer, on: When, law: LawReader) -> Floats:
    early = law.number("per.unilateral.cap_in_pass", on, otherwise=0) * law.number(PASS, on)
    late = law.number("per.unilateral.cap", on, _level(plan, employer), otherwise=np.nan)
    return np.where(np.isnan(late), early, late)


def bonus_cap(name: str, plan: Plan, employer: Employer, on: When, law: LawReader) -> Floats:
    """Nil for a PPV before it could be paid into a plan."""
    if name == "ppv":
        return law.number("per.ppv.cap", on, _level(plan, employer), otherwise=0)
    return law.number(f"per.{name}.cap", on) * law.number(PASS, on)


def _level(plan: Plan, employer: Employer) -> str:
    return "higher" if employer.has_profit_sharing or plan.savings.interessement else "standard"

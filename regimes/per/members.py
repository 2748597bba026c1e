"""Who is out of a part of the plan by their own choice, or as a company officer."""

import numpy as np
from attrs import frozen

from perenne.core.arrays import Floats, Mask, Texts
from perenne.core.model import plan_law
from perenne.core.model.contributions import Payroll
from perenne.core.model.findings import Audit
from perenne.core.model.plan import Plan
from perenne.core.model.workforce import Workforce
from perenne.core.rules.reader import LawReader
from perenne.regimes.per import caps
from perenne.regimes.per.conditions.mandatory import binds_existing_staff

COLUMN = "opt_out"
OWN_SHARE = "own-share"  # a right, which needs no clause: the employer still pays its part
OFFICERS = "per.officers.headcount"
_NONE = ("no", "non", "false", "0")


@frozen(eq=False)
class OptOuts:
    """The ground on which each person is out, if any, and those who claim one that fails."""

    grounds: Texts
    refused: Mask

    @classmethod
    def of(cls, plan: Plan, payroll: Payroll, law: LawReader) -> "OptOuts":
        people, setup, audit = payroll.workforce, plan.setup, Audit(law, payroll.dates[0].item())
        claimed = claimed_grounds(people)
        if not (claims := claimed != "").any():
            return cls(claimed, claims)
        known = [*law.source.names_in(plan_law.OPT_OUTS), OWN_SHARE]
        remedy = f"Leave it blank, or write the ground: {', '.join(known)}"
        people.refuse(claims & ~np.isin(claimed, known), COLUMN, "is no ground in law", remedy)
        lawful = audit.value(plan_law.OPT_OUTS)
        clauses = [name for name in lawful if setup.opt_outs is None or name in setup.opt_outs]
        fails = ~np.isin(claimed, [*clauses, OWN_SHARE])
        is_bound = people.dates("hire_date") > np.datetime64(setup.since or "NaT", "D")
        is_bound |= binds_existing_staff(plan, audit)
        fails |= np.isin(claimed, ["hired-before", OWN_SHARE]) & is_bound
        # The 10% of pay counts all of a person's cover, which no study holds.
        is_full_time = people.numbers("working_time") >= 1
        fails |= (claimed == "part-time") & is_full_time & ~(people.numbers("apprentice") > 0)
        claims &= plan.mandatory.covers(people.category)
        return cls(np.where(claims & ~fails, claimed, ""), claims & fails)


def claimed_grounds(people: Workforce) -> Texts:
    said = people.texts(COLUMN)
    if COLUMN not in people.facts or people.facts[COLUMN].dtype.kind == "f":  # a blank column
        return np.full(len(people), "")
    said = np.char.lower(np.char.strip(said))
    return np.where(np.isin(said, _NONE), "", np.char.replace(said, " ", "-"))


def enrolled(plan: Plan, payroll: Payroll, law: LawReader) -> tuple[Floats, Floats]:
    """The share of each year for which the employer, and the employee, pay the mandatory part."""
    if COLUMN not in payroll.workforce.facts:
        return np.ones(()), np.ones(())
    out, ids = OptOuts.of(plan, payroll, law), payroll.workforce.ids
    law.warn("Those whose opt-out does not hold are costed as members.", ids[out.refused])
    share = np.ones(payroll.pay.shape) * (out.grounds == "")[:, None]
    if (short := out.grounds == "short-contract").any():
        years = law.number("per.opt_outs.short_contract", payroll.dates[0]) / 12
        share[short] = np.clip(np.arange(len(payroll.dates)) + 1 - years, 0, 1)
        law.note("Those who opt out on a short contract join if they stay beyond it.", ids[short])
    return np.where((out.grounds == OWN_SHARE)[:, None], 1.0, share), share


def barred_officers(payroll: Payroll, law: LawReader) -> Mask:
    """People × years: officers with no contract of employment, in a company too small or large."""
    is_officer = payroll.workforce.is_officer
    if not is_officer.any():
        return np.zeros((), dtype=bool)
    size = plan_law.counted_headcount(payroll, law)
    if is_officer.all() and payroll.headcount == 1:  # the least that a census can count for
        size = 0 * size
    least, most = (law.number(OFFICERS, payroll.dates, bound) for bound in ("least", "most"))
    return np.asarray(is_officer[:, None] & ((size < least) | (size > most)))


def sharing(payroll: Payroll, law: LawReader) -> Mask:
    """Who can have abondement, intéressement and participation, in each year."""
    if (barred := barred_officers(payroll, law)).any():
        law.note(
            "Company officers get no abondement, intéressement or participation in a company of "
            "this size.",
            payroll.workforce.ids[barred.any(axis=1)],
        )
    return ~barred


def entitled(source: str, payroll: Payroll, law: LawReader) -> Mask:
    """Who can have this bonus, or rest days, in each year."""
    is_officer = payroll.workforce.is_officer
    if source == "interessement" or not is_officer.any():
        return sharing(payroll, law)
    barred = is_officer[:, None]
    if source == "participation":  # open to them where it is voluntary (L3323-6)
        barred = barred_officers(payroll, law) | barred & caps.owes_participation(payroll, law)
    law.note(
        "Company officers get no PPV, no rest days and no participation that is compulsory.",
        payroll.workforce.ids[barred.any(axis=1)],
    )
    return ~barred

"""Quarters for children (CPCMR L12 b, L12 bis)."""

import numpy as np
from attrs import frozen

from perenne.core.arrays import Ints, Mask
from perenne.core.pensions.claim import Claim

_EARLY = "children_before_2004"


@frozen(eq=False)
class ChildQuarters:
    insurance: Ints  # count against the décote and towards the surcote
    bonification: Ints  # those of them that also raise the rate


def quarters(claim: Claim) -> ChildQuarters:
    """The mother's. `bonification_quarters` replace those for children born before 2004."""
    law, on, people = claim.law, claim.on, claim.workforce
    early = people.numbers(_EARLY, otherwise=0)
    unreal = (early < 0) | (early > claim.children)
    people.refuse(unreal, _EARLY, "is not between 0 and children", "Count them in children too")
    bonification, credit, counted = np.zeros((3, len(on)))
    if (mothers := (people.sex == "F") & (claim.children > 0)).any():
        later = (claim.children - early) * mothers
        bonification = early * mothers * law.number("civil_service.children.bonification", on)
        credit = later * law.number("civil_service.children.credit", on)
        counted = later * law.number("civil_service.children.credit_counted", on, otherwise=0)
    bonification = people.numbers("bonification_quarters", otherwise=bonification)
    people.refuse(bonification < 0, "bonification_quarters", "is negative", "Check the statement")
    total = people.numbers("child_quarters", otherwise=bonification + credit)
    raising = np.minimum(bonification + counted, total)
    return ChildQuarters(total.astype(np.int64), raising.astype(np.int64))


def warn_of_unknown_births(claim: Claim, holders: Mask) -> None:
    people = claim.workforce
    unsaid = np.isnan(people.numbers(_EARLY)) & np.isnan(people.numbers("bonification_quarters"))
    claim.law.warn(
        f"Without {_EARLY}, a civil servant's children are taken as born from 2004 and after "
        "her recruitment; those born earlier earn more.",
        people.ids[holders & unsaid & (people.sex == "F") & (claim.children > 0)],
    )
